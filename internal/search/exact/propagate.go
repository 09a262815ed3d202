package exact

// viewInfo lists what must be looked at when a view's lower bound rises.
type viewInfo struct {
	arcs, curves []int32
	watches      []watch
	wakes        []int32 // propagators
	start        bool    // the variable is an activity's start
}

// An arc says that to ≥ from + with + lag.
type arc struct {
	to, from, with view
	lag            int
}

// A propagator is a constraint over many variables. It returns false on a conflict.
type propagator interface{ propagate(s *Search) bool }

func (s *Search) addArc(to, from, with view, lag int) {
	if s.fixed(with) {
		with, lag = zero, lag+s.lower[with]
	}
	index := int32(len(s.arcs))
	s.arcs = append(s.arcs, arc{to, from, with, lag})
	s.views[from].arcs = append(s.views[from].arcs, index)
	if with != zero {
		s.views[with].arcs = append(s.views[with].arcs, index)
	}
	s.require(atLeast(to, s.lower[from]+s.lower[with]+lag))
}

// addLess says that a + gap ≤ b.
func (s *Search) addLess(a view, gap int, b view) {
	s.addArc(b, a, zero, gap)
	s.addArc(a.neg(), b.neg(), zero, gap)
}

// require makes a literal hold for good. The search must be at its root.
func (s *Search) require(l literal) {
	if !s.set(l, cause{}) {
		s.exhausted = true
	}
}

func (s *Search) addPropagator(p propagator, wakers []view) {
	index := int32(len(s.propagators))
	s.propagators, s.queued, s.queue = append(s.propagators, p), append(s.queued, true), append(s.queue, index)
	for _, v := range wakers {
		s.views[v].wakes = append(s.views[v].wakes, index)
	}
}

// pollEvery is the events between looks at the clock.
const pollEvery = 1024

// propagate draws consequences, the cheap ones first, until there are no more or the worker stops.
// It returns false on a conflict.
func (s *Search) propagate() bool {
	for {
		for ; s.head < len(s.trail); s.head++ {
			e := s.trail[s.head]
			if !s.follow(&e) {
				return false
			}
			s.Work++
			if s.head%pollEvery == pollEvery-1 && (!s.w.Tick(pollEvery) || s.Abandoned()) {
				s.head++
				return true
			}
		}
		if len(s.queue) == 0 && !s.relaxed.on || !s.w.Tick(s.m.Len()) {
			return true
		}
		if len(s.queue) == 0 {
			if did, ok := s.relaxed.propagate(s); !did || !ok {
				return ok
			}
			continue
		}
		p := s.queue[0]
		s.queue, s.queued[p] = s.queue[:copy(s.queue, s.queue[1:])], false
		if !s.propagators[p].propagate(s) {
			return false
		}
	}
}

func (s *Search) follow(e *event) bool {
	info := &s.views[e.view]
	if s.lower[e.view] == e.new { // otherwise a later event says more
		for _, index := range info.arcs {
			a := &s.arcs[index]
			if least := s.lower[a.from] + s.lower[a.with] + a.lag; least > s.lower[a.to] &&
				!s.set(atLeast(a.to, least), cause{kind: byArc, index: index}) {
				return false
			}
		}
		for _, index := range info.curves {
			if !s.followCurve(&s.curves[index]) {
				return false
			}
		}
		for _, p := range info.wakes {
			if !s.queued[p] {
				s.queued[p], s.queue = true, append(s.queue, p)
			}
		}
	}
	return s.visitWatches(e)
}
