package mrcpsp

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// Improver is the local improvement of a decoded chromosome. The paper has none.
type Improver interface {
	// Improve changes s, the valid schedule that c was decoded to, and the individual is then worth what
	// s is. It may change c, as CompleteSchedule.Encode does, so that children inherit the gain, and must
	// leave it valid. If it changes c alone, c is decoded again. A worse outcome is undone.
	Improve(p *Problem, c Chromosome, s *CompleteSchedule, rng *rand.Rand)
}

// ImproverFunc makes a function an Improver.
type ImproverFunc func(p *Problem, c Chromosome, s *CompleteSchedule, rng *rand.Rand)

// Improve calls f.
func (f ImproverFunc) Improve(p *Problem, c Chromosome, s *CompleteSchedule, rng *rand.Rand) {
	f(p, c, s, rng)
}

// Justification returns forward-backward improvement. It shifts each activity to the latest start that
// the others leave it, the last to finish first, and then to the earliest finish, the first to start
// first. Each takes the mode that gets furthest, and among equals the longest. It looks at no cost, but
// puts nothing further past a due date that has one. The chromosome inherits the new modes and order.
// With one mode for each activity, it costs two schedules.
//
// Trying the modes on the way follows Lova et al., whom LovaFitness cites.
func Justification() Improver { return ImproverFunc(justify) }

func justify(p *Problem, c Chromosome, s *CompleteSchedule, _ *rand.Rand) {
	end, inst := s.Evaluation().Makespan, p.Instance()
	s.Encode(c)
	slices.SortStableFunc(c.Order, func(a, b int) int { return cmp.Compare(s.At(a).Finish, s.At(b).Finish) })
	for _, j := range slices.Backward(c.Order) {
		by := end
		if due := inst.Activities[j].Due; due != nil && inst.Goal == GoalCost {
			by = min(by, max(*due, s.At(j).Finish))
		}
		for _, mode := range slices.Backward(p.Modes(j)) {
			if start, ok := s.Latest(j, mode, s.At(j).Start, by); ok {
				s.Shift(j, mode, start)
			}
		}
	}
	s.Encode(c)
	for _, j := range c.Order {
		for _, mode := range slices.Backward(p.Modes(j)) {
			if start, ok := s.Earliest(j, mode, 0, s.At(j).Finish); ok {
				s.Shift(j, mode, start)
			}
		}
	}
	s.Encode(c)
}

// MultiModeLeftShift returns the single-pass improvement of Hartmann. In the order of the list, each
// activity takes the shortest mode in which it can finish sooner while all others stay. It looks at no
// cost. The chromosome inherits the new modes and order.
//
// See S. Hartmann, "Project scheduling with multiple modes: a genetic algorithm", Annals of Operations
// Research 102 (2001), 111–135.
func MultiModeLeftShift() Improver { return ImproverFunc(multiModeLeftShift) }

func multiModeLeftShift(p *Problem, c Chromosome, s *CompleteSchedule, _ *rand.Rand) {
	for _, j := range c.Order {
		for _, mode := range slices.Backward(p.Modes(j)) {
			if start, ok := s.Earliest(j, mode, 0, s.At(j).Finish-1); ok {
				s.Shift(j, mode, start)
				break
			}
		}
	}
	s.Encode(c)
}

// improve applies the improvers to a valid individual that has just been decoded, and leaves its
// schedule in g.improved.
func (g *ga) improve(x *individual) error {
	if g.complete == nil {
		g.complete = newCompleteSchedule(g.p)
	}
	g.improved.Set(new(g.p.decoder.Plan(x.Modes)))
	g.improved.Value = x.Value
	for _, op := range g.improvers {
		if g.p.w.Done() {
			break
		}
		if err := g.complete.improve(op, x.Chromosome, &g.improved); err != nil {
			return err
		}
	}
	x.Makespan, x.Value = g.improved.Makespan, g.improved.Value
	return nil
}
