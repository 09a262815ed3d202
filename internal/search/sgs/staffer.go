package sgs

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// staffer chooses who fills the needs of a mode. At each start at which more candidates come free, it
// matches them to the places in their order, or where cost counts the cheapest first. Those who would make the
// work pause come last.
type staffer struct {
	ties
	p *packing
	// patience is the periods by which an activity may finish later to save a unit of cost.
	patience float64
	end      int // nothing that was ever placed ends later

	// The choice:
	chosen []int
	job    job

	// Scratch:
	free     []uint64 // by ask
	matching model.Matching
	slow     []slowCandidate
	trial    []int
	trialJob job
	retry    int // a time from which some other staff may have room
}

// slowCandidate is one whose breaks put the finish off.
type slowCandidate struct {
	model.Candidate
	finish int
}

func newStaffer(m *model.Model, p *packing) *staffer {
	return &staffer{ties: newTies(m), p: p, patience: m.Objective.Patience()}
}

// choose finds the staff that is best by its finish and its cost, among those that can start within a range
// and end by a time. It returns their start, or model.Never.
func (s *staffer) choose(free profile, job *job, ready, last, endBy int) (start int) {
	r, best := job.roster, 0.0
	start, last = model.Never, min(last, s.m.Repeats(max(ready, s.end)))
	for t := ready; t <= last; t = s.retry {
		if t = firstRoom(free, t, job); t > last {
			break
		}
		finish := job.calendar.Finish(t, job.duration)
		if finish > endBy || start != model.Never && float64(finish) >= best {
			break
		}
		if !s.look(free, r, t, finish) {
			continue
		}
		// Where cost counts, a cheap candidate may be worth its breaks.
		for _, hurry := range [2]bool{true, false} {
			if end := s.match(free, job, t, finish, hurry); end <= endBy && end < model.Never {
				// While one of a staff pauses, the others are held idle.
				score := float64(end) + float64(end-finish)*float64(r.places-1)
				if s.patience > 0 {
					score += s.patience * float64(s.m.Surcharge(r.mode, s.trial))
				}
				if start == model.Never || score < best {
					start, best = t, score
					s.chosen, s.trial, s.job, s.trialJob = s.trial, s.chosen, s.trialJob, s.job
				}
			}
			if s.patience == 0 || len(s.slow) == 0 {
				break
			}
		}
		if start != model.Never && best <= float64(finish) {
			break
		}
	}
	return start
}

// look finds the candidates that have room in a range, and reports whether there may be enough.
func (s *staffer) look(free profile, r *roster, start, finish int) bool {
	s.free, s.retry = s.free[:0], model.Never
	all := 0
	for i := range r.asks {
		guards, next := r.asks[i].guards, model.Never
		if finish > start {
			guards, next = free.room(start, finish, r.asks[i].demand)
		}
		s.free, s.retry, all = append(s.free, guards), min(s.retry, next), all+bits.OnesCount64(guards)
	}
	if all < r.places {
		return false
	}
	for i, masks := range r.masks {
		count := 0
		for at, mask := range masks {
			count += bits.OnesCount64(mask & s.free[at])
		}
		if count < r.Needs[i].Count {
			return false
		}
	}
	return true
}

