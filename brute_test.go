package mrcpsp

import (
	"flag"
	"math/rand/v2"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/testdiff"
)

var bruteProjects = flag.Uint64("brute", 1200, "the projects to compare with a brute force")

func TestAgainstBruteForce(t *testing.T) {
	t.Run("any", func(t *testing.T) { compareWithBruteForce(t, anyProject) })
	t.Run("needs", func(t *testing.T) {
		compareWithBruteForce(t, func(seed uint64) *Instance { return anyProject(seed * 11) })
	})
}

func compareWithBruteForce(t *testing.T, project func(seed uint64) *Instance) {
	wanted := map[Preset]float64{Best: 0.99, Paper: 0.95, Literal: 0.90}
	for _, goal := range []Goal{GoalMakespan, GoalCost} {
		found, feasible, skipped := map[Preset]int{}, 0, 0
		for seed := uint64(goal); seed < *bruteProjects; seed += 2 { // odd seeds have the cost objective
			inst := project(seed)
			if seed%7 < 2 {
				inst = underWay(t, inst, seeded(seed))
			}
			optimum, ok := bruteForceWithin(inst, 100_000)
			if !ok || optimum == none && inst.hasProgress() { // the solver may then waive a limit
				skipped++
				continue
			}
			if optimum != none {
				feasible++
			}
			for preset := range wanted {
				res := solve(t, inst, WithPreset(preset), WithSchedules(2000))
				if defect := judge(inst, res, optimum); defect != "" {
					t.Errorf("seed %d, %s: %s: %+v, and the optimum is %d", seed, preset, defect, res, optimum)
				}
				if res.Status.Solved() && res.Value <= float64(optimum) && optimum != none {
					found[preset]++
				}
			}
		}
		t.Logf("%v: of %d optima, found %v; skipped %d projects", goal, feasible, found, skipped)
		if projects := int(*bruteProjects) / 2; feasible < projects/3 || feasible > projects*9/10 {
			t.Errorf("%v: %d of %d projects are feasible: the sample is lopsided", goal, feasible, projects)
		}
		for preset, share := range wanted {
			if float64(found[preset]) < share*float64(feasible) {
				t.Errorf("%v: %s found %d of %d optima", goal, preset, found[preset], feasible)
			}
		}
	}
}

// judge returns what is false in a result, or "".
func judge(inst *Instance, res Result, optimum int) string {
	value, bound := res.Schedule.Makespan, res.LowerBound
	if inst.Goal == GoalCost {
		value, bound = res.Cost.Total(), res.CostBound
	}
	switch {
	case res.Status == Infeasible && (optimum != none || res.Reason == ""):
		return "a false or unexplained proof that there is no plan"
	case bound > optimum:
		return "a false bound"
	case !res.Status.Solved():
		return ""
	case bruteValue(inst, res.Schedule) != value || res.Value != float64(value):
		return "an invalid schedule or a wrong value"
	case value < optimum && res.Schedule.Makespan <= bruteHorizon:
		return "the brute force missed it"
	case res.Status == Optimal && value > optimum:
		return "a false optimum"
	case inst.Goal == GoalCost && res.LowerBound > res.Schedule.Makespan:
		return "a false bound on the makespan"
	}
	return ""
}

func TestBestProvesTinyProjects(t *testing.T) {
	for seed := range uint64(400) {
		if res := solve(t, anyProject(seed), WithPreset(Best)); res.Stop != StopProved {
			t.Errorf("seed %d: %+v", seed, res)
		}
	}
}

func TestPreprocessingKeepsTheOptimum(t *testing.T) {
	for seed := range uint64(400) {
		inst := anyProject(seed)
		if got, want := bruteForce(reduced(problem(t, inst))), bruteForce(inst); got != want {
			t.Fatalf("seed %d: the optimum went from %d to %d", seed, want, got)
		}
	}
}

// reduced returns the instance with only the modes and budgets that preprocessing left.
func reduced(p *Problem) *Instance {
	inst := p.inst.Clone()
	for j := range inst.Activities {
		a := &inst.Activities[j]
		a.Modes, a.FixedMode = nil, nil
		for _, mode := range p.Modes(j) {
			a.Modes = append(a.Modes, p.inst.Activities[j].Modes[mode])
		}
	}
	for k := range inst.Resources {
		inst.Resources[k].Budget = nil
	}
	for _, b := range p.m.Budgets {
		inst.Resources[b.Source].Budget = &b.Limit
	}
	return inst
}

func TestPreprocessingReachesAFixedPoint(t *testing.T) {
	mode := func(duration, crew, cash int) Mode {
		return Mode{Duration: duration, Demands: map[string]int{"crew": crew, "cash": cash}}
	}
	// Without the oversized mode the budget is redundant, and only then is the slow mode inefficient.
	p, err := NewProblem(&Instance{
		Resources: []Resource{{ID: "crew", Capacity: new(2)}, {ID: "cash", Budget: new(10)}},
		Activities: []Activity{
			{ID: "a", Modes: []Mode{mode(1, 3, 9), mode(2, 1, 4)}},
			{ID: "b", Modes: []Mode{mode(5, 1, 1), mode(3, 1, 6)}},
		},
	})
	if err != nil {
		t.Fatal(err)
	}
	if diff := testdiff.Diff([][]int{{1}, {1}}, [][]int{p.Modes(0), p.Modes(1)}); diff != "" || len(p.m.Budgets) != 0 {
		t.Errorf("budgets %v, modes (-want +got):\n%s", p.m.Budgets, diff)
	}
}

func TestCurveIsExact(t *testing.T) {
	type point struct{ Makespan, Spent int }
	several := 0
	for seed := range uint64(300) {
		inst := tinyProject(seeded(seed), seed%3 != 0)
		resource := rand.New(rand.NewPCG(seed, 1)).IntN(2) + 1
		var want, got []point
		for poorer := inst.Clone(); *poorer.Resources[resource].Budget >= 0; *poorer.Resources[resource].Budget-- {
			p := point{bruteForce(poorer), *poorer.Resources[resource].Budget}
			if p.Makespan == none {
				break
			}
			if len(want) > 0 && want[len(want)-1].Makespan == p.Makespan {
				want = want[:len(want)-1]
			}
			want = append(want, p)
		}
		curve, err := newSolver(t, WithPreset(Best)).Tradeoff(t.Context(), inst, inst.Resources[resource].ID)
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range curve.Points {
			if got = append(got, point{p.Schedule.Makespan, p.Spent}); p.Status != Optimal || Verify(inst, p.Schedule) != nil {
				t.Fatalf("seed %d: point %+v", seed, p)
			}
		}
		refuted := curve.Status == Infeasible && curve.Reason != ""
		if diff := testdiff.Diff(want, got); diff != "" || curve.Stop != StopProved || refuted != (len(want) == 0) {
			t.Fatalf("seed %d: %+v (-want +got):\n%s", seed, curve, diff)
		}
		if len(want) > 1 {
			several++
		}
	}
	if several < 30 {
		t.Errorf("only %d curves have several points", several)
	}
}
