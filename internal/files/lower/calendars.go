package lower

import (
	"fmt"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Calendars returns the worktimes of an instance by their IDs.
func Calendars(inst *mrcpsp.Instance) (map[string]*worktime.Calendar, error) {
	all := map[string]*worktime.Calendar{}
	for _, w := range inst.Worktimes {
		calendar, err := worktime.New(w.Breaks)
		if err != nil {
			return nil, fmt.Errorf("%w: %s: %w", mrcpsp.ErrTooLarge, w.ID, err)
		}
		all[w.ID] = calendar
	}
	return all, nil
}

// calendars counts periods in the worktimes of an instance.
type calendars struct {
	inst   *mrcpsp.Instance
	known  map[string]*worktime.Calendar
	unions map[[2]*worktime.Calendar]*worktime.Calendar
}

// named returns nil, which works always, for a worktime that Validate would refuse.
func (c *calendars) named(id string) *worktime.Calendar {
	if calendar, known := c.known[id]; known {
		return calendar
	}
	var breaks []worktime.Break
	for _, w := range c.inst.Worktimes {
		for _, b := range w.Breaks {
			if w.ID == id && 0 <= b.From && b.From < b.To && b.Every >= 0 {
				breaks = append(breaks, worktime.Break(b))
			}
		}
	}
	calendar, _ := worktime.New(breaks)
	set(&c.known, id, calendar)
	return calendar
}

// ofMode returns the calendar that a mode pauses in.
func (c *calendars) ofMode(a *mrcpsp.Activity, mode int) *worktime.Calendar {
	calendar := c.named(a.Worktime)
	if mode < 0 || mode >= len(a.Modes) {
		return calendar
	}
	for _, r := range c.inst.Resources {
		if r.Worktime != "" && a.Modes[mode].Demands[r.ID] > 0 {
			calendar = c.union(calendar, c.named(r.Worktime))
		}
	}
	return calendar
}

func (c *calendars) union(a, b *worktime.Calendar) *worktime.Calendar {
	pair := [2]*worktime.Calendar{a, b}
	union, known := c.unions[pair]
	if !known {
		union, _ = worktime.Union(a, b)
		set(&c.unions, pair, union)
	}
	return union
}

// Worked returns a function that counts the periods between two in which a mode of an activity works.
func Worked(inst *mrcpsp.Instance) func(a *mrcpsp.Activity, mode, from, to int) int {
	c := calendars{inst: inst}
	return func(a *mrcpsp.Activity, mode, from, to int) int { return c.ofMode(a, mode).Worked(from, to) }
}
