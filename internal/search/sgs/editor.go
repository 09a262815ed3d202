package sgs

import "github.com/mrcpsp/mrcpsp/internal/search/model"

var editing = model.Declare(model.Method{
	Name:    "the editor and the left shift",
	Handles: model.Calendars | model.Dates | model.Links | model.Needs,
	Ignores: model.Objectives,
})

// Editor changes a valid plan one activity at a time, and keeps every limit but the budgets that no staff spends.
// A mode with needs has room only with the staff that Load, Assign or Choose last gave it.
type Editor struct {
	// Modes, Starts and Finishes are the plan, to be read only.
	Modes, Starts, Finishes []int
	Staff                   [][]int

	m       *model.Model // in which those modes demand their staff
	profile profile
	jobs    [][]job
	casting *casting // nil unless the model has needs
}

// NewEditor returns an editor for the plans of m that end by the given time. Load it before any other use.
func NewEditor(m *model.Model, end int) *Editor {
	editing.Require(m)
	p := newPacking(m)
	short := *m
	short.Horizon = end
	e := &Editor{m: m, jobs: p.jobs(m), Finishes: make([]int, m.Len())}
	if suitsPeriods(&short, &p) {
		e.profile = newPeriods(&short, &p)
	} else {
		e.profile = newSteps(m, &p)
	}
	if m.Has(model.Needs) {
		e.castFrom(&p)
	}
	return e
}

// Mode returns a mode of activity j, with its staff.
func (e *Editor) Mode(j, mode int) *model.Mode { return e.m.Mode(j, mode) }

// StaffOf returns activity j's.
func (e *Editor) StaffOf(j int) []int {
	if e.Staff == nil {
		return nil
	}
	return e.Staff[j]
}

// Plan returns a copy of the editor's plan, without its makespan and value.
func (e *Editor) Plan() *model.Plan {
	p := new(model.Plan)
	p.Set(&model.Plan{Modes: e.Modes, Starts: e.Starts, Staff: e.Staff})
	return p
}

// Load makes a copy of a valid plan the editor's. The order is that of its starts, for speed.
func (e *Editor) Load(p *model.Plan, order []int) {
	e.profile.reset()
	e.Modes, e.Starts = append(e.Modes[:0], p.Modes...), append(e.Starts[:0], p.Starts...)
	if e.casting != nil {
		e.loadStaff(p)
	}
	for _, j := range order {
		e.Put(j, p.Modes[j], p.Starts[j])
	}
}

// Lift frees activity j's resources. A Put of j must follow before the next Lift.
func (e *Editor) Lift(j int) {
	if job := &e.jobs[j][e.Modes[j]]; len(job.demands) > 0 {
		e.profile.release(e.Starts[j], e.Finishes[j], job)
	}
	if c := e.casting; c != nil {
		c.hold(c.m.Mode(j, e.Modes[j]), e.Staff[j], -1)
	}
}

// Put places a lifted activity where it was, or where First or Last found room.
func (e *Editor) Put(j, mode, start int) {
	e.Modes[j], e.Starts[j], e.Finishes[j] = mode, start, e.m.Mode(j, mode).Finish(start)
	if job := &e.jobs[j][mode]; len(job.demands) > 0 {
		e.profile.take(start, e.Finishes[j], job)
	}
	if c := e.casting; c != nil {
		e.Staff[j], c.end = c.staff[j][mode], max(c.end, e.Finishes[j])
		c.hold(c.m.Mode(j, mode), e.Staff[j], 1)
	}
}

// First returns the earliest start from a given one at which lifted activity j can run in a mode
// and end by a given time, with all others where they are. It returns -1 if there is none.
func (e *Editor) First(j, mode, from, endBy int) int {
	first, last := e.Window(j, mode, endBy)
	return e.FirstRoom(j, mode, max(first, from), last)
}

// FirstRoom returns the earliest start in a range at which the resources hold lifted activity j, or -1.
func (e *Editor) FirstRoom(j, mode, first, last int) int {
	if !e.open(j, mode) {
		return -1
	}
	for start, m := first, e.m.Mode(j, mode); start <= last; {
		if start = m.Next(start); start > last {
			break
		}
		_, to := e.profile.clash(start, m.Finish(start), &e.jobs[j][mode])
		if to == 0 {
			return e.checked(j, m, start)
		}
		start = to
	}
	return -1
}

// Last is like First, but returns the latest start up to the given one.
func (e *Editor) Last(j, mode, upTo, endBy int) int {
	first, last := e.Window(j, mode, endBy)
	return e.LastRoom(j, mode, first, min(last, upTo))
}

// LastRoom is like FirstRoom, but returns the latest start.
func (e *Editor) LastRoom(j, mode, first, last int) int {
	if !e.open(j, mode) {
		return -1
	}
	m := e.m.Mode(j, mode)
	for start := m.Previous(last); start >= first; {
		from, to := e.profile.clash(start, m.Finish(start), &e.jobs[j][mode])
		if to == 0 {
			return e.checked(j, m, start)
		}
		start = m.StartToEndBy(from)
	}
	return -1
}

// Window returns the starts that dates and the links with other activities allow.
func (e *Editor) Window(j, mode, endBy int) (first, last int) {
	return e.window(j, e.m.Mode(j, mode), endBy)
}

func (e *Editor) window(j int, m *model.Mode, endBy int) (first, last int) {
	a := &e.m.Activities[j]
	first, last = max(a.Release, a.Pin), m.StartToEndBy(min(endBy, a.Deadline, m.Calendar.Until()))
	if a.Pin >= 0 {
		last = min(last, a.Pin)
	}
	for _, links := range [2][]model.Link{a.In, a.BackIn} {
		for i := range links {
			if l := &links[i]; l.Other != j {
				first = max(first, l.Allows(e.Starts[l.Other], e.Finishes[l.Other], m))
			}
		}
	}
	for _, links := range [2][]model.Link{a.Out, a.BackOut} {
		for i := range links {
			if l := &links[i]; l.Other != j {
				last = min(last, l.Permits(e.Starts[l.Other], e.Finishes[l.Other], m))
			}
		}
	}
	return first, last
}

// checked returns the start, or -1 if it breaks a link from j to itself.
func (e *Editor) checked(j int, mode *model.Mode, start int) int {
	for _, l := range e.m.Activities[j].BackIn {
		if l.Other == j && l.Allows(start, mode.Finish(start), mode) > start {
			return -1
		}
	}
	return start
}
