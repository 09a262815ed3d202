package exact

import "slices"

// analysis is the scratch space of learn.
type analysis struct {
	needed  []int   // by event: the bound that the conflict needs of it
	seen    []bool  // by event at the conflict's level: it is still to be resolved
	slot    []int32 // by view: its place in earlier, plus one
	earlier []antecedent
	pending int
	reasons []literal
	levels  []int32
}

// An antecedent is a literal of an earlier level that the conflict rests on.
type antecedent struct {
	literal
	event int32
}

// learn traces the conflict back to one literal of its level, learns a clause that rules that
// literal out, and jumps back to the level at which the clause first applies. It returns false if
// the conflict rests on no decision.
func (s *Search) learn() bool {
	s.conflicts++
	level := int32(0)
	for _, l := range s.conflict {
		if at := s.source(l); at >= 0 {
			level = max(level, s.trail[at].level)
		}
	}
	if level == 0 {
		return false
	}
	culprit := s.resolve(level)
	literals, back, glue := s.conclude(culprit)
	s.order.decay()
	s.backtrack(int(back))
	if len(literals) == 1 {
		return s.set(literals[0], cause{})
	}
	s.learnt++
	return s.set(literals[0], cause{kind: byClause, index: s.attach(clause{literals, glue, s.conflicts})})
}

// resolve replaces literals of the given level by their causes, latest first, until one is left.
func (s *Search) resolve(level int32) literal {
	a := &s.analysis
	if grow := len(s.trail) - len(a.seen); grow > 0 {
		a.seen, a.needed = append(a.seen, make([]bool, grow)...), append(a.needed, make([]int, grow)...)
	}
	a.earlier, a.pending = a.earlier[:0], 0
	s.note(s.conflict, level)
	for at := int32(len(s.trail) - 1); ; at-- {
		if !a.seen[at] {
			continue
		}
		e := &s.trail[at]
		l := atLeast(e.view, a.needed[at])
		a.seen[at] = false
		a.pending--
		if a.pending == 0 {
			return l
		}
		if e.cause.kind == byClause {
			s.clauses[e.cause.index].used = s.conflicts
		}
		a.reasons = s.explain(a.reasons[:0], l, e.cause, at)
		s.note(a.reasons, level)
	}
}

func (s *Search) note(literals []literal, level int32) {
	a := &s.analysis
	s.Work += int64(len(literals))
	for _, l := range literals {
		at := s.source(l)
		switch {
		case at < 0:
		case s.trail[at].level == level && a.seen[at]:
			a.needed[at] = max(a.needed[at], l.min)
		case s.trail[at].level == level:
			a.seen[at], a.needed[at] = true, l.min
			a.pending++
			s.bump(l)
		case a.slot[l.view] == 0:
			a.earlier = append(a.earlier, antecedent{l, at})
			a.slot[l.view] = int32(len(a.earlier))
			s.bump(l)
		case a.earlier[a.slot[l.view]-1].min < l.min:
			a.earlier[a.slot[l.view]-1] = antecedent{l, at}
		}
	}
}

// conclude builds the clause, with a literal of the level to go back to in second place.
func (s *Search) conclude(culprit literal) (literals []literal, back, glue int32) {
	a := &s.analysis
	literals = append(make([]literal, 0, len(a.earlier)+1), culprit.not())
	a.levels = a.levels[:0]
	for _, l := range a.earlier {
		if l.view == culprit.view || s.implied(l, minimiseDepth) {
			continue
		}
		literals = append(literals, l.not())
		level := s.trail[l.event].level
		a.levels = append(a.levels, level)
		if last := len(literals) - 1; level > back {
			back, literals[1], literals[last] = level, literals[last], literals[1]
		}
	}
	for _, l := range a.earlier {
		a.slot[l.view] = 0
	}
	slices.Sort(a.levels)
	return literals, back, int32(len(slices.Compact(a.levels)) + 1)
}

// minimiseDepth is how many causes deep a literal is followed to show that a clause can do without it.
const minimiseDepth = 4

// implied reports whether antecedents from before l imply it.
func (s *Search) implied(l antecedent, depth int) bool {
	a := &s.analysis
	why := s.trail[l.event].cause
	if depth == 0 || why.kind == byDecision || why.kind == bySum || why.kind == byLinear {
		return false
	}
	from := len(a.reasons)
	a.reasons = s.explain(a.reasons, l.literal, why, l.event)
	implied := true
	for i, end := from, len(a.reasons); i < end && implied; i++ {
		reason := a.reasons[i]
		if slot := a.slot[reason.view]; slot > 0 && a.earlier[slot-1].min >= reason.min && a.earlier[slot-1].event < l.event {
			continue
		}
		s.Work++
		at := s.source(reason)
		implied = at < 0 || s.implied(antecedent{reason, at}, depth-1)
	}
	a.reasons = a.reasons[:from]
	return implied
}
