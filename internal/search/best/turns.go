package best

import (
	"math"

	"github.com/mrcpsp/mrcpsp/internal/search/breakout"
	"github.com/mrcpsp/mrcpsp/internal/search/exact"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

const (
	// A sketch is decoded in one of so many sweeps, if it is better than usual, and whenever its
	// violation is below nearlyValid.
	decodeEvery, nearlyValid = 8, 1
	// memory is the weight of a sweep in the usual violation.
	memory = 0.05
	// A decoded sketch is justified if it is within so many time units of the best plan.
	promising = 3
	// The breakout search cools from the first heat to the last.
	firstHeat, lastHeat = 3.5, 0.8
	// In a bulky project it aims cutShare below the best plan, and keeps that aim for hold sweeps.
	// A period at a time would never get there.
	cutShare, hold = 0.04, 10
	// Due dates are drawn anew from the best plan after so many sweeps, since some draws cannot be met.
	reload = 1000
	// The exact search gets overtakingShare of a turn where lists may miss the best plan. It gets
	// provingShare on a worker that has turned to a proof, which takes a gap of at most provable time units.
	overtakingShare, provingShare, provable = 4, 10, 3
	// Any gap is provable where the exact search's relaxation finds goodYield of its conflicts.
	goodYield = 0.25
	// exactWork caps the exact search's work for each placement of its share. Its placements are
	// slow, and must not make a schedule budget take many times longer.
	exactWork = 8.0
	// exactSlice is its work between looks at the time.
	exactSlice = int64(2000)
)

// breakOut lets the breakout search try to beat the best plan.
func (s *search) breakOut(effort float64) {
	if effort == 0 || s.w.Done() || !s.w.Solved() {
		return
	}
	if s.breakout == nil {
		s.breakout = breakout.New(s.m, s.Prices, s.w)
	}
	l := s.breakout
	if !l.Suits(s.w.Best.Makespan) {
		return
	}
	dues := s.m.Objective.ChargedDues()
	for end := s.effort() + effort; s.effort() < end; s.sweeps++ {
		if s.target != s.w.Best.Value && s.sweeps >= s.loaded+int(s.bulk*hold) || s.sweeps >= s.loaded+reload && dues != nil {
			s.target, s.loaded = s.w.Best.Value, s.sweeps
			l.Load(&s.w.Best, 1+int(cutShare*s.bulk*float64(s.w.Best.Makespan)), dues)
		}
		if s.sweeps%16 == 0 || s.bulk > 0.5 {
			l.Heat(firstHeat * math.Pow(lastHeat/firstHeat, s.w.Progress()))
		}
		if !l.Sweep() {
			return
		}
		s.usual += max(memory, 1/float64(s.sweeps-s.loaded+1)) * (l.Violation - s.usual)
		if l.Affordable() && (l.Violation < nearlyValid || s.sweeps%decodeEvery == 0 && l.Violation < s.usual) {
			s.absorb(&model.Plan{Modes: l.Modes, Starts: l.Starts})
			if l.Violation == 0 && s.target == s.w.Best.Value {
				l.Tighten(dues)
			}
		}
	}
}

// prove runs the exact search for its share of a turn. Where lists may miss every valid plan, or
// the shortest, it gets at least as much as they do.
func (s *search) prove(turn float64) {
	effort := turn * s.shares.exact
	if !s.w.Solved() {
		effort = turn * mostExact * (1 + s.shares.breakout)
	} else if s.m.Has(model.Overtaking) {
		effort = max(effort, turn*overtakingShare)
	}
	if s.proving() {
		effort = max(effort, turn*provingShare*(1+s.shares.breakout))
	}
	s.owed += effort
	if s.owed <= 0 || s.exact == nil && s.w.Solved() && s.owed < turn*s.bulk || s.w.Done() || !s.Exact ||
		s.w.Solved() && !s.m.Objective.Bounded() {
		return
	}
	before, found := s.effort(), false
	if s.exact == nil {
		s.exact = exact.New(s.m, s.Prices, s.w)
	}
	if s.w.Timed() {
		for s.effort() < before+s.owed && !s.w.Done() && !s.exact.Abandoned() {
			found = s.exact.Improve(exactSlice, math.MaxInt32) || found
		}
		s.owed -= s.effort() - before
	} else {
		work := s.exact.Work
		found = s.exact.Improve(int64(s.owed*exactWork)+1, int64(s.owed)+1)
		s.owed -= max(s.effort()-before, float64(s.exact.Work-work)/exactWork)
	}
	s.Exact = !s.exact.Abandoned()
	if found {
		s.absorb(&s.exact.Plan)
	}
}

// proving reports whether this worker should turn to a proof: every second one does, once the best
// plan is near the bound and has stood for half of the search so far.
func (s *search) proving() bool {
	if s.w.Best.Value < s.record {
		s.record, s.recordAt = s.w.Best.Value, s.effort()
	}
	near := s.w.Best.Value-s.w.Bound <= provable*s.timeUnit*s.periodValue
	return s.w.ID%2 == 1 && s.effort() > 2*s.recordAt && (near || s.exact != nil && s.exact.Yield() >= goodYield)
}

// absorb decodes another method's plan in the order of its starts, and offers it to the population.
func (s *search) absorb(p *model.Plan) {
	s.begin(forward)
	copy(s.Modes, p.Modes)
	s.keep(p)
	s.sides[forward].lists.Sort(s.Order, p.Starts)
	toBeat := s.w.Best.Value
	if !s.decode() {
		return
	}
	for _, margin := range [...]float64{promising*s.timeUnit + 0.02*float64(s.w.Best.Makespan)*s.bulk, 0} {
		if (s.top.Value-toBeat)/s.periodValue <= margin {
			s.justify(0)
		}
	}
	s.adopt()
}
