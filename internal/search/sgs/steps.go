package sgs

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// steps is a profile that stores free capacity only where it changes, so that its cost does not
// depend on the unit of time. Each word has steps of its own, so neither does it depend on
// resources that a job leaves alone.
type steps struct{ tracks, empty []track }

// A track is the free capacity in one word.
type track struct {
	times []int    // ascending, from 0, and closed by model.Never
	free  []uint64 // for each time but the last
	hint  int      // the step in which the last search ended, where a take is likely to follow
}

func newSteps(m *model.Model, p *packing) *steps {
	s := &steps{tracks: make([]track, len(p.guards)), empty: make([]track, len(p.guards))}
	for w := range s.empty {
		s.empty[w].times = []int{0, model.Never}
	}
	for k, r := range m.Renewables {
		t := &s.empty[p.lanes[k].word]
		for _, step := range r.Steps {
			t.times = append(t.times, step.From)
		}
	}
	for w, guards := range p.guards {
		t := &s.empty[w]
		slices.Sort(t.times)
		t.times = slices.Compact(t.times)
		t.free = slices.Repeat([]uint64{guards}, len(t.times)-1)
	}
	for k, r := range m.Renewables {
		t, left := &s.empty[p.lanes[k].word], r.Steps
		for i := range t.free {
			if len(left) > 1 && left[1].From == t.times[i] {
				left = left[1:]
			}
			t.free[i] = p.lanes[k].with(t.free[i], left[0].Capacity)
		}
	}
	s.reset()
	return s
}

func (s *steps) reset() {
	for w := range s.tracks {
		t, empty := &s.tracks[w], &s.empty[w]
		t.times, t.free, t.hint = append(t.times[:0], empty.times...), append(t.free[:0], empty.free...), 0
	}
}

// find returns the step that holds a time.
func (t *track) find(time int) int {
	if at := t.hint; at+1 < len(t.times) && t.times[at] <= time && time < t.times[at+1] {
		return at
	}
	at := 0
	for n := len(t.times); n > 1; n -= n / 2 {
		// The sign of the difference picks the half, since a branch here is mispredicted half the time.
		at += n / 2 &^ int(int64(time-t.times[at+n/2])>>63)
	}
	return at
}

func (s *steps) fit(start int, job *job) int {
	for i, agreed := 0, 0; agreed < len(job.demands) && start < model.Never; agreed++ {
		n := job.demands[i]
		if t := s.tracks[n.word].fit(start, job.duration, n); t != start {
			start, agreed = t, 0
		}
		i++
		if i == len(job.demands) {
			i = 0
		}
	}
	return start
}

func (t *track) fit(start, duration int, n demand) int {
	at := t.find(start)
	for i := at; t.times[i] < start+duration; i++ {
		if n.guards&^(t.free[i]-n.units) != 0 {
			at, start = i+1, t.times[i+1]
			if start == model.Never {
				break
			}
		}
	}
	t.hint = at
	return start
}

func (s *steps) clash(start, finish int, job *job) (from, to int) {
	for _, n := range job.demands {
		t := &s.tracks[n.word]
		t.hint = t.find(start)
		for i := t.hint; t.times[i] < finish; i++ {
			if n.guards&^(t.free[i]-n.units) == 0 {
				continue
			}
			t.hint = i + 1
			for t.hint < len(t.free) && n.guards&^(t.free[t.hint]-n.units) != 0 {
				t.hint++
			}
			return t.times[i], t.times[t.hint]
		}
	}
	return 0, 0
}

func (s *steps) room(start, finish int, n demand) (guards uint64, next int) {
	t := &s.tracks[n.word]
	guards, next = n.guards, model.Never
	for i := t.find(finish - 1); i >= 0 && t.times[i+1] > start && guards != 0; i-- {
		if left := guards & (t.free[i] - n.units); left != guards {
			guards, next = left, t.times[i+1]
		}
	}
	return guards, next
}

func (s *steps) take(start, finish int, job *job) {
	for _, n := range job.demands {
		s.tracks[n.word].add(start, finish, -n.units)
	}
}

func (s *steps) release(start, finish int, job *job) {
	for _, n := range job.demands {
		t := &s.tracks[n.word]
		first, end := t.add(start, finish, n.units)
		t.merge(end)
		t.merge(first)
	}
}

// add changes the free capacity in a range of time, and returns the steps that the range now is.
func (t *track) add(start, finish int, units uint64) (first, end int) {
	first = t.split(t.find(start), start)
	for end = first; t.times[end] < finish; end++ {
		if t.times[end+1] > finish {
			t.split(end, finish)
		}
		t.free[end] += units
	}
	return first, end
}

// split makes a time, which lies in step at, the beginning of a step, and returns that step.
func (t *track) split(at, time int) int {
	if t.times[at] == time {
		return at
	}
	t.times, t.free = append(t.times, 0), append(t.free, 0)
	copy(t.times[at+2:], t.times[at+1:])
	copy(t.free[at+1:], t.free[at:])
	t.times[at+1] = time
	return at + 1
}

// merge removes step at if it changes nothing.
func (t *track) merge(at int) {
	if at > 0 && t.free[at-1] == t.free[at] {
		t.times, t.free = append(t.times[:at], t.times[at+1:]...), append(t.free[:at], t.free[at+1:]...)
	}
}

func (*steps) settle() {}
