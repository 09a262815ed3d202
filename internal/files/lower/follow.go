package lower

import (
	"cmp"
	"maps"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/timeline"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Match returns the schedule of an earlier result in the periods of this timeline, by its dates if
// both have them. What lies before period 0 has negative periods.
func (k *Key) Match(earlier *plan.Result) []mrcpsp.Assignment {
	t := k.Timeline
	var shift int64
	if t.Dated() && earlier.Start.IsDated() {
		shift = t.Offset(t.Next(k.first(earlier.Start))) // an actual may be on a day off before period 0
	}
	expected := func(period int) int64 {
		return shift + int64(period)*int64(t.PerDay())/int64(cmp.Or(earlier.PeriodsPerDay, 1))
	}
	// mornings holds the periods that are known to begin a day, with that day.
	mornings := map[int]plan.Day{0: earlier.Start.Day()}
	for j, a := range earlier.Schedule.Activities {
		if shown := earlier.Shown[j].Start; a.Start != a.Finish && shown.IsDated() {
			mornings[a.Start] = shown.Day()
		}
	}
	matched := slices.Clone(earlier.Schedule.Activities)
	for j, a := range matched {
		shown, start, finish := earlier.Shown[j], expected(a.Start), expected(a.Finish)
		if t.Dated() && shown.Start.IsDated() {
			// A milestone on a date is at one end of it. Its period tells which, unless the periods have changed.
			from, to := k.window(shown.Start)
			switch day, known := mornings[a.Start]; {
			case a.Start != a.Finish, start != to && (start == from || known && day == shown.Start.Day()):
				start = from
			default:
				start = to
			}
		}
		if a.Start == a.Finish {
			finish = start
		} else if t.Dated() && shown.Finish.IsDated() {
			_, finish = k.window(shown.Finish)
		}
		clamp := func(period int64) int { return int(min(max(period, -mrcpsp.MaxValue), mrcpsp.MaxValue)) }
		matched[j].Start, matched[j].Finish = clamp(start), clamp(max(start, finish))
	}
	return matched
}

// PerDay returns the fewest periods in a day that can tell all the times of a result.
func PerDay(r *plan.Result) int {
	perDay := int64(max(1, r.PeriodsPerDay))
	unit := perDay
	for _, a := range r.Schedule.Activities {
		unit = timeline.GCD(timeline.GCD(unit, int64(a.Start)), int64(a.Finish))
	}
	return int(perDay / unit)
}

// first returns the first working minute of a date, or the minute of a moment.
func (k *Key) first(t plan.Time) timeline.Minute {
	if t.Kind == plan.Date {
		return k.Timeline.Morning(t.Day())
	}
	return timeline.MinuteOf(t.Time())
}

// window returns the periods at which a date or a moment begins and ends.
func (k *Key) window(t plan.Time) (from, to int64) {
	from = k.Timeline.Offset(k.first(t))
	if t.Kind == plan.Date {
		return from, max(from, k.Timeline.Offset(k.Timeline.Evening(t.Day())))
	}
	return from, from
}

// Follow returns a copy of the project in which the assignments that began reports have happened
// as they say, unless the plan's own progress says otherwise. They come from Match, and keep their dates.
func (p *Project) Follow(earlier *plan.Result, matched []mrcpsp.Assignment, began func(i int) bool) *Project {
	c := &Project{Instance: p.Instance.Clone(), Key: p.Key}
	c.marks = maps.Clone(p.marks)
	index, now, calendars := indexByID(c.Instance.Activities), c.Instance.Now, CalendarsOf(c.Instance)
	if !p.HasNow {
		c.reported = now
	}
	for i, got := range matched {
		j, known := index[got.ID]
		if !known {
			continue
		}
		a, shown := &c.Instance.Activities[j], earlier.Shown[i]
		happened := began(i) && got.Start <= now && (!c.unbegun[a.ID] || got.Start >= c.reported)
		switch {
		case a.Actual == nil && happened:
			a.Actual = &mrcpsp.Actual{Start: max(0, got.Start)}
			c.markStart(a.ID, shown)
			if got.Finish <= now || got.Start < 0 || shown.Begun {
				c.carryOn(a, got, shown, calendars.Of(a, got.Mode, got.Staff))
			}
		case a.Actual == nil:
			continue
		case happened && c.startAssumed[a.ID] && got.Start < a.Actual.Start:
			a.Actual.Start = max(0, got.Start)
			c.markStart(a.ID, shown)
		}
		if a.Actual.Mode == nil && got.Mode >= 0 && got.Mode < len(a.Modes) {
			a.Actual.Mode = new(*cmp.Or(a.FixedMode, &got.Mode))
		}
		if a.Actual.Staff == "" && a.FixedStaff == "" && *cmp.Or(a.Actual.Mode, new(0)) == got.Mode {
			a.Actual.Staff = c.stillFits(a, got)
		}
		if calendar := calendars.Of(a, got.Mode, got.Staff); c.agrees(a, got, calendar) {
			c.carryOn(a, got, shown, calendar)
		}
	}
	c.reported = now
	c.settleHelpers(c.Instance)
	return c
}

// stillFits returns the staff of an assignment, unless the needs or the resources have changed too much for it.
func (p *Project) stillFits(a *mrcpsp.Activity, got mrcpsp.Assignment) mrcpsp.Staff {
	if got.Staff == "" || got.Mode >= len(a.Modes) {
		return ""
	}
	fills := func(ids []string, need mrcpsp.Need) bool { return len(ids) == max(1, need.Count) }
	gone := func(id string) bool {
		return !slices.ContainsFunc(p.Instance.Resources, func(r mrcpsp.Resource) bool { return r.ID == id })
	}
	if !slices.EqualFunc(got.Staff.Lists(), a.Modes[got.Mode].Needs, fills) || slices.ContainsFunc(got.Staff.IDs(), gone) {
		return ""
	}
	return got.Staff
}

// agrees reports whether work that is under way by its actual tells nothing that an assignment did not know.
func (p *Project) agrees(a *mrcpsp.Activity, got mrcpsp.Assignment, calendar *worktime.Calendar) bool {
	actual, over := a.Actual, got.Finish < p.Instance.Now
	switch {
	case actual.Finish != nil, p.Reported(a.ID), got.Finish < actual.Start:
		return false
	case actual.Mode == nil || *actual.Mode != got.Mode || got.Mode >= len(a.Modes):
		return false
	case actual.Remaining == nil:
		return over && actual.Start == max(0, got.Start) &&
			calendar.Worked(actual.Start, got.Finish) >= a.Modes[got.Mode].Duration
	}
	return over && *actual.Remaining == 0 || calendar.Finish(p.reported, *actual.Remaining) == got.Finish
}

// carryOn makes work that has begun end as an assignment says.
func (p *Project) carryOn(a *mrcpsp.Activity, got mrcpsp.Assignment, shown plan.Shown, calendar *worktime.Calendar) {
	if now := p.Instance.Now; got.Finish > now {
		finishAfterNow(a.Actual, calendar.Worked(now, got.Finish))
		return
	}
	a.Actual.Finish, a.Actual.Remaining = new(max(0, got.Finish)), nil
	m, marked := p.marks[a.ID]
	if !marked || !m.fact {
		m = unmarked
	}
	set(&p.marks, a.ID, mark{from: m.from, to: p.latest(shown.Finish), fact: true})
}

func (k *Key) markStart(id string, shown plan.Shown) {
	set(&k.marks, id, mark{from: k.earliest(shown.Start), to: never, fact: true})
}

// Before reports whether an assignment from Match, shown at a time, began before now. A milestone
// on the evening before did, though that is the same period.
func (p *Project) Before(got mrcpsp.Assignment, shown plan.Shown) bool {
	now := p.Instance.Now
	if !p.HasNow && now == 0 {
		return false
	}
	if got.Start == now && got.Finish == now && p.Timeline.Dated() {
		return p.latest(shown.Finish) < beginning(p.Timeline.Start(now))
	}
	return got.Start < now
}

// WithNow returns a copy of the project at another now. What its actuals say of a later time is then
// work under way.
func (p *Project) WithNow(now int) *Project {
	c := &Project{Instance: p.Instance.Clone(), Key: p.Key}
	if !p.HasNow {
		c.reported = now
	}
	c.Instance.Now, c.HasNow = now, true
	calendars := CalendarsOf(c.Instance)
	for j := range c.Instance.Activities {
		a := &c.Instance.Activities[j]
		if actual := a.Actual; actual != nil && actual.Finish != nil && *actual.Finish > now {
			mode := *cmp.Or(actual.Mode, a.FixedMode, new(0))
			finishAfterNow(actual, calendars.Of(a, mode, "").Worked(now, *actual.Finish))
		}
	}
	c.settleHelpers(c.Instance)
	return c
}

// Reported reports whether the plan gave an actual finish for an activity.
func (k *Key) Reported(id string) bool {
	m := k.marks[id]
	return m.fact && m.to != never
}
