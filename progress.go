package mrcpsp

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Actual is what has happened to an activity by Instance.Now.
//
// It is a fact, and does not make a project infeasible: a link, capacity, budget or date that it
// broke is a warning. So is a deadline, fixed start or maximum lag of work still to come, once the
// links and the work under way leave no way to keep it. The solver then plans without that limit.
//
// Begun work may have a link from work still to come, as from finish to finish. The solver keeps
// those that a valid initial schedule keeps, or without one, those that a brief search can. Its
// result and its bounds are about the plans that keep them.
type Actual struct {
	// Start is when the work began, at the latest at Instance.Now.
	Start int
	// Finish, if set, is when it ended: from Start to Instance.Now.
	Finish *int
	// Remaining, for work under way, is the working periods that it still takes from Instance.Now.
	// Unset, it is what is left of the mode's duration. Such work carries on whatever its links say.
	Remaining *int
	// Mode is the index of the mode in use. Unset, it is the FixedMode, or else the first.
	Mode *int
	// Staff says who fills that mode's needs, candidates or not. Unset, it is the FixedStaff, or that of an
	// initial schedule. Failing those the solver supposes candidates who were free, and its result and its
	// bounds are about the plans that have them.
	Staff Staff `json:",omitempty"`
}

func (a *Actual) clone() *Actual {
	if a == nil {
		return nil
	}
	return &Actual{a.Start, cloneInt(a.Finish), cloneInt(a.Remaining), cloneInt(a.Mode), a.Staff}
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
// began before then has happened as s says, unless the activity has an Actual of its own. That takes
// its mode and its staff from s if it names none, and its finish if it has only the start of s and has had
// its whole duration. So a plan may be followed step by step.
// Solve the copy WithInitialSchedule(s) to update a plan.
func (inst *Instance) Follow(s Schedule) *Instance {
	c, index := inst.Clone(), inst.activityIndex()
	valid, calendars := inst.Validate() == nil, new(worktime.Set)
	if valid {
		calendars, _ = inst.calendars()
	}
	for _, got := range s.Activities {
		j, known := index[got.ID]
		if !known || got.Start < 0 {
			continue
		}
		a := &c.Activities[j]
		followed := a.Actual == nil && got.Start < c.Now
		if followed {
			a.Actual = &Actual{Start: got.Start}
		}
		if a.Actual == nil {
			continue
		}
		if a.Actual.Mode == nil && a.FixedMode == nil && got.Mode >= 0 && got.Mode < len(a.Modes) {
			a.Actual.Mode = &got.Mode
		}
		if got.Start <= got.Finish && got.Finish <= c.Now && (followed || valid && a.endedAs(got, calendars)) {
			a.Actual.Finish = &got.Finish
		}
	}
	if valid {
		return c.withStaffOf(&s)
	}
	return c
}

// endedAs reports whether an activity's progress agrees with an assignment, and leaves it to say when it ended.
func (a *Activity) endedAs(got Assignment, calendars *worktime.Set) bool {
	mode := a.Modes[a.actualMode()].With(cmp.Or(a.Actual.Staff, got.Staff))
	calendar, _ := calendars.Mode(a.Worktime, mode.Duration, mode.Demands)
	return a.Actual.Finish == nil && a.Actual.Remaining == nil && a.Actual.Start == got.Start &&
		a.actualMode() == got.Mode && calendar.Worked(got.Start, got.Finish) >= mode.Duration
}
