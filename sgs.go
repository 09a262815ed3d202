package mrcpsp

import (
	"fmt"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/sgs"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Chromosome is the paper's solution representation (section 4.2): an activity list and a mode list.
// Activities and modes are indices into the Instance's own lists.
type Chromosome struct {
	// Order holds every activity once, each after all its predecessors.
	Order []int
	// Modes holds each activity's mode. It is indexed by activity, not by position in Order.
	Modes []int
}

// Clone returns a copy that shares no memory with c.
func (c Chromosome) Clone() Chromosome {
	return Chromosome{slices.Clone(c.Order), slices.Clone(c.Modes)}
}

// Move takes the activity at position from of the order to position to, while the others keep their
// sequence. The order stays valid if to is within the Problem.Window of from.
func (c Chromosome) Move(from, to int) { model.Move(c.Order, from, to) }

func (c Chromosome) set(other Chromosome) { model.Chromosome(c).Set(model.Chromosome(other)) }

func newChromosome(n int) Chromosome { return Chromosome(model.NewChromosome(n)) }

// checkChromosome returns the first defect of c.
func checkChromosome(m *model.Model, c Chromosome) error {
	defect := func(format string, args ...any) error {
		return fmt.Errorf("%w: %s", ErrInvalidChromosome, fmt.Sprintf(format, args...))
	}
	if len(c.Order) != m.Len() || len(c.Modes) != m.Len() {
		return defect("Order has %d entries and Modes %d, for %d activities", len(c.Order), len(c.Modes), m.Len())
	}
	listed := make([]bool, m.Len())
	for at, j := range c.Order {
		switch {
		case j < 0 || j >= m.Len():
			return defect("Order[%d] is %d, which is not an activity", at, j)
		case listed[j]:
			return defect("activity %q is listed twice", m.Activities[j].ID)
		case !slices.Contains(m.Activities[j].Usable, c.Modes[j]):
			a := &m.Activities[j]
			return defect("Modes[%d] is %d, but the usable modes of activity %q are %v", j, c.Modes[j], a.ID, a.Usable)
		}
		listed[j] = true
	}
	clear(listed)
	for _, j := range c.Order {
		for _, i := range m.Activities[j].Preds {
			if !listed[i] {
				return defect("activity %q is listed before its predecessor %q", m.Activities[j].ID, m.Activities[i].ID)
			}
		}
		listed[j] = true
	}
	return nil
}

// SerialSGS is the serial schedule generation scheme (section 4.5). It takes the activities in the
// chromosome's order, and starts each at the earliest time that its links, its release, its
// worktimes and the renewable resources allow. Activities with a fixed start get their room first.
// Where one comes too late for a maximum lag, the other end is delayed and the rest placed again.
// A mode with needs gets the staff that finishes it first, and of equals those of whom least is asked.
// Under GoalCost it waits for a cheaper staff where that saves more than the time is worth.
//
// The schedule may break a budget, a deadline or a maximum lag, and an activity that has room at no time is
// placed as if it had: Verify tells. The error is an *InstanceError or matches ErrInvalidChromosome.
// To decode many chromosomes of one instance, use Problem.Evaluate.
func SerialSGS(inst *Instance, c Chromosome) (Schedule, error) {
	if err := inst.Validate(); err != nil {
		return Schedule{}, err
	}
	m := compile(inst)
	if err := checkChromosome(m, c); err != nil {
		return Schedule{}, err
	}
	d := sgs.New(m, worker.Idle())
	d.Decode(c.Order, c.Modes, nil, 0)
	return scheduleOf(m, new(d.Plan(c.Modes))), nil
}

// Decoder is a schedule generation scheme: it decides in which order the activities get their room.
type Decoder interface {
	// Decode places every activity in s, or returns once Place reports false. It must not write to c's
	// modes: PartialSchedule.PlaceIn changes one.
	Decode(p *Problem, c Chromosome, s *PartialSchedule)
}

// DecoderFunc makes a function a Decoder.
type DecoderFunc func(p *Problem, c Chromosome, s *PartialSchedule)

// Decode calls f.
func (f DecoderFunc) Decode(p *Problem, c Chromosome, s *PartialSchedule) { f(p, c, s) }

// SerialDecoder returns the paper's scheme, that of SerialSGS.
func SerialDecoder() Decoder {
	return DecoderFunc(func(_ *Problem, c Chromosome, s *PartialSchedule) { s.Place(c.Order...) })
}
