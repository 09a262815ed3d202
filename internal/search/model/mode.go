package model

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Amount is a positive number of units of a renewable resource or of a budget.
type Amount struct{ Resource, Units int }

// Units returns how much of a resource a list of amounts holds. The list is in the order of the resources.
func Units(amounts []Amount, resource int) int {
	if i, ok := slices.BinarySearchFunc(amounts, resource, func(a Amount, k int) int { return a.Resource - k }); ok {
		return amounts[i].Units
	}
	return 0
}

// Within reports whether none of the amounts is above its limit.
func Within(amounts, limits []Amount) bool {
	return !slices.ContainsFunc(amounts, func(a Amount) bool { return a.Units > Units(limits, a.Resource) })
}

// Mode is one way to run an activity.
type Mode struct {
	Duration int
	Calendar *worktime.Calendar // in whose breaks it pauses; nil when Duration is zero
	Uses     []Amount           // indexes Model.Renewables; empty when Duration is zero
	Spends   []Amount           // indexes Model.Budgets
	Cost     int
	Staffing *Staffing // nil if it has no needs
}

// Finish returns when the mode ends if it begins as soon as it can from start.
func (m *Mode) Finish(start int) int { return m.Calendar.Finish(start, m.Duration) }

// Next returns the first time from t on at which the mode can start.
func (m *Mode) Next(t int) int { return m.Calendar.Next(t) }

// Previous returns the last time up to t at which the mode can start. It is negative if there is none.
func (m *Mode) Previous(t int) int { return m.Calendar.Reach(m.Calendar.Count(t+1)) - 1 }

// StartToReach returns the earliest start at which the mode ends no sooner than finish.
func (m *Mode) StartToReach(finish int) int {
	if m.Calendar == nil {
		return finish - m.Duration
	}
	return m.Calendar.Reach(max(0, m.Calendar.Count(finish-1)+1-m.Duration)+1) - 1
}

// StartToEndBy returns the latest start at which the mode ends no later than finish. It may be negative.
func (m *Mode) StartToEndBy(finish int) int {
	return m.Calendar.Reach(m.Calendar.Count(finish)-m.Duration+1) - 1
}

// Oversized returns the index of a use that is above its resource's peak capacity, or -1.
func (m *Mode) Oversized(peaks []int) int {
	return slices.IndexFunc(m.Uses, func(use Amount) bool { return use.Units > peaks[use.Resource] })
}
