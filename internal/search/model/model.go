// Package model holds a validated project in the numbered, flat form that the searches read.
// Activities and modes keep the caller's indices. A Model is read-only once a search has begun.
package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Never is a time later than any in a valid project, with room to add a duration or a tail to it.
const Never = math.MaxInt / 2

// MaxValue is the limit on every time and amount of a valid project.
const MaxValue = min(1_000_000_000_000_000, math.MaxInt/4)

// Activity is a node of the project's network.
type Activity struct {
	ID       string
	Modes    []Mode
	Usable   []int // the modes worth searching, longest first
	Release  int
	Deadline int  // Never if there is none
	Pin      int  // the fixed start, or -1
	Fixed    bool // the caller allows only one of its modes
	Begun    bool
	Staff    string // as the caller has it, if that is fixed or has begun
	// In holds the links that a list must follow, which form no cycle. BackIn holds the other time
	// constraints: maximum lags, and the negative links on cycles.
	In, BackIn []Link
	// Waived holds the links into begun work from ends that are still to come. They bind no plan
	// until Keeping restores them.
	Waived []Link

	// The rest is set by Connect.

	Out, BackOut []Link
	Preds, Succs []int // each once, whatever its links
}

// Step is a renewable resource's capacity from a time until the next step.
type Step struct{ From, Capacity int }

// Renewable is a resource with a limit in each period.
type Renewable struct {
	ID     string
	Source int    // its index among the caller's resources
	Steps  []Step // the first is from 0; the last is the usual capacity, and lasts for ever

	// The rest is what it brings to a mode whose need it fills.

	Calendar    *worktime.Calendar
	Budget      int // counted from 1, or 0 for none
	Price, Rate int
}

func (r Renewable) peak() int {
	return slices.MaxFunc(r.Steps, func(a, b Step) int { return a.Capacity - b.Capacity }).Capacity
}

// Usual returns the capacity outside the calendar.
func (r Renewable) Usual() int { return r.Steps[len(r.Steps)-1].Capacity }

// Budget is a resource with a limit on its total.
type Budget struct {
	ID     string
	Source int // its index among the caller's resources
	Limit  int
}

// Model is a project.
type Model struct {
	Activities []Activity
	Renewables []Renewable
	Budgets    []Budget
	Objective  Objective

	// The rest is set by Connect.

	// Order lists every activity after its predecessors.
	Order []int
	// Peaks holds each renewable resource's highest capacity in any period.
	Peaks []int
	// Horizon is a time by which the activities have ended if they run one after another.
	Horizon int
	// Latest is a time by which some best schedule has ended, if there is any.
	Latest int
	// Features holds what the project has beyond the paper's problem.
	Features Features

	preds, succs     network
	durations, costs []int   // of all modes, close together for speed
	firstMode        []int32 // each activity's place among them
	pace             float64 // the periods that pass for each working one
	anchor, cycle    int     // from the anchor on, all calendars repeat after each cycle
	unions           *worktime.Unions
}

// Repeats returns a time by which the calendars have shown all that they will after a given one.
func (m *Model) Repeats(t int) int { return min(Never/2, max(t, m.anchor)) + min(Never/4, m.cycle) }

// Len returns the number of activities.
func (m *Model) Len() int { return len(m.Activities) }

// Duration returns that of activity j's mode, faster than Mode can.
func (m *Model) Duration(j, mode int) int { return m.durations[int(m.firstMode[j])+mode] }

// Mode returns one mode of activity j.
func (m *Model) Mode(j, mode int) *Mode { return &m.Activities[j].Modes[mode] }

// Clone returns a model whose activities and resources can be changed without changing m. It
// shares their modes, links and steps, which must be replaced and not written to.
func (m *Model) Clone() *Model {
	c := new(*m)
	c.Activities, c.Renewables, c.Budgets = slices.Clone(m.Activities), slices.Clone(m.Renewables), slices.Clone(m.Budgets)
	return c
}

// RemoveModes drops the usable modes that are useless, but never the last.
func (a *Activity) RemoveModes(useless func(mode int) bool) (changed bool) {
	for i := len(a.Usable) - 1; i >= 0 && len(a.Usable) > 1; i-- {
		if useless(a.Usable[i]) {
			a.Usable, changed = slices.Concat(a.Usable[:i], a.Usable[i+1:]), true
		}
	}
	return changed
}

// RemoveOversizedModes drops the modes that need more than the resources ever have.
func (m *Model) RemoveOversizedModes() (changed bool) {
	for j := range m.Activities {
		a := &m.Activities[j]
		changed = a.RemoveModes(func(mode int) bool { return !m.CanRun(&a.Modes[mode]) }) || changed
	}
	return changed
}

// SortModes puts the usable modes in their order.
func (a *Activity) SortModes() {
	slices.SortStableFunc(a.Usable, func(x, y int) int { return cmp.Compare(a.Modes[y].Duration, a.Modes[x].Duration) })
}

// StandIn returns mode if it is still usable. Otherwise it returns the shortest usable one that
// spends no more, as the one that displaced it does, or failing that the longest.
func (a *Activity) StandIn(mode int) int {
	if slices.Contains(a.Usable, mode) {
		return mode
	}
	if mode >= 0 && mode < len(a.Modes) {
		for _, other := range slices.Backward(a.Usable) {
			if Within(a.Modes[other].Spends, a.Modes[mode].Spends) {
				return other
			}
		}
	}
	return a.Usable[0]
}

// Shortest returns the least duration of a usable mode.
func (a *Activity) Shortest() int { return a.Modes[a.Usable[len(a.Usable)-1]].Duration }

// Longest returns the greatest duration of a usable mode.
func (a *Activity) Longest() int { return a.Modes[a.Usable[0]].Duration }

// MeanDuration returns the mean over the usable modes that take time, and at least 1.
func (m *Model) MeanDuration() float64 {
	var sum, count float64
	for j := range m.Activities {
		for _, mode := range m.Activities[j].Usable {
			if d := m.Mode(j, mode).Duration; d > 0 {
				sum += float64(d)
				count++
			}
		}
	}
	return max(1, sum/max(1, count))
}

// TimeUnit returns what a period of PSPLIB, whose mean duration is 5.5, is in this project.
// Searches measure their temperatures in it, so that they behave alike in days and in minutes.
func (m *Model) TimeUnit() float64 {
	const psplibDuration = 5.5
	return m.MeanDuration() / psplibDuration * m.pace
}

// Flexible returns the activities that have a choice of mode.
func (m *Model) Flexible() []int {
	var flexible []int
	for j := range m.Activities {
		if len(m.Activities[j].Usable) > 1 {
			flexible = append(flexible, j)
		}
	}
	return flexible
}
