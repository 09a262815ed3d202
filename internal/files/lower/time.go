package lower

import (
	"fmt"
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/timeline"
)

const (
	// longAgo is how many years before the start a date is surely a slip, such as the period 3 in a
	// cell that is formatted as a date, which shows as 3 January 1900.
	longAgo = 10
	// mostMinutes is past any limit of an instance, and leaves an int64 room for sums.
	mostMinutes   = 1 << 61
	weeksPerMonth = 4
	daysPerMonth  = 30

	needStart = "need the project's start_date: add one (in a sheet, a row with start_date and the date)"
)

// minutes returns the working or elapsed minutes of a duration that is no percentage. One that is
// not 0 has at least one. Without dates, a day that elapses is like any other.
func (l *lowerer) minutes(d plan.Duration) int64 {
	per := [...]int64{l.dayMinutes, 1, 60, l.weekMinutes, weeksPerMonth * l.weekMinutes}[d.Unit]
	if d.Elapsed {
		const day = plan.MinutesPerDay
		per = [...]int64{day, 1, 60, 7 * day, daysPerMonth * day}[d.Unit]
	}
	if d.Elapsed && !l.plan.Start.IsSet() {
		return l.minutes(plan.Duration{Value: d.Value * float64(per) / plan.MinutesPerDay})
	}
	size := math.Abs(d.Value)
	whole, fraction := math.Modf(size)
	minutes := int64(mostMinutes)
	if size*float64(per) < mostMinutes {
		minutes = int64(whole)*per + int64(math.Round(fraction*float64(per)))
	}
	if size > 0 {
		minutes = max(minutes, 1)
	}
	if d.Value < 0 {
		return -minutes
	}
	return minutes
}

func (l *lowerer) elapses(d plan.Duration) bool { return d.Elapsed && l.plan.Start.IsSet() }

func (l *lowerer) periods(d plan.Duration, pos plan.Pos) int {
	return l.fit(l.Timeline.Periods(l.minutes(d), l.elapses(d)), pos)
}

// fit returns a number of periods as an int.
func (l *lowerer) fit(periods int64, pos plan.Pos) int {
	if periods > mrcpsp.MaxValue || periods < -mrcpsp.MaxValue {
		l.Failf(pos, "%w: a time or a duration is past the limit of %d periods", mrcpsp.ErrTooLarge, mrcpsp.MaxValue)
		return 0
	}
	return int(periods)
}

// chooseTimeline finds the longest periods in which all of the plan can be said.
func (l *lowerer) chooseTimeline() {
	p := l.plan
	l.findNow()
	if p.ByMinute {
		l.Timeline = timeline.ByMinute(timeline.MinuteOf(p.Start.Time()), l.calendars[""], int(l.dayMinutes))
		return
	}
	needs := l.needs()
	if !p.Start.IsSet() {
		l.Timeline = timeline.Undated(int(l.dayMinutes), needs.Lengths)
		return
	}
	needs.Own, needs.DayMinutes = l.calendars[""], int(l.dayMinutes)
	for _, w := range p.Worktimes {
		if c := l.calendars[w.ID]; c != nil {
			needs.Others = append(needs.Others, c)
		}
	}
	l.Timeline = timeline.New(needs)
	l.begin = l.Timeline.Period(l.minute(p.Start, morning))
	if !l.Timeline.Timed() && slices.ContainsFunc(needs.Optional, l.withinDay) {
		l.Warnf(0, "times of day are ignored, because all durations and lags are whole days")
	}
}

func (l *lowerer) withinDay(m timeline.Minute) bool {
	return l.Timeline.Period(m) != l.Timeline.Deadline(m)
}

