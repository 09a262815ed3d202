package mrcpsp

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Verify checks s against every limit of inst. It returns nil, an *InstanceError, or a
// *ScheduleError that lists all the violations. Assignments are matched by ID, in any order.
// What progress broke is no violation: see Warnings.
//
// Verify is deliberately plain and shares no code with the decoder. Every schedule that Solve
// returns has passed it.
func Verify(inst *Instance, s Schedule) error {
	if err := inst.Validate(); err != nil {
		return err
	}
	_, err := verify(inst, s)
	return err
}

// Warnings returns a sentence for each limit that s breaks, but that Verify lets pass because
// progress broke it; see Actual. It returns nil for an invalid instance.
func Warnings(inst *Instance, s Schedule) []string {
	if inst.Validate() != nil {
		return nil
	}
	warnings, _ := verify(inst, s)
	return warnings
}

// verify is Verify and Warnings for an instance known to be valid.
func verify(inst *Instance, s Schedule) (warnings []string, err error) {
	v := verifier{roll: inst.roll(), words: inst.notation(), index: inst.activityIndex()}
	v.calendars = inst.validCalendars()
	progress := inst.withStaffOf(&s)
	if inst.hasProgress() {
		v.left = compile(progress)
	}
	v.checkAssignments(s)
	if len(v.violations) == 0 {
		v.checkTimes(s.Makespan)
		v.checkResources()
		v.checkSame(progress)
	}
	if len(v.violations) > 0 {
		return v.warnings, &ScheduleError{Violations: v.violations}
	}
	return v.warnings, nil
}

type verifier struct {
	roll
	words     Notation
	index     map[string]int
	calendars *worktime.Set
	left      *model.Model // the limits that progress leaves, or nil without progress
	placed    []Assignment // in the instance's order
	modes     []*Mode      // likewise, each with its staff

	violations, warnings []string
}

func (v *verifier) failf(format string, args ...any) { v.notef(false, format, args...) }

func (v *verifier) notef(excused bool, format string, args ...any) {
	if excused {
		v.warnings = append(v.warnings, fmt.Sprintf(format, args...))
	} else {
		v.violations = append(v.violations, fmt.Sprintf(format, args...))
	}
}

// checkAssignments makes sure that each activity is there once, has its staff, and lasts as long as its mode.
func (v *verifier) checkAssignments(s Schedule) {
	v.placed, v.modes = make([]Assignment, len(v.inst.Activities)), make([]*Mode, len(v.inst.Activities))
	for _, got := range s.Activities {
		switch j, known := v.index[got.ID]; {
		case !known:
			v.failf("%s is not an activity of the project", got.ID)
		case v.placed[j].ID != "":
			v.failf("%s is scheduled twice", got.ID)
		default:
			v.placed[j] = got
		}
	}
	for j, got := range v.placed {
		switch a := &v.inst.Activities[j]; {
		case got.ID == "":
			v.failf("%s is not scheduled", a.ID)
		case got.Mode < 0 || got.Mode >= len(a.Modes):
			v.failf("%s has no mode %d", a.ID, int64(got.Mode)+1)
		case got.Start < 0 || got.Start > MaxValue:
			v.failf("%s starts at %d, outside the range from 0 to %d", a.ID, got.Start, MaxValue)
		case v.checkStaff(a, got):
			v.modes[j] = a.modeOf(got)
			v.checkDuration(a, v.modes[j], got)
		}
	}
}

func (v *verifier) checkDuration(a *Activity, mode *Mode, got Assignment) {
	calendar, _ := v.calendars.Mode(a.Worktime, mode.Duration, mode.Demands)
	switch {
	case a.Actual != nil:
		if got.Mode != a.actualMode() {
			v.failf("%s runs in mode %d, but began in mode %d", a.ID, got.Mode+1, a.actualMode()+1)
		} else if finish := a.actualFinish(v.inst.Now, calendar); got.Start != a.Actual.Start || got.Finish != finish {
			v.failf("%s runs %s, but its progress says %s", a.ID, v.span(got.Start, got.Finish), v.span(a.Actual.Start, finish))
		}
	case calendar.Next(got.Start) != got.Start:
		v.failf("%s starts at %s, in a break", a.ID, v.words.Start(got.Start))
	case got.Finish != calendar.Finish(got.Start, mode.Duration):
		v.failf("%s runs %s, but mode %d lasts %s",
			a.ID, v.span(got.Start, got.Finish), got.Mode+1, v.words.Duration(mode.Duration))
	case calendar.Until() < worktime.Forever && got.Finish > calendar.Until():
		v.failf("%s runs %s, but its worktimes leave no working period after %s",
			a.ID, v.span(got.Start, got.Finish), v.words.Finish(calendar.Until()))
	}
}

func (v *verifier) span(from, to int) string {
	return fmt.Sprintf("from %s to %s", v.words.Start(from), v.words.Finish(to))
}

func (v *verifier) checkTimes(makespan int) {
	last := 0
	for j, got := range v.placed {
		last = max(last, got.Finish)
		v.checkDates(j)
		for at := range v.inst.Activities[j].After {
			v.checkLink(j, at)
		}
	}
	if makespan != last {
		v.failf("the makespan is given as %d, but the last activity finishes at %d", makespan, last)
	}
}

