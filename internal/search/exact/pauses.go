package exact

import "github.com/mrcpsp/mrcpsp/internal/search/model"

// spanCurves returns the two curves that tie a finish to a start in a mode's calendar. The first, that the
// work takes at least so long, also holds in any calendar with more breaks.
func spanCurves(x *activity, when literal, mode *model.Mode) (long, short curve) {
	lastFinish := func(start int) int {
		if start = mode.Previous(start); start < 0 {
			return -1
		}
		return mode.Finish(start)
	}
	return curve{from: x.start, to: x.finish, when: when, forward: mode.Finish, backward: mode.StartToEndBy},
		curve{from: x.finish, to: x.start, when: when, forward: mode.StartToReach, backward: lastFinish}
}

func (s *Search) addPauses(j int) {
	a, x := &s.m.Activities[j], &s.activities[j]
	for i, chosen := range x.chosen {
		mode := &a.Modes[a.Usable[i]]
		long, short := spanCurves(x, atLeast(chosen, 1), mode)
		if s.addCurve(long); !s.m.Pauses(mode) {
			s.addCurve(short)
		}
		s.addEither(atMost(chosen, 0), atMost(x.finish, mode.Calendar.Until()))
	}
}

// staffPauses ties a mode's finish to its start in the breaks of its staff, as far as that is known.
type staffPauses struct {
	x      *activity
	chosen view
	mode   *model.Mode
	crews  []share   // one for each crew that has breaks
	facts  []literal // scratch
}

func (s *Search) addStaffPauses(x *activity, chosen view, mode *model.Mode, shares []share) {
	c := &staffPauses{x: x, chosen: chosen, mode: mode}
	wakers := []view{chosen, x.start, x.start.neg(), x.finish, x.finish.neg()}
	for i, part := range shares {
		if s.m.Renewables[part.lead].Calendar != nil && (i == 0 || shares[i-1].lead != part.lead) {
			c.crews, wakers = append(c.crews, part), append(wakers, part.total, part.total.neg())
		}
	}
	s.addPropagator(c, wakers)
}

func (c *staffPauses) propagate(s *Search) bool {
	if s.lower[c.chosen] == 0 {
		return true
	}
	s.Work += int64(len(c.crews))
	staffed := &model.Mode{Duration: c.mode.Duration, Calendar: c.mode.Calendar}
	c.facts = c.facts[:0]
	for _, crew := range c.crews {
		if s.lower[crew.total] > 0 {
			staffed.Calendar, c.facts = s.m.CalendarWith(staffed, crew.lead), append(c.facts, atLeast(crew.total, 1))
		}
	}
	long, short := spanCurves(c.x, atLeast(c.chosen, 1), staffed)
	long.also = c.facts
	if until := atMost(c.x.finish, staffed.Calendar.Until()); !s.holds(until) &&
		!s.set(until, s.because(&long, long.when, always)) || !s.followCurve(&long) {
		return false
	}
	for _, crew := range c.crews {
		if s.upper(crew.total) == 0 {
			c.facts = append(c.facts, atMost(crew.total, 0))
		}
	}
	short.also = c.facts
	return len(c.facts) < len(c.crews) || s.followCurve(&short)
}
