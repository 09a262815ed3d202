package field

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// MaxDays limits a list of days or dates. It is a holiday on every day for 270 years.
const MaxDays = 100_000

var (
	dash       = regexp.MustCompile(`\s*(?:[-–—−]|\b(?:to|bis)\b)\s*`)
	dayDivider = regexp.MustCompile(`(?:[,;/&\s]|\band\b)+`)
	clockShape = regexp.MustCompile(`^(\d\d?)(?:[:.h]?([0-5]\d))?\s*(?:([ap])\.?m\.?|h)?$`)
)

// list returns the text of a short list in lower case, with a bare hyphen in each of its ranges.
func (r *Reader) list(f Field) string {
	s := r.Usable(f).Text
	if len(s) > LongestTyped {
		return ""
	}
	return dash.ReplaceAllString(strings.Trim(strings.ToLower(norm.NFKC.String(s)), " ,;"), "-")
}

// AppendWeekdays reads a list of days and ranges of days, such as "Mon-Thu, Sat", and adds those
// that days lacks.
func (r *Reader) AppendWeekdays(days []time.Weekday, f Field) []time.Weekday {
	for _, item := range dayDivider.Split(r.list(f), -1) {
		from, to, isRange := strings.Cut(item, "-")
		if !isRange {
			to = from
		}
		day, known := ParseWeekday(from)
		last, lastKnown := ParseWeekday(to)
		if !known || !lastKnown {
			r.Check(f, errors.New("is not a day of the week: write Mon, Tue, Wed, Thu, Fri, Sat or Sun"))
		}
		days = append(days, day)
		for day != last {
			day = (day + 1) % 7
			days = append(days, day)
		}
	}
	slices.Sort(days)
	return slices.Compact(days)
}

// WeekdayNames lists days from Monday, by the first three letters of their names.
func WeekdayNames(days []time.Weekday) (names []string) {
	for i := range time.Weekday(7) {
		if day := (time.Monday + i) % 7; slices.Contains(days, day) {
			names = append(names, day.String()[:3])
		}
	}
	return names
}

// Shifts reads working hours, such as "08:00-12:00, 13:00-17:00". A shift that ends no later than
// it begins runs through midnight.
func (r *Reader) Shifts(f Field) (shifts []plan.Shift) {
	for item := range strings.SplitSeq(strings.ReplaceAll(r.list(f), ";", ","), ",") {
		first, last, _ := strings.Cut(strings.TrimSpace(item), "-")
		from, valid := parseClock(first)
		to, lastValid := parseClock(last)
		switch {
		case !valid || !lastValid || from == plan.MinutesPerDay:
			r.Check(f, errors.New("is not a range of hours: write one as in 08:00-12:00"))
		case to == from && to != 0:
			r.Check(f, errors.New("ends when it begins: for the whole day write 00:00-24:00"))
		case to < from && !strings.ContainsAny(item, ":.hm") && from <= 12*60:
			r.Check(f, errors.New("may end in the afternoon or at night: write it as in 09:00-17:00"))
		case to <= from:
			to += plan.MinutesPerDay
		}
		shifts = append(shifts, plan.Shift{From: from, To: to})
	}
	return shifts
}

// parseClock reads a time of day in lower case, such as 13:30 or 1:30 pm, as minutes from midnight.
func parseClock(s string) (minute int, valid bool) {
	m := clockShape.FindStringSubmatch(s)
	if m == nil {
		return 0, false
	}
	hour := atoi(m[1])
	if m[3] != "" && hour <= 12 {
		hour %= 12
		if m[3] == "p" {
			hour += 12
		}
	}
	minute = 60*hour + atoi(m[2])
	return minute, minute <= plan.MinutesPerDay
}

// atoi reads digits that a pattern has matched, or none as 0.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}