func (v *verifier) checkDates(j int) {
	a, got, words := &v.inst.Activities[j], v.placed[j], v.words
	begun := a.Actual != nil
	if got.Start < a.Release {
		v.notef(begun, "%s starts at %s, %s before its release at %s",
			a.ID, words.Start(got.Start), words.Duration(a.Release-got.Start), words.Start(a.Release))
	}
	if got.Start < v.inst.Now && !begun {
		v.failf("%s starts at %s, but has not begun by now, %s", a.ID, words.Start(got.Start), words.Start(v.inst.Now))
	}
	if a.Deadline != nil && got.Finish > *a.Deadline {
		v.notef(v.left != nil && v.left.Activities[j].Deadline == model.Never,
			"%s finishes at %s, %s past its deadline of %s",
			a.ID, words.Finish(got.Finish), words.Duration(got.Finish-*a.Deadline), words.Finish(*a.Deadline))
	}
	if a.FixedStart != nil && got.Start != *a.FixedStart {
		v.notef(begun || v.left != nil && v.left.Activities[j].Pin < 0 && got.Start > *a.FixedStart,
			"%s starts at %s, but is fixed to start at %s", a.ID, words.Start(got.Start), words.Start(*a.FixedStart))
	}
	if a.FixedMode != nil && got.Mode != *a.FixedMode {
		v.notef(begun, "%s runs in mode %d, but is fixed to mode %d", a.ID, got.Mode+1, *a.FixedMode+1)
	}
}

// checkLink checks one of the links into activity j.
func (v *verifier) checkLink(j, at int) {
	link := v.inst.Activities[j].After[at]
	i := v.index[link.ID]
	before, after := v.placed[i], v.placed[j]
	from, to, verb, word := before.Finish, after.Start, "starts", v.words.Start
	if link.Type.fromStart() {
		from = before.Start
	}
	if link.Type.toFinish() {
		to, verb, word = after.Finish, "finishes", v.words.Finish
	}
	begun := v.inst.Activities[j].Actual != nil
	if early := link.Lag - v.calendars.Lag(link.Worktime, link.Lag).Worked(from, to); early > 0 {
		sign := "+"
		if link.Lag < 0 {
			sign = "-"
		}
		v.notef(begun, "%s %s at %s, %s before its %v%s%s link from %s allows", after.ID, verb, word(to),
			v.words.Duration(early), link.Type, sign, v.words.Duration(max(link.Lag, -link.Lag)), before.ID)
	}
	if link.MaxLag == nil {
		return
	}
	if late := v.calendars.Lag(link.Worktime, *link.MaxLag).Worked(from, to) - *link.MaxLag; late > 0 {
		waived := v.left != nil && !slices.ContainsFunc(v.left.Activities[i].BackIn, func(l model.Link) bool {
			return l.Maximum && l.Other == j && int(l.Index) == at
		})
		v.notef(waived, "%s %s at %s, %s later than the maximum lag of %s from %s allows",
			after.ID, verb, word(to), v.words.Duration(late), v.words.Duration(*link.MaxLag), before.ID)
	}
}

// A change is a step in a resource's load or capacity. Movable counts the users that have not begun.
type change struct{ at, load, capacity, movable int }

func (v *verifier) checkResources() {
	index := v.resources
	spent, changes := make([]int, len(index)), make([][]change, len(index))
	for j, got := range v.placed {
		a, movable := &v.inst.Activities[j], 1
		if a.Actual != nil {
			movable = 0
		}
		for id, demand := range v.modes[j].Demands {
			k := index[id]
			spent[k] += demand
			if demand > 0 && v.modes[j].Duration > 0 && v.inst.Resources[k].Capacity != nil {
				changes[k] = append(changes[k], change{got.Start, demand, 0, movable}, change{got.Finish, -demand, 0, -movable})
			}
		}
	}
	for k := range v.inst.Resources {
		r := &v.inst.Resources[k]
		if r.Budget != nil && spent[k] > *r.Budget {
			waived := v.left != nil && slices.ContainsFunc(v.left.Budgets, func(b model.Budget) bool {
				return b.Source == k && spent[k] <= b.Limit
			})
			v.notef(waived, "%s is overspent by %s: %s of a budget of %s", r.ID,
				v.words.Amount(r.ID, spent[k]-*r.Budget), v.words.Amount(r.ID, spent[k]), v.words.Amount(r.ID, *r.Budget))
		}
		if r.Capacity != nil {
			v.checkLoad(r, changes[k])
		}
	}
}

// checkLoad sweeps over the times at which load or capacity changes.
func (v *verifier) checkLoad(r *Resource, changes []change) {
	for _, c := range r.Calendar {
		extra := c.Capacity - *r.Capacity
		changes = append(changes, change{at: c.From, capacity: extra}, change{at: c.To, capacity: -extra})
	}
	slices.SortFunc(changes, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	load, capacity, movable := 0, *r.Capacity, 0
	for i, c := range changes {
		load, capacity, movable = load+c.load, capacity+c.capacity, movable+c.movable
		if i+1 == len(changes) || changes[i+1].at == c.at || load <= capacity {
			continue
		}
		var users string
		if movable == 0 {
			users = ", by " + suggest.List(v.begunUsers(r.ID, c.at))
		}
		v.notef(movable == 0, "%s is overloaded by %s %s: %s needed of a capacity of %s%s",
			r.ID, v.words.Amount(r.ID, load-capacity), v.span(c.at, changes[i+1].at),
			v.words.Amount(r.ID, load), v.words.Amount(r.ID, capacity), users)
	}
}

// mostNamed is the warnings that name a resource's users, since each takes a pass over the project.
const mostNamed = 100

func (v *verifier) begunUsers(resource string, t int) (ids []string) {
	if len(v.warnings) >= mostNamed {
		return []string{"work that has begun"}
	}
	for j, got := range v.placed {
		if got.Start <= t && t < got.Finish && v.modes[j].Demands[resource] > 0 {
			ids = append(ids, got.ID)
		}
	}
	return ids
}
