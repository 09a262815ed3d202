package model

import (
	"slices"
	"sort"
)

// Ready returns the earliest start that its release and its In links allow j in a mode, which may
// still have to wait for a working period.
func (m *Model) Ready(j int, mode *Mode, starts, finishes []int) int {
	a := &m.Activities[j]
	ready := a.Release
	for i := range a.In {
		l := &a.In[i]
		ready = max(ready, l.Allows(starts[l.Other], finishes[l.Other], mode))
	}
	return ready
}

// Earliest returns, for each activity, a start and a finish that no schedule can beat, from the
// links, releases, pins and worktimes alone. The greatest finish is the critical path.
func (m *Model) Earliest() (starts, finishes []int) {
	t := m.earliest(false)
	return t.starts, t.finishes
}

// EarliestWithRoom is Earliest, with each activity also waiting until the capacities allow it on its own.
// Needs count only in a model WithPools.
func (m *Model) EarliestWithRoom() (starts, finishes []int) {
	t := m.earliest(true)
	return t.starts, t.finishes
}

// Contradiction returns a cycle of activities, in the order of its links, whose lags cannot all
// hold. It returns nil if it finds none.
func (m *Model) Contradiction() []int {
	if !m.Has(BackLinks) {
		return nil
	}
	t := m.earliest(false)
	if t.runaway < 0 {
		return nil
	}
	path := []int{t.runaway}
	seen := map[int]int{t.runaway: 0}
	for j := t.pusher[t.runaway]; j >= 0; j = t.pusher[j] {
		if at, again := seen[j]; again {
			slices.Reverse(path[at:])
			return path[at:]
		}
		seen[j], path = len(path), append(path, j)
	}
	return nil
}

type times struct {
	starts, finishes []int
	pusher           []int // the activity whose link last made each one later, or -1
	runaway          int   // an activity that a cycle pushes later for ever, or -1
}

// mostPushes is the links that earliest may look at, about a tenth of a second's worth. The times
// are true bounds whenever it stops.
const mostPushes = 20_000_000

func (m *Model) earliest(room bool) times {
	t := times{make([]int, m.Len()), make([]int, m.Len()), slices.Repeat([]int{-1}, m.Len()), -1}
	backLinks, links := 0, m.Len()
	for j := range m.Activities {
		backLinks, links = backLinks+len(m.Activities[j].BackIn), links+len(m.Activities[j].In)
	}
	for pass := 0; pass <= mostPushes/(1+links+backLinks); pass++ {
		last := -1
		for _, j := range m.Order {
			if m.push(j, &t, room) {
				last = j
			}
		}
		if last < 0 || !m.Has(BackLinks) {
			break
		}
		// Unless work pauses, a path that takes a back link twice has gone round a cycle and gained.
		if !m.Has(Worktimes) && !room && pass > backLinks || t.finishes[last] > m.Latest {
			t.runaway = last
			break
		}
	}
	return t
}

// push raises j's times to what its links allow in any mode, and reports whether they changed.
func (m *Model) push(j int, t *times, room bool) bool {
	a := &m.Activities[j]
	start, finish, starter, finisher := Never, Never, -1, -1
	for _, i := range a.Usable {
		mode := &a.Modes[i]
		ready, pusher := max(a.Release, a.Pin), -1
		// The breaks of its staff may stretch it from any start to the finish that a link asks for.
		stretches, reach := mode.Staffing != nil && m.Pauses(mode), 0
		for _, links := range [2][]Link{a.In, a.BackIn} {
			for at := range links {
				l := &links[at]
				if stretches && l.ToFinish {
					reach = max(reach, l.After(l.From(t.starts[l.Other], t.finishes[l.Other])))
				} else if allowed := l.Allows(t.starts[l.Other], t.finishes[l.Other], mode); allowed > ready {
					ready, pusher = allowed, l.Other
				}
			}
		}
		if ready = mode.Next(min(ready, Never/2)); room {
			ready = m.firstRoom(mode, ready)
		}
		if ready < start {
			start, starter = ready, pusher
		}
		if end := max(mode.Finish(ready), min(reach, Never/2)); end < finish {
			finish, finisher = end, pusher
		}
	}
	switch {
	case start > t.starts[j]:
		t.pusher[j] = starter
	case finish > t.finishes[j]:
		t.pusher[j] = finisher
	default:
		return false
	}
	t.starts[j], t.finishes[j] = start, finish
	return true
}

// firstRoom returns the first start from the given one at which the capacities hold a mode on its
// own. Where there is none, it returns some start after the last change of capacity.
func (m *Model) firstRoom(mode *Mode, start int) int {
	for moved := true; moved; {
		moved = false
		for _, use := range mode.Uses {
			steps := m.Renewables[use.Resource].Steps
			at := sort.Search(len(steps), func(i int) bool { return steps[i].From > start }) - 1
			for ; at+1 < len(steps) && steps[at].From < mode.Finish(start); at++ {
				if steps[at].Capacity < use.Units && steps[at+1].From > start {
					start, moved = mode.Next(steps[at+1].From), true
				}
			}
		}
	}
	return start
}
