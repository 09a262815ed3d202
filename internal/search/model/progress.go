package model

import (
	"maps"
	"slices"
)

// Fact is an activity that has begun. Its mode has no needs.
type Fact struct{ Activity, Mode, Start, Finish int }

var progressing = Declare(Method{
	Name:    "WithProgress",
	Handles: Calendars | Dates | Links | Objectives | Needs,
})

// WithProgress returns the project that is left at time now. A fact is pinned, follows no link, and
// takes its resources out of the capacities. Other work starts no earlier than now, and is rid of
// the limits that progress alone has put out of reach.
func (m *Model) WithProgress(now int, facts []Fact) *Model {
	progressing.Require(m)
	left := m.Clone()
	begun, held := make([]*Fact, m.Len()), make([]map[int]int, len(m.Renewables))
	for j := range left.Activities {
		a := &left.Activities[j]
		if a.Release = max(a.Release, now); a.Pin >= 0 && a.Pin < now {
			a.Pin = -1
		}
	}
	for _, f := range facts {
		begun[f.Activity] = &f
	}
	limits := map[int][]Link{}
	for _, f := range facts {
		a, whole := &left.Activities[f.Activity], &m.Activities[f.Activity]
		mode := a.Modes[f.Mode]
		for _, use := range mode.Uses {
			if held[use.Resource] == nil {
				held[use.Resource] = map[int]int{}
			}
			held[use.Resource][f.Start] += use.Units
			held[use.Resource][f.Finish] -= use.Units
		}
		*a = Activity{
			ID:       a.ID,
			Modes:    slices.Clone(a.Modes),
			Usable:   []int{f.Mode},
			Deadline: Never,
			Pin:      f.Start,
			Begun:    true,
			Staff:    a.Staff,
		}
		for _, l := range slices.Concat(whole.In, whole.BackIn) {
			switch other := begun[l.Other]; {
			case other == nil && l.Maximum: // it holds a successor from running too late
				limits[f.Activity] = append(limits[f.Activity], l)
			case other == nil || l.From(other.Start, other.Finish) > now:
				a.Waived = append(a.Waived, l)
			}
		}
		a.Modes[f.Mode] = Mode{Duration: f.Finish - f.Start, Spends: mode.Spends, Cost: mode.Cost}
	}
	for k, changes := range held {
		left.Renewables[k].take(changes, now)
	}
	left.Connect()
	left.waiveDates(m, limits)
	left.waiveBudgets(m)
	left.Connect()
	return left
}

// Keeping returns the project with those of its waived links that a plan keeps, and counts the others.
// With the earliest starts and finishes, it has all that can still be kept, each on its own.
func (m *Model) Keeping(starts, finishes []int) (kept *Model, broken int) {
	kept = m.Clone()
	for j := range kept.Activities {
		a := &kept.Activities[j]
		for _, l := range a.Waived {
			switch {
			case l.Allows(starts[l.Other], finishes[l.Other], &a.Modes[a.Usable[0]]) > a.Pin:
				broken++
			case l.Maximum:
				a.BackIn = append(slices.Clip(a.BackIn), l)
			default:
				a.In = append(slices.Clip(a.In), l)
			}
		}
		a.Waived = nil
	}
	kept.Connect()
	return kept, broken
}

// take lowers the capacity from now on by a load, given as its changes over time, but not below 0.
func (r *Renewable) take(changes map[int]int, now int) {
	if len(changes) == 0 {
		return
	}
	times := append(slices.Collect(maps.Keys(changes)), now)
	for _, step := range r.Steps {
		times = append(times, step.From)
	}
	slices.Sort(times)
	old, load := r.Steps, 0
	r.Steps = nil
	for _, t := range slices.Compact(times) {
		if len(old) > 1 && old[1].From == t {
			old = old[1:]
		}
		load += changes[t]
		capacity := old[0].Capacity
		if t >= now {
			capacity = max(0, capacity-load)
		}
		if len(r.Steps) == 0 || r.Usual() != capacity {
			r.Steps = append(r.Steps, Step{t, capacity})
		}
	}
}

// waiveDates drops the deadlines and pins that the whole project could keep and what is left cannot,
// and gives each fact those of its limits that can still be kept.
func (m *Model) waiveDates(whole *Model, limits map[int][]Link) {
	before, after := whole.WithPools().earliest(true), m.WithPools().earliest(true)
	for j := range m.Activities {
		a := &m.Activities[j]
		if after.finishes[j] > a.Deadline && before.finishes[j] <= a.Deadline {
			a.Deadline = Never
		}
		if a.Pin >= 0 && !a.Begun && after.starts[j] > a.Pin && before.starts[j] <= a.Pin {
			a.Pin, a.Release = -1, max(a.Release, a.Pin)
		}
		if a.Begun {
			a.BackIn = slices.DeleteFunc(limits[j], func(l Link) bool {
				return l.Allows(after.starts[l.Other], after.finishes[l.Other], &a.Modes[a.Usable[0]]) > a.Pin
			})
		}
	}
}

// waiveBudgets raises a budget that the whole project could keep to the least that is now spent.
func (m *Model) waiveBudgets(whole *Model) {
	before, _ := whole.LeastSpending()
	after, _ := m.LeastSpending()
	for b := range m.Budgets {
		if budget := &m.Budgets[b]; before[b] <= budget.Limit {
			budget.Limit = max(budget.Limit, after[b])
		}
	}
}
