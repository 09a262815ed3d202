package field

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/sheet"
)

// FirstSerial is the number that a spreadsheet shows for a day in 1982 that has lost its format.
// As a count of working days it is 82 years or more.
const FirstSerial = 30_000

var (
	// ErrNotDate is the error for text that is no date at all, as against a doubtful one.
	ErrNotDate = errors.New("is not a date: write the year, month and day, as in 2027-03-26")
	// ErrSerial is the error for a number from FirstSerial on, where a date belongs.
	ErrSerial = errors.New(
		"looks like a date shown as a number: format the cell as a date, or write it as in 2027-03-26")

	// timeOfDay matches the end of a date, and captures the time, am or pm, and the zone.
	timeOfDay = regexp.MustCompile(`[t ](\d\d?:\d\d)(?::\d\d(?:\.\d+)?)? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$`)
	dateShape = regexp.MustCompile(`^(?:([a-z]+)\.?,? )??(\d+|[a-z]+)(?:st|nd|rd|th)?([-/., 年]+)` +
		`(\d+|[a-z]+)(?:st|nd|rd|th)?[-/., 月]+(\d+)[.日]?$`)
	// numericDate captures the weekday and the three numbers of a date that starts with its day or month.
	numericDate = regexp.MustCompile(`^(?:([a-z]+)\.?,? )?(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)\b`)
	// fillers evens out "1 de marzo de 2027", "1 March '27" and "5:00 p. m.".
	fillers   = strings.NewReplacer(" de ", " ", " '", " ", "a. m.", "am", "p. m.", "pm", "a.m.", "am", "p.m.", "pm")
	rangeMark = regexp.MustCompile(`(?i)\s*(?:\.\.+|--?|[–—−/~]|\b(?:to|until|through|thru|bis|au)\b)\s*`)
	// shortRange matches 24-31 Dec 2027, and captures the first day, the last, and what they share.
	shortRange = regexp.MustCompile(`^(\d\d?)\s*(?:[-–—]|to)\s*(\d\d?)( [A-Za-z]+\.?,? \d{4})$`)
)

// DateOrder says which comes first in a date such as 03/04/2027.
type DateOrder uint8

// The orders. With UnknownOrder, a date that may be either is an error.
const (
	UnknownOrder DateOrder = iota
	DayFirst
	MonthFirst
)

// OrderOf returns the order that a date shows, as 26/03/2027 does, and 03/04/2027 with its weekday.
func OrderOf(s string) DateOrder {
	if len(s) > LongestTyped {
		return UnknownOrder
	}
	m := numericDate.FindStringSubmatch(Fold(s))
	if m == nil {
		return UnknownOrder
	}
	weekday, named := ParseWeekday(m[1])
	fits := func(month, day string) bool {
		date, err := makeDate(fullYear(m[4]), month, day)
		return err == nil && (!named || date.Weekday() == weekday)
	}
	switch dayFirst, monthFirst := fits(m[3], m[2]), fits(m[2], m[3]); {
	case dayFirst && !monthFirst:
		return DayFirst
	case monthFirst && !dayFirst:
		return MonthFirst
	}
	return UnknownOrder
}

// ParseTime reads a date in any spelling that can mean only one day, with or without a time of day.
// Midnight counts as none, since programs add it to a bare date.
func ParseTime(s string) (plan.Time, error) { return UnknownOrder.ParseTime(s) }

// ParseTime reads a date that may be either in the order o.
func (o DateOrder) ParseTime(s string) (plan.Time, error) {
	if day, err := time.Parse(time.DateOnly, s); err == nil {
		return plan.DateOf(day), nil
	}
	if len(s) > LongestTyped {
		return plan.Time{}, ErrNotDate
	}
	s = fillers.Replace(strings.Join(strings.Fields(Fold(s)), " "))
	minute := 0
	if m := timeOfDay.FindStringSubmatch(s); m != nil {
		var valid bool
		minute, valid = parseClock(m[1] + m[2])
		if !valid {
			return plan.Time{}, errors.New("has no valid time of day: write it as in 2027-03-26T13:00")
		}
		if m[3] != "" && minute != 0 {
			return plan.Time{}, errors.New("is a moment whose day depends on the time zone: leave the zone out")
		}
		s = strings.TrimRight(strings.TrimSuffix(s, m[0]), ", ")
	}
	day, err := o.parseDay(s)
	switch {
	case err != nil:
		return plan.Time{}, err
	case minute%plan.MinutesPerDay == 0:
		return plan.DateOf(day), nil
	}
	return plan.MomentOf(day.Add(time.Duration(minute) * time.Minute)), nil
}

