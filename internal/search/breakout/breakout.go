// Package breakout searches from the other side: it fixes a makespan that no known plan reaches,
// lets the plan break capacities, links and budgets, and moves one activity at a time to where it
// breaks least. Whatever stays broken grows heavier until something else gives way, as in P. Morris,
// "The breakout method for escaping from local minima", Proceedings of AAAI-93 (1993), 40–45.
//
// A move changes one start and leaves the rest alone, so it costs one placement for each mode,
// where a change to an activity list costs a decode. Its plans are sketches for a decoder to finish.
package breakout

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/bound"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

const (
	// A project whose mean duration is above coarsest is searched on a grid on which it is
	// meanCells, so that the cost does not follow the unit of time.
	coarsest, meanCells = 24, 12
	// mostCells caps the periods of all resources together, for each activity. A project with
	// more is mostly waiting, and a sweep would spend its time on empty periods.
	mostCells = 256
)

// Method says which projects the search can take. It supposes that a duration is the same at any
// start, and that a shorter plan is a better one.
var Method = model.Declare(model.Method{
	Name:    "the breakout search",
	Handles: model.CapacityChanges | model.Dates | model.Links | model.Costs | model.DueDates,
	Refuses: model.Worktimes | model.CustomObjective | model.Needs,
})

// Search is one worker's plan under a target makespan.
type Search struct {
	// Modes and Starts are the plan. The starts are on the grid, and good only for ordering.
	Modes, Starts []int
	// Violation is how much the last sweep left broken, in typical demands and periods.
	Violation float64

	m      *model.Model // on the grid
	w      *worker.Worker
	grain  int
	target int
	least  int // the target below which some activity has no room

	activities  []activity
	times       []int32 // each activity's start and finish
	loads       loads
	links       []link
	budgets     []account
	noise       []float64
	temperature float64
	scan        scan
}

// activity is what a visit needs, close together.
type activity struct {
	options []option
	current int   // indexes options
	in, out []tie // its links
	// first is its earliest start, and last its latest finish. Its shortest mode fits.
	first, last int32
	pinned      bool
}

// option is a usable mode.
type option struct {
	mode     int
	duration int32
	price    float64
	uses     []use
	spends   []model.Amount
}

// New returns a search for m, which Method must accept. Load it before any other use.
func New(m *model.Model, prices *bound.Prices, w *worker.Worker) *Search {
	Method.Require(m)
	n := m.Len()
	s := &Search{Modes: make([]int, n), Starts: make([]int, n), times: make([]int32, 2*n), w: w, grain: 1}
	if mean := m.MeanDuration(); mean > coarsest {
		s.grain = int(mean / meanCells)
	}
	s.m, s.activities = m.Coarse(s.grain), make([]activity, n)
	starts, finishes := s.m.Earliest()
	s.least = slices.Max(append(finishes, 0))
	s.loads = newLoads(s.m)
	for j := range s.activities {
		a, from := &s.activities[j], &s.m.Activities[j]
		a.first, a.pinned = narrow(starts[j]), from.Pin >= 0
		for _, i := range from.Usable {
			mode := &from.Modes[i]
			a.options = append(a.options, option{i, narrow(mode.Duration), 0, s.loads.uses(mode), mode.Spends})
		}
	}
	s.weighLinks()
	s.weighModes(m, prices)
	s.drawNoise()
	return s
}

// narrow fits a time into 32 bits, with room for sums. A plan that Suits is far shorter than that.
func narrow(t int) int32 { return int32(max(-1<<28, min(t, 1<<28))) }

// Suits reports whether a plan of this makespan is worth loading.
func (s *Search) Suits(makespan int) bool {
	return max(s.least, makespan/s.grain) <= mostCells*s.m.Len()/max(1, len(s.m.Renewables))
}

// Load squeezes a plan into a makespan that is shorter by at least cut periods. Late activities
// get deadlines that are sooner in proportion. The weights stay, since what was hard to keep will be so again.
func (s *Search) Load(p *model.Plan, cut int, dues []model.Due) {
	for j, start := range p.Starts {
		a := &s.activities[j]
		a.current = slices.IndexFunc(a.options, func(o option) bool { return o.mode == p.Modes[j] })
		s.Starts[j] = start / s.grain
	}
	s.squeeze(p.Makespan/s.grain, (p.Makespan-cut)/s.grain, dues)
}

// Tighten shortens the target by a period of the grid. Rounding can make a plan that breaks
// nothing on the grid too long in fact.
func (s *Search) Tighten(dues []model.Due) { s.squeeze(s.target, s.target-1, dues) }

func (s *Search) squeeze(length, target int, dues []model.Due) {
	s.target = max(target, s.least)
	if s.loads.empty(s.m, s.target) {
		s.scan.grow(s.loads.stride)
		s.Heat(1)
	}
	for b := range s.budgets {
		s.budgets[b].over = -s.m.Budgets[b].Limit
	}
	// Each period to be lost goes at its own place: evenly spaced, from a random offset.
	scale, offset := float64(s.target)/float64(max(1, length)), s.w.Rand.Float64()
	squeezed := func(t int) int32 { return narrow(int(float64(t)*scale + offset)) }
	for j := range s.activities {
		s.activities[j].last = narrow(min(s.target, s.m.Activities[j].Deadline))
	}
	for _, due := range dues {
		a := &s.activities[due.Activity]
		finish := s.Starts[due.Activity] + int(a.options[a.current].duration)
		a.last = min(a.last, max(narrow(due.Time/s.grain), squeezed(finish)))
	}
	for _, j := range slices.Backward(s.m.Order) {
		a := &s.activities[j]
		for _, next := range s.m.PlainSuccs(j) {
			a.last = min(a.last, s.activities[next].last-s.activities[next].shortest())
		}
		a.last = max(a.last, a.first+a.shortest())
		if a.first+a.options[a.current].duration > a.last {
			a.current = len(a.options) - 1
		}
		start := max(a.first, min(squeezed(s.Starts[j]), a.last-a.options[a.current].duration))
		if a.pinned {
			start = a.first
		}
		s.put(j, start)
	}
}

func (a *activity) shortest() int32 { return a.options[len(a.options)-1].duration }

// put places activity j in its current mode.
func (s *Search) put(j int, start int32) {
	a := &s.activities[j]
	o := &a.options[a.current]
	s.Modes[j], s.Starts[j], s.times[2*j], s.times[2*j+1] = o.mode, int(start), start, start+o.duration
	s.occupy(o, start, 1)
}

// occupy adds a mode to the loads and the budgets, or with a sign of -1 takes it off.
func (s *Search) occupy(o *option, start, sign int32) {
	for _, u := range o.uses {
		over, units := s.loads.row(u.resource)[start:start+o.duration], sign*u.units
		for t := range over {
			over[t] += units
		}
	}
	for _, spend := range o.spends {
		s.budgets[spend.Resource].over += int(sign) * spend.Units
	}
}

// Sweep visits every activity, first to last or last to first, and then reweighs what is broken.
// It reports whether the worker let it finish.
func (s *Search) Sweep() bool {
	order, backward := s.m.Order, s.w.Rand.IntN(2) == 0
	for i, j := range order {
		if backward {
			j = order[len(order)-1-i]
		}
		if !s.w.Afford(len(s.activities[j].options)) {
			return false
		}
		s.visit(j)
	}
	s.Violation = s.loads.reweigh(s.target) + s.reweighLinks() + s.reweighBudgets()
	return true
}

// Affordable reports whether the modes keep every budget.
func (s *Search) Affordable() bool {
	return !slices.ContainsFunc(s.budgets, func(b account) bool { return b.over > 0 })
}
