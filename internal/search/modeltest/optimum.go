package modeltest

import (
	"iter"
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// horizon is as far as Optimum looks. A small Random model ends long before it.
const horizon = 70

// AllModes yields every choice of usable modes, in one slice that it reuses.
func AllModes(m *model.Model) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		modes := make([]int, m.Len())
		for number := 0; ; number++ {
			rest := number
			for j := range modes {
				usable := m.Activities[j].Usable
				modes[j], rest = usable[len(usable)-1-rest%len(usable)], rest/len(usable)
			}
			if rest > 0 || !yield(modes) {
				return
			}
		}
	}
}

// Optimum returns a best plan of a small model. Its value is infinite if there is none.
//
// It is a plain branch and bound. For each choice of modes it starts all work as early as the
// links allow, and tries every way to end the first overload.
func Optimum(m *model.Model) *model.Plan {
	best := &model.Plan{Value: math.Inf(1)}
	for modes := range AllModes(m) {
		if Affordable(m, modes) {
			s := schedule{m, modes, make([]int, m.Len()), make([]int, m.Len())}
			for j := range modes {
				s.start(j, max(m.Activities[j].Release, m.Activities[j].Pin))
			}
			s.branch(links(m), best)
		}
	}
	return best
}

func (s schedule) clone() schedule {
	return schedule{s.m, s.modes, slices.Clone(s.starts), slices.Clone(s.finishes)}
}

// settle delays work until it keeps the links, and reports whether it can still beat the value.
func (s *schedule) settle(links []link, value float64) bool {
	for moved := true; moved; {
		moved = false
		for i := range links {
			for l := &links[i]; !s.keeps(l); moved = true {
				s.start(l.to, s.starts[l.to]+1)
			}
		}
		for j := range s.starts {
			if s.late(j) || s.finishes[j] > horizon {
				return false
			}
		}
		if s.value() >= value {
			return false
		}
	}
	return true
}

func (s schedule) branch(links []link, best *model.Plan) {
	if !s.settle(links, best.Value) {
		return
	}
	t, k, users := s.overload()
	if t < 0 {
		best.Set(&model.Plan{Modes: s.modes, Starts: s.starts, Makespan: slices.Max(s.finishes), Value: s.value()})
		return
	}
	// One of the users follows another, or else they all meet once the capacity has changed.
	for _, i := range users {
		for _, j := range users {
			if i != j {
				s.clone().branch(append(links, link{model.Link{Other: i}, j}), best)
				links = append(links, link{model.Link{Other: j, Lag: 1, FromStart: true, ToFinish: true}, i})
			}
		}
	}
	steps := s.m.Renewables[k].Steps
	if next := slices.IndexFunc(steps, func(step model.Step) bool { return step.From > t }); next >= 0 {
		for _, j := range users {
			later := s.clone()
			later.start(j, steps[next].From)
			later.branch(links, best)
		}
	}
}
