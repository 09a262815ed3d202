package timeline

import (
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// Breaks returns the periods in which a calendar does not work. It must be one that the timeline was
// made for. Past mrcpsp.MaxBreaks the list is cut short, and still too long for Validate.
//
// The days off of a week repeat. That cannot skip a week, so they are listed one by one up to
// the last day on which the calendar works outside its usual hours.
func (t *Timeline) Breaks(c *Calendar) []mrcpsp.Break {
	if c == t.axis {
		return nil
	}
	first := t.Start(0).Day()
	lastListed := first
	var special []plan.Day
	for _, s := range slices.Concat(c.special, t.axis.special) {
		special = append(special, s.day)
		if !c.sameWeek(t.axis) && !c.week[s.day.Weekday()].covers(s.hours) {
			lastListed = max(lastListed, s.day)
		}
	}
	var once, weekly []mrcpsp.Break
	for d := first; d <= lastListed && len(once) <= mrcpsp.MaxBreaks; d++ {
		once = t.appendGaps(once, d, c.on(d), 0)
	}
	slices.Sort(special)
	for _, d := range slices.Compact(special) {
		if d > lastListed {
			once = t.appendGaps(once, d, c.on(d), 0)
		}
	}
	if !c.sameWeek(t.axis) {
		for d := lastListed + 1; d <= lastListed+week; d++ {
			weekly = t.appendGaps(weekly, d, c.week[d.Weekday()], int(t.axis.perWeek/t.step))
		}
	}
	return append(once, weekly...)
}

// appendGaps appends the periods of a day that lie outside the given hours.
func (t *Timeline) appendGaps(breaks []mrcpsp.Break, d plan.Day, h hours, every int) []mrcpsp.Break {
	idleFrom := 0
	for _, s := range append(slices.Clip(h), plan.Shift{From: plan.MinutesPerDay}) {
		from, to := t.Deadline(Midnight(d)+Minute(idleFrom)), t.Deadline(Midnight(d)+Minute(s.From))
		idleFrom = s.To
		switch last := len(breaks) - 1; {
		case from == to:
		case last >= 0 && breaks[last].To == from:
			breaks[last].To = to
		default:
			breaks = append(breaks, mrcpsp.Break{From: from, To: to, Every: every})
		}
	}
	return breaks
}
