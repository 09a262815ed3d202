// Package sgs is the serial schedule generation scheme: it places the activities of a list, one
// after another, each at the earliest time that its links and the renewable resources allow.
package sgs

import (
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// A decode of a large project looks at the clock after this many placements.
const pollEvery = 1024

var decoding = model.Declare(model.Method{
	Name:    "the decoder",
	Handles: model.Calendars | model.Dates | model.Links | model.Needs,
	Ignores: model.Objectives,
})

// Decoder decodes lists of one model for one worker, and charges it for each placement.
// It allocates nothing once it is warm.
type Decoder struct {
	// Starts and Finishes hold the times of the activities placed so far.
	Starts, Finishes []int
	// Staff holds who fills their needs. It is nil if the model has none.
	Staff [][]int
	// Given, unless it is nil, has staff to keep: an activity in that plan's mode waits for its staff there,
	// if it has one that can ever do the work. For all others the decoder chooses.
	Given *model.Plan

	m       *model.Model
	w       *worker.Worker
	profile profile
	periods *periods // the profile again, if it is of this type, to spare the hot loop a dynamic call
	bytes   *bytes   // likewise
	fused   *fused   // nil if the project does not suit it
	jobs    [][]job  // by activity and mode
	placed  []placement
	pins    []placement
	clashes float64 // the lateness of pinned activities that have no room

	releases []int      // the model's, unless Delay or a back link has raised them
	delayed  []int      // the activities whose releases are raised
	back     *backLinks // nil unless the model has back links
	staffing *staffing  // nil unless it has needs
}

// placement records one stage of a decode, and the totals up to it.
type placement struct {
	activity, mode int
	holds          bool // it occupies the profile
	makespan       int
	lateness       float64
}

// New returns a decoder for m.
func New(m *model.Model, w *worker.Worker) *Decoder {
	decoding.Require(m)
	p := newPacking(m)
	return newDecoder(m, w, &p, newProfile(m, &p))
}

func newDecoder(m *model.Model, w *worker.Worker, p *packing, free profile) *Decoder {
	n := m.Len()
	d := &Decoder{Starts: make([]int, n), Finishes: make([]int, n), m: m, w: w, profile: free,
		placed: make([]placement, 1, n+1), releases: make([]int, n)}
	d.periods, _ = free.(*periods)
	d.bytes, _ = free.(*bytes)
	d.jobs = p.jobs(m)
	for j := range m.Activities {
		d.releases[j] = m.Activities[j].Release
		if m.Activities[j].Pin >= 0 {
			d.pins = append(d.pins, placement{activity: j, mode: -1})
		}
	}
	if d.periods != nil || d.bytes != nil {
		d.fused = newFused(m, p, d.jobs)
	}
	if m.Has(model.BackLinks) {
		d.back = newBackLinks(m)
	}
	if m.Has(model.Needs) {
		d.Staff, d.staffing = make([][]int, n), &staffing{staffer: newStaffer(m, p), jobs: make([]job, n), activity: -1}
	}
	return d
}

// Makespan returns the latest finish so far.
func (d *Decoder) Makespan() int { return d.placed[len(d.placed)-1].makespan }

// Lateness returns the periods by which the activities so far miss their deadlines, pins and back links.
// One that has no room at all is placed without its resources, and counts as late by its duration.
// Each budget that a staff can spend adds 1 if it is overspent. The schedule keeps every limit but the
// other budgets exactly when this is 0.
func (d *Decoder) Lateness() float64 {
	lateness := d.placed[len(d.placed)-1].lateness + d.clashes
	if d.staffing != nil {
		lateness += float64(d.staffing.overspent())
	}
	return lateness
}

// Plan returns the schedule in the given modes, without its value. It is good until the next decode.
func (d *Decoder) Plan(modes []int) model.Plan {
	return model.Plan{Modes: modes, Starts: d.Starts, Staff: d.Staff, Makespan: d.Makespan()}
}

// Decode schedules a list, and reports whether it got to the end. It stops when the worker does.
// Given the tails of the modes, it also stops as soon as the makespan must pass the cutoff.
//
// The beginning that a list shares with the one before it stays in place, and costs nothing.
func (d *Decoder) Decode(order, modes, tails []int, cutoff int) bool {
	kept := d.shared(order, modes)
	if tails != nil {
		for _, j := range order[:kept] {
			if d.Starts[j]+tails[j] > cutoff {
				return false
			}
		}
	}
	// Undoing is slower than starting afresh, so a very short beginning is not worth keeping.
	const leastShare = 8
	if kept == 0 || kept < len(d.placed)/leastShare {
		kept = 0
		if !d.Begin(modes, len(order)) {
			return false
		}
	} else {
		if !d.w.Afford(len(order) - kept) {
			return false
		}
		d.rewind(kept)
	}
	return d.Extend(order[kept:], modes, tails, cutoff)
}

// Extend places more activities after those in place, and stops as Decode does. The worker must
// have afforded them.
func (d *Decoder) Extend(activities, modes, tails []int, cutoff int) bool {
	switch {
	case d.fused != nil && d.bytes != nil:
		return d.fused.runBytes(d, activities, modes, tails, cutoff)
	case d.fused != nil:
		return d.fused.run(d, activities, modes, tails, cutoff)
	case d.back != nil:
		return d.unschedule(activities, modes, tails, cutoff)
	}
	for i, j := range activities {
		d.Put(j, modes[j], d.Try(j, modes[j]))
		if tails != nil && d.Starts[j]+tails[j] > cutoff || !d.Pace(i) {
			return false
		}
	}
	return true
}

// Placed returns how many activities are in place.
func (d *Decoder) Placed() int { return len(d.placed) - 1 }

// Pace reports whether a schedule may go on after its placement number i.
func (d *Decoder) Pace(i int) bool { return i%pollEvery < pollEvery-1 || d.w.Tick(pollEvery) }

// shared returns how many activities at the head of the list are already in place.
func (d *Decoder) shared(order, modes []int) int {
	if d.back != nil || len(d.delayed) > 0 {
		return 0
	}
	for _, pin := range d.pins {
		if pin.mode != modes[pin.activity] || d.Given != nil && d.restaffed(&pin) {
			return 0
		}
	}
	for i, p := range d.placed[1:] {
		if p.activity != order[i] || p.mode != modes[p.activity] || d.Given != nil && d.restaffed(&p) {
			return i
		}
	}
	return len(d.placed) - 1
}

func (d *Decoder) rewind(kept int) {
	for i := len(d.placed) - 1; i > kept; i-- {
		p := &d.placed[i]
		if p.holds {
			d.profile.release(d.Starts[p.activity], d.Finishes[p.activity], d.placedJob(p))
		}
		if d.staffing != nil && d.m.Activities[p.activity].Pin < 0 {
			d.account(p.activity, p.mode, -1)
		}
	}
	d.profile.settle()
	d.placed = d.placed[:kept+1]
}

// Begin starts a schedule that the caller builds with Try and Put, if the worker can afford so
// many tries. Pinned activities get their room first, and must then keep the given modes.
func (d *Decoder) Begin(modes []int, tries int) bool {
	if !d.w.Afford(tries) {
		return false
	}
	d.profile.reset()
	d.placed, d.clashes = d.placed[:1], 0
	for _, j := range d.delayed {
		d.releases[j] = d.m.Activities[j].Release
	}
	d.delayed = d.delayed[:0]
	if d.back != nil {
		d.back.begin(d)
	}
	if d.staffing != nil {
		d.staffing.reset()
	}
	// Those that can choose their staff come last, or they might take what another must have.
	for _, staffed := range [2]bool{false, true} {
		for i := range d.pins {
			if pin := &d.pins[i]; staffed == (d.jobs[pin.activity][modes[pin.activity]].roster != nil) {
				d.placePin(pin, modes[pin.activity])
			}
		}
	}
	return true
}

func (d *Decoder) placePin(pin *placement, mode int) {
	j := pin.activity
	job, start := &d.jobs[j][mode], d.m.Activities[j].Pin
	d.w.Placed++
	var room int
	if job.roster != nil {
		job, room = d.bookStaff(j, mode, d.chooseStaff(j, mode, start))
	} else {
		room = firstRoom(d.profile, start, job)
	}
	finish := job.calendar.Finish(start, job.duration)
	if d.staffing != nil {
		d.account(j, mode, 1)
		d.staffing.end = max(d.staffing.end, finish)
	}
	pin.mode, pin.holds = mode, room == start && len(job.demands) > 0
	if room != start {
		d.clashes += float64(max(1, job.duration))
	} else if pin.holds {
		d.profile.take(start, finish, job)
	}
}

// Ready returns the earliest start that its links and release allow activity j, whose
// predecessors are in place.
func (d *Decoder) Ready(j, mode int) int {
	if d.m.Has(model.Lags) {
		return max(d.releases[j], d.m.Ready(j, d.m.Mode(j, mode), d.Starts, d.Finishes))
	}
	return model.Later(d.releases[j], d.m.PlainReady(j, d.Finishes))
}

// Try returns the earliest start of activity j in a mode, or model.Never. It counts as a placement.
func (d *Decoder) Try(j, mode int) int {
	if len(d.pins) > 0 && d.m.Activities[j].Pin >= 0 {
		return d.m.Activities[j].Pin
	}
	d.w.Placed++
	job, ready := &d.jobs[j][mode], d.Ready(j, mode)
	switch {
	case job.roster != nil:
		return d.chooseStaff(j, mode, ready)
	case job.calendar != nil:
		return firstRoom(d.profile, ready, job)
	case len(job.demands) == 0:
		return ready
	case len(job.demands) == 1 && d.periods != nil:
		n := &job.demands[0]
		return scan(d.periods.free[n.word], ready, job.duration, n.units, n.guards)
	}
	return d.profile.fit(ready, job)
}

// Put places activity j at the start that Try returned for the mode.
func (d *Decoder) Put(j, mode, start int) {
	job := &d.jobs[j][mode]
	if d.staffing != nil {
		job, start = d.putStaff(j, mode, start)
	}
	last := &d.placed[len(d.placed)-1]
	holds, lateness := len(job.demands) > 0, last.lateness
	if start == model.Never {
		start, holds = job.calendar.Next(d.Ready(j, mode)), false
		lateness += float64(max(1, job.duration))
	}
	finish := job.calendar.Finish(start, job.duration)
	if d.m.Anchored() {
		a := &d.m.Activities[j]
		lateness += float64(max(0, finish-min(a.Deadline, job.calendar.Until())))
		if a.Pin >= 0 {
			holds = false
			lateness += float64(max(0, d.Ready(j, mode)-start))
		}
	}
	switch {
	case !holds:
	case d.periods != nil:
		d.periods.take(start, finish, job)
	default:
		d.profile.take(start, finish, job)
	}
	d.Starts[j], d.Finishes[j] = start, finish
	d.placed = d.placed[:len(d.placed)+1]
	p := &d.placed[len(d.placed)-1]
	p.activity, p.mode, p.holds, p.makespan, p.lateness = j, mode, holds, max(last.makespan, finish), lateness
}
