package lower

import (
	"cmp"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/timeline"
)

// findNow takes the plan's now, or else the latest time that an actual speaks of.
func (l *lowerer) findNow() {
	l.now = l.plan.Now
	if l.now.IsSet() {
		return
	}
	for _, a := range work(l.plan) {
		if a.Actual == nil {
			continue
		}
		finish := a.Actual.Finish
		if finish.Kind == plan.Date {
			finish = plan.DateOf((finish.Day() + 1).Time())
		}
		for _, t := range []plan.Time{a.Actual.Start, finish} {
			if t.IsSet() && (!l.now.IsSet() || t.Count() > l.now.Count()) {
				l.now = t
			}
		}
	}
	if l.now.IsSet() {
		l.Warnf(0, "there is progress but no now, so now is taken to be %v, after the latest actual", l.now)
	}
}

// earliestActual returns when an activity began, if that was before the given start.
func (l *lowerer) earliestActual(a *plan.Activity, start timeline.Minute) timeline.Minute {
	t := cmp.Or(a.Actual.Start, a.Actual.Finish)
	if !t.IsDated() || t.Day() < l.plan.Start.Day()-longAgo*365 {
		return start
	}
	return min(start, timeline.MinuteOf(t.Time()))
}

func (l *lowerer) lowerProgress() {
	if l.now.IsSet() {
		l.Instance.Now, l.HasNow = l.start("now", l.now, new(mrcpsp.Activity)), true
		l.reported = l.Instance.Now
		if t := l.plan.Reported; t.IsSet() {
			if period, err := l.place(t, true); err == nil {
				l.reported = min(period, l.Instance.Now)
			}
		}
	}
	var milestones []*mrcpsp.Activity
	for j, a := range work(l.plan) {
		if a.Actual == nil || l.Failed() {
			continue
		}
		lowered := &l.Instance.Activities[j]
		if !hasBegun(a) {
			l.checkUnstarted(a)
			set(&l.unbegun, a.ID, true)
			continue
		}
		l.checkActual(a)
		l.lowerActual(a, lowered)
		if isMilestone(lowered) && a.Actual.Start.Kind != plan.Count && a.Actual.Finish.Kind != plan.Count {
			milestones = append(milestones, lowered)
		}
	}
	if !l.Failed() && !l.raw {
		l.placeReached(milestones)
	}
}

func hasBegun(a *plan.Activity) bool {
	return a.Actual != nil && (a.Actual.Start.IsSet() || a.Actual.Finish.IsSet())
}

// checkUnstarted lets the remaining duration pass that other programs export for work that has not begun.
func (l *lowerer) checkUnstarted(a *plan.Activity) {
	left := a.Actual.Remaining
	if a.Actual.Mode != nil || a.Actual.Staff != "" ||
		left != nil && len(a.Modes) > 0 && l.minutes(*left) != l.minutes(a.Modes[0].Duration) {
		l.Failf(cmp.Or(a.Actual.Pos, a.Pos), "activity %q: its progress needs an actual start", a.ID)
	}
}

// checkActual compares dates as they were written, since their periods may be equal when they are not.
func (l *lowerer) checkActual(a *plan.Activity) {
	isAfter := func(t, other plan.Time) bool {
		if t.Kind == plan.Moment && other.Kind == plan.Moment {
			return t.Time().After(other.Time())
		}
		return t.IsDated() && other.IsDated() && t.Day() > other.Day()
	}
	switch start, finish := a.Actual.Start, a.Actual.Finish; {
	case isAfter(start, l.now):
		l.Failf(start.Pos, "activity %q: its actual start, %v, is after now, %v", a.ID, start, l.now)
	case isAfter(finish, l.now):
		l.Failf(finish.Pos, "activity %q: its actual finish, %v, is after now, %v", a.ID, finish, l.now)
	case isAfter(start, finish):
		l.Failf(finish.Pos, "activity %q: its actual finish, %v, is before its actual start, %v", a.ID, finish, start)
	}
}

