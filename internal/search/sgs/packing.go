package sgs

import (
	"math/bits"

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

// need is a mode's demand on the lanes of one word.
type need struct {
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

// appendNeeds packs uses, which are in the order of the resources.
func (p *packing) appendNeeds(needs []need, uses []model.Amount) []need {
	for _, use := range uses {
		l := p.lanes[use.Resource]
		if len(needs) == 0 || needs[len(needs)-1].word != l.word {
			needs = append(needs, need{word: l.word, guards: p.guards[l.word]})
		}
		needs[len(needs)-1].units |= uint64(use.Units) << l.shift
	}
	return needs
}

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
			job.needs, job.rows = p.appendNeeds(job.nearNeeds[:0], modes[i].Uses), job.nearRows[:0]
			for _, use := range modes[i].Uses {
				job.rows = append(job.rows, int32(use.Resource*levels+p.lanes[use.Resource].level(uint64(use.Units))))
			}
		}
	}
	return jobs
}
