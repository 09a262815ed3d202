package mrcpsp

import (
	"cmp"
	"fmt"
	"slices"
)

// Goal is what a project's plan should make least.
type Goal int

const (
	// GoalMakespan asks for the shortest plan. Of those, the solver prefers cheaper modes.
	GoalMakespan Goal = iota
	// GoalCost asks for the plan of the least total Cost.
	GoalCost
)

var goalNames = [...]string{GoalMakespan: "makespan", GoalCost: "cost"}

// String returns makespan or cost.
func (g Goal) String() string {
	if g < GoalMakespan || g > GoalCost {
		return fmt.Sprintf("Goal(%d)", int(g))
	}
	return goalNames[g]
}

// MarshalText returns the String.
func (g Goal) MarshalText() ([]byte, error) { return []byte(g.String()), nil }

// UnmarshalText reads what MarshalText writes.
func (g *Goal) UnmarshalText(text []byte) error {
	i := slices.Index(goalNames[:], string(text))
	if i < 0 {
		return fmt.Errorf("unknown objective %q: want makespan or cost", text)
	}
	*g = Goal(i)
	return nil
}

// Cost is what a schedule costs, in its three parts.
type Cost struct {
	// Overhead is Instance.Overhead times the makespan.
	Overhead int
	// Resources is the sum of demand × (Price + Rate × duration) over the chosen modes and their staff.
	Resources int
	// Lateness is the sum of LateCost times the periods by which an activity ends after its Due.
	Lateness int
}

// Total returns the sum of the parts.
func (c Cost) Total() int { return c.Overhead + c.Resources + c.Lateness }

// Priced reports whether anything in the project has a cost.
func (inst *Instance) Priced() bool {
	return inst.Overhead > 0 ||
		slices.ContainsFunc(inst.Resources, func(r Resource) bool { return r.Price > 0 || r.Rate > 0 }) ||
		slices.ContainsFunc(inst.Activities, func(a Activity) bool { return a.Due != nil && a.LateCost > 0 })
}

// Cost returns what a schedule costs, under either goal. The schedule must have passed Verify.
func (inst *Instance) Cost(s Schedule) Cost {
	calendars, intricate := inst.calendars()
	if intricate >= 0 || !inst.Priced() {
		return Cost{}
	}
	counted := calendars.Named(inst.CostWorktime)
	cost := Cost{Overhead: inst.Overhead * counted.Count(s.Makespan)}
	activities, resources := inst.activityIndex(), inst.resourceIndex()
	for _, got := range s.Activities {
		j, known := activities[got.ID]
		if !known || got.Mode < 0 || got.Mode >= len(inst.Activities[j].Modes) {
			continue
		}
		a := &inst.Activities[j]
		cost.Resources += modeCost[int](inst, resources, a.modeOf(got))
		if a.Due != nil {
			cost.Lateness += a.LateCost * max(0, counted.Worked(*a.Due, got.Finish))
		}
	}
	return cost
}

// modeCost can count in floating point, to tell whether an int would overflow.
func modeCost[T int | float64](inst *Instance, resources map[string]int, mode *Mode) (cost T) {
	for id, units := range mode.Demands {
		r := &inst.Resources[resources[id]]
		cost += T(units) * (T(r.Price) + T(r.Rate)*T(cmp.Or(mode.Billed, mode.Duration)))
	}
	return cost
}

// Objective is a caller's own measure of a plan. See WithObjective.
//
// The presets start work as early as an order of the activities allows, and never leave time
// idle on purpose. So they serve any objective that finishing an activity sooner cannot make
// worse, whatever it makes of the modes. For one that rewards waiting, such as a cost of
// earliness, a smooth load or money paid late, the result is valid but may be far from the best.
type Objective interface {
	// Value returns the worth of a valid schedule, with lower being better. It must not be NaN.
	// It may keep s. Like an operator, it must be safe for concurrent use.
	Value(s Schedule) float64
}

// ObjectiveFunc makes a function an Objective.
type ObjectiveFunc func(s Schedule) float64

// Value calls f.
func (f ObjectiveFunc) Value(s Schedule) float64 { return f(s) }
