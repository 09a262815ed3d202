package worktime

import (
	"cmp"
	"maps"
	"slices"
)

// mostStretches keeps all calendars of a project together within a few hundred megabytes.
const mostStretches = 5 * MostBreaks

// Set holds a project's worktimes, and works out which of them count for a mode or a lag. An ID that it
// does not have, such as the empty one, works always. The zero Set is empty. It is not safe for
// concurrent use.
type Set struct {
	byID       map[string]*Calendar
	ofResource map[string]string
	unions     map[[2]*Calendar]*Calendar
	stretches  int64
	unlimited  bool
}

// Unlimit lets the calendars together take any room. A valid project's do so only with its staff, which
// must not make a valid schedule fail.
func (s *Set) Unlimit() { s.unlimited = true }

// Add gives a set the worktime of some breaks. Its error is ErrTooIntricate.
func Add[B ~struct{ From, To, Every int }](s *Set, id string, breaks []B) error {
	calendar, err := s.admit(New(breaks))
	put(&s.byID, id, calendar)
	return err
}

func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

func (s *Set) admit(calendar *Calendar, err error) (*Calendar, error) {
	if s.stretches += int64(calendar.Size()); err != nil || s.stretches > mostStretches && !s.unlimited {
		return nil, ErrTooIntricate
	}
	return calendar, nil
}

// Assign says which worktime a resource has, if any.
func (s *Set) Assign(resource, id string) {
	if id != "" {
		put(&s.ofResource, resource, id)
	}
}

// Has reports whether a worktime has been added.
func (s *Set) Has(id string) bool {
	_, has := s.byID[id]
	return has
}

// All lists the IDs of the worktimes, sorted.
func (s *Set) All() []string { return slices.Sorted(maps.Keys(s.byID)) }

// Named returns the calendar of a worktime.
func (s *Set) Named(id string) *Calendar { return s.byID[id] }

// Lag returns the calendar that counts a lag of a link with the given worktime.
func (s *Set) Lag(id string, lag int) *Calendar {
	if lag == 0 {
		return nil
	}
	return s.byID[id]
}

// IDs lists the worktimes that a mode pauses in, sorted and each once: that of its activity, and that of
// each resource that it demands.
func (s *Set) IDs(activity string, demands map[string]int) (ids []string) {
	if activity != "" {
		ids = append(ids, activity)
	}
	for resource, units := range demands {
		if id, has := s.ofResource[resource]; has && units > 0 {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Mode returns the calendar of a mode, given its activity's worktime. One without duration has none.
// Modes that pause in the same worktimes get the same pointer. The error is ErrTooIntricate.
func (s *Set) Mode(activity string, duration int, demands map[string]int) (calendar *Calendar, err error) {
	switch {
	case duration == 0:
		return nil, nil
	case len(s.ofResource) == 0:
		return s.byID[activity], nil
	}
	for _, id := range s.IDs(activity, demands) {
		if calendar, err = s.Union(calendar, s.byID[id]); err != nil {
			return nil, err
		}
	}
	return calendar, nil
}

// Union returns the calendar that has the breaks of both, and makes it only once. The error is
// ErrTooIntricate.
func (s *Set) Union(a, b *Calendar) (union *Calendar, err error) {
	if a == nil || b == nil || a == b {
		return cmp.Or(a, b), nil
	}
	pair := [2]*Calendar{a, b}
	if s.unions[pair] == nil {
		if union, err = s.admit(New(slices.Concat(a.breaks, b.breaks))); err != nil {
			return nil, err
		}
		put(&s.unions, pair, union)
	}
	return s.unions[pair], nil
}
