package mrcpsp

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Actual is what has happened to an activity by Instance.Now.
//
// It is a fact, and does not make a project infeasible: a link, capacity, budget or date that it
// broke is a warning. So is a deadline, fixed start or maximum lag of work still to come, once the
// links and the work under way leave no way to keep it. The solver then plans without that limit.
type Actual struct {
	// Start is when the work began, at the latest at Instance.Now.
	Start int
	// Finish, if set, is when it ended: from Start to Instance.Now.
	Finish *int
	// Remaining, for work under way, is the working periods that it still takes from Instance.Now.
	// Unset, it is what is left of the mode's duration. Such work carries on whatever its links say,
	// and does not hurry a predecessor that has not begun.
	Remaining *int
	// Mode is the index of the mode in use. Unset, it is the FixedMode, or else the first.
	Mode *int
}

func (a *Actual) clone() *Actual {
	if a == nil {
		return nil
	}
	return &Actual{Start: a.Start, Finish: cloneInt(a.Finish), Remaining: cloneInt(a.Remaining), Mode: cloneInt(a.Mode)}
}

// hasProgress reports whether any of the project lies in the past.
func (inst *Instance) hasProgress() bool {
	return inst.Now > 0 || slices.ContainsFunc(inst.Activities, func(a Activity) bool { return a.Actual != nil })
}

// actualMode returns the mode of an activity that has begun.
func (a *Activity) actualMode() int { return valueOr(a.Actual.Mode, valueOr(a.FixedMode, 0)) }

// actualFinish returns when an activity that has begun ended or will end, given its mode's calendar.
func (a *Activity) actualFinish(now int, calendar *worktime.Calendar) int {
	duration := a.Modes[a.actualMode()].Duration
	left := valueOr(a.Actual.Remaining, max(0, duration-calendar.Worked(a.Actual.Start, now)))
	switch {
	case a.Actual.Finish != nil:
		return *a.Actual.Finish
	case duration == 0 && left == 0:
		return a.Actual.Start
	}
	return calendar.Finish(now, left)
}

// Follow returns a copy of the project in which an earlier plan was followed up to Now. What s
// began before then has happened as s says, unless the activity has an Actual of its own, which
// only takes its mode from s if it names none. Solve the copy WithInitialSchedule(s) to update a plan.
func (inst *Instance) Follow(s Schedule) *Instance {
	c, index := inst.Clone(), inst.activityIndex()
	for _, got := range s.Activities {
		j, known := index[got.ID]
		if !known || got.Start < 0 {
			continue
		}
		a := &c.Activities[j]
		if a.Actual == nil && got.Start < c.Now {
			a.Actual = &Actual{Start: got.Start}
			if got.Start <= got.Finish && got.Finish <= c.Now {
				a.Actual.Finish = &got.Finish
			}
		}
		if a.Actual != nil && a.Actual.Mode == nil && a.FixedMode == nil && got.Mode >= 0 && got.Mode < len(a.Modes) {
			a.Actual.Mode = &got.Mode
		}
	}
	return c
}
