package mrcpsp

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// A mode that gives way to a shorter one keeps its start or its finish, so releases and deadlines still hold.
var preprocessing = model.Declare(model.Method{
	Name:    "preprocessing",
	Handles: model.Calendars | model.Pins | model.Progress | model.Links | model.Objectives | model.Needs,
	Ignores: model.Releases | model.Deadlines,
})

// preprocess is section 4.3 of the paper, after A. Sprecher, S. Hartmann and A. Drexl, "An exact
// algorithm for project scheduling with multiple modes", OR Spektrum 19 (1997), 195–203. Each removal
// can open the way for another, so it repeats until nothing changes. It keeps some best
// schedule if there is one, and always leaves an activity a mode. The budget of the resource
// numbered keep stays, even if it is redundant.
func preprocess(m *model.Model, keep int, clock *worker.Clock) {
	for changed := preprocessing.Accepts(m); changed && !clock.Expired(); {
		changed = removeNonExecutableModes(m)
		changed = removeRedundantBudgets(m, keep) || changed
		changed = removeInefficientModes(m, clock) || changed
	}
}

// removeNonExecutableModes drops the modes that need more than the resources ever have, or more of a
// budget than the other activities can leave.
func removeNonExecutableModes(m *model.Model) (changed bool) {
	changed = m.RemoveOversizedModes()
	totals, least := m.LeastSpending()
	for j := range m.Activities {
		changed = m.Activities[j].RemoveModes(func(mode int) bool {
			return slices.ContainsFunc(m.Mode(j, mode).Spends, func(s model.Amount) bool {
				return totals[s.Resource]-model.Units(least[j], s.Resource)+s.Units > m.Budgets[s.Resource].Limit
			})
		}) || changed
	}
	return changed
}

// removeRedundantBudgets drops the budgets that even the dearest modes keep, and no staff spends.
func removeRedundantBudgets(m *model.Model, keep int) (changed bool) {
	most, dearest := make([]int, len(m.Budgets)), make([]int, len(m.Budgets))
	for j := range m.Activities {
		for _, mode := range m.Activities[j].Usable {
			for _, s := range m.Mode(j, mode).Spends {
				dearest[s.Resource] = max(dearest[s.Resource], s.Units)
			}
		}
		for _, mode := range m.Activities[j].Usable {
			for _, s := range m.Mode(j, mode).Spends {
				most[s.Resource], dearest[s.Resource] = most[s.Resource]+dearest[s.Resource], 0
			}
		}
	}
	for _, r := range m.Renewables {
		if r.Budget > 0 {
			most[r.Budget-1] = model.Never
		}
	}
	return m.KeepBudgets(func(b int) bool { return most[b] > m.Budgets[b].Limit || m.Budgets[b].Source == keep })
}

// removeInefficientModes drops a mode if another is no longer, needs no more of anything, and is no
// worse for the objective. Modes with needs are not compared.
func removeInefficientModes(m *model.Model, clock *worker.Clock) (changed bool) {
	const pollEvery = 64
	var used [MaxModes]uint64 // a bit for each of a mode's resources, which tells most pairs apart at once
	for j := range m.Activities {
		a := &m.Activities[j]
		// A shorter mode must keep the longer one's start or its finish. If links or a pin hold on
		// to both, it can only stand in for a mode of equal duration.
		toFinish := func(l model.Link) bool { return l.ToFinish }
		fromStart := func(l model.Link) bool { return l.FromStart }
		rigid := (slices.ContainsFunc(a.In, toFinish) || slices.ContainsFunc(a.BackIn, toFinish)) &&
			(a.Pin >= 0 || slices.ContainsFunc(a.Out, fromStart) || slices.ContainsFunc(a.BackOut, fromStart))
		for _, i := range a.Usable {
			used[i] = 0
			for _, use := range a.Modes[i].Uses {
				used[i] |= 1 << (use.Resource % 64)
			}
		}
		changed = a.RemoveModes(func(mode int) bool {
			return slices.ContainsFunc(a.Usable, func(other int) bool {
				x, y := &a.Modes[other], &a.Modes[mode]
				return used[other]&^used[mode] == 0 && other != mode && x.Staffing == nil && y.Staffing == nil &&
					(x.Duration == y.Duration || x.Duration < y.Duration && !rigid) &&
					(x.Calendar == y.Calendar || x.Duration == 0) && m.Objective.NoWorse(x, y) &&
					model.Within(x.Uses, y.Uses) && model.Within(x.Spends, y.Spends)
			})
		}) || changed
		if j%pollEvery == 0 && clock.Expired() {
			break
		}
	}
	return changed
}
