package mrcpsp

import (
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

// calendars returns the worktimes of an instance, and the index of one that is too intricate or else -1.
func (inst *Instance) calendars() (set *worktime.Set, intricate int) {
	set = new(worktime.Set)
	for i, w := range inst.Worktimes {
		if worktime.Add(set, w.ID, w.Breaks) != nil {
			return set, i
		}
	}
	for _, r := range inst.Resources {
		set.Assign(r.ID, r.Worktime)
	}
	return set, -1
}

// validCalendars returns those of a valid instance, with room for the breaks of any staff.
func (inst *Instance) validCalendars() *worktime.Set {
	set, _ := inst.calendars()
	set.Unlimit()
	return set
}
