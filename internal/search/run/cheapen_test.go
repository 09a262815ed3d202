package run

import (
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
)

func TestCheapenFindsTheLeastSpendingAtTheMakespan(t *testing.T) {
	saved := 0
	for seed := range 120 {
		m := modeltest.Random(modeltest.Rand(seed), 7, modeltest.Features(seed)&(modeltest.All&^modeltest.Costs))
		r := newRun(m, 20_000)
		r.Partial = true
		if finish(t, r); !r.Known.Solved() {
			continue
		}
		best := &r.Known.Best
		makespan, before := best.Makespan, m.Spending(1, best)
		proved := r.Cheapen(m.Budgets[1].Source, 100_000)
		poorer := m.Clone()
		poorer.Budgets[1].Limit = m.Spending(1, best) - 1
		if err := modeltest.Check(m, best); err != nil || !proved || best.Makespan != makespan ||
			modeltest.Optimum(poorer).Value <= float64(makespan) {
			t.Fatalf("seed %d: %v, proved %v, %+v from a makespan of %d", seed, err, proved, best, makespan)
		}
		if m.Spending(1, best) < before {
			saved++
		}
	}
	if saved < 10 {
		t.Errorf("only %d plans became cheaper", saved)
	}
}

func TestCheapenProvesNothingOnceTimeIsUp(t *testing.T) {
	m := modeltest.Random(modeltest.Rand(1), 7, 0)
	r := newRun(m, 100)
	r.Initial = modeltest.Optimum(m)
	r.Clock.Abort()
	if finish(t, r); !r.Known.Solved() || r.Cheapen(m.Budgets[1].Source, 100) {
		t.Errorf("%+v", r.Known)
	}
}
