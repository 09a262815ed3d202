package exact

// A view is an integer variable or its negative: views 2v and 2v+1 of variable v. Only lower
// bounds are stored, since an upper bound of one view is a lower bound of the other.
type view int32

func (v view) neg() view { return v ^ 1 }

// zero is a view of the constant 0.
const zero view = 0

// A literal says that a view is at least a value. Nothing is stored for each value, so the cost of
// a search does not depend on the size of the numbers.
type literal struct {
	view view
	min  int
}

func atLeast(v view, value int) literal { return literal{v, value} }
func atMost(v view, value int) literal  { return literal{v.neg(), -value} }
func (l literal) not() literal          { return literal{l.view.neg(), 1 - l.min} }

// A cause says how to find the literals that forced a bound.
type cause struct {
	kind        kind
	index, more int32
}

type kind uint8

const (
	byDecision kind = iota
	byClause        // index is the clause
	byArc           // index is the arc
	bySum           // index is the sum; more is the option ruled out, or -1
	byLinear        // index is the constraint; more is the term that was capped, or -1
	byStored        // index and more delimit Search.stored
)

// An event raised a view's lower bound.
type event struct {
	view     view
	previous int32 // the view's event before this one, or -1
	level    int32
	cause    cause
	old, new int
}

// mark is where a decision level begins.
type mark struct{ trail, stored, sums int }

func (s *Search) newVariable(least, most int) view {
	s.lower = append(s.lower, least, -most)
	s.latest = append(s.latest, -1, -1)
	s.views = append(s.views, viewInfo{}, viewInfo{})
	return view(len(s.lower) - 2)
}

func (s *Search) upper(v view) int     { return -s.lower[v.neg()] }
func (s *Search) fixed(v view) bool    { return s.lower[v] == s.upper(v) }
func (s *Search) holds(l literal) bool { return s.lower[l.view] >= l.min }
func (s *Search) fails(l literal) bool { return s.upper(l.view) < l.min }

// set makes a literal hold. If it cannot, set records the conflict and returns false.
func (s *Search) set(l literal, why cause) bool {
	old := s.lower[l.view]
	if old >= l.min {
		return true
	}
	upper := s.upper(l.view)
	if upper < l.min {
		if why.kind == byArc {
			l.min = upper + 1
		}
		s.conflict = append(s.explain(s.conflict[:0], l, why, int32(len(s.trail))), l.not())
		return false
	}
	if upper == l.min && s.views[l.view].start {
		s.w.Placed++
	}
	s.trail = append(s.trail, event{l.view, s.latest[l.view], int32(len(s.marks)), why, old, l.min})
	s.lower[l.view], s.latest[l.view] = l.min, int32(len(s.trail)-1)
	return true
}

func (s *Search) decide(l literal) {
	s.marks = append(s.marks, mark{len(s.trail), len(s.stored), len(s.sums)})
	if !s.views[l.view].start || s.upper(l.view) != l.min {
		s.w.Placed++ // every decision counts, even one that fixes no start
	}
	s.set(l, cause{})
}

// backtrack undoes every level above the given one.
func (s *Search) backtrack(level int) {
	if level >= len(s.marks) {
		return
	}
	m := s.marks[level]
	for i := len(s.trail) - 1; i >= m.trail; i-- {
		e := &s.trail[i]
		s.lower[e.view], s.latest[e.view] = e.old, e.previous
		s.order.insert(int32(e.view / 2))
	}
	s.trail, s.stored, s.marks = s.trail[:m.trail], s.stored[:m.stored], s.marks[:level]
	s.head, s.sums = m.trail, s.sums[:m.sums]
	for _, p := range s.queue {
		s.queued[p] = false
	}
	s.queue = s.queue[:0]
}

// lowerBefore returns the bound that a view had before an event.
func (s *Search) lowerBefore(v view, at int32) int {
	value := s.lower[v]
	for i := s.latest[v]; i >= at; i = s.trail[i].previous {
		value = s.trail[i].old
	}
	return value
}

// rootLower returns the bound that a view has without any decision.
func (s *Search) rootLower(v view) int {
	if len(s.marks) == 0 {
		return s.lower[v]
	}
	return s.lowerBefore(v, int32(s.marks[0].trail))
}

// source returns the event that made a literal hold, or -1 if it holds without any decision.
func (s *Search) source(l literal) int32 {
	i := s.latest[l.view]
	for i >= 0 && s.trail[i].old >= l.min {
		i = s.trail[i].previous
	}
	if i >= 0 && s.trail[i].level == 0 {
		return -1
	}
	return i
}

// explain appends literals that held before event at, and that imply l through its cause.
func (s *Search) explain(into []literal, l literal, why cause, at int32) []literal {
	switch why.kind {
	case byClause:
		for _, other := range s.clauses[why.index].literals {
			if other.view != l.view {
				into = append(into, other.not())
			}
		}
	case byArc:
		a := &s.arcs[why.index]
		with := 0
		if a.with != zero {
			with = s.lowerBefore(a.with, at)
			into = append(into, atLeast(a.with, with))
		}
		into = append(into, atLeast(a.from, l.min-a.lag-with))
	case bySum:
		into = s.sums[why.index].explain(s, into, l, why.more, at)
	case byLinear:
		into = s.linears[why.index].explain(s, into, l, why.more, at)
	case byStored:
		into = append(into, s.stored[why.index:why.more]...)
	}
	return into
}
