package sgs

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// periods is a profile that stores free capacity for every period. It is the fastest while
// durations are small numbers.
type periods struct {
	free, empty [][]uint64 // for each word, for each period
	touched     int        // no period from here on differs from empty
}

// storedPeriods returns where every profile that stores each period runs out of room. A back link
// can delay work that far, and the result must not depend on which profile the processor allows.
func storedPeriods(m *model.Model) int { return m.Horizon + span }

func newPeriods(m *model.Model, p *packing) *periods {
	d, usual := &periods{}, slices.Clone(p.guards)
	for k, l := range p.lanes {
		usual[l.word] = l.with(usual[l.word], m.Renewables[k].Usual())
	}
	for _, word := range usual {
		d.empty = append(d.empty, slices.Repeat([]uint64{word}, storedPeriods(m)))
	}
	for k, r := range m.Renewables {
		l, step := p.lanes[k], 0
		for t, word := range d.empty[l.word] {
			if step+1 < len(r.Steps) && r.Steps[step+1].From == t {
				step++
			}
			if step+1 == len(r.Steps) {
				break
			}
			d.empty[l.word][t] = l.with(word, r.Steps[step].Capacity)
		}
	}
	for _, row := range d.empty {
		d.free = append(d.free, slices.Clone(row))
	}
	return d
}

func (d *periods) reset() {
	for w, row := range d.free {
		copy(row[:d.touched], d.empty[w])
	}
	d.touched = 0
}

// scan returns the first time from start at which one word has room for a whole duration.
// The loop has one unpredictable branch, its exit: the test of a period compiles to a move.
func scan(free []uint64, start, duration int, units, guards uint64) int {
	finish := start + duration
	for t := start; uint(t) < uint(len(free)); {
		short := guards &^ (free[t] - units)
		t++
		later := t + duration
		if short != 0 {
			finish = later
		}
		if t == finish {
			return finish - duration
		}
	}
	return model.Never
}

func (d *periods) fit(start int, job *job) int {
	for i, agreed := 0, 0; agreed < len(job.demands); agreed++ {
		n := job.demands[i]
		if t := scan(d.free[n.word], start, job.duration, n.units, n.guards); t != start {
			start, agreed = t, 0
		}
		if i++; i == len(job.demands) {
			i = 0
		}
	}
	return start
}

func (d *periods) clash(start, finish int, job *job) (from, to int) {
	for _, n := range job.demands {
		free := d.free[n.word]
		if finish > len(free) {
			return len(free), model.Never
		}
		for t := start; t < finish; t++ {
			if n.guards&^(free[t]-n.units) != 0 {
				to = t + 1
				for to < len(free) && n.guards&^(free[to]-n.units) != 0 {
					to++
				}
				return t, to
			}
		}
	}
	return 0, 0
}

func (d *periods) room(start, finish int, n demand) (guards uint64, next int) {
	free := d.free[n.word]
	if finish > len(free) {
		return 0, model.Never
	}
	guards, next = n.guards, model.Never
	for t := finish; t > start && guards != 0; t-- {
		left := guards & (free[t-1] - n.units)
		if left != guards {
			next = t
		}
		guards = left
	}
	return guards, next
}

func (d *periods) take(start, finish int, job *job) {
	for _, n := range job.demands {
		window := d.free[n.word][start:finish]
		for t := range window {
			window[t] -= n.units
		}
	}
	d.touched = max(d.touched, finish)
}

func (d *periods) release(start, finish int, job *job) {
	for _, n := range job.demands {
		window := d.free[n.word][start:finish]
		for t := range window {
			window[t] += n.units
		}
	}
}

func (*periods) settle() {}