func (o DateOrder) parseDay(s string) (time.Time, error) {
	m := dateShape.FindStringSubmatch(s)
	if m == nil {
		return time.Time{}, ErrNotDate
	}
	if _, ok := ParseWeekday(m[1]); m[1] != "" && !ok {
		return time.Time{}, ErrNotDate
	}
	first, mark, second, third := m[2], m[3], m[4], m[5]
	if len(first) == 4 && first[0] <= '9' {
		return makeDate(first, second, third)
	}
	third = fullYear(third)
	if o == UnknownOrder {
		o = OrderOf(s)
	}
	dayFirst, err := makeDate(third, second, first)
	monthFirst, monthErr := makeDate(third, first, second)
	switch {
	case mark[0] == '.' && first[0] <= '9': // wherever dates have points, the day comes first
		return dayFirst, err
	case err != nil, o == MonthFirst && monthErr == nil:
		return monthFirst, monthErr
	case o == UnknownOrder && monthErr == nil && !monthFirst.Equal(dayFirst):
		return time.Time{}, fmt.Errorf("may be %s or %s: write %s or %s",
			dayFirst.Format("2 January"), monthFirst.Format("January 2"),
			dayFirst.Format(time.DateOnly), monthFirst.Format(time.DateOnly))
	}
	return dayFirst, nil
}

func fullYear(year string) string {
	if len(year) == 2 {
		return "20" + year
	}
	return year
}

func makeDate(year, month, day string) (time.Time, error) {
	if month[0] > '9' {
		number, known := months[month]
		if !known {
			return time.Time{}, ErrNotDate
		}
		month = strconv.Itoa(int(number))
	}
	date, err := time.Parse("2006-1-2", year+"-"+month+"-"+day)
	if err != nil {
		return time.Time{}, ErrNotDate
	}
	return date, nil
}

// ParseDates reads one date, or two with a dash, a slash, two points or "to" between them.
func (o DateOrder) ParseDates(s string) (plan.Dates, error) {
	t, err := o.ParseTime(s)
	if err == nil {
		return plan.Dates{First: t.Day(), Last: t.Day()}, nil
	}
	if len(s) > LongestTyped {
		return plan.Dates{}, err
	}
	s = shortRange.ReplaceAllString(strings.TrimSpace(s), "$1$3 to $2$3")
	for _, mark := range rangeMark.FindAllStringIndex(s, -1) {
		first, firstErr := o.ParseTime(s[:mark[0]])
		last, lastErr := o.ParseTime(s[mark[1]:])
		switch {
		case errors.Is(firstErr, ErrNotDate), errors.Is(lastErr, ErrNotDate):
		case firstErr != nil:
			return plan.Dates{}, fmt.Errorf("has a date that %w", firstErr)
		case lastErr != nil:
			return plan.Dates{}, fmt.Errorf("has a date that %w", lastErr)
		case last.Day() < first.Day():
			return plan.Dates{}, errors.New("ends before it begins")
		default:
			return plan.Dates{First: first.Day(), Last: last.Day()}, nil
		}
	}
	return plan.Dates{}, err
}

// Date reads a field that must hold a date, with or without a time of day.
func (r *Reader) Date(f Field) plan.Time {
	t, err := r.Order.ParseTime(r.Usable(f).Text)
	r.checkDate(f, err)
	return t.At(f.Pos)
}

// Dates reads a field that must hold a date or a range of dates.
func (r *Reader) Dates(f Field) plan.Dates {
	dates, err := r.Order.ParseDates(r.Usable(f).Text)
	r.checkDate(f, err)
	return dates
}

func (r *Reader) checkDate(f Field, err error) {
	if err == nil {
		return
	}
	if n, notNumber := ParseNumber(f.Value, ""); notNumber == nil && n >= FirstSerial {
		err = ErrSerial
	}
	r.Check(f, err)
}

// Time reads a time that is written as a date, or as a count of periods or working days.
func (r *Reader) Time(f Field) plan.Time {
	v := r.Usable(f)
	if _, err := ParseNumber(v, r.Thousands); v.Kind != sheet.Date && !errors.Is(err, ErrNotNumber) {
		return plan.CountOf(r.Amount(f)).At(f.Pos)
	}
	return r.Date(f)
}
