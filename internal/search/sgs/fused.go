package sgs

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

var fusing = model.Declare(model.Method{
	Name:    "the fused decoder",
	Handles: model.CapacityChanges | model.Releases,
	Ignores: model.Overtaking | model.Objectives,
	Refuses: model.Worktimes | model.Deadlines | model.Pins | model.Progress | model.Lags | model.BackLinks |
		model.Needs,
})

// fused is Try and Put fused into one loop, for the commonest kind of project: plain links,
// no dates but releases, and resources that fit one word. Mispredicted branches are most of a
// placement's cost, so it does a fixed amount of work wherever that is usually enough.
type fused struct {
	first  []int32 // by activity: the task of its first mode
	tasks  []task
	guards uint64
}

// task is a mode.
type task struct {
	duration int
	units    uint64
	bytes    byteJob
}

// span is the periods that a placement updates without a loop. It covers any duration in PSPLIB.
const span = 10

// covers[d][t] is all ones if a duration of d covers period t.
var covers = func() (c [span + 1][span]uint64) {
	for d := range c {
		for t := range d {
			c[d][t] = ^uint64(0)
		}
	}
	return c
}()

// newFused returns nil if the project is not of its kind.
func newFused(m *model.Model, p *packing, jobs [][]job) *fused {
	if !fusing.Accepts(m) || len(p.guards) > 1 {
		return nil
	}
	e := &fused{guards: p.guards[0]}
	for j := range m.Activities {
		e.first = append(e.first, int32(len(e.tasks)))
		for i, job := range jobs[j] {
			t := task{duration: job.duration, bytes: job.bytes}
			if len(job.demands) > 0 {
				t.units = job.demands[0].units
			}
			for _, use := range m.Mode(j, i).Uses {
				if use.Units > m.Renewables[use.Resource].Usual() && slices.Contains(m.Activities[j].Usable, i) {
					return nil
				}
			}
			e.tasks = append(e.tasks, t)
		}
	}
	return e
}

// run places the activities of a list after those in place, and reports whether it got to the end.
func (e *fused) run(d *Decoder, order, modes, tails []int, cutoff int) (ok bool) {
	free, finishes, releases := d.periods.free[0], d.Finishes, d.releases
	before, makespan := len(d.placed), d.Makespan()
	placed, count := d.placed[before:before+len(order)], 0
	for ok = true; count < len(order); {
		j := order[count]
		t := &e.tasks[int(e.first[j])+modes[j]]
		start := model.Later(d.m.PlainReady(j, finishes), releases[j])
		if t.duration > span || !occupy((*[span]uint64)(free[start:]), &covers[t.duration], t.units, e.guards) {
			start = scan(free, start, t.duration, t.units, e.guards)
			for i := span; i < t.duration; i++ {
				free[start+i] -= t.units
			}
			occupy((*[span]uint64)(free[start:]), &covers[min(span, t.duration)], t.units, e.guards)
		}
		d.Starts[j], finishes[j] = start, start+t.duration
		makespan = model.Later(makespan, start+t.duration)
		p := &placed[count]
		p.activity, p.mode, p.holds, p.makespan = j, modes[j], t.units != 0, makespan
		count++
		if tails != nil && start+tails[j] > cutoff || !d.Pace(count) {
			ok = false
			break
		}
	}
	d.placed, d.periods.touched = d.placed[:before+count], max(d.periods.touched, makespan)
	d.w.Placed += int64(count)
	return ok
}

// runBytes is run on the other profile.
func (e *fused) runBytes(d *Decoder, order, modes, tails []int, cutoff int) (ok bool) {
	free, finishes, releases := d.bytes.free, d.Finishes, d.releases
	before, makespan := len(d.placed), d.Makespan()
	placed, count := d.placed[before:before+len(order)], 0
	for ok = true; count < len(order); {
		j := order[count]
		t := &e.tasks[int(e.first[j])+modes[j]]
		start := placeBytes(free, model.Later(d.m.PlainReady(j, finishes), releases[j]), &t.bytes)
		d.Starts[j], finishes[j] = start, start+t.duration
		makespan = model.Later(makespan, start+t.duration)
		p := &placed[count]
		p.activity, p.mode, p.holds, p.makespan = j, modes[j], t.units != 0, makespan
		count++
		if tails != nil && start+tails[j] > cutoff || !d.Pace(count) {
			ok = false
			break
		}
	}
	d.placed, d.bytes.touched = d.placed[:before+count], max(d.bytes.touched, makespan)
	d.w.Placed += int64(count)
	return ok
}

// occupy takes the units from the covered periods if all of them have room, and reports whether they do.
func occupy(f, c *[span]uint64, units, guards uint64) bool {
	f0, f1, f2, f3, f4 := f[0]-units&c[0], f[1]-units&c[1], f[2]-units&c[2], f[3]-units&c[3], f[4]-units&c[4]
	f5, f6, f7, f8, f9 := f[5]-units&c[5], f[6]-units&c[6], f[7]-units&c[7], f[8]-units&c[8], f[9]-units&c[9]
	if f0&f1&f2&f3&f4&f5&f6&f7&f8&f9&guards != guards {
		return false
	}
	f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], f[8], f[9] = f0, f1, f2, f3, f4, f5, f6, f7, f8, f9
	return true
}
