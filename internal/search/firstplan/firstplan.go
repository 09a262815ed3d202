// Package firstplan makes a plan without a search: the serial scheme, on a list that takes first the
// work that must finish first. The plan may miss deadlines, maximum lags and links into pinned work.
package firstplan

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/budget"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/sgs"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// mostPasses limits the tries at a plan that keeps every date. One that fails so often seldom
// succeeds later.
const mostPasses = 8

var planning = model.Declare(model.Method{
	Name:    "the first plan",
	Handles: model.Calendars | model.Dates | model.Links | model.Needs,
	Ignores: model.Objectives,
})

type planner struct {
	m                 *model.Model
	modes, priorities []int
	// order has the activities in the caller's order, as far as their links allow.
	order []int
	// starts and finishes are the earliest, without resources.
	starts, finishes []int
	// deadlines are the model's, each advanced by as much as it has been missed.
	deadlines []int
}

// Modes returns the shortest modes that the capacities allow, or if those overspend, some that keep the
// budgets, as far as there are any.
func Modes(m *model.Model) (shortest []int) {
	m = m.Clone()
	m.RemoveOversizedModes()
	for j := range m.Activities {
		usable := m.Activities[j].Usable
		shortest = append(shortest, usable[len(usable)-1])
	}
	ledger := budget.NewLedger(m)
	if ledger.Open(shortest); ledger.Fits() {
		return shortest
	}
	if affordable, _ := budget.Fit(m, worker.Idle().Clock(), worker.NewRand(0, 0)); affordable != nil {
		return affordable
	}
	return shortest
}

// Plan returns a plan in the given modes, without its value. Priorities, which must not be negative, break
// ties and weigh the dates that are missed: high is first.
func Plan(m *model.Model, modes, priorities []int) *model.Plan {
	best := new(model.Plan)
	planning.Require(m)
	p := &planner{m: m, modes: modes, priorities: priorities, order: callersOrder(m)}
	p.starts, p.finishes = m.Earliest()
	for j := range m.Activities {
		p.deadlines = append(p.deadlines, m.Activities[j].Deadline)
	}
	d := sgs.New(m, worker.Idle())
	end, least := slices.Max(append([]int{0}, p.finishes...)), 0.0
	for pass := range mostPasses {
		d.Decode(p.list(end), modes, nil, 0)
		missed := p.missed(d.Starts, d.Finishes)
		if pass == 0 || missed < least {
			best.Set(new(d.Plan(modes)))
			least = missed
		}
		if missed == 0 {
			break
		}
		// From now on, work that leads to a date goes before work that only leads to the end.
		end = max(end, d.Makespan())
	}
	return best
}

func callersOrder(m *model.Model) (order []int) {
	seen := make([]bool, m.Len())
	var visit func(j int)
	visit = func(j int) {
		if seen[j] {
			return
		}
		seen[j] = true
		for _, i := range m.Activities[j].Preds {
			visit(i)
		}
		order = append(order, j)
	}
	for j := range seen {
		visit(j)
	}
	return order
}

// list sorts the activities by their latest finishes, given the project's end, and then by priority.
// Each takes on the urgency of its successors, so it stays before them.
func (p *planner) list(end int) []int {
	n := p.m.Len()
	starts, finishes, urgency, priority := make([]int, n), make([]int, n), make([]int, n), slices.Clone(p.priorities)
	for _, j := range slices.Backward(p.order) {
		a, mode := &p.m.Activities[j], p.m.Mode(j, p.modes[j])
		latest := mode.StartToEndBy(max(0, min(end, p.deadlines[j])))
		urgency[j] = model.Never
		for i := range a.Out {
			l := &a.Out[i]
			latest = min(latest, l.Permits(starts[l.Other], finishes[l.Other], mode))
			urgency[j], priority[j] = min(urgency[j], urgency[l.Other]), max(priority[j], priority[l.Other])
		}
		starts[j] = mode.Next(max(0, mode.Previous(max(0, latest))))
		if a.Pin >= 0 {
			starts[j] = a.Pin
		}
		finishes[j] = mode.Finish(starts[j])
		urgency[j] = min(urgency[j], finishes[j])
	}
	return slices.SortedStableFunc(slices.Values(p.order), func(i, j int) int {
		return cmp.Or(cmp.Compare(urgency[i], urgency[j]), cmp.Compare(priority[j], priority[i]))
	})
}

// missed weighs the deadlines and the links into pinned work that a plan misses for want of resources.
// It advances those deadlines, so that the next pass takes their work sooner.
func (p *planner) missed(starts, finishes []int) (weight float64) {
	for j := range p.m.Activities {
		a, mode := &p.m.Activities[j], p.m.Mode(j, p.modes[j])
		if late := finishes[j] - a.Deadline; late > 0 && p.finishes[j] <= a.Deadline {
			p.deadlines[j] -= late
			weight += 1 + float64(p.priorities[j])
		}
		for i := range a.In {
			l := &a.In[i]
			if a.Pin >= 0 && l.Allows(p.starts[l.Other], p.finishes[l.Other], mode) <= a.Pin &&
				l.Allows(starts[l.Other], finishes[l.Other], mode) > a.Pin {
				weight += 1 + float64(p.priorities[j])
			}
		}
	}
	return weight
}
