package run

import (
	"fmt"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/exact"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
)

var diagnosing = model.Declare(model.Method{
	Name:    "the search for limits that clash",
	Handles: model.Calendars | model.Dates | model.Links | model.Needs,
	Ignores: model.Objectives,
})

// A limit is something that the user could give up.
type limit struct {
	name string
	lift func(*model.Model)
}

// WhyInfeasible returns the Reason, or else names limits that the exact search has shown to clash.
// It lifts them in ever smaller groups, and leaves out each group without which there is still no schedule.
func (r *Run) WhyInfeasible() string {
	if r.Reason != "" {
		return r.Reason
	}
	diagnosing.Require(r.Project)
	// A trial may take a few times as long as the proof did. One that fails only makes the list longer.
	const leastEffort, effortFactor = 20_000, 3
	effort := max(leastEffort, effortFactor*r.Effort.Placed)
	relaxed := r.Project.Clone()
	relaxed.Objective = model.Objective{}
	needed := model.Shrink(append(r.activityLimits(), r.resourceLimits()...), func(group []limit) bool {
		if r.Clock.Expired() {
			return false
		}
		trial := relaxed.Clone()
		for _, l := range group {
			l.lift(trial)
		}
		trial.Connect()
		w := r.Worker(r.Clock, effort)
		refuted := exact.New(trial, nil, w).Find(worker.Unlimited, worker.Unlimited) == exact.Refuted
		r.Effort.Add(w.Effort)
		if refuted {
			relaxed = trial
		}
		return refuted
	})
	var names []string
	for _, l := range needed {
		names = append(names, l.name)
	}
	switch len(names) {
	case 0:
		if r.Project.Has(model.Needs) {
			return "no plan keeps the links, the worktimes and the needs together"
		}
		return "no plan keeps the links and the worktimes together"
	case 1:
		return "no plan keeps " + names[0]
	}
	return fmt.Sprintf("no plan keeps %s together", suggest.List(names))
}

func (r *Run) activityLimits() (limits []limit) {
	all := r.Project.Activities
	for j, a := range all {
		add := func(what, value string, lift func(*model.Activity)) {
			name := fmt.Sprintf("%s (%s)", what, value)
			limits = append(limits, limit{name, func(m *model.Model) { lift(&m.Activities[j]) }})
		}
		if a.Deadline < model.Never {
			add("the deadline of "+a.ID, r.Words.Finish(a.Deadline), func(a *model.Activity) { a.Deadline = model.Never })
		}
		if a.Pin >= 0 && !a.Begun {
			add("the fixed start of "+a.ID, r.Words.Start(a.Pin), func(a *model.Activity) { a.Pin = -1 })
		}
		if a.Fixed {
			add("the fixed mode of "+a.ID, fmt.Sprint(a.Usable[0]+1), allowEveryMode)
		}
		if a.Release > 0 {
			add("the release of "+a.ID, r.Words.Start(a.Release), func(a *model.Activity) { a.Release = 0 })
		}
		for _, l := range a.BackIn {
			what := fmt.Sprintf("the maximum lag from %s to %s", a.ID, all[l.Other].ID)
			add(what, r.Words.Duration(-l.Lag), func(a *model.Activity) {
				a.BackIn = slices.DeleteFunc(slices.Clone(a.BackIn), func(other model.Link) bool { return other == l })
			})
		}
	}
	return limits
}

func allowEveryMode(a *model.Activity) {
	a.Usable = nil
	for i := range a.Modes {
		a.Usable = append(a.Usable, i)
	}
	a.SortModes()
}

func (r *Run) resourceLimits() (limits []limit) {
	for k, resource := range r.Project.Renewables {
		capacity := r.Words.Amount(resource.ID, resource.Usual())
		if len(resource.Steps) > 1 {
			capacity += ", and its calendar"
		}
		limits = append(limits, limit{fmt.Sprintf("the capacity of %s (%s)", resource.ID, capacity), func(m *model.Model) {
			m.Renewables[k].Steps = []model.Step{{Capacity: model.MaxValue}}
		}})
	}
	for b, budget := range r.Project.Budgets {
		name := fmt.Sprintf("the budget of %s (%s)", budget.ID, r.Words.Amount(budget.ID, budget.Limit))
		limits = append(limits, limit{name, func(m *model.Model) { m.Budgets[b].Limit = model.MaxValue }})
	}
	return limits
}
