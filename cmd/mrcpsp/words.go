package main

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/mrcpsp/mrcpsp/project"
)

// The layouts lead with the weekday, since planners think in weeks.
const (
	dayLayout  = "Mon 2006-01-02"
	timeLayout = dayLayout + " 15:04"
)

// lastYear is where calendars run out, and give the same day for every period.
const lastYear = 9999

// wording puts a project's times as its people would: in dates and working days, or else in numbers.
type wording struct {
	project *project.Project
	dated   bool
}

func wordingOf(p *project.Project) wording { return wording{p, p.Calendar != nil} }

func (w wording) either(dated, undated string) string {
	if w.dated {
		return dated
	}
	return undated
}

func (w wording) momentColumn(title string) column { return column{title, !w.dated} }

// moment words a time, which is the given period of a project without dates.
func (w wording) moment(t time.Time, period int) string {
	switch {
	case !w.dated || t.IsZero() || t.Year() >= lastYear:
		return amount(w.project.Days(0, period))
	case w.project.Timed():
		return t.Format(timeLayout)
	}
	return t.Format(dayLayout)
}

// start words the start of work in a period.
func (w wording) start(period int) string {
	if !w.dated {
		return w.moment(time.Time{}, period)
	}
	return w.moment(w.project.Calendar.Start(period), period)
}

// finish words the end of work whose finish is the period.
func (w wording) finish(period int) string {
	switch {
	case !w.dated:
		return w.moment(time.Time{}, period)
	case w.project.Timed():
		return w.moment(w.project.Calendar.Finish(period), period)
	}
	return w.moment(w.project.Calendar.Date(period-1), period)
}

// length words a number of working days.
func (w wording) length(days float64) string {
	return amount(days) + when(w.dated, " working day"+when(amount(days) != "1", "s"))
}

// amount writes a number with up to two decimals, or with more if it would otherwise pass for 0.
func amount(x float64) string {
	const leastShown = 0.005
	if x != 0 && -leastShown < x && x < leastShown {
		return strconv.FormatFloat(x, 'g', 1, 64)
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', 2, 64), "0"), ".")
}

// money writes a whole amount as it is, and another with two decimals.
func money(x float64) string { return strings.TrimSuffix(strconv.FormatFloat(x, 'f', 2, 64), ".00") }

// count returns "1 mode" or "3 modes".
func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

func activities(n int) string { return count(n, "activity", "activities") }

// gap writes a share from 0 to 1. It never rounds to zero, which would pass for a proof.
func gap(share float64) string {
	const leastShown = 0.1
	if percent := 100 * share; percent == 0 || percent >= leastShown {
		return fmt.Sprintf("%.1f%%", percent)
	}
	return fmt.Sprintf("under %.1f%%", leastShown)
}

// percent rounds a share from 0 to 1, but not to nothing.
func percent(share float64) string {
	if text := fmt.Sprintf("%.0f%%", 100*share); text != "0%" || share == 0 {
		return text
	}
	return "<1%"
}

// when returns text if condition holds, and otherwise an empty cell.
func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}