func (l *lowerer) lowerActual(a *plan.Activity, lowered *mrcpsp.Activity) {
	written, now := a.Actual, l.Instance.Now
	actual := &mrcpsp.Actual{Mode: clone(written.Mode), Staff: written.Staff}
	lowered.Actual = actual
	mode := *cmp.Or(written.Mode, a.FixedMode, new(0))
	known := mode >= 0 && mode < len(a.Modes)
	if written.Remaining != nil && known {
		elapsed := a.Modes[mode].Duration.Elapsed
		actual.Remaining = new(l.work(*written.Remaining, lowered, lowered.Modes[mode], elapsed, written.Pos))
	}
	if written.StartAssumed {
		set(&l.startAssumed, a.ID, true)
	}
	if written.Finish.IsSet() {
		actual.Finish = new(l.period("actual finish", written.Finish, evening))
	}
	if written.Start.IsSet() {
		actual.Start = l.start("actual start", written.Start, lowered)
	} else if known {
		calendar := l.lowered.Of(lowered, mode, "")
		before := max(0, calendar.Count(*actual.Finish)-lowered.Modes[mode].Duration)
		actual.Start = min(calendar.Next(calendar.Reach(before)), *actual.Finish)
	}
	if l.Failed() || written.Start.Kind == plan.Count || written.Finish.Kind == plan.Count || !l.now.IsDated() {
		return
	}
	// The dates are in order. Where periods are not, the work was done on the day of now, or in a break.
	shown := mark{from: l.earliest(written.Start), to: l.latest(written.Finish), fact: true}
	set(&l.marks, a.ID, shown)
	if actual.Finish != nil {
		*actual.Finish = max(*actual.Finish, actual.Start)
	}
	actual.Start = min(actual.Start, now)
	if actual.Finish != nil && *actual.Finish > now && *cmp.Or(actual.Remaining, new(0)) == 0 {
		finishAfterNow(actual, l.lowered.Of(lowered, mode, "").Worked(now, *actual.Finish))
	}
}

// finishAfterNow restates a fact that ends later on the day of now, as work that is still under way.
func finishAfterNow(actual *mrcpsp.Actual, left int) { actual.Finish, actual.Remaining = nil, &left }

// placeReached puts each milestone that has been reached at the earliest time of its date that
// follows its predecessors.
func (l *lowerer) placeReached(milestones []*mrcpsp.Activity) {
	if len(milestones) == 0 {
		return
	}
	byID := map[string]*mrcpsp.Activity{}
	for j := range l.Instance.Activities {
		byID[l.Instance.Activities[j].ID] = &l.Instance.Activities[j]
	}
	waiting := map[string]bool{}
	for _, m := range milestones {
		waiting[m.ID] = true
	}
	var place func(m *mrcpsp.Activity)
	place = func(m *mrcpsp.Activity) {
		if !waiting[m.ID] {
			return
		}
		waiting[m.ID] = false
		written := l.plan.Activities[l.indexOf(m.ID)].Actual
		date := cmp.Or(written.Finish, written.Start)
		at := l.period("actual", date, morning)
		for _, link := range m.After {
			before := byID[link.ID]
			if before == nil || before.Actual == nil {
				continue
			}
			place(before)
			if !plan.FromStart(link.Type) && before.Actual.Finish != nil {
				at = max(at, *before.Actual.Finish+link.Lag)
			}
		}
		at = min(at, l.period("actual", date, evening), l.Instance.Now)
		m.Actual = &mrcpsp.Actual{Start: at, Finish: new(at), Mode: m.Actual.Mode, Staff: m.Actual.Staff}
		set(&l.marks, m.ID, mark{from: l.earliest(date), to: l.latest(date), fact: true})
	}
	for _, m := range milestones {
		place(m)
	}
}

func (l *lowerer) indexOf(id string) int {
	i, _ := l.find(id)
	return i
}
