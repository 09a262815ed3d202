package sgs

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// staffing is a decoder's part in the choice of who does what.
type staffing struct {
	*staffer
	jobs           []job // by activity: its mode with its staff
	activity, mode int   // what the staffer's choice is for
}

// SetPatience sets the periods by which an activity may finish later, for a staff that costs a unit less.
func (d *Decoder) SetPatience(periods float64) {
	if d.staffing != nil {
		d.staffing.patience = periods
	}
}

// given returns the staff that Given has for a mode of activity j, if any.
func (d *Decoder) given(j, mode int) []int {
	if d.Given == nil || d.Given.Modes[j] != mode {
		return nil
	}
	return d.Given.StaffOf(j)
}

// restaffed reports whether Given has another staff for an activity in place.
func (d *Decoder) restaffed(p *placement) bool {
	staff := d.given(p.activity, p.mode)
	return len(staff) > 0 && !slices.Equal(staff, d.Staff[p.activity])
}

// chooseStaff returns the start, from ready on, of the staff that activity j is to have.
func (d *Decoder) chooseStaff(j, mode, ready int) int {
	s, job, a := d.staffing, &d.jobs[j][mode], &d.m.Activities[j]
	s.activity, s.mode = j, mode
	if staff := d.given(j, mode); len(staff) > 0 {
		if start := s.keep(d.profile, job, staff, ready); start == a.Pin || start != model.Never && a.Pin < 0 {
			return start
		}
	}
	if a.Pin >= 0 {
		return s.choose(d.profile, job, ready, ready, model.Never)
	}
	start := s.choose(d.profile, job, ready, model.Never, a.Deadline)
	if start == model.Never && a.Deadline != model.Never {
		start = s.choose(d.profile, job, ready, model.Never, model.Never)
	}
	return start
}

// putStaff is the staff's part of Put. A pinned activity has had its own since Begin.
func (d *Decoder) putStaff(j, mode, start int) (*job, int) {
	job := &d.jobs[j][mode]
	if d.m.Activities[j].Pin >= 0 {
		return d.placedJob(&placement{activity: j, mode: mode}), start
	}
	if job.roster != nil {
		job, start = d.bookStaff(j, mode, start)
	}
	d.account(j, mode, 1)
	if start != model.Never {
		d.staffing.end = max(d.staffing.end, job.calendar.Finish(start, job.duration))
	}
	return job, start
}

// bookStaff gives activity j the staff that has room from a start, or any if that is model.Never. It
// returns the mode with that staff, and its start.
func (d *Decoder) bookStaff(j, mode, start int) (*job, int) {
	s := d.staffing
	if start != model.Never && (s.activity != j || s.mode != mode) {
		start = d.chooseStaff(j, mode, start)
	}
	if start == model.Never {
		s.makeDo(&d.jobs[j][mode])
	}
	d.Staff[j], s.chosen = s.chosen, d.Staff[j]
	s.jobs[j], s.job = s.job, s.jobs[j]
	s.activity = -1
	return &s.jobs[j], start
}

// account records what an activity's mode and staff tie up, or with a sign of -1 takes that back.
func (d *Decoder) account(j, mode, sign int) {
	if d.jobs[j][mode].roster == nil {
		d.Staff[j] = d.Staff[j][:0]
	}
	d.staffing.hold(d.m.Mode(j, mode), d.Staff[j], sign)
}

// placedJob returns the job of an activity in place, with its staff.
func (d *Decoder) placedJob(p *placement) *job {
	if job := &d.jobs[p.activity][p.mode]; job.roster == nil {
		return job
	}
	return &d.staffing.jobs[p.activity]
}
