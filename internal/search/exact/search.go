// Package exact is a branch and bound over starts, modes and staff that learns a clause from every dead
// end (lazy clause generation). It knows every kind of link and limit, so it can find schedules
// that no activity list decodes to, and prove that there are no better ones.
//
// See O. Ohrimenko, P. J. Stuckey and M. Codish, "Propagation via lazy clause generation",
// Constraints 14 (2009), 357–391.
package exact

import (
	"math/bits"

	"github.com/mrcpsp/mrcpsp/internal/search/bound"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Outcome says how a call of Find ended.
type Outcome int

const (
	// Paused means that the effort ran out. The next call keeps what was learnt.
	Paused Outcome = iota
	// Found means that Search.Plan holds a valid schedule within the limits.
	Found
	// Refuted means that no valid schedule is within the limits.
	Refuted
)

const (
	// restartUnit times the Luby sequence gives the conflicts between restarts.
	restartUnit = 50
	// Learnt clauses are halved at this many, and a few more each time, up to the most. Few
	// clauses keep propagation fast, which matters more in a search of seconds.
	firstRoom, roomStep, mostRoom = 2000, 200, 20000
)

// largest is the size, in modes squared and links, past which the search takes longer to set up
// than it can hope to give back. A candidate for a need counts as candidateSize.
const largest, candidateSize = 200_000, 8

// Under a caller's objective it only looks for a valid plan.
var method = model.Declare(model.Method{
	Name:    "the exact search",
	Handles: model.Calendars | model.Dates | model.Links | model.Costs | model.DueDates | model.Needs,
	Ignores: model.CustomObjective,
})

// Suits reports whether a Search accepts m, and m is small enough to be worth one.
func Suits(m *model.Model) bool {
	size := 0
	for j := range m.Activities {
		a := &m.Activities[j]
		size += len(a.In) + len(a.BackIn) + len(m.Renewables) + len(m.Budgets)
		for _, mode := range a.Usable {
			size += len(a.Usable) * (1 + len(a.Modes[mode].Uses))
			if s := a.Modes[mode].Staffing; s != nil {
				size += candidateSize * len(s.Candidates)
			}
		}
		if size > largest {
			return false
		}
	}
	for _, r := range m.Renewables {
		size += len(r.Steps)
	}
	return size <= largest && method.Accepts(m)
}

// Search is the state of one worker's branch and bound. It charges the worker a placement for
// every decision, and for every start that follows from one.
type Search struct {
	// Plan is the last schedule found.
	Plan model.Plan
	// Work grows with the time taken, by about one for each placement that a decoder could have
	// made instead, and is the same on every run.
	Work int64

	m          *model.Model
	w          *worker.Worker
	activities []activity
	makespan   view
	objective  view    // the makespan or the cost
	derived    view    // variables from here on follow from the rest, and are not branched on
	spending   []view  // by budget: at least what the plan spends
	crews      [][]int // by resource, if the model has needs

	lower  []int   // by view
	latest []int32 // by view: its last event, or -1
	views  []viewInfo
	trail  []event
	head   int // the first event whose consequences are still to be drawn
	marks  []mark
	stored []literal

	arcs        []arc
	curves      []curve
	linears     []*linear
	relaxed     relaxed
	clauses     []clause
	sums        []*sum
	propagators []propagator
	queue       []int32
	queued      []bool
	periods     []change // the timetables' scratch

	conflict  []literal
	analysis  analysis
	order     order
	guide     []int // by variable: the value to try first
	pivot     []int // by variable: where the last conflict split its range
	exhausted bool

	conflicts, restarts, restartAt int64
	learnt, room                   int
}

// New returns a search of m. The prices may be nil.
func New(m *model.Model, prices *bound.Prices, w *worker.Worker) *Search {
	method.Require(m)
	m = m.WithPools()
	s := &Search{m: m, w: w, room: firstRoom}
	s.build(prices)
	for _, x := range s.activities {
		s.views[x.start].start, s.views[x.start.neg()].start = true, true
	}
	variables := len(s.lower) / 2
	s.order, s.guide, s.pivot = newOrder(variables), make([]int, variables), make([]int, variables)
	if w.ID > 0 { // so that workers do not all make the same search
		for v := range variables {
			s.order.nudge(int32(v), w.Rand.Float64())
		}
	}
	s.relaxed = newRelaxed(m)
	s.analysis.slot = make([]int32, len(s.lower))
	return s
}

// Guide makes the search try a plan's modes, starts and staff first. The plan need not be valid.
func (s *Search) Guide(p *model.Plan) {
	if s.crews != nil {
		s.guideStaff(p)
	}
	for j, x := range s.activities {
		s.guide[x.start/2], s.guide[x.finish/2] = p.Starts[j], s.m.FinishIn(p, j)
		for i, chosen := range x.chosen {
			s.guide[chosen/2] = 0
			if s.m.Activities[j].Usable[i] == p.Modes[j] {
				s.guide[chosen/2] = 1
				for _, a := range x.attributes {
					s.guide[a.view/2] = a.values[i]
				}
			}
		}
	}
}

// LimitMakespan rules out, for good, every schedule longer than most.
func (s *Search) LimitMakespan(most int) { s.limit(atMost(s.makespan, most)) }

// LimitValue rules out, for good, every schedule that is worth more than most. The objective must
// be bounded.
func (s *Search) LimitValue(most float64) {
	s.limit(atMost(s.objective, int(min(most, model.MaxValue))))
}

// LimitSpending rules out, for good, every schedule that spends more than most of budget b.
func (s *Search) LimitSpending(b, most int) {
	if !s.w.Done() {
		s.limit(atMost(s.spending[b], most))
	}
}

func (s *Search) limit(l literal) {
	if !s.Abandoned() && (!s.holds(l) || s.source(l) >= 0) {
		s.backtrack(0)
		s.require(l)
	}
}

// longestTrail is some tens of megabytes of events. Only a cycle of links that pushes its activities
// along a few periods at a time, through a long horizon, makes so many.
const longestTrail = 1 << 20

// Abandoned reports whether the search has given up for good.
func (s *Search) Abandoned() bool { return len(s.trail) > longestTrail }

// Find searches for a schedule within the limits, until Work or the worker's placements reach
// the given marks.
func (s *Search) Find(work, placed int64) Outcome {
	// A step is a decision, and then each start is fixed once at most.
	for !s.exhausted && !s.Abandoned() && s.w.Afford(s.m.Len()+1) {
		if !s.propagate() {
			s.exhausted = !s.learn()
			continue
		}
		switch {
		case s.w.Done() || s.Abandoned() || s.Work >= work || s.w.Placed >= placed:
			return Paused
		case s.conflicts >= s.restartAt || s.relaxed.overdue(s):
			s.restart()
		case !s.w.Afford(1):
		case !s.branch():
			s.record()
			return Found
		}
	}
	if s.exhausted {
		return Refuted
	}
	return Paused
}

func (s *Search) restart() {
	s.restarts++
	s.restartAt = s.conflicts + restartUnit*luby(s.restarts)
	s.backtrack(0)
	s.relaxed.restart(s)
	if s.learnt > s.room {
		s.forget()
		s.room = min(s.room+roomStep, mostRoom)
	}
}

// luby returns term i of the sequence 1 1 2 1 1 2 4 1 1 2 1 1 2 4 8 …, from M. Luby, A. Sinclair and
// D. Zuckerman, "Optimal speedup of Las Vegas algorithms", Information Processing Letters 47 (1993), 173–180.
func luby(i int64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(uint64(i))-1) - 1
	}
	return (i + 1) / 2
}

