package modeltest

import (
	"fmt"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// Check returns the first limit that a plan breaks, or what is wrong with its makespan or value.
func Check(m *model.Model, p *model.Plan) error {
	if len(p.Modes) != m.Len() {
		return fmt.Errorf("the plan has %d of %d activities", len(p.Modes), m.Len())
	}
	s := schedule{m, p.Modes, slices.Clone(p.Starts), make([]int, m.Len())}
	for j, start := range p.Starts {
		if s.start(j, start); s.starts[j] != start || start < m.Activities[j].Release || s.late(j) ||
			start < m.Activities[j].Pin || !slices.Contains(m.Activities[j].Usable, p.Modes[j]) {
			return fmt.Errorf("activity %d cannot start at %d in mode %d", j, start, p.Modes[j])
		}
	}
	for _, l := range links(m) {
		if !s.keeps(&l) {
			return fmt.Errorf("the link %+v is broken", l)
		}
	}
	if t, k, _ := s.overload(); t >= 0 {
		return fmt.Errorf("resource %d is overloaded at %d", k, t)
	}
	if !Affordable(m, p.Modes) {
		return fmt.Errorf("the modes %v overspend", p.Modes)
	}
	if p.Makespan != slices.Max(s.finishes) || p.Value != s.value() {
		return fmt.Errorf("the plan ends at %d and is worth %v, not %+v", slices.Max(s.finishes), s.value(), p)
	}
	return nil
}

// Affordable reports whether the modes keep every budget.
func Affordable(m *model.Model, modes []int) bool {
	for b, budget := range m.Budgets {
		for j, mode := range modes {
			budget.Limit -= model.Units(m.Mode(j, mode).Spends, b)
		}
		if budget.Limit < 0 {
			return false
		}
	}
	return true
}

type schedule struct {
	m                       *model.Model
	modes, starts, finishes []int
}

// link is a link into activity to.
type link struct {
	model.Link
	to int
}

func links(m *model.Model) (all []link) {
	for j, a := range m.Activities {
		for _, l := range slices.Concat(a.In, a.BackIn) {
			all = append(all, link{l, j})
		}
	}
	return all
}

// start starts activity j in its first working period from t on.
func (s *schedule) start(j, t int) {
	mode := s.m.Mode(j, s.modes[j])
	s.starts[j], s.finishes[j] = mode.Calendar.Next(t), mode.Calendar.Finish(t, mode.Duration)
}

func (s *schedule) late(j int) bool {
	a := &s.m.Activities[j]
	return s.finishes[j] > a.Deadline || a.Pin >= 0 && s.starts[j] > a.Pin
}

func (s *schedule) keeps(l *link) bool {
	from, to := s.finishes[l.Other], s.starts[l.to]
	if l.FromStart {
		from = s.starts[l.Other]
	}
	if l.ToFinish {
		to = s.finishes[l.to]
	}
	return l.Calendar.Worked(from, to) >= l.Lag
}

// overload returns the first period in which a resource is overloaded, or -1, and enough of its
// users to overload it.
func (s *schedule) overload() (t, resource int, users []int) {
	for t := range slices.Max(s.finishes) {
		for k, r := range s.m.Renewables {
			free := 0
			for _, step := range r.Steps {
				if step.From <= t {
					free = step.Capacity
				}
			}
			users = users[:0]
			for j, start := range s.starts {
				if start > t || s.finishes[j] <= t {
					continue
				}
				if units := model.Units(s.m.Mode(j, s.modes[j]).Uses, k); units > 0 {
					users, free = append(users, j), free-units
				}
				if free < 0 {
					return t, k, users
				}
			}
		}
	}
	return -1, 0, nil
}

func (s *schedule) value() float64 {
	o, makespan := &s.m.Objective, slices.Max(s.finishes)
	if o.Function != nil {
		return o.Function(model.Plan{Modes: s.modes, Starts: s.starts, Makespan: makespan})
	}
	if o.IsMakespan() {
		return float64(makespan)
	}
	cost := o.Overhead * o.Calendar.Worked(0, makespan)
	for j, mode := range s.modes {
		cost += s.m.Mode(j, mode).Cost
	}
	for _, due := range o.Dues {
		cost += due.Cost * max(0, o.Calendar.Worked(due.Time, s.finishes[due.Activity]))
	}
	return float64(cost)
}
