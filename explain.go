package mrcpsp

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/slack"
)

// Explanation says why a schedule is as long as it is.
type Explanation struct {
	// Slack holds, in the order of Instance.Activities, how many periods each activity can slip.
	// An activity with none is critical. Work that has begun has none.
	//
	// For every delay up to an activity's slack that ends in one of its working periods, there is a valid
	// schedule, of the same makespan and modes, in which it starts exactly that much later, the critical
	// chain stays in place, and nothing starts earlier. Activities share slack, so one that uses it may
	// take it from others.
	//
	// Slack is found by sliding the activities later, from the last to the first, each until a link,
	// a deadline, a fixed start, a lack of capacity or the makespan stops it. It is a safe figure,
	// not always the largest: a new order of work may allow more. Off the critical chain it is never
	// less than the activity can slide with all else in place.
	Slack []int
	// CriticalChain holds indices into Instance.Activities, from first to last. All are critical,
	// and the last finishes at the makespan. Each holds up the next, by a link or by a resource
	// that the next one waits for; nothing but a lag, a break or a dip in a calendar lies between them.
	// Where several activities hold up the next one only together, the chain takes one of them.
	//
	// The first starts at 0, unless what holds it up is no critical activity: its release, its fixed
	// start, a calendar, or idle time in the schedule. Only an empty project has an empty chain.
	CriticalChain []int
	// Resources is in the order of Instance.Resources.
	Resources []ResourceUse
}

// ResourceUse sets a schedule's use of one resource against its limits.
type ResourceUse struct {
	// ID is the Resource.ID.
	ID string
	// Load covers the time from 0 to the makespan, in order and in the fewest steps. It is empty,
	// and Peak and Utilisation are 0, for a resource without a Capacity.
	Load []LoadStep
	// Peak is the most that is used in any period.
	Peak int
	// Utilisation is the share, from 0 to 1, of the capacity up to the makespan that is used.
	Utilisation float64
	// Spent is what counts against the Budget. It is 0 for a resource without one.
	Spent int
}

// LoadStep gives a renewable resource's load and capacity in each period from From up to but not
// including To.
type LoadStep struct {
	From, To       int
	Used, Capacity int
}

// Explain finds the slack, the critical chain and the use of resources in s, which may be any
// valid schedule of inst. Its errors are those of Verify. Its cost follows the size of the
// project, not the number of periods.
func Explain(inst *Instance, s Schedule) (Explanation, error) {
	if err := Verify(inst, s); err != nil {
		return Explanation{}, err
	}
	plan, spent := slackPlan(inst, s)
	analysis := slack.Analyse(plan)
	e := Explanation{
		Slack:         analysis.Slack,
		CriticalChain: analysis.Chain,
		Resources:     make([]ResourceUse, len(inst.Resources)),
	}
	for k, r := range inst.Resources {
		if r.Capacity != nil {
			e.Resources[k] = explainLoad(analysis.Loads[k])
		}
		if r.Budget != nil {
			e.Resources[k].Spent = spent[k]
		}
		e.Resources[k].ID = r.ID
	}
	return e, nil
}

func explainLoad(steps []slack.Step) ResourceUse {
	var use ResourceUse
	var work, available float64 // periods times amounts may be past any integer
	use.Load = slices.Grow(use.Load, len(steps))
	for _, step := range steps {
		use.Load = append(use.Load, LoadStep(step))
		use.Peak = max(use.Peak, step.Used)
		work += float64(step.To-step.From) * float64(step.Used)
		available += float64(step.To-step.From) * float64(step.Capacity)
	}
	if available > 0 {
		use.Utilisation = work / available
	}
	return use
}

// slackPlan restates a valid schedule by index, and adds up the demands for each resource.
func slackPlan(inst *Instance, s Schedule) (plan slack.Plan, spent []int) {
	m, placed, resources := compile(inst), planOf(inst, &s), inst.resourceIndex()
	plan = slack.Plan{
		Model: m, Makespan: s.Makespan,
		Activities: make([]slack.Activity, m.Len()), Resources: make([]slack.Resource, len(inst.Resources)),
	}
	for k, r := range inst.Resources {
		plan.Resources[k].Capacity = valueOr(r.Capacity, 0)
		for _, c := range r.Calendar {
			plan.Resources[k].Calendar = append(plan.Resources[k].Calendar, slack.Range(c))
		}
	}
	spent = make([]int, len(inst.Resources))
	for j, start := range placed.Starts {
		out, mode := &plan.Activities[j], &inst.Activities[j].Modes[placed.Modes[j]]
		out.Mode = m.Mode(j, placed.Modes[j])
		out.Start, out.Finish = start, out.Mode.Finish(start)
		for id, amount := range mode.Demands {
			k := resources[id]
			spent[k] += amount
			if amount > 0 && mode.Duration > 0 && out.Finish > start && inst.Resources[k].Capacity != nil {
				out.Uses = append(out.Uses, slack.Use{Resource: k, Amount: amount})
			}
		}
		// The chain must not depend on the order of a map.
		slices.SortFunc(out.Uses, func(u, v slack.Use) int { return cmp.Compare(u.Resource, v.Resource) })
	}
	return plan, spent
}