func (l *lowerer) needs() timeline.Needs {
	n := timeline.Needs{Start: timeline.MinuteOf(l.plan.Start.Time())}
	length := func(d plan.Duration) {
		if l.elapses(d) {
			n.Elapsed = timeline.GCD(n.Elapsed, l.minutes(d))
		} else {
			n.Lengths = timeline.GCD(n.Lengths, l.minutes(d))
		}
	}
	times := func(list *[]timeline.Minute, times ...plan.Time) {
		for _, t := range times {
			switch t.Kind {
			case plan.Count:
				length(plan.Duration{Value: t.Count()})
			case plan.Moment:
				*list = append(*list, timeline.MinuteOf(t.Time()))
			}
		}
	}
	times(&n.Optional, l.plan.Start)
	times(&n.Moments, l.now)
	for _, r := range l.plan.Resources {
		for _, c := range r.Calendar {
			times(&n.Optional, c.From, c.To)
		}
	}
	for i := range l.plan.Activities {
		a := &l.plan.Activities[i]
		times(&n.Optional, a.Release, a.Deadline, a.FixedStart, a.Due)
		for _, mode := range a.Modes {
			length(mode.Duration)
		}
		for _, link := range a.After {
			length(l.lag(link, link.Lag))
			if link.MaxLag != nil {
				length(l.lag(link, *link.MaxLag))
				n.ByClock = n.ByClock || link.MaxLag.Elapsed
			}
		}
		if a.Actual == nil {
			continue
		}
		times(&n.Moments, a.Actual.Start, a.Actual.Finish)
		if a.Actual.Remaining != nil {
			length(*a.Actual.Remaining)
		}
		n.Start = min(n.Start, l.earliestActual(a, n.Start))
	}
	return n
}

// edge is the end of a date that a field means.
type edge int

const (
	morning edge = iota
	evening
)

// minute returns the time that a date or a moment stands for.
func (k *Key) minute(t plan.Time, e edge) timeline.Minute {
	switch {
	case t.Kind == plan.Moment && k.Timeline.Timed():
		return timeline.MinuteOf(t.Time())
	case e == evening:
		return timeline.Midnight(t.Day() + 1)
	}
	return k.Timeline.Morning(t.Day())
}

func (l *lowerer) reject(label string, t plan.Time, format string, args ...any) {
	l.Failf(t.Pos, "%s: %q %s", label, t, fmt.Sprintf(format, args...))
}

// period lowers a time that is set. A date on which nobody works moves on to a morning, and back to
// an evening.
func (l *lowerer) period(label string, t plan.Time, e edge) int {
	switch {
	case t.Kind == plan.Count:
		return l.fit(l.Timeline.After(l.begin, l.minutes(plan.Duration{Value: t.Count()}), e == morning), t.Pos)
	case !l.Timeline.Dated():
		l.reject(label, t, "is a date, which needs the project's start_date: "+
			"add one (in a sheet, a row with start_date and the date), or write a period")
		return 0
	case t.Time().Before(l.plan.Start.Day().Time().AddDate(-longAgo, 0, 0)) && !l.raw:
		l.reject(label, t, "is years before the start_date: "+
			"check the year, or format the cell as a number if it is a period")
	case e == evening:
		return l.Timeline.Deadline(l.minute(t, e))
	}
	return l.Timeline.Period(l.minute(t, e))
}

// limit lowers a time that cannot be kept if it lies before the start.
func (l *lowerer) limit(label string, t plan.Time, e edge) int {
	period := l.period(label, t, e)
	if t.IsDated() && !l.Failed() && !l.raw && t.Day() < min(l.plan.Start.Day(), l.Timeline.Start(0).Day()) {
		l.reject(label, t, "is before the start_date, %v: move one of them", l.plan.Start)
	}
	return period
}

// Period lowers a time that is given apart from the plan, as a start or else as a deadline.
func (k *Key) Period(t plan.Time, asStart bool) (int, error) {
	switch {
	case t.Kind == plan.Count:
		minutes := min(t.Count()*float64(k.Timeline.PerDay()*k.Timeline.Minutes()), mostMinutes)
		return int(min(k.Timeline.After(0, int64(math.Round(minutes)), asStart), mrcpsp.MaxValue)), nil
	case !k.Timeline.Dated():
		return 0, fmt.Errorf("%v is a date, and dates %s", t, needStart)
	case asStart:
		return k.Timeline.Period(k.minute(t, morning)), nil
	}
	return k.Timeline.Deadline(k.minute(t, evening)), nil
}