func (s *Search) bump(l literal) {
	if l.view&1 == 1 {
		l = l.not()
	}
	s.pivot[l.view/2] = l.min
	s.order.bump(int32(l.view / 2))
}

// branch splits the range of the open variable that conflicts have been busiest with, and takes
// the side that holds its guide. The relaxation's doubts come first. It returns false if all are fixed.
func (s *Search) branch() bool {
	if s.relaxed.on && s.relaxed.branch(s) {
		return true
	}
	for ; len(s.order.heap) > 0; s.order.pop() {
		variable := s.order.heap[0]
		v, guide := view(2*variable), s.guide[variable]
		if s.fixed(v) || v == s.makespan || v >= s.derived {
			continue
		}
		split := atLeast(v, s.pivot[variable])
		if s.holds(split) || s.fails(split) {
			split.min = max(s.lower[v]+1, min(guide+1, s.upper(v)))
		}
		if guide < split.min {
			split = split.not()
		}
		s.decide(split)
		return true
	}
	return false
}

func (s *Search) record() {
	s.Plan.Modes, s.Plan.Starts = s.Plan.Modes[:0], s.Plan.Starts[:0]
	for j, x := range s.activities {
		for i, chosen := range x.chosen {
			if s.lower[chosen] == 1 {
				s.Plan.Modes = append(s.Plan.Modes, s.m.Activities[j].Usable[i])
			}
		}
		s.Plan.Starts = append(s.Plan.Starts, s.lower[x.start])
	}
	if s.crews != nil {
		s.recordStaff()
	}
	s.m.Evaluate(&s.Plan)
}

// Improve looks for schedules better than the worker's best until it has spent the given work or
// placements. It gives the worker what it finds and proves, and reports whether it found one.
// Under an objective that is not bounded it can only look for a first schedule.
func (s *Search) Improve(work, placements int64) (found bool) {
	work, placements = s.Work+work, s.w.Placed+placements
	bounded := s.m.Objective.Bounded()
	for !s.w.Done() && (bounded || !s.w.Solved()) {
		toBeat := s.w.Best.Value
		if s.w.Solved() {
			s.Guide(&s.w.Best)
			s.LimitValue(toBeat - 1)
		} else if s.w.Miss > 0 {
			s.Guide(&s.w.Closest)
		}
		switch s.Find(work, placements) {
		case Paused:
			if bounded {
				s.w.Bound = max(s.w.Bound, min(toBeat, float64(s.rootLower(s.objective))))
			}
			return found
		case Refuted:
			s.w.Bound = max(s.w.Bound, toBeat)
		case Found:
			s.w.Offer(&s.Plan, 0)
			found = true
		}
	}
	return found
}
