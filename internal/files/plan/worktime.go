package plan

import (
	"fmt"
	"time"
)

// Worktime says when work is done. A field that is nil is inherited from the project's worktime,
// whose own defaults are Monday to Friday, 08:00-12:00 and 13:00-17:00, and no holidays.
type Worktime struct {
	ID       string
	Workdays []time.Weekday
	Hours    []Shift
	// Week gives each time.Weekday its own hours, in place of Workdays and Hours.
	Week *[7][]Shift
	// Holidays replace the project's, so an empty list that is not nil means that there are none.
	Holidays []Dates
	// Exceptions set the hours of some days, whatever the week and Holidays say. A later one wins.
	// They are inherited along with Holidays.
	Exceptions []Exception
	// Leave is days off on top of all that.
	Leave []Dates
	// Breaks count working days from the start. They are all that an undated plan can say.
	Breaks []Break
	Pos    Pos
}

// Shift is a stretch of work, in minutes from midnight. That of a night shift ends past
// MinutesPerDay, and belongs to the day on which it begins. Shifts may overlap.
type Shift struct{ From, To int }

// StandardDay returns the hours of a working day where a file gives none.
func StandardDay() []Shift { return []Shift{{From: 8 * 60, To: 12 * 60}, {From: 13 * 60, To: 17 * 60}} }

// String returns the shift as 08:00-12:00.
func (s Shift) String() string {
	to := s.To
	if to > MinutesPerDay {
		to -= MinutesPerDay
	}
	return fmt.Sprintf("%02d:%02d-%02d:%02d", s.From/60, s.From%60, to/60, to%60)
}

// Dates is a range of days, with both ends included.
type Dates struct{ First, Last Day }

// String returns one date, or two as in "2027-12-24 to 2027-12-31".
func (d Dates) String() string {
	if d.First == d.Last {
		return d.First.String()
	}
	return d.First.String() + " to " + d.Last.String()
}

// Exception gives some days their own hours. With none they are days off.
type Exception struct {
	Dates
	Hours []Shift
}

// Break is a time off from From up to but not including To. It repeats if Every is not 0.
type Break struct{ From, To, Every int }
