package lower

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Calendars holds the worktimes of an instance. One that Validate would refuse works always.
type Calendars struct{ *worktime.Set }

// CalendarsOf returns those of an instance, which need not be valid.
func CalendarsOf(inst *mrcpsp.Instance) Calendars {
	c := Calendars{new(worktime.Set)}
	invalid := func(b mrcpsp.Break) bool { return b.From < 0 || b.To <= b.From || b.Every < 0 }
	for _, w := range inst.Worktimes {
		if !slices.ContainsFunc(w.Breaks, invalid) {
			_ = worktime.Add(c.Set, w.ID, w.Breaks) // Validate reports it
		}
	}
	for _, r := range inst.Resources {
		c.Assign(r.ID, r.Worktime)
	}
	return c
}

// Of returns the calendar that a mode pauses in with a staff, or the activity's own if that mode is none or
// takes no time. The staff that the activity states comes before the given one.
func (c Calendars) Of(a *mrcpsp.Activity, mode int, staff mrcpsp.Staff) *worktime.Calendar {
	if mode < 0 || mode >= len(a.Modes) || a.Modes[mode].Duration == 0 {
		return c.Named(a.Worktime)
	}
	if staff = cmp.Or(a.FixedStaff, staff); a.Actual != nil {
		staff = cmp.Or(a.Actual.Staff, staff)
	}
	calendar, _ := c.Mode(a.Worktime, a.Modes[mode].Duration, a.Modes[mode].With(staff).Demands)
	return calendar
}
