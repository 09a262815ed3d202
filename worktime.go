package mrcpsp

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Worktime says when work goes on: in every period that is in none of its breaks.
//
// A mode pauses in the breaks of its activity's worktime, and in those of each resource that it
// demands. Its duration counts working periods, its first and last periods are working ones, and
// it keeps its resources while paused. A duration of 0 ignores worktimes.
type Worktime struct {
	// ID is how activities, resources and links name the worktime. It must be unique and not empty.
	ID string
	// Breaks may overlap, and must leave some period to work in.
	Breaks []Break
}

// Break is the periods from From up to but not including To.
type Break struct {
	From, To int
	// Every, unless it is 0, repeats the break for ever, each time so many periods later.
	Every int
}

// calendars holds the worktimes of an instance, and the unions of them that modes pause in.
type calendars struct {
	byID       map[string]*worktime.Calendar
	ofResource map[string]int // the index of the worktime of each resource that has one
	inOrder    []*worktime.Calendar
	unions     map[[2]*worktime.Calendar]*worktime.Calendar
	size       int64
}

// calendars returns the index of a worktime that is too intricate, or else -1.
func (inst *Instance) calendars() (c *calendars, intricate int) {
	c = &calendars{
		byID:       map[string]*worktime.Calendar{},
		ofResource: map[string]int{},
		unions:     map[[2]*worktime.Calendar]*worktime.Calendar{},
	}
	index := map[string]int{}
	for i, w := range inst.Worktimes {
		calendar, err := worktime.New(w.Breaks)
		if !c.admit(calendar, err) {
			return nil, i
		}
		c.byID[w.ID], c.inOrder, index[w.ID] = calendar, append(c.inOrder, calendar), i
	}
	for _, r := range inst.Resources {
		if r.Worktime != "" {
			c.ofResource[r.ID] = index[r.Worktime]
		}
	}
	return c, -1
}

// mostStretches keeps all calendars of a project together within a few hundred megabytes.
const mostStretches = 5 * MaxBreaks

func (c *calendars) admit(calendar *worktime.Calendar, err error) bool {
	c.size += int64(calendar.Size())
	return err == nil && c.size <= mostStretches
}

// of returns the calendar of a mode, unless it is too intricate, which it never is in a valid
// instance. Modes that pause in the same worktimes mostly get the same pointer.
func (c *calendars) of(a *Activity, mode *Mode) (calendar *worktime.Calendar, ok bool) {
	if mode.Duration == 0 || len(c.byID) == 0 {
		return nil, true
	}
	var others []int
	for id, units := range mode.Demands {
		if i, has := c.ofResource[id]; has && units > 0 && c.inOrder[i] != c.byID[a.Worktime] {
			others = append(others, i)
		}
	}
	slices.Sort(others)
	calendar = c.byID[a.Worktime]
	for _, i := range slices.Compact(others) {
		pair := [2]*worktime.Calendar{calendar, c.inOrder[i]}
		union, known := c.unions[pair]
		if !known {
			var err error
			if union, err = worktime.Union(pair[0], pair[1]); !c.admit(union, err) {
				return nil, false
			}
			c.unions[pair] = union
		}
		calendar = union
	}
	return calendar, true
}

// ofLag returns the calendar that counts one of a link's lags.
func (c *calendars) ofLag(l Link, lag int) *worktime.Calendar {
	if lag == 0 {
		return nil
	}
	return c.byID[l.Worktime]
}
