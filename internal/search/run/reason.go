package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
)

// Notation is as in the root package.
type Notation interface {
	Start(period int) string
	Finish(period int) string
	Duration(periods int) string
	Amount(resource string, units int) string
}

// whyOversized names an activity that has no mode within the capacities, or returns "".
func (r *Run) whyOversized() string {
	m := r.Model
	for j := range m.Activities {
		a := &m.Activities[j]
		if m.CanRun(&a.Modes[a.Usable[0]]) {
			continue
		}
		var needs []string
		for _, i := range slices.Sorted(slices.Values(r.Project.Activities[j].Usable)) {
			if a.Modes[i].Oversized(m.Peaks) < 0 {
				needs = append(needs, fmt.Sprintf("mode %d needs %s", i+1, r.shortage(&a.Modes[i])))
				continue
			}
			use := a.Modes[i].Uses[a.Modes[i].Oversized(m.Peaks)]
			id := m.Renewables[use.Resource].ID
			needs = append(needs, fmt.Sprintf("mode %d needs %s of %s, which never has more than %s",
				i+1, r.Words.Amount(id, use.Units), id, r.Words.Amount(id, m.Peaks[use.Resource])))
		}
		return fmt.Sprintf("%s cannot run: %s", a.ID, strings.Join(needs, "; "))
	}
	return ""
}

// shortage describes needs of a mode that have too few candidates between them.
func (r *Run) shortage(mode *model.Mode) string {
	m, s := r.Model, mode.Staffing
	short, places := s.Shortage(func(c model.Candidate) uint64 { return m.Able(mode, c) }), 0
	var needs, able []string
	for i, need := range s.Needs {
		if short>>i&1 != 0 {
			needs, places = append(needs, fmt.Sprintf("%d × %s", need.Count, need.Name)), places+need.Count
		}
	}
	var large string
	byResource := func(a, b model.Candidate) int { return a.Resource - b.Resource }
	for _, c := range slices.SortedFunc(slices.Values(s.Candidates), byResource) {
		if m.Able(mode, c)&short != 0 {
			able = append(able, m.Renewables[c.Resource].ID)
		} else if c.Needs&short != 0 {
			large = " with enough capacity"
		}
	}
	if len(able) == 0 {
		return fmt.Sprintf("%s, and has no candidate%s", suggest.List(needs), large)
	}
	return fmt.Sprintf("%s, and for %d places has only %s%s", suggest.List(needs), places, suggest.List(able), large)
}

// whyCyclic names a cycle of lags that cannot all hold, or returns "".
func (r *Run) whyCyclic() string {
	cycle := r.Model.Contradiction()
	if cycle == nil {
		return ""
	}
	first := slices.Index(cycle, slices.Min(cycle))
	var ids []string
	for _, j := range slices.Concat(cycle[first:], cycle[:first+1]) {
		ids = append(ids, r.Model.Activities[j].ID)
	}
	return "the lags around this cycle cannot all hold: " + suggest.Path(ids)
}

// whyLate names a chain of links that overruns a deadline, a fixed start or the last working
// period, or returns "".
func (r *Run) whyLate() string {
	m, words := r.Model, r.Words
	starts, finishes := m.Earliest()
	for _, j := range m.Order {
		a, until := &m.Activities[j], 0
		for _, mode := range a.Usable {
			until = max(until, a.Modes[mode].Calendar.Until())
		}
		switch {
		case a.Pin >= 0 && starts[j] > a.Pin && a.Modes[a.Usable[0]].Next(a.Pin) == starts[j]:
			return fmt.Sprintf("%s cannot start at %s, which is in a break", a.ID, words.Start(a.Pin))
		case a.Pin >= 0 && starts[j] > a.Pin:
			return fmt.Sprintf("%s cannot start at %s: %s starts at %s at the earliest",
				a.ID, words.Start(a.Pin), r.chain(j, false, starts, finishes), words.Start(starts[j]))
		case finishes[j] > a.Deadline:
			return fmt.Sprintf("%s cannot finish by %s: %s ends at %s at the earliest",
				a.ID, words.Finish(a.Deadline), r.chain(j, true, starts, finishes), words.Finish(finishes[j]))
		case finishes[j] > until && until == 0:
			return a.ID + " cannot run: its worktimes have no working period in common"
		case finishes[j] > until:
			return fmt.Sprintf("%s cannot finish: its worktimes leave no working period after %s", a.ID, words.Finish(until))
		}
	}
	return ""
}

// chain follows back the links that set activity j's earliest finish, or its earliest start.
func (r *Run) chain(j int, toFinish bool, starts, finishes []int) string {
	var steps []string
	for seen := map[int]bool{}; !seen[j]; {
		seen[j] = true
		a := &r.Model.Activities[j]
		link := holdingLink(a, toFinish, starts[j], finishes[j], starts, finishes)
		step := fmt.Sprintf("%s (%s", a.ID, r.Words.Duration(a.Shortest()))
		switch {
		case link != nil:
			step += r.describe(link)
		case a.Begun:
			step += ", begun at " + r.Words.Start(a.Pin)
		case a.Pin >= a.Release:
			step += ", fixed at " + r.Words.Start(a.Pin)
		case a.Release > 0:
			step += ", released at " + r.Words.Start(a.Release)
		}
		steps = append(steps, step+")")
		if link != nil {
			j, toFinish = link.Other, !link.FromStart
		}
	}
	slices.Reverse(steps)
	return suggest.Path(steps)
}

// holdingLink returns a link that alone gives an activity its earliest start or finish, or nil.
func holdingLink(a *model.Activity, toFinish bool, start, finish int, starts, finishes []int) *model.Link {
	for _, l := range slices.Concat(a.In, a.BackIn) {
		holds := true
		for _, i := range a.Usable {
			mode := &a.Modes[i]
			allowed := mode.Next(l.Allows(starts[l.Other], finishes[l.Other], mode))
			holds = holds && (toFinish && mode.Finish(allowed) >= finish || !toFinish && allowed >= start)
		}
		if holds {
			return &l
		}
	}
	return nil
}

func (r *Run) describe(l *model.Link) string {
	switch {
	case l.Maximum:
		return ", maximum lag " + r.Words.Duration(-l.Lag)
	case l.Plain():
		return ""
	case l.Lag < 0:
		return fmt.Sprintf(", %s-%s", l.Type(), r.Words.Duration(-l.Lag))
	}
	return fmt.Sprintf(", %s+%s", l.Type(), r.Words.Duration(l.Lag))
}

// whyOverspent names budgets that no choice of modes keeps, or returns "".
func (r *Run) whyOverspent() string {
	clash := r.fitBudgets()
	if clash == nil {
		return ""
	}
	least, _ := r.Model.LeastSpending()
	var names []string
	for _, b := range clash {
		budget := r.Model.Budgets[b]
		limit := r.Words.Amount(budget.ID, budget.Limit)
		if least[b] > budget.Limit {
			return fmt.Sprintf("the budget of %s is %s, and the cheapest modes that can run spend %s",
				budget.ID, limit, r.Words.Amount(budget.ID, least[b]))
		}
		names = append(names, fmt.Sprintf("%s (%s)", budget.ID, limit))
	}
	return fmt.Sprintf("no choice of modes keeps the budgets of %s together", suggest.List(names))
}
