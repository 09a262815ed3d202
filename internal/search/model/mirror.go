package model

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

var mirroring = Declare(Method{
	Name:    "Mirror",
	Handles: Calendars | Lags | Overtaking | Needs,
	Ignores: Dates | BackLinks | Objectives,
})

// Mirror returns the project with time running backward from end, less the features that it ignores.
// With an end of 0 it has no calendars of either kind. Unless m is Anchored or has back links, each
// schedule of the one, read from its end, is a schedule of the other.
func (m *Model) Mirror(end int) *Model {
	mirroring.Require(m)
	mirror := &Model{Activities: make([]Activity, m.Len()), Renewables: slices.Clone(m.Renewables), Budgets: m.Budgets}
	reflect := convertCalendars(0, end, func(from, to int) worktime.Break {
		return worktime.Break{From: end - to, To: end - from}
	})
	for k, r := range m.Renewables {
		var steps []Step
		next := end
		for _, step := range slices.Backward(r.Steps) {
			if step.From < end {
				steps, next = append(steps, Step{end - next, step.Capacity}), step.From
			}
		}
		if len(r.Steps) == 1 || end == 0 {
			steps = []Step{{0, r.Usual()}}
		} else {
			steps = append(steps, Step{end, m.Peaks[k]})
		}
		mirror.Renewables[k].Steps, mirror.Renewables[k].Calendar = steps, reflect(r.Calendar)
	}
	for j := range m.Activities {
		a := &m.Activities[j]
		in := slices.Clone(a.Out)
		for i := range in {
			l := &in[i]
			l.FromStart, l.ToFinish, l.Calendar = l.ToFinish, l.FromStart, reflect(l.Calendar)
		}
		mirror.Activities[j] = Activity{Modes: m.modesIn(a, reflect), Usable: a.Usable, In: in, Deadline: Never, Pin: -1}
	}
	mirror.Connect()
	mirror.Horizon += end // for releases that a decoder is given
	return mirror
}

var reversing = Declare(Method{
	Name:    "decoding backward",
	Handles: Lags | Overtaking | Costs | CustomObjective | Needs,
	Refuses: Calendars | Dates | BackLinks | DueDates,
})

// Reversible reports whether the mirror's schedules serve as they are. Otherwise they are only sketches.
func (m *Model) Reversible() bool { return reversing.Accepts(m) }

// modesIn returns a's modes with their calendars converted.
func (m *Model) modesIn(a *Activity, convert func(*worktime.Calendar) *worktime.Calendar) []Mode {
	if !m.Has(Worktimes) {
		return a.Modes
	}
	modes := slices.Clone(a.Modes)
	for i := range modes {
		modes[i].Calendar = convert(modes[i].Calendar)
	}
	return modes
}

// mostConverted caps the breaks of a converted calendar. Its plans are only sketches, so one with
// more can do without the rest.
const mostConverted = 20_000

// convertCalendars returns a function that makes a calendar of another's breaks within a range, once for each.
func convertCalendars(
	from, to int,
	move func(from, to int) worktime.Break,
) func(*worktime.Calendar) *worktime.Calendar {
	converted := map[*worktime.Calendar]*worktime.Calendar{nil: nil}
	return func(c *worktime.Calendar) *worktime.Calendar {
		if known, ok := converted[c]; ok {
			return known
		}
		var breaks []worktime.Break
		for from, to := range c.Breaks(from, to) {
			if breaks = append(breaks, move(from, to)); len(breaks) == mostConverted {
				break
			}
		}
		converted[c], _ = worktime.New(breaks) // so few breaks, none repeated, are never too intricate
		return converted[c]
	}
}
