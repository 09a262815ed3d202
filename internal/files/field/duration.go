package field

import (
	"errors"
	"regexp"
	"strings"

	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/sheet"
)

// ErrNotDuration is the error for text that is no duration at all.
var ErrNotDuration = errors.New(`is not a number of days, or a duration such as 4h, 90 min, 2 wks or 3ed`)

var (
	// withUnit captures a number and the words after it.
	withUnit = regexp.MustCompile(`^(.*?\d\.?)\s*([a-z%][a-z%. ]*)$`)
	// iso matches durations such as P3D and PT7H30M0S, and captures the days, hours and minutes.
	iso = regexp.MustCompile(`^p(?:(-?\d{1,6})d|t(\d{1,6})h(?:(\d\d?)m)?(?:0s)?)$`)
	// hoursAndMinutes matches 1h30, 1:30 and 1 hr 30 min.
	hoursAndMinutes = regexp.MustCompile(`^(\d{1,6})\s*(?:h|hrs?|hours?|:)\s*([0-5]?\d)\s*(?:m|mins?|minutes?|:00)?$`)
)

// ParseDuration reads a number of days, or a number with a unit. An e before the unit means elapsed
// time. The question mark or tilde of an estimate is ignored.
func ParseDuration(v sheet.Value, thousands string) (plan.Duration, error) {
	days, err := ParseNumber(v, thousands)
	if !errors.Is(err, ErrNotNumber) {
		return plan.Duration{Value: days}, err
	}
	if len(v.Text) > LongestTyped || strings.ContainsAny(v.Text, "²³¹") {
		return plan.Duration{}, ErrNotDuration
	}
	s := strings.Trim(Fold(strings.Join(strings.Fields(v.Text), " ")), "?~ ")
	if m := iso.FindStringSubmatch(s); m != nil && m[1] != "" {
		return plan.Duration{Value: float64(atoi(m[1]))}, nil
	} else if m != nil {
		s = m[2] + "h" + m[3]
	}
	if m := hoursAndMinutes.FindStringSubmatch(s); m != nil {
		return plan.Duration{Value: float64(60*atoi(m[1]) + atoi(m[2])), Unit: plan.Minutes}, nil
	}
	var d plan.Duration
	if m := withUnit.FindStringSubmatch(s); m != nil {
		unit, known := ParseUnit(m[2])
		if !known {
			return d, ErrNotDuration
		}
		s, d = m[1], unit
	}
	d.Value, err = ParseNumber(Words(s), thousands)
	if errors.Is(err, ErrNotNumber) {
		err = ErrNotDuration
	}
	return d, err
}

// Lag reads a duration that may be negative, or a percentage.
func (r *Reader) Lag(f Field) plan.Duration {
	d, err := ParseDuration(r.Usable(f), r.Thousands)
	r.Check(f, err)
	return d
}

// Duration reads the length of some work.
func (r *Reader) Duration(f Field) plan.Duration {
	d := r.Lag(f)
	if d.Value < 0 {
		r.Check(f, errNegative)
	}
	if d.Unit == plan.Percent {
		r.Check(f, ErrNotDuration)
	}
	return d
}
