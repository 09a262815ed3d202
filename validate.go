package mrcpsp

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// The limits of an Instance. Past one, Validate returns an error that matches ErrTooLarge.
const (
	// MaxActivities limits the activities.
	MaxActivities = 100_000
	// MaxModes limits the modes of one activity.
	MaxModes = 100
	// MaxNeeds limits the needs of one mode.
	MaxNeeds = model.MaxNeeds
	// MaxResources limits the resources, and so the candidates for a need.
	MaxResources = 1_000
	// MaxLinks limits the links of all activities together.
	MaxLinks = 1_000_000
	// MaxCalendarRanges limits the calendar ranges of all resources together.
	MaxCalendarRanges = 100_000
	// MaxTableSize limits the modes, their demands and the candidates for their needs, all together.
	MaxTableSize = 10_000_000
	// MaxWorktimes limits the worktimes.
	MaxWorktimes = 1_000
	// MaxBreaks limits the breaks of all worktimes together. It also limits those of one worktime,
	// or of the several that a mode pauses in, with each repetition counted until their whole
	// pattern repeats.
	MaxBreaks = worktime.MostBreaks
	// MaxValue limits every number, the time that the activities would take one after another,
	// what they could then cost, and the sum of their largest demands for any resource. It is
	// 10^15, or 536,870,911 where an int has 32 bits.
	MaxValue = model.MaxValue
)

