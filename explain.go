package mrcpsp

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/slack"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Explanation says why a schedule is as long as it is.
type Explanation struct {
	// Slack holds, in the order of Instance.Activities, how many periods each activity can slip.
	// An activity with none is critical. Finished work has none. That of work under way is how much
	// later it can finish, while it keeps its resources.
	//
	// For every delay up to an activity's slack that ends in one of its working periods, there is a valid
	// schedule, of the same makespan, modes and staff, in which it starts exactly that much later, the critical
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
	// Utilisation is the share, from 0 to 1, of the capacity up to the makespan that is used. Paused work
	// uses none, and only the resource's working periods count. Without a Worktime, it takes the fullest
	// among those of the activities that it does alone, or else of all its activities. One that names none
	// has the CostWorktime.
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
	calendars := inst.validCalendars()
	plan, spent := slackPlan(inst, s, calendars)
	analysis, users := slack.Analyse(plan), usersOf(inst, plan, s, calendars)
	e := Explanation{
		Slack:         analysis.Slack,
		CriticalChain: analysis.Chain,
		Resources:     make([]ResourceUse, len(inst.Resources)),
	}
	for k, r := range inst.Resources {
		if r.Capacity != nil {
			e.Resources[k] = explainLoad(analysis.Loads[k])
			e.Resources[k].Utilisation = utilisation(&r, analysis.Loads[k], users[k], calendars)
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
	use.Load = slices.Grow(use.Load, len(steps))
	for _, step := range steps {
		use.Load = append(use.Load, LoadStep(step))
		use.Peak = max(use.Peak, step.Used)
	}
	return use
}

// user is work that takes some units of a resource.
type user struct {
	start, finish, units int
	// mode is the calendar in which it works, and activity the one that it has apart from its resources.
	mode, activity *worktime.Calendar
	// shared says that it takes other renewable resources too.
	shared bool
}

// usersOf lists them for each resource.
func usersOf(inst *Instance, plan slack.Plan, s Schedule, calendars *worktime.Set) [][]user {
	users, index := make([][]user, len(inst.Resources)), inst.activityIndex()
	for _, got := range s.Activities {
		a, uses := &inst.Activities[index[got.ID]], plan.Activities[index[got.ID]].Uses
		u := user{start: got.Start, finish: got.Finish, shared: len(uses) > 1}
		mode := a.modeOf(got)
		u.mode, _ = calendars.Mode(a.Worktime, mode.Duration, mode.Demands)
		u.activity = calendars.Named(cmp.Or(a.Worktime, inst.CostWorktime))
		for _, use := range uses {
			u.units = use.Amount
			users[use.Resource] = append(users[use.Resource], u)
		}
	}
	return users
}

// fullest returns the calendar that stands for that of a resource which has none.
func fullest(users []user, end int) *worktime.Calendar {
	if alone := slices.DeleteFunc(slices.Clone(users), func(u user) bool { return u.shared }); len(alone) > 0 {
		users = alone
	}
	return slices.MaxFunc(users, func(a, b user) int { return a.activity.Count(end) - b.activity.Count(end) }).activity
}

// utilisation counts in floating point, since periods times units may be past any integer.
func utilisation(r *Resource, load []slack.Step, users []user, calendars *worktime.Set) float64 {
	if len(users) == 0 {
		return 0
	}
	own, end := calendars.Named(r.Worktime), load[len(load)-1].To
	if r.Worktime == "" {
		own = fullest(users, end)
	}
	var work, available float64
	for _, step := range load {
		available += float64(own.Worked(step.From, step.To)) * float64(step.Capacity)
	}
	for _, u := range users {
		worked := u.mode.Worked(u.start, u.finish)
		work += float64(worked) * float64(u.units)
		if both, err := calendars.Union(u.mode, own); r.Worktime == "" && err == nil {
			// Work outside those periods adds to the capacity what it uses.
			available += float64(worked-both.Worked(u.start, min(u.finish, both.Until()))) * float64(u.units)
		}
	}
	return min(1, work/max(1, available)) // progress may have overloaded it
}

// slackPlan restates a valid schedule by index, and adds up the demands for each resource.
func slackPlan(inst *Instance, s Schedule, calendars *worktime.Set) (plan slack.Plan, spent []int) {
	m, resources, index := compile(inst.withStaffOf(&s)), inst.resourceIndex(), inst.activityIndex()
	placed := planOf(m, &s)
	m, placed.Staff = m.WithStaff(placed), nil
	if inst.hasProgress() {
		m, _ = m.Keeping(placed.Starts, m.Finishes(placed))
	}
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
	for _, got := range s.Activities {
		j, start := index[got.ID], got.Start
		out, a := &plan.Activities[j], &inst.Activities[j]
		mode := a.modeOf(got)
		out.Mode = m.Mode(j, placed.Modes[j])
		out.Start, out.Finish = start, out.Mode.Finish(start)
		if a.Actual != nil && out.Finish > inst.Now {
			out.UnderWay, out.Mode = true, &model.Mode{Duration: 1}
			out.Mode.Calendar, _ = calendars.Mode(a.Worktime, mode.Duration, mode.Demands)
			m.Activities[j].Deadline = max(out.Finish, valueOr(a.Deadline, model.Never))
		}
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
