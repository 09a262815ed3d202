package model_test

import (
	"math"
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
)

// priced has an overhead of 10. Activity a takes 4 for 5 or else 2 for 20, and b is due at 5, at 6 a period.
func priced(kind model.Kind) *model.Model {
	m := modeltest.Crewed(1, job("a", 4, 0), job("b", 3, 0, 0), job("c", 1, 0))
	a := &m.Activities[0]
	a.Modes, a.Usable = []model.Mode{{Duration: 4, Cost: 5}, {Duration: 2, Cost: 20}}, []int{0, 1}
	m.Objective = model.Objective{Kind: kind, Overhead: 10, Dues: []model.Due{{Activity: 1, Time: 5, Cost: 6}}}
	m.Objective.Function = func(p model.Plan) float64 { return -float64(p.Starts[1]) }
	m.Connect()
	return m
}

func TestObjectiveAnswers(t *testing.T) {
	type answers struct {
		value, floor, period   float64
		cutoff                 int
		regular, fastIsNoWorse bool
	}
	for kind, want := range map[model.Kind]answers{
		model.Makespan: {7, 5, 1, 87, true, true},
		model.Cost:     {5 + 70 + 12, 5 + 50, 10 + 3, 8, true, false},
		model.Custom:   {-4, math.Inf(-1), 0, model.Never, false, false},
	} {
		m, p := priced(kind), &model.Plan{Modes: []int{0, 0, 0}, Starts: []int{0, 4, 0}}
		m.Evaluate(p)
		_, finishes := m.Earliest()
		o := &m.Objective
		got := answers{p.Value, m.Floor(5, finishes), o.PeriodValue(), m.Cutoff(p.Modes, 87), o.Regular(),
			o.NoWorse(m.Mode(0, 1), m.Mode(0, 0))}
		if got != want {
			t.Errorf("kind %d: %+v, want %+v", kind, got, want)
		}
	}
}

func TestLeewayStopsAtDates(t *testing.T) {
	m, latest := priced(model.Makespan), make([]int, 3)
	p := &model.Plan{Modes: []int{0, 0, 0}, Starts: []int{0, 4, 8}, Makespan: 9}
	if m.Leeway(p, latest); !slices.Equal(latest, []int{9, 7, 9}) {
		t.Errorf("with b late: %v", latest)
	}
	m.Activities[0].Pin, m.Activities[1].Deadline = 0, 6
	p.Modes[0], p.Starts[1], m.Objective.Dues = 1, 2, nil
	if m.Leeway(p, latest); !slices.Equal(latest, []int{2, 6, 9}) {
		t.Errorf("with a pinned and a deadline on b: %v", latest)
	}
}

func TestEstimatePeriodValueIgnoresAWildValue(t *testing.T) {
	makespans := []float64{10, 11, 12, 13, 14}
	m := priced(model.Custom)
	if got := m.EstimatePeriodValue([]float64{30, 33, 36, 39, 1e12}, makespans); got != 3 {
		t.Errorf("a period is worth %v, want 3", got)
	}
	if got := m.EstimatePeriodValue([]float64{7, 7, 7, 7, 7}, makespans); got != 1 {
		t.Errorf("among equal values a period is worth %v, want 1", got)
	}
}
