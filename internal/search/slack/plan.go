// Package slack finds what makes a valid schedule as long as it is: each resource's load, how far
// each activity can slip, and the critical chain. It works on the times at which something
// changes, so its cost does not depend on the unit of time.
package slack

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// Plan is a valid schedule, with the limits that bear on moving its activities.
type Plan struct {
	Model      *model.Model // for its links and dates
	Makespan   int
	Activities []Activity
	Resources  []Resource
}

// Activity is a piece of work, placed in time.
type Activity struct {
	Start, Finish int
	Mode          *model.Mode
	// UnderWay says that only its finish can slip. Mode is then that of its last period.
	UnderWay bool
	// Uses is empty if the activity takes no time.
	Uses []Use
}

// slides returns the start of the part that can slip.
func (a *Activity) slides() int {
	if a.UnderWay {
		return a.Finish - 1
	}
	return a.Start
}

// Use is a positive demand for a renewable resource.
type Use struct{ Resource, Amount int }

// Resource is a renewable resource.
type Resource struct {
	Capacity int
	Calendar []Range
}

// Range replaces a resource's capacity from From up to To.
type Range struct{ From, To, Capacity int }

// Step is a stretch of time in which a resource's load and capacity stay the same.
type Step struct{ From, To, Used, Capacity int }

// Analysis is what Analyse finds. The root package's Explanation states the contract.
type Analysis struct {
	Loads [][]Step
	Slack []int
	Chain []int
}

var analysing = model.Declare(model.Method{
	Name:    "the analysis of slack",
	Handles: model.Calendars | model.Dates | model.Links,
	Ignores: model.Objectives,
	Refuses: model.Needs, // a plan's modes demand its staff
})

// Analyse explains p, which it does not change.
func Analyse(p Plan) Analysis {
	analysing.Require(p.Model)
	loads := p.loads()
	slider := newSlider(p, loads)
	slack := slider.slack(nil)
	chain := criticalChain(p, loads, slack, slider.order)
	if slices.ContainsFunc(chain, func(j int) bool { return slack[j] > 0 }) {
		slack = slider.slack(chain)
	}
	return Analysis{Loads: loads, Slack: slack, Chain: chain}
}

// loads returns, for each resource, the fewest steps that cover the time up to the makespan.
func (p Plan) loads() [][]Step {
	type change struct{ at, used, capacity int }
	changes := make([][]change, len(p.Resources))
	for _, a := range p.Activities {
		for _, u := range a.Uses {
			changes[u.Resource] = append(changes[u.Resource], change{at: a.Start, used: u.Amount},
				change{at: a.Finish, used: -u.Amount})
		}
	}
	loads := make([][]Step, len(p.Resources))
	for k, r := range p.Resources {
		all := changes[k]
		all = append(all, change{at: p.Makespan})
		for _, c := range r.Calendar {
			all = append(all, change{at: c.From, capacity: c.Capacity - r.Capacity},
				change{at: c.To, capacity: r.Capacity - c.Capacity})
		}
		slices.SortFunc(all, func(a, b change) int { return cmp.Compare(a.at, b.at) })
		step := Step{Capacity: r.Capacity}
		for _, c := range all {
			step.To = min(c.at, p.Makespan)
			if step.To > step.From {
				loads[k] = extend(loads[k], step)
				step.From = step.To
			}
			step.Used += c.used
			step.Capacity += c.capacity
		}
	}
	return loads
}

// extend appends next, or lengthens the last step if next differs from it in time alone.
func extend(steps []Step, next Step) []Step {
	if last := len(steps) - 1; last >= 0 && steps[last].Used == next.Used && steps[last].Capacity == next.Capacity {
		steps[last].To = next.To
		return steps
	}
	return append(steps, next)
}
