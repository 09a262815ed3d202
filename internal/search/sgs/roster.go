package sgs

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// roster is a mode's needs as a profile sees them. One subtraction tests every candidate in a word, so
// many cost little more than few.
type roster struct {
	*model.Staffing
	mode *model.Mode
	// asks has a question for each word that holds candidates. Needs of equal units share theirs.
	asks []ask
	last []int // by word: its last ask, counted from 1
	// masks holds, for each need and each ask, the guards of the need's candidates.
	masks  [][]uint64
	places int
	byWage []model.Candidate // nil until cheapFirst is asked for it
	// These say that the choice must look at some candidate's calendar, or at the ties.
	pauses, tied bool
}

// ask is the demand on each candidate in one word, for some of the needs.
type ask struct {
	demand
	needs    uint64
	previous int // the word's ask before this one, counted from 1
}

func (p *packing) newRoster(m *model.Model, mode *model.Mode) *roster {
	s := mode.Staffing
	r := &roster{Staffing: s, mode: mode, places: s.Places(), pauses: m.Pauses(mode), tied: s.Tied() || m.Spends(s)}
	r.masks, r.last = make([][]uint64, len(s.Needs)), make([]int, len(p.guards))
	for i, need := range s.Needs {
		var alike uint64
		for other := range s.Needs {
			if s.Needs[other].Units == need.Units {
				alike |= 1 << other
			}
		}
		r.masks[i] = make([]uint64, len(r.asks), len(r.asks)+len(p.guards))
		for _, c := range s.Candidates {
			if c.Needs>>i&1 == 0 {
				continue
			}
			l := &p.lanes[c.Resource]
			at := r.last[l.word] - 1
			for at >= 0 && r.asks[at].needs != alike {
				at = r.asks[at].previous - 1
			}
			if at < 0 {
				at, r.masks[i] = len(r.asks), append(r.masks[i], 0)
				r.asks, r.last[l.word] = append(r.asks, ask{demand{word: l.word}, alike, r.last[l.word]}), at+1
			}
			a := &r.asks[at]
			a.units, a.guards = l.with(a.units, need.Units+model.Units(mode.Uses, c.Resource)), a.guards|l.guard()
			r.masks[i][at] |= l.guard()
		}
	}
	return r
}

// cheapFirst returns the candidates by what a unit of them costs in the mode.
func (r *roster) cheapFirst(m *model.Model) []model.Candidate {
	if r.byWage == nil {
		r.byWage = slices.Clone(r.Candidates)
		slices.SortStableFunc(r.byWage, func(a, b model.Candidate) int {
			return cmp.Compare(m.Wage(r.Staffing, 0, a.Resource), m.Wage(r.Staffing, 0, b.Resource))
		})
	}
	return r.byWage
}

// staffed makes a job that of a mode and its staff. It reuses the job's memory.
func (p *packing) staffed(into, job *job, m *model.Model, staff []int) {
	r := job.roster
	into.duration, into.calendar, into.demands = job.duration, job.calendar, append(into.demands[:0], job.demands...)
	if r.pauses {
		into.calendar = m.CalendarWith(r.mode, staff...)
	}
	if job.duration == 0 {
		return
	}
	for i, team := range r.Teams(staff) {
		for _, k := range team {
			l, at := &p.lanes[k], 0
			for at < len(into.demands) && into.demands[at].word != l.word {
				at++
			}
			if at == len(into.demands) {
				into.demands = append(into.demands, demand{word: l.word, guards: p.guards[l.word]})
			}
			into.demands[at].units += uint64(r.Needs[i].Units) << (l.shift & 63)
		}
	}
}
