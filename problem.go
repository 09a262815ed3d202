package mrcpsp

import (
	"fmt"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/budget"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/sgs"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Problem is an operator's read-only view of the preprocessed instance. The built-in operators use
// nothing else. Activities, modes and resources are indices into the Instance's own lists.
//
// Nothing that a method returns may be modified. Each worker has its own Problem, so an operator
// must not keep one, nor use it from another goroutine.
type Problem struct {
	inst     *Instance
	m        *model.Model
	w        *worker.Worker
	decoder  *sgs.Decoder
	ledger   *budget.Ledger
	lists    *model.Lists
	tails    []int
	work     *model.Workload
	timeUnit float64
	parents  [2]Chromosome
	scheme   Decoder
	partial  PartialSchedule
	bill     *bill
	mirror   *Problem // the project from its end, once a decoder has asked for it
	ruledOut int      // the candidates in a row that were not decoded
	// choosesModes says that a decoder has tried other modes than its chromosome's.
	choosesModes bool
	// defect is that of a step that a built-in one has called.
	defect error
}

// NewProblem returns the view that operators would get of inst, for trying one out in a test.
// Its evaluations have no limit. The error is an *InstanceError.
func NewProblem(inst *Instance) (*Problem, error) {
	if err := inst.Validate(); err != nil {
		return nil, err
	}
	m, w := compile(inst), worker.Idle()
	preprocess(m, -1, w.Clock())
	return newProblem(inst, m, w, SerialDecoder()), nil
}

func newProblem(inst *Instance, m *model.Model, w *worker.Worker, scheme Decoder) *Problem {
	n := m.Len()
	p := &Problem{
		inst: inst, m: m, w: w, decoder: sgs.New(m, w), ledger: budget.NewLedger(m), lists: model.NewLists(m),
		tails: make([]int, n), work: model.NewWorkload(m), timeUnit: m.TimeUnit(),
		parents: [2]Chromosome{newChromosome(n), newChromosome(n)}, scheme: scheme, bill: new(bill),
	}
	p.partial = PartialSchedule{p: p, lent: newChromosome(n), placed: make([]bool, n)}
	return p
}

// Instance returns the instance being solved.
func (p *Problem) Instance() *Instance { return p.inst }

// Len returns the number of activities.
func (p *Problem) Len() int { return p.m.Len() }

// Predecessors returns the activities that must be listed before the given one, each once.
// Maximum lags, and negative links that close a cycle, put no order on the list.
func (p *Problem) Predecessors(activity int) []int {
	return slices.Clip(p.m.Activities[activity].Preds)
}

// Successors returns the activities that must be listed after the given one, each once.
func (p *Problem) Successors(activity int) []int { return slices.Clip(p.m.Activities[activity].Succs) }

// Window returns the first and the last position to which the activity at a position of a valid
// order can move, while the others keep their sequence.
func (p *Problem) Window(order []int, position int) (first, last int) {
	return p.lists.Window(order, position)
}

// Modes returns the modes that a chromosome may give the activity, longest first. They are those
// that preprocessing left, and there is at least one.
func (p *Problem) Modes(activity int) []int { return slices.Clip(p.m.Activities[activity].Usable) }

// Finish returns when a mode ends if it begins as soon as it can from start, pauses included.
// The breaks of a staff may make it end later.
func (p *Problem) Finish(activity, mode, start int) int {
	return p.m.Mode(activity, mode).Finish(start)
}

// TimeUnit returns what a period of PSPLIB, whose mean duration is 5.5, comes to in this project.
// A step that measures time in it behaves alike in days and in minutes.
func (p *Problem) TimeUnit() float64 { return p.timeUnit }

// Duration returns the duration of a mode, in working periods.
func (p *Problem) Duration(activity, mode int) int { return p.m.Mode(activity, mode).Duration }

// Uses yields the renewable resources that a mode occupies, in order, each with its demand. Those that
// will fill its needs are not among them.
func (p *Problem) Uses(activity, mode int) iter.Seq2[int, int] {
	return func(yield func(resource, demand int) bool) {
		for _, use := range p.m.Mode(activity, mode).Uses {
			// The model gives every candidate for a need a capacity.
			if k := p.m.Renewables[use.Resource].Source; p.inst.Resources[k].Capacity != nil && !yield(k, use.Units) {
				return
			}
		}
	}
}

// Overspend returns the sum, over the budgets that a mode list breaks, of the excess as a share of
// the budget. It is 0 exactly when all are kept.
func (p *Problem) Overspend(modes []int) float64 {
	p.ledger.Open(modes)
	return p.ledger.Overspend()
}

// repairTries is the mode changes, for each activity, that a repair may try.
const repairTries = 2

// Repair changes a mode list that overspends, by random changes that do not raise the overspend.
// It leaves the mode of activity except alone; -1 excepts none. It gives up after a few tries for
// each activity, and reports whether the budgets are kept.
func (p *Problem) Repair(modes []int, except int, rng *rand.Rand) bool {
	p.ledger.Open(modes)
	return p.ledger.Repair(modes, except, repairTries*p.Len(), rng)
}

// CriticalPath returns each activity's earliest and latest start, given the modes, in a project
// with unlimited resources that ends as early as it can. Deadlines bring latest starts forward.
// The slices are the caller's to keep.
func (p *Problem) CriticalPath(modes []int) (earliest, latest []int) { return p.m.CriticalPath(modes) }

// Check returns the first defect of c, which matches ErrInvalidChromosome, or nil.
func (p *Problem) Check(c Chromosome) error {
	if p.lists.Valid(model.Chromosome(c)) {
		return nil
	}
	return checkChromosome(p.m, c)
}

func (p *Problem) checkActivity(j int) error {
	if j < 0 || j >= p.Len() {
		return fmt.Errorf("%d is not an activity", j)
	}
	return nil
}

func (p *Problem) checkMode(j, mode int) error {
	if a := &p.m.Activities[j]; !slices.Contains(a.Usable, mode) {
		return fmt.Errorf("%d is not among the usable modes of activity %q, which are %v", mode, a.ID, a.Usable)
	}
	return nil
}
