package sgs

import (
	"math/bits"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// packing lays the renewable resources side by side in 64-bit words. Each has a lane just wide
// enough for its numbers, under a guard bit. Subtracting a packed demand from packed free capacity
// clears the guard of every lane that is short, so one subtraction tests a whole word.
type packing struct {
	lanes  []lane
	guards []uint64 // for each word
}

type lane struct {
	word         int
	shift, width uint
	largest      int  // the largest demand
	coarse       uint // the shift that turns units into a level of the sieve
}

// demand is what a mode asks of the lanes of one word.
type demand struct {
	word          int
	units, guards uint64
}

func newPacking(m *model.Model) packing {
	p := packing{lanes: make([]lane, len(m.Renewables)), guards: make([]uint64, 1)}
	for j := range m.Activities {
		for _, mode := range m.Activities[j].Modes {
			for _, use := range mode.Uses {
				p.lanes[use.Resource].largest = max(p.lanes[use.Resource].largest, use.Units)
			}
			if s := mode.Staffing; s != nil {
				most := slices.MaxFunc(s.Needs, func(a, b model.Need) int { return a.Units - b.Units }).Units
				for _, c := range s.Candidates {
					p.lanes[c.Resource].largest = max(p.lanes[c.Resource].largest, most+model.Units(mode.Uses, c.Resource))
				}
			}
		}
	}
	var used uint
	for k, peak := range m.Peaks {
		l := &p.lanes[k]
		l.width = uint(bits.Len(uint(max(l.largest, peak))))
		l.coarse = uint(bits.Len(uint(l.largest / levels)))
		if used+l.width+1 > 64 {
			p.guards, used = append(p.guards, 0), 0
		}
		l.word, l.shift = len(p.guards)-1, used
		p.guards[l.word] |= 1 << (used + l.width)
		used += l.width + 1
	}
	return p
}

// appendDemands packs uses, which are in the order of the resources.
func (p *packing) appendDemands(demands []demand, uses []model.Amount) []demand {
	for _, use := range uses {
		l := p.lanes[use.Resource]
		if len(demands) == 0 || demands[len(demands)-1].word != l.word {
			demands = append(demands, demand{word: l.word, guards: p.guards[l.word]})
		}
		demands[len(demands)-1].units |= uint64(use.Units) << l.shift
	}
	return demands
}

func (l *lane) guard() uint64 { return 1 << ((l.shift + l.width) & 63) }

func (l lane) with(word uint64, value int) uint64 {
	return word&^((1<<l.width-1)<<l.shift) | uint64(value)<<l.shift
}

// jobs returns the modes of each activity as jobs.
func (p *packing) jobs(m *model.Model) [][]job {
	count := 0
	for j := range m.Activities {
		count += len(m.Activities[j].Modes)
	}
	all, jobs := make([]job, count), make([][]job, m.Len())
	for j := range m.Activities {
		modes := m.Activities[j].Modes
		jobs[j], all = all[:len(modes)], all[len(modes):]
		for i := range modes {
			job := &jobs[j][i]
			job.duration, job.calendar, job.bytes = modes[i].Duration, modes[i].Calendar, newByteJob(&modes[i])
			job.demands, job.rows = p.appendDemands(job.nearDemands[:0], modes[i].Uses), job.nearRows[:0]
			if modes[i].Staffing != nil {
				job.roster = p.newRoster(m, &modes[i])
			}
			for _, use := range modes[i].Uses {
				job.rows = append(job.rows, int32(use.Resource*levels+p.lanes[use.Resource].level(uint64(use.Units))))
			}
		}
	}
	return jobs
}
