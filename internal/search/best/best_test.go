package best

import (
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/bound"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// run runs a job on so many schedules, and checks its plan and its effort.
func run(t *testing.T, job Job, schedules int) *worker.Worker {
	t.Helper()
	allowance := int64(schedules * job.Model.Len())
	w := worker.NewWorker(worker.Idle().Clock(), allowance, new(worker.NewFindings()), modeltest.Rand(1))
	_, job.Prices = bound.Lower(job.Model, 100, w.Clock())
	err := job.Run(w)
	if err == nil && w.Solved() {
		err = modeltest.Check(job.Model, &w.Best)
	}
	if err != nil || w.Placed > allowance {
		t.Fatalf("%v, after %d placements of %d", err, w.Placed, allowance)
	}
	return w
}

// The root package's tests cannot tell what the heuristics find from what the exact search does.
func TestHeuristicsFindMostOptima(t *testing.T) {
	feasible, found := 0, 0
	for seed := range 160 {
		m := modeltest.Mixed(seed, 10)
		optimum := modeltest.Optimum(m)
		if optimum.Modes != nil {
			feasible++
		}
		if w := run(t, Job{Model: m}, 1000); w.Solved() && w.Best.Value == optimum.Value {
			found++
		}
		if w := run(t, Job{Model: m, Exact: true}, 20_000); !w.Settled() || w.Best.Value != optimum.Value {
			t.Errorf("seed %d: found %v and proved %v, want %v", seed, w.Best.Value, w.Bound, optimum.Value)
		}
	}
	t.Logf("found %d of %d optima", found, feasible)
	if found < feasible*9/10 {
		t.Error("the heuristics alone find too few")
	}
}

func TestBriefJobEndsAtItsFirstPlan(t *testing.T) {
	m := modeltest.Random(modeltest.Rand(1), 200, 0)
	brief, full := run(t, Job{Model: m, Brief: true}, 500), run(t, Job{Model: m}, 500)
	if !brief.Solved() || brief.Placed > 2*200 || full.Best.Makespan >= brief.Best.Makespan {
		t.Errorf("%d after %d placements, and %d after all", brief.Best.Makespan, brief.Placed, full.Best.Makespan)
	}
	seed := model.Chromosome{Order: make([]int, m.Len()), Modes: full.Best.Modes}
	model.NewLists(m).Sort(seed.Order, full.Best.Starts)
	if w := run(t, Job{Model: m, Brief: true, Seeds: []model.Chromosome{seed}}, 500); w.Best.Value > full.Best.Value {
		t.Errorf("%v from a seed of %v", w.Best.Value, full.Best.Value)
	}
}

func TestNeedsOfModesThatAreNotUsable(t *testing.T) {
	m := modeltest.Random(modeltest.Rand(1), 20, 0)
	a := &m.Activities[0]
	a.Modes = append(a.Modes, model.Mode{Duration: 9, Staffing: &model.Staffing{
		Needs: []model.Need{{Count: 1, Units: 1}}, Candidates: []model.Candidate{{Needs: 1}},
	}})
	m.Connect()
	if w := run(t, Job{Model: m}, 200); !w.Solved() {
		t.Error("there is no plan")
	}
}
