package exact

import (
	"cmp"
	"slices"
)

// A clause says that one of its literals holds. No two are on the same view.
// The first two are watched: the clause needs a look only when one of them fails.
type clause struct {
	literals []literal
	// glue is the number of decision levels in a learnt clause. The fewer, the more use it is
	// likely to be. A clause of the model has 0.
	glue int32
	used int64 // the conflict in which it last took part
}

// A watch fires when its view reaches min. If the blocker holds, the clause is satisfied.
type watch struct {
	min        int
	blockerMin int
	blocker    view
	clause     int32
}

func (s *Search) watch(l, blocker literal, clause int32) {
	trigger := l.not()
	list := &s.views[trigger.view].watches
	*list = append(*list, watch{trigger.min, blocker.min, blocker.view, clause})
}

func (s *Search) attach(c clause) int32 {
	index := int32(len(s.clauses))
	s.clauses = append(s.clauses, c)
	s.watch(c.literals[0], c.literals[1], index)
	s.watch(c.literals[1], c.literals[0], index)
	return index
}

// addClause adds a clause, less what is known already. The search must be at its root.
func (s *Search) addClause(c clause) {
	if slices.ContainsFunc(c.literals, s.holds) {
		return
	}
	switch c.literals = slices.DeleteFunc(c.literals, s.fails); len(c.literals) {
	case 0:
		s.exhausted = true
	case 1:
		s.require(c.literals[0])
	default:
		s.attach(c)
	}
}

func (s *Search) addEither(literals ...literal) { s.addClause(clause{literals: literals}) }

func (s *Search) visitWatches(e *event) bool {
	watches := s.views[e.view].watches
	s.Work += int64(len(watches) / 8)
	ok := true
next:
	for i := 0; i < len(watches) && ok; i++ {
		w := &watches[i]
		if uint(w.min-e.old-1) >= uint(e.new-e.old) || s.lower[w.blocker] >= w.blockerMin {
			continue
		}
		literals := s.clauses[w.clause].literals
		if literals[0].view == e.view.neg() {
			literals[0], literals[1] = literals[1], literals[0]
		}
		first := literals[0]
		if w.blocker, w.blockerMin = first.view, first.min; s.holds(first) {
			continue
		}
		s.Work++
		for k := 2; k < len(literals); k++ {
			if l := literals[k]; !s.fails(l) {
				literals[1], literals[k] = l, literals[1]
				s.watch(l, first, w.clause)
				*w = watches[len(watches)-1]
				watches = watches[:len(watches)-1]
				i--
				continue next
			}
		}
		ok = s.set(first, cause{kind: byClause, index: w.clause})
	}
	s.views[e.view].watches = watches
	return ok
}

// keptGlue marks the learnt clauses that are the last to be forgotten.
const keptGlue = 3

// forget drops the half of the learnt clauses that has been idle longest, and those that are
// satisfied for good. The search must be at its root.
func (s *Search) forget() {
	all := s.clauses
	s.clauses = make([]clause, 0, len(all))
	for v := range s.views {
		s.views[v].watches = s.views[v].watches[:0]
	}
	rank := func(c clause) int32 { return min(c.glue, 1) + min(c.glue/(keptGlue+1), 1) }
	slices.SortStableFunc(all,
		func(a, b clause) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(b.used, a.used)) })
	s.learnt /= 2
	room := s.learnt
	for _, c := range all {
		if c.glue > 0 {
			if room--; room < 0 {
				break
			}
		}
		s.addClause(c)
	}
}
