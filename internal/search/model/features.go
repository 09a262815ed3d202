package model

import "strings"

// Features is a set of the things that a project may have beyond the paper's problem, which has
// modes, plain links, constant capacities, budgets and the makespan as its objective.
type Features uint32

// The features. Connect finds those that a model has.
const (
	CapacityChanges Features = 1 << iota // some capacity is not constant
	Worktimes                            // some mode or lag pauses
	Releases
	Deadlines
	Pins
	Progress // some work has begun, and is therefore pinned
	Lags     // some link of In is not plain
	BackLinks
	// Overtaking says that some link lets its successor start before its predecessor. Lists in link
	// order may then miss every shortest schedule.
	Overtaking
	Costs           // the objective is the cost
	DueDates        // lateness adds to that cost
	CustomObjective // the objective is a caller's function
	Needs           // some mode leaves open which resources it takes

	// AllFeatures holds each of the above.
	AllFeatures Features = 1<<iota - 1
)

// Groups of features. A new feature joins none, or each method that names the group would claim it unseen.
const (
	Calendars  = CapacityChanges | Worktimes
	Dates      = Releases | Deadlines | Pins | Progress
	Links      = Lags | BackLinks | Overtaking
	Objectives = Costs | DueDates | CustomObjective
)

var featureNames = strings.Fields(`CapacityChanges Worktimes Releases Deadlines Pins Progress Lags BackLinks
	Overtaking Costs DueDates CustomObjective Needs`)

// String lists the features by name.
func (f Features) String() string {
	var names []string
	for i, name := range featureNames {
		if f&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return strings.Join(names, "|")
}

// Has reports whether the model has any of the features.
func (m *Model) Has(f Features) bool { return m.Features&f != 0 }

// Anchored reports whether something is tied to the clock, so that a plan cannot be moved as a whole.
func (m *Model) Anchored() bool { return m.Has(Calendars | Dates) }

// when returns f if a condition holds, and otherwise no feature.
func (f Features) when(condition bool) Features {
	if condition {
		return f
	}
	return 0
}