// match makes a trial staff of those that look found, and returns when it would finish, or model.Never.
func (s *staffer) match(free profile, job *job, start, finish int, hurry bool) int {
	r, full := job.roster, false
	s.matching.Begin(r.Needs)
	s.slow = s.slow[:0]
	candidates := r.Candidates
	if s.patience > 0 {
		candidates = r.cheapFirst(s.m)
	}
	for i := 0; i < len(candidates) && !full; i++ {
		c := candidates[i]
		if c.Needs = s.open(r, c); !s.matching.Wants(c.Needs) {
			continue
		}
		end := finish
		if r.pauses && s.m.Renewables[c.Resource].Calendar != nil {
			end = s.finishWith(r, c.Resource, start)
		}
		switch {
		case end == model.Never:
		case end > finish && hurry:
			s.slow = append(s.slow, slowCandidate{c, end})
		case end == finish || s.stays(free, r, c, start, end):
			full = s.matching.Offer(c.Resource, c.Needs)
		}
	}
	if !full {
		slices.SortStableFunc(s.slow, func(a, b slowCandidate) int { return cmp.Compare(a.finish, b.finish) })
		for i := 0; i < len(s.slow) && !full; i++ {
			c := s.slow[i]
			full = s.stays(free, r, c.Candidate, start, c.finish) && s.matching.Offer(c.Resource, c.Needs)
		}
	}
	if !full {
		return model.Never
	}
	s.trial = s.matching.Staff(s.trial[:0])
	s.p.staffed(&s.trialJob, job, s.m, s.trial)
	end := s.trialJob.calendar.Finish(start, job.duration)
	if r.pauses && end > s.trialJob.calendar.Until() {
		return model.Never
	}
	if end > finish {
		if _, to := free.clash(start, end, &s.trialJob); to > 0 {
			s.retry = min(s.retry, to, s.trialJob.calendar.Next(finish))
			return model.Never
		}
	}
	return end
}

// open returns the needs that a candidate may fill where look last looked.
func (s *staffer) open(r *roster, c model.Candidate) (needs uint64) {
	l := &s.p.lanes[c.Resource]
	for at := r.last[l.word] - 1; at >= 0; at = r.asks[at].previous - 1 {
		if s.free[at]&l.guard() != 0 {
			needs |= r.asks[at].needs
		}
	}
	if needs &= c.Needs; r.tied && needs != 0 {
		return s.allow(r.mode, c.Resource, needs)
	}
	return needs
}

// finishWith returns when a mode ends in a candidate's breaks too, or model.Never if it cannot start then.
func (s *staffer) finishWith(r *roster, k, start int) int {
	calendar := s.m.CalendarWith(r.mode, k)
	done := calendar.Count(start)
	switch first, end := calendar.Reach(done+1)-1, calendar.Reach(done+r.mode.Duration); {
	case end > calendar.Until():
	case first > start:
		s.retry = min(s.retry, first)
	default:
		return end
	}
	return model.Never
}

// stays reports whether a candidate still has room up to a later finish.
func (s *staffer) stays(free profile, r *roster, c model.Candidate, start, finish int) bool {
	l := &s.p.lanes[c.Resource]
	for _, a := range r.asks {
		if a.word == l.word && a.needs&c.Needs != 0 {
			a.guards = l.guard()
			guards, next := free.room(start, finish, a.demand)
			if guards != 0 {
				return true
			}
			s.retry = min(s.retry, next)
		}
	}
	return false
}

// keep makes a given staff the choice, and returns its first start from ready, or model.Never.
func (s *staffer) keep(free profile, job *job, staff []int, ready int) int {
	if job.roster.tied && !s.allowAll(job.roster.mode, staff) {
		return model.Never
	}
	s.adopt(job, staff)
	start := firstRoom(free, ready, &s.job)
	if start == model.Never || s.job.calendar.Finish(start, job.duration) > s.job.calendar.Until() {
		return model.Never
	}
	return start
}

func (s *staffer) adopt(job *job, staff []int) {
	s.chosen = append(s.chosen[:0], staff...)
	s.p.staffed(&s.job, job, s.m, staff)
}

// makeDo makes some staff the choice for a mode that has room with none, and if it can, one that keeps the ties.
func (s *staffer) makeDo(job *job) {
	r := job.roster
	staff := r.First(func(c model.Candidate) uint64 { return s.allow(r.mode, c.Resource, c.Needs) })
	if staff == nil {
		staff = r.First(func(c model.Candidate) uint64 { return c.Needs })
	}
	s.adopt(job, staff)
}
