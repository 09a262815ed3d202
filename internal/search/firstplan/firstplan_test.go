package firstplan

import (
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
)

func planOf(m *model.Model, priorities []int) *model.Plan {
	p := Plan(m, Modes(m), priorities)
	for j, start := range p.Starts {
		p.Makespan = max(p.Makespan, m.Mode(j, p.Modes[j]).Finish(start))
	}
	p.Value = float64(p.Makespan)
	return p
}

func TestAPlanWithoutDatesIsValid(t *testing.T) {
	checked := 0
	for seed := range 300 {
		m := modeltest.Random(modeltest.Rand(seed), 12, modeltest.Features(seed)&modeltest.Pauses)
		p := planOf(m, make([]int, m.Len()))
		if !modeltest.Affordable(m, p.Modes) {
			continue
		}
		if checked++; modeltest.Check(m, p) != nil {
			t.Fatalf("seed %d: %v", seed, modeltest.Check(m, p))
		}
	}
	if checked < 200 {
		t.Errorf("only %d plans keep their budgets", checked)
	}
}

// oneMachine returns jobs of two periods each, with the given deadlines.
func oneMachine(deadlines ...int) *model.Model {
	m := &model.Model{Renewables: []model.Renewable{{Steps: []model.Step{{Capacity: 1}}}}}
	for _, deadline := range deadlines {
		m.Activities = append(m.Activities, model.Activity{
			Modes:  []model.Mode{{Duration: 2, Uses: []model.Amount{{Units: 1}}}},
			Usable: []int{0}, Deadline: deadline, Pin: -1,
		})
	}
	m.Connect()
	return m
}

func TestDeadlinesAndThenPrioritiesGiveTheOrder(t *testing.T) {
	const none = model.Never
	for _, c := range []struct{ deadlines, priorities, want []int }{
		{[]int{none, none, none}, []int{0, 0, 0}, []int{0, 2, 4}},
		{[]int{none, none, none}, []int{0, 1, 2}, []int{4, 2, 0}},
		{[]int{none, none, 4}, []int{2, 1, 0}, []int{2, 4, 0}},
		{[]int{2, 2, none}, []int{0, 1, 0}, []int{2, 0, 4}},
	} {
		if got := planOf(oneMachine(c.deadlines...), c.priorities).Starts; !slices.Equal(got, c.want) {
			t.Errorf("%v: the starts are %v", c, got)
		}
	}
}
