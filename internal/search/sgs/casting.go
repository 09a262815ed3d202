package sgs

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// casting is an editor's part in the choice of who does what.
type casting struct {
	*staffer
	open  [][]job   // by activity and mode, without a staff
	staff [][][]int // by activity and mode; replaced, and never written to
}

// castFrom gives the editor modes and jobs of its own, which it can replace with staffed ones.
func (e *Editor) castFrom(p *packing) {
	n := e.m.Len()
	e.casting = &casting{newStaffer(e.m, p), slices.Clone(e.jobs), make([][][]int, n)}
	e.m, e.Staff = e.m.Clone(), make([][]int, n)
	for j := range e.m.Activities {
		a := &e.m.Activities[j]
		a.Modes, e.jobs[j], e.casting.staff[j] = slices.Clone(a.Modes), slices.Clone(e.jobs[j]), make([][]int, len(a.Modes))
	}
}

// loadStaff takes away every staff but a plan's. Needs that must have the same resources keep that plan's.
func (e *Editor) loadStaff(p *model.Plan) {
	c := e.casting
	c.reset()
	for j, mode := range p.Modes {
		for i, staff := range c.staff[j] {
			if staff != nil && i != mode {
				e.Assign(j, i, nil)
			}
		}
		if staff := p.StaffOf(j); len(staff) > 0 {
			if !slices.Equal(staff, c.staff[j][mode]) {
				e.Assign(j, mode, staff)
			}
			c.hold(c.m.Mode(j, mode), staff, 1)
		}
	}
	c.refund()
}

// Assign gives a mode of lifted activity j a staff, or none. Allows must have passed it, unless it is an
// earlier staff of that mode.
func (e *Editor) Assign(j, mode int, staff []int) {
	c := e.casting
	c.staff[j][mode], *e.m.Mode(j, mode) = slices.Clone(staff), *c.m.Staffed(c.m.Mode(j, mode), staff)
	if e.jobs[j][mode] = c.open[j][mode]; len(staff) > 0 {
		e.jobs[j][mode] = job{}
		c.p.staffed(&e.jobs[j][mode], &c.open[j][mode], c.m, staff)
	}
}

// Allows reports whether a mode with needs may have a staff, as far as other activities' staff goes.
func (e *Editor) Allows(j, mode int, staff []int) bool {
	m := e.casting.m.Mode(j, mode)
	return len(staff) > 0 && e.casting.allowAll(m, staff) && !slices.ContainsFunc(m.Staffing.Needs,
		func(n model.Need) bool { return n.Same > 0 && e.casting.teams[n.Same].holders == 0 })
}

// Choose assigns a mode of lifted activity j the staff that the decoder would, from a start on and to end
// by a time, and reports whether it did. That staff may still break a link by pausing.
func (e *Editor) Choose(j, mode, from, endBy int, patience float64) bool {
	c := e.casting
	if c == nil || c.open[j][mode].roster == nil {
		return false
	}
	m := c.m.Mode(j, mode)
	first, last := e.window(j, m, endBy)
	c.patience = patience
	if last < 0 || c.choose(e.profile, &c.open[j][mode], max(first, from), last, m.Finish(last)) == model.Never ||
		!e.Allows(j, mode, c.chosen) {
		return false
	}
	e.Assign(j, mode, c.chosen)
	return true
}

// open reports whether a mode of lifted activity j has a staff if it needs one, and the ties can pay for both.
func (e *Editor) open(j, mode int) bool {
	c, m := e.casting, e.m.Mode(j, mode)
	return c == nil || m.Staffing == nil && !slices.ContainsFunc(m.Spends, func(s model.Amount) bool {
		return c.watched[s.Resource] && s.Units > c.left[s.Resource]
	})
}
