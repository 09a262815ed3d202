package exact

import (
	"flag"
	"math"
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/bound"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

var projects = flag.Int("projects", 80, "the projects to compare with a plain branch and bound")

func TestAgainstBranchAndBound(t *testing.T) {
	feasible, searched := 0, 0
	for seed := range *projects {
		m := modeltest.Mixed(seed, 10+seed%5)
		optimum := modeltest.Optimum(m).Value
		lower, prices := bound.Lower(m, 100, worker.Idle().Clock())
		for _, prices := range []*bound.Prices{nil, prices} {
			w := worker.Idle()
			// Short turns show that the search resumes, and that each bound on the way is true.
			for s := New(m, prices, w); !w.Done() && !s.Abandoned(); {
				if s.Improve(200, 200) {
					if err := modeltest.Check(m, &w.Best); err != nil {
						t.Fatalf("seed %d: %v", seed, err)
					}
				}
				if w.Bound > optimum {
					t.Fatalf("seed %d: a bound of %v, above the optimum of %v", seed, w.Bound, optimum)
				}
			}
			if w.Best.Value != optimum || w.Bound != optimum {
				t.Fatalf("seed %d: found %v and proved %v, want %v", seed, w.Best.Value, w.Bound, optimum)
			}
		}
		if !math.IsInf(optimum, 1) {
			feasible++
			if lower.Value < optimum {
				searched++
			}
		}
	}
	t.Logf("%d projects have a plan, and %d of those need more than the lower bound", feasible, searched)
	if searched < *projects/2 || feasible == *projects {
		t.Error("the sample is lopsided")
	}
}

func TestLimitsAreExact(t *testing.T) {
	for seed := range 20 {
		m := modeltest.Random(modeltest.Rand(seed), 10, 0)
		s := New(m, nil, worker.Idle())
		m = m.Clone()
		m.Budgets[0].Limit -= 3
		s.LimitSpending(0, m.Budgets[0].Limit)
		if optimum := modeltest.Optimum(m); optimum.Modes != nil {
			s.LimitMakespan(optimum.Makespan)
			if got := s.Find(model.Never, model.Never); got != Found || modeltest.Check(m, &s.Plan) != nil {
				t.Fatalf("seed %d: outcome %d with %+v, want %+v", seed, got, s.Plan, optimum)
			}
			s.LimitMakespan(optimum.Makespan - 1)
		}
		if got := s.Find(model.Never, model.Never); got != Refuted {
			t.Errorf("seed %d: outcome %d with %+v, where there is no plan", seed, got, s.Plan)
		}
	}
}

// crashable returns a project in which budgets and links decide the makespan more than capacities do.
func crashable(seed int) *model.Model {
	rng := modeltest.Rand(seed)
	m := modeltest.Random(rng, 24, modeltest.Features(seed)&modeltest.All&^modeltest.Costs)
	for k := range m.Renewables {
		for i := range m.Renewables[k].Steps {
			m.Renewables[k].Steps[i].Capacity += 25
		}
		m.Budgets[k].Limit = 9 * m.Len() / 2
	}
	for j := range m.Activities {
		a := &m.Activities[j]
		a.Modes, a.Usable, a.Deadline, a.Pin = slices.Repeat(a.Modes[:1], 3), []int{0, 1, 2}, model.Never, -1
		for i := range a.Modes {
			a.Modes[i].Duration = 1 + 4*i + rng.IntN(4)
			a.Modes[i].Spends = []model.Amount{{Units: 9 - 4*i + rng.IntN(4)}, {Resource: 1, Units: 9 - 4*i + rng.IntN(4)}}
		}
		a.SortModes()
	}
	m.Connect()
	return m
}

func TestRelaxationKeepsTheOptimum(t *testing.T) {
	var conflicts [2]int64
	for seed := range *projects / 2 {
		var optima [2]float64
		for i, on := range []bool{false, true} {
			m, w := crashable(seed), worker.Idle()
			s := New(m, nil, w)
			if on {
				s.relaxed.work, s.conflicts = -model.Never, 1 // as if it were owed every restart
			} else {
				s.relaxed = relaxed{}
			}
			s.Improve(model.Never, model.Never)
			optima[i], conflicts[i] = w.Bound, conflicts[i]+s.conflicts
			if w.Bound != w.Best.Value || w.Solved() && modeltest.Check(m, &w.Best) != nil {
				t.Fatalf("seed %d: proved %v, and found %+v", seed, w.Bound, w.Best)
			}
		}
		if optima[0] != optima[1] {
			t.Errorf("seed %d: the optimum is %v, and %v with the relaxation", seed, optima[0], optima[1])
		}
	}
	if conflicts[1] > conflicts[0]/2 {
		t.Errorf("%d conflicts without the relaxation, and still %d with it", conflicts[0], conflicts[1])
	}
}