// Validate returns the first defect of inst as an *InstanceError, or nil. A valid instance may
// still have no schedule: that is for Solve to prove.
func (inst *Instance) Validate() error {
	if inst == nil {
		return nowhere.errorf("the instance is nil")
	}
	v := validator{Instance: inst, roll: inst.roll(), labels: map[string]firstUse{}}
	if err := inst.checkSize(v.skilled); err != nil {
		return err
	}
	v.activities = inst.activityIndex()
	for _, check := range []func() error{
		v.checkWorktimes, v.checkProject, v.checkResources, v.checkActivities, v.checkStaffBreaks, v.checkSums,
		v.checkCycles,
	} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

type validator struct {
	*Instance
	roll
	activities map[string]int
	calendars  *worktime.Set
	labels     map[string]firstUse
	staffCycle int // the periods after which the worktimes of all candidates repeat, or 0 if none has one
}

// place is where in an instance a defect lies.
type place struct {
	inst                                     *Instance
	activity, mode, link, resource, worktime int
}

var nowhere = place{nil, -1, -1, -1, -1, -1}

func (inst *Instance) atActivity(j int) place { return place{inst, j, -1, -1, -1, -1} }
func (inst *Instance) atResource(k int) place { return place{inst, -1, -1, -1, k, -1} }
func (inst *Instance) atWorktime(i int) place { return place{inst, -1, -1, -1, -1, i} }

func (p place) errorf(format string, args ...any) *InstanceError {
	var where string
	switch {
	case p.mode >= 0:
		where = fmt.Sprintf("activity %q, mode %d: ", p.inst.Activities[p.activity].ID, p.mode+1)
	case p.activity >= 0:
		where = fmt.Sprintf("activity %q: ", p.inst.Activities[p.activity].ID)
	case p.resource >= 0:
		where = fmt.Sprintf("resource %q: ", p.inst.Resources[p.resource].ID)
	case p.worktime >= 0:
		where = fmt.Sprintf("worktime %q: ", p.inst.Worktimes[p.worktime].ID)
	}
	return &InstanceError{
		Activity: p.activity,
		Mode:     p.mode,
		Link:     p.link,
		Resource: p.resource,
		Worktime: p.worktime,
		Message:  where + fmt.Sprintf(format, args...),
	}
}

// atMost checks a count or a sum against its limit.
func (p place) atMost(what string, value, limit int64) error {
	if value <= limit {
		return nil
	}
	return p.tooLarge("%s is %d, past the limit of %d", what, value, limit)
}

func (p place) tooLarge(format string, args ...any) error {
	err := p.errorf(format, args...)
	err.tooLarge = true
	return err
}

// amount checks an optional number that must not be negative.
func (p place) amount(what string, value *int) error {
	switch {
	case value == nil:
		return nil
	case *value < 0:
		return p.errorf("%s is %d, and must not be negative", what, *value)
	}
	return p.atMost(what, int64(*value), MaxValue)
}

func (inst *Instance) checkSize(skilled map[string][]int) error {
	var table, links, ranges, breaks int64
	for j := range inst.Activities {
		a := &inst.Activities[j]
		if err := inst.atActivity(j).atMost("the number of modes", int64(len(a.Modes)), MaxModes); err != nil {
			return err
		}
		for _, mode := range a.Modes {
			table += int64(max(1, len(mode.Demands)))
			if err := inst.atActivity(j).atMost("the number of a mode's needs", int64(len(mode.Needs)), MaxNeeds); err != nil {
				return err
			}
			for _, need := range mode.Needs {
				table += int64(len(need.Of) + len(skilled[need.Skill]))
			}
		}
		links += int64(len(a.After))
	}
	for _, r := range inst.Resources {
		ranges += int64(len(r.Calendar))
	}
	for _, w := range inst.Worktimes {
		breaks += int64(len(w.Breaks))
	}
	return cmp.Or(
		nowhere.atMost("the number of activities", int64(len(inst.Activities)), MaxActivities),
		nowhere.atMost("the number of resources", int64(len(inst.Resources)), MaxResources),
		nowhere.atMost("the number of links", links, MaxLinks),
		nowhere.atMost("the number of calendar ranges", ranges, MaxCalendarRanges),
		nowhere.atMost("the number of worktimes", int64(len(inst.Worktimes)), MaxWorktimes),
		nowhere.atMost("the number of breaks", breaks, MaxBreaks),
		nowhere.atMost("the number of modes, demands and candidates", table, MaxTableSize))
}

func (v *validator) checkWorktimes() error {
	seen := map[string]bool{}
	for i, w := range v.Worktimes {
		at := v.atWorktime(i)
		switch {
		case w.ID == "":
			return at.errorf("worktime number %d has no id", i+1)
		case seen[w.ID]:
			return at.errorf("the id is used twice")
		}
		seen[w.ID] = true
		for _, b := range w.Breaks {
			err := cmp.Or(at.amount("a break's start", &b.From), at.amount("a break's end", &b.To),
				at.amount("a break's repeat", &b.Every))
			if err != nil {
				return err
			}
			if b.To <= b.From {
				return at.errorf("the break from %d to %d is empty: it must end after it starts", b.From, b.To)
			}
		}
	}
	var intricate int
	if v.calendars, intricate = v.Instance.calendars(); intricate >= 0 {
		return v.atWorktime(intricate).tooLarge("its breaks are past the limit of %d before they repeat", MaxBreaks)
	}
	for i, w := range v.Worktimes {
		if v.calendars.Named(w.ID).Until() == 0 {
			return v.atWorktime(i).errorf("it never works: its breaks cover every period")
		}
	}
	return nil
}

// checkWorktime checks an optional name. Lags and costs need a worktime that goes on for ever.
func (v *validator) checkWorktime(at place, id string, endless bool) error {
	calendar := v.calendars.Named(id)
	switch {
	case id == "":
	case !v.calendars.Has(id):
		return at.errorf("%q is not a worktime%s", id, suggest.Hint(id, v.calendars.All()))
	case endless && calendar.Until() < worktime.Forever:
		return at.errorf("worktime %q never works after %s, so it cannot count lags or costs",
			id, v.notation().Finish(calendar.Until()))
	}
	return nil
}

func (v *validator) checkProject() error {
	if v.Goal != GoalMakespan && v.Goal != GoalCost {
		return nowhere.errorf("the goal %d is unknown", int(v.Goal))
	}
	return cmp.Or(nowhere.amount("now", &v.Now), nowhere.amount("the overhead", &v.Overhead),
		v.checkWorktime(nowhere, v.CostWorktime, true))
}

func (v *validator) checkResources() error {
	seen := make(map[string]bool, len(v.Resources))
	for k, r := range v.Resources {
		at := v.atResource(k)
		switch {
		case r.ID == "":
			return at.errorf("resource number %d has no id", k+1)
		case seen[r.ID]:
			return at.errorf("the id is used twice")
		case r.Capacity == nil && r.Budget == nil && r.Price == 0 && r.Rate == 0 && r.Worktime == "":
			return at.errorf("it needs a capacity, a budget or both, or else a price, a rate or a worktime")
		case r.Capacity == nil && len(r.Calendar) > 0:
			return at.errorf("a calendar needs a usual capacity")
		case slices.Contains(r.Skills, ""):
			return at.errorf("one of its skills has no name")
		}
		seen[r.ID] = true
		err := cmp.Or(at.amount("the capacity", r.Capacity), at.amount("the budget", r.Budget),
			at.amount("the price", &r.Price), at.amount("the rate", &r.Rate),
			checkCalendar(at, r), v.checkWorktime(at, r.Worktime, false))
		if err != nil {
			return err
		}
	}
	return nil
}

func checkCalendar(at place, r Resource) error {
	ranges := r.sortedCalendar()
	for i, c := range ranges {
		err := cmp.Or(at.amount("a calendar range's start", &c.From), at.amount("a calendar range's end", &c.To),
			at.amount("a calendar range's capacity", &c.Capacity))
		switch {
		case err != nil:
			return err
		case c.To <= c.From:
			return at.errorf("the calendar range from %d to %d is empty: it must end after it starts", c.From, c.To)
		case i > 0 && c.From < ranges[i-1].To:
			return at.errorf("the calendar ranges from %d to %d and from %d to %d overlap", ranges[i-1].From,
				ranges[i-1].To, c.From, c.To)
		}
	}
	return nil
}

func (r Resource) sortedCalendar() []CapacityRange {
	return slices.SortedFunc(slices.Values(r.Calendar),
		func(a, b CapacityRange) int { return cmp.Compare(a.From, b.From) })
}

func (v *validator) checkActivities() error {
	for j := range v.Activities {
		a, at := &v.Activities[j], v.atActivity(j)
		switch {
		case a.ID == "":
			return at.errorf("activity number %d has no id", j+1)
		case v.activities[a.ID] != j:
			return v.atActivity(v.activities[a.ID]).errorf("the id is used twice")
		case len(a.Modes) == 0:
			return at.errorf("it has no mode")
		case a.FixedMode != nil && (*a.FixedMode < 0 || *a.FixedMode >= len(a.Modes)):
			return at.errorf("it is fixed to mode %d, and its modes are 1 to %d", int64(*a.FixedMode)+1, len(a.Modes))
		case v.Goal == GoalCost && a.Due != nil && a.LateCost == 0:
			return at.errorf("its due date needs a late_cost; a date that must be kept is a deadline")
		}
		err := cmp.Or(at.amount("the release", &a.Release), at.amount("the deadline", a.Deadline),
			at.amount("the fixed start", a.FixedStart), at.amount("the due date", a.Due),
			at.amount("the late_cost", &a.LateCost), v.checkWorktime(at, a.Worktime, false),
			checkModes(at, a.Modes, v.resources), v.checkLinks(at, a.After), v.checkActual(at, a))
		if err == nil {
			err = v.checkNeeds(at, a)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func checkModes(at place, modes []Mode, resources map[string]int) error {
	for m, mode := range modes {
		at.mode = m
		if err := cmp.Or(at.amount("the duration", &mode.Duration), at.amount("what is billed", &mode.Billed)); err != nil {
			return err
		}
		var bad []string
		for id, demand := range mode.Demands {
			if _, known := resources[id]; !known || demand < 0 || demand > MaxValue {
				bad = append(bad, id)
			}
		}
		if len(bad) == 0 {
			continue
		}
		id := slices.Min(bad) // whatever the map's order, the message is the same
		if _, known := resources[id]; !known {
			return at.errorf("it demands %q, which is not a resource%s", id,
				suggest.Hint(id, slices.Sorted(maps.Keys(resources))))
		}
		return at.amount(fmt.Sprintf("the demand for %q", id), new(mode.Demands[id]))
	}
	return nil
}

func (v *validator) checkLinks(at place, links []Link) error {
	for i, link := range links {
		at.link = i
		if _, known := v.activities[link.ID]; !known {
			return at.errorf("it comes after %q, which is not an activity%s", link.ID,
				suggest.Hint(link.ID, slices.Sorted(maps.Keys(v.activities))))
		}
		if link.Type < FinishToStart || link.Type > StartToFinish {
			return at.errorf("the link from %q has the unknown type %d", link.ID, int(link.Type))
		}
		most := valueOr(link.MaxLag, link.Lag)
		if most < link.Lag {
			return at.errorf("the link from %q has a maximum lag of %s, below its minimum of %s",
				link.ID, v.notation().Duration(most), v.notation().Duration(link.Lag))
		}
		size := max(int64(most), -max(int64(link.Lag), -math.MaxInt64))
		err := cmp.Or(at.atMost("the size of a lag", size, MaxValue), v.checkWorktime(at, link.Worktime, true))
		if err != nil {
			return err
		}
	}
	return nil
}

func (v *validator) checkActual(at place, a *Activity) error {
	actual, words := a.Actual, v.notation()
	if actual == nil {
		return nil
	}
	err := cmp.Or(at.amount("the actual start", &actual.Start), at.amount("the actual finish", actual.Finish),
		at.amount("the remaining work", actual.Remaining))
	finish := valueOr(actual.Finish, actual.Start)
	switch {
	case err != nil:
		return err
	case a.actualMode() < 0 || a.actualMode() >= len(a.Modes):
		return at.errorf("its actual mode is %d, and its modes are 1 to %d", int64(a.actualMode())+1, len(a.Modes))
	case actual.Start > v.Now:
		return at.errorf("its actual start, %s, is after now, %s", words.Start(actual.Start), words.Start(v.Now))
	case finish > v.Now:
		return at.errorf("its actual finish, %s, is after now, %s", words.Finish(finish), words.Start(v.Now))
	case finish < actual.Start:
		return at.errorf("its actual finish, %s, is before its actual start, %s",
			words.Finish(finish), words.Start(actual.Start))
	case actual.Finish != nil && valueOr(actual.Remaining, 0) > 0:
		return at.errorf("it has an actual finish, and yet work remaining")
	}
	return nil
}

// checkSums makes sure that no time or total which the solver can meet overflows an int.
func (v *validator) checkSums() error {
	latest, length := int64(v.Now), int64(0)
	for _, r := range v.Resources {
		for _, c := range r.Calendar {
			latest = max(latest, int64(c.To))
		}
	}
	for _, w := range v.Worktimes {
		start, _, _ := v.calendars.Named(w.ID).Cycle()
		latest = max(latest, int64(start))
	}
	for j := range v.Activities {
		a, at := &v.Activities[j], v.atActivity(j)
		span, ok := v.span(a)
		if !ok {
			return at.tooLarge("the breaks of the worktimes that it pauses in are past the limit of %d "+
				"before they repeat together", MaxBreaks)
		}
		length += span
		latest = max(latest, int64(a.Release), int64(valueOr(a.FixedStart, 0)))
		err := at.atMost("the time that the activities up to this one would take in a row", latest+length, MaxValue)
		if err != nil {
			return err
		}
	}
	return cmp.Or(v.checkDemands(), v.checkCost(int(latest+length)))
}

// span returns the most time that an activity and its lags can add to a plan.
func (v *validator) span(a *Activity) (span int64, ok bool) {
	var work, lag, remaining int
	if a.Actual != nil {
		remaining = valueOr(a.Actual.Remaining, 0)
	}
	for _, mode := range a.Modes {
		calendar, err := v.calendars.Mode(a.Worktime, mode.Duration, mode.Demands)
		if err != nil {
			return 0, false
		}
		working := max(remaining, mode.Duration)
		work = max(work, calendar.Stretch(working), v.staffStretch(&mode, working))
	}
	for _, link := range a.After {
		lag = max(lag, v.calendars.Named(link.Worktime).Stretch(max(0, link.Lag, -valueOr(link.MaxLag, 0))))
	}
	return min(int64(work), MaxValue+1) + min(int64(lag), MaxValue+1), true
}

func (v *validator) checkDemands() error {
	totals, largest := make([]int64, len(v.Resources)), make([]int, len(v.Resources))
	var used []int
	for j := range v.Activities {
		used = used[:0]
		for _, mode := range v.Activities[j].Modes {
			for id, demand := range mode.Demands {
				k := v.resources[id]
				used, largest[k] = append(used, k), max(largest[k], demand)
			}
			for k, units := range v.mayTake(&v.Activities[j], &mode) {
				used, largest[k] = append(used, k), max(largest[k], units+mode.Demands[v.Resources[k].ID])
			}
		}
		for _, k := range used {
			totals[k], largest[k] = min(totals[k]+int64(largest[k]), 2*MaxValue), 0
		}
	}
	if k := slices.IndexFunc(totals, func(total int64) bool { return total > MaxValue }); k >= 0 {
		return v.atResource(k).atMost("the sum of the activities' largest demands", totals[k], MaxValue)
	}
	return nil
}

// checkCost bounds the cost of a plan that ends at the horizon.
func (v *validator) checkCost(horizon int) error {
	if !v.Priced() {
		return nil
	}
	counted := v.calendars.Named(v.CostWorktime)
	cost := float64(v.Overhead) * float64(counted.Count(horizon))
	for j := range v.Activities {
		a, dearest := &v.Activities[j], 0.0
		for i := range a.Modes {
			dearest = max(dearest, modeCost[float64](v.Instance, v.resources, &a.Modes[i])+v.dearestStaff(a, &a.Modes[i]))
		}
		cost += dearest + float64(a.LateCost)*float64(max(0, counted.Worked(valueOr(a.Due, horizon), horizon)))
	}
	if cost > MaxValue {
		return nowhere.tooLarge("a plan could cost %.3g, past the limit of %d: give the amounts in a larger unit",
			cost, MaxValue)
	}
	return nil
}

// checkCycles walks the links that are not negative depth first, and prints the first cycle in
// the order of the work.
func (v *validator) checkCycles() error {
	const fresh, open, closed = 0, 1, 2
	state, followed := make([]uint8, len(v.Activities)), make([]int, len(v.Activities))
	var path []int
	for root := range v.Activities {
		for path = append(path, root); len(path) > 0; {
			j := path[len(path)-1]
			links := v.Activities[j].After
			if followed[j] == len(links) {
				state[j], path = closed, path[:len(path)-1]
				continue
			}
			state[j] = open
			link := &links[followed[j]]
			followed[j]++
			switch i := v.activities[link.ID]; {
			case link.Lag < 0:
			case state[i] == fresh:
				path = append(path, i)
			case state[i] == open:
				return v.cycleError(path[slices.Index(path, i):], followed[i]-1)
			}
		}
	}
	return nil
}

// cycleError describes a path in which each activity comes after the next, and the last after the first.
func (v *validator) cycleError(path []int, link int) error {
	ids := []string{v.Activities[path[0]].ID}
	for _, j := range slices.Backward(path) {
		ids = append(ids, v.Activities[j].ID)
	}
	at := v.atActivity(path[0])
	at.link = link
	return at.errorf("the links form a cycle: %s", suggest.Path(ids))
}
