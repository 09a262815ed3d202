package model

// Plan is a schedule of a Model. It may break limits, if its maker says so.
type Plan struct {
	Modes, Starts []int
	// Staff holds each activity's, as Staffing describes it. It may be nil if the model has no needs.
	Staff    [][]int
	Makespan int
	Value    float64 // of the objective
}

// Set makes p a copy of other, reusing p's memory.
func (p *Plan) Set(other *Plan) {
	p.Modes, p.Starts = append(p.Modes[:0], other.Modes...), append(p.Starts[:0], other.Starts...)
	p.Makespan, p.Value = other.Makespan, other.Value
	if other.Staff != nil || p.Staff != nil {
		p.Staff = CopyStaff(p.Staff, other.Staff)
	}
}

// CopyStaff returns a copy of a plan's staff, in the memory of another.
func CopyStaff(into, staff [][]int) [][]int {
	if staff == nil {
		return nil
	}
	if len(into) != len(staff) {
		into = make([][]int, len(staff))
	}
	for j := range staff {
		into[j] = append(into[j][:0], staff[j]...)
	}
	return into
}

// StaffOf returns activity j's.
func (p *Plan) StaffOf(j int) []int {
	if p.Staff == nil {
		return nil
	}
	return p.Staff[j]
}

// Booking is an activity's place in a plan.
type Booking struct {
	Activity, Mode, Start int
	Staff                 []int
}

// Booking returns that of activity j.
func (p *Plan) Booking(j int) Booking { return Booking{j, p.Modes[j], p.Starts[j], p.StaffOf(j)} }

// Finish returns when a booking ends.
func (m *Model) Finish(b Booking) int {
	mode := m.Mode(b.Activity, b.Mode)
	return m.CalendarWith(mode, b.Staff...).Finish(b.Start, mode.Duration)
}

// FinishIn returns when activity j ends in a plan.
func (m *Model) FinishIn(p *Plan, j int) int {
	mode := m.Mode(j, p.Modes[j])
	if p.Staff == nil {
		return mode.Finish(p.Starts[j])
	}
	return m.Finish(p.Booking(j))
}

// Finishes returns those of a plan.
func (m *Model) Finishes(p *Plan) []int {
	finishes := make([]int, m.Len())
	for j := range finishes {
		finishes[j] = m.FinishIn(p, j)
	}
	return finishes
}
