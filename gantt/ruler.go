package gantt

import (
	"slices"
	"time"
)

const (
	// maxTicks keeps the page small, and still leaves a tick in sight at its greatest zoom.
	maxTicks = 2000
	// tickSize is the font size of the labels, and tickGap the clear space after each, in pixels.
	tickSize, tickGap = 11, 14
)

// tick marks the start of a period, with a label of one or two lines.
type tick struct {
	At    float64 `json:"at"`
	Upper string  `json:"upper,omitempty"`
	Lower string  `json:"lower"`
}

// scale is a row of ticks, such as one for each month.
type scale struct {
	Ticks []tick `json:"ticks"`
	// Room is the pixels that a label needs, and Width those of an axis on which the usual step has more.
	Room  float64 `json:"room"`
	Width float64 `json:"width"`
}

// ruler holds scales from the finest to one that has a single tick.
type ruler []scale

func (x axis) ruler() ruler {
	if x.dated(x.end - 1) {
		return x.dateRuler()
	}
	return x.numberRuler()
}

// ticks returns those of the finest scale that suits an axis of the given width, less any whose
// label would run into the one before or off the end. page.js does the same.
func (r ruler) ticks(width float64) []tick {
	s := r[slices.IndexFunc(r, func(s scale) bool { return s.Width <= width })]
	fitting := s.Ticks[:1:1]
	for _, t := range s.Ticks[1:] {
		if min(t.At-fitting[len(fitting)-1].At, 1-t.At)*width >= s.Room {
			fitting = append(fitting, t)
		}
	}
	return fitting
}

func newScale(ticks []tick) scale {
	s := scale{Ticks: ticks}
	var steps []float64
	for i, t := range ticks {
		s.Room = max(s.Room, textWidth(t.Upper, tickSize)+tickGap, textWidth(t.Lower, tickSize)+tickGap)
		if i > 0 {
			steps = append(steps, t.At-ticks[i-1].At)
		}
	}
	if len(steps) > 0 {
		// Holidays make some steps short, so the least would ask for too much.
		slices.Sort(steps)
		s.Width = s.Room / steps[len(steps)/4]
	}
	s.Room -= tickGap / 2 // a step that is a little short keeps its label
	return s
}

// roundSteps yields 1, 2, 5, 10, 20 and so on, without end.
func roundSteps(yield func(float64) bool) {
	for ten := 1.0; ; ten *= 10 {
		if !yield(ten) || !yield(2*ten) || !yield(5*ten) {
			return
		}
	}
}

// numberRuler counts in the project's own unit, which may hold several periods.
func (x axis) numberRuler() (r ruler) {
	length := x.project.Days(0, x.end)
	for step := range roundSteps {
		if length/step > maxTicks {
			continue
		}
		ticks := []tick{{Lower: "0"}}
		for t := step; t < length; t += step {
			ticks = append(ticks, tick{At: t / length, Lower: brief(t, length)})
		}
		r = append(r, newScale(ticks))
		if len(ticks) == 1 {
			break
		}
	}
	return r
}

// brief words a tick's time, on a long axis in millions, billions or trillions.
func brief(t, length float64) string {
	const million, thousand, leastUnits = 1e6, 1000, 10
	text, unit := amount(t), million
	for _, suffix := range []string{"M", "G", "T"} {
		if length >= leastUnits*unit {
			text = decimal(t/unit, 3) + suffix
		}
		unit *= thousand
	}
	return text
}

// dateStep is a way to divide the calendar.
type dateStep struct {
	// next returns the first boundary after a time.
	next         func(time.Time) time.Time
	upper, lower string // layouts
}

func everyHours(n int) dateStep {
	return dateStep{func(t time.Time) time.Time {
		return time.Date(t.Year(), t.Month(), t.Day(), (t.Hour()/n+1)*n, 0, 0, 0, t.Location())
	}, "2 Jan", "15:04"}
}

func everyDay() dateStep { return dateStep{everyHours(24).next, "2 Jan", "Mon"} }

// everyWeeks steps from Monday to Monday.
func everyWeeks(n int) dateStep {
	const week = 7
	return dateStep{func(t time.Time) time.Time {
		sinceMonday := (int(t.Weekday()) + week - 1) % week
		return time.Date(t.Year(), t.Month(), t.Day()-sinceMonday+n*week, 0, 0, 0, 0, t.Location())
	}, "2 Jan", "2006"}
}

func everyMonths(n int) dateStep {
	return dateStep{func(t time.Time) time.Time {
		return time.Date(t.Year(), time.Month((int(t.Month()-1)/n+1)*n+1), 1, 0, 0, 0, 0, t.Location())
	}, "Jan", "2006"}
}

func everyYears(n int) dateStep {
	return dateStep{func(t time.Time) time.Time {
		return time.Date((t.Year()/n+1)*n, time.January, 1, 0, 0, 0, 0, t.Location())
	}, "", "2006"}
}

func (x axis) dateRuler() (r ruler) {
	steps := []dateStep{everyDay(), everyWeeks(1), everyWeeks(2), everyMonths(1), everyMonths(3), everyMonths(6)}
	if x.project.Timed() {
		steps = append([]dateStep{everyHours(1), everyHours(4)}, steps...)
	}
	for years := range roundSteps {
		steps = append(steps, everyYears(int(years)))
		if years > lastYear {
			break
		}
	}
	for _, step := range steps {
		ticks := x.dateTicks(step)
		if len(ticks) <= maxTicks {
			r = append(r, newScale(ticks))
		}
		if len(ticks) == 1 {
			break
		}
	}
	return r
}

// dateTicks marks the first period of the axis and of each step. It gives up beyond maxTicks.
func (x axis) dateTicks(step dateStep) (ticks []tick) {
	for period := x.begin; period < x.end && len(ticks) <= maxTicks; {
		begins := x.begins(period)
		ticks = append(ticks, tick{rounded(x.at(period)), begins.Format(step.upper), begins.Format(step.lower)})
		period = x.period(period+1, step.next(begins))
	}
	return ticks
}
