package mrcpsp

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/testdiff"
)

func totalFinish(s Schedule) (sum float64) {
	for _, a := range s.Activities {
		sum += float64(a.Finish)
	}
	return sum
}

func TestObjectiveAgainstBruteForce(t *testing.T) {
	feasible, found := 0, map[Preset]int{}
	for seed := range uint64(150) {
		inst := anyProject(2 * seed)
		same := inst.Clone() // in which the cost is the total of the finishes
		same.Goal = GoalCost
		for k := 3; k < len(same.Resources); k++ { // the people
			r := &same.Resources[k]
			r.Capacity, r.Price, r.Rate = new(valueOr(r.Capacity, 99)), 0, 0
		}
		for j := range same.Activities {
			same.Activities[j].Due, same.Activities[j].LateCost = new(0), 1
		}
		optimum := bruteForce(same)
		if optimum != none {
			feasible++
		}
		objective := ObjectiveFunc(func(s Schedule) float64 {
			if s.Makespan%4 == 0 && bruteValue(same, s) == none {
				t.Errorf("seed %d: the objective was shown the invalid %+v", seed, s)
			}
			return totalFinish(s)
		})
		for _, preset := range presets {
			res := solve(t, inst, WithPreset(preset), WithSchedules(300), WithObjective(objective))
			if res.Status == Optimal || res.Status == Infeasible && optimum != none ||
				res.Value != totalFinish(res.Schedule) {
				t.Fatalf("seed %d, %s: %+v, and the optimum is %d", seed, preset, res, optimum)
			}
			if res.Status.Solved() && res.Value == float64(optimum) {
				found[preset]++
			}
		}
	}
	t.Logf("of %d optima, found %v", feasible, found)
	for _, preset := range presets {
		if found[preset]*100 < feasible*90 {
			t.Errorf("%s found %d of %d optima", preset, found[preset], feasible)
		}
	}
}

func TestObjectiveKeepsSlowerModes(t *testing.T) {
	inst := crewed(2)
	for _, id := range strings.Fields("a b c d e") {
		inst.Activities = append(inst.Activities, with(job(id, 1, 1), func(a *Activity) {
			a.Modes = append(a.Modes, job(id, 5, 2).Modes[0])
		}))
	}
	rushed := ObjectiveFunc(func(s Schedule) (count float64) {
		for _, a := range s.Activities {
			count += float64(1 - a.Mode)
		}
		return count
	})
	for _, preset := range presets {
		res := solve(t, inst, WithPreset(preset), WithObjective(rushed), WithSchedules(1000))
		if res.Value != 0 || res.Schedule.Makespan != 25 || res.Status != Feasible {
			t.Errorf("%s: %+v", preset, res)
		}
	}
}

// One run can be lucky, so the test adds up several projects.
func TestObjectiveSteersTheSearch(t *testing.T) {
	total := func(options ...Option) (sum float64) {
		for seed := range uint64(5) {
			sum += totalFinish(solve(t, midProject(seeded(seed), 30), options...).Schedule)
		}
		return sum
	}
	for _, preset := range presets {
		options := []Option{WithPreset(preset), WithSchedules(2500), WithWorkers(2)}
		unasked := total(options...)
		for _, scale := range []float64{1, 1e-12, 1e60} {
			objective := WithObjective(ObjectiveFunc(func(s Schedule) float64 { return scale * (totalFinish(s) - 1e4) }))
			got := total(append(options, objective)...)
			if got > 0.99*unasked {
				t.Errorf("%s, scale %v: the finishes add up to %v, and to %v unasked", preset, scale, got, unasked)
			}
			if scale == 1 && total(append(options, objective)...) != got {
				t.Errorf("%s does not repeat", preset)
			}
		}
	}
}

func undefined(Schedule) float64 { return math.NaN() }

func TestObjectiveThatIsNotFinite(t *testing.T) {
	inst := midProject(seeded(2), 15)
	for _, preset := range presets {
		solver := newSolver(t, WithPreset(preset), WithWorkers(2), WithObjective(ObjectiveFunc(undefined)))
		_, err := solver.Solve(t.Context(), inst)
		if e, ok := errors.AsType[*OperatorError](err); !ok || !strings.Contains(e.Error(), "undefined: it returned NaN") {
			t.Errorf("%s: %v", preset, err)
		}
		for _, sign := range []int{1, -1} {
			for _, every := range []int{1, 2} {
				objective := ObjectiveFunc(func(s Schedule) float64 {
					if s.Makespan%every == 0 {
						return math.Inf(sign)
					}
					return totalFinish(s)
				})
				res := solve(t, inst, WithPreset(preset), WithSchedules(500), WithObjective(objective))
				wantInfinite := every == 1 || sign < 0
				if res.Status != Feasible || (math.Abs(res.Value) >= math.MaxFloat64) != wantInfinite {
					t.Errorf("%s, sign %d, every %d: %v at %v", preset, sign, every, res.Status, res.Value)
				}
			}
		}
	}
}

// cheaperPlan returns a plan as short in which one activity alone has changed, to a cheaper mode or staff.
// Needs that must have the same resources are left as they are.
func cheaperPlan(inst *Instance, s Schedule) *Assignment {
	b := newBrute(inst, s.Makespan)
	options := b.options(s.Makespan)
	for j, got := range s.Activities {
		b.chosen[j] = options[j][slices.IndexFunc(options[j], func(o *bruteOption) bool {
			return o.mode == got.Mode && o.start == got.Start && o.staff == sorted(got.Staff)
		})]
		b.book(b.chosen[j], 1)
	}
	for j, got := range slices.Clone(b.chosen) {
		b.book(got, -1)
		for _, o := range options[j] {
			if o.cost < got.cost && len(o.teams)+len(got.teams) == 0 && b.fits(j, o) {
				return &Assignment{inst.Activities[j].ID, o.mode, o.start, o.finish, o.staff}
			}
		}
		b.chosen[j] = got
		b.book(got, 1)
	}
	return nil
}

func TestNoNeedlessSpending(t *testing.T) {
	for seed := range uint64(400) {
		inst := anyProject(2 * seed)
		if seed%20 == 0 {
			inst = midProject(seeded(seed), 30)
		}
		inst.Resources[0].Rate, inst.Resources[1].Price, inst.Resources[2].Price = int(seed%2), 3, int(seed%7)
		for _, preset := range presets {
			res := solve(t, inst, WithPreset(preset), WithSchedules(400))
			if !res.Status.Solved() {
				continue
			}
			if a := cheaperPlan(inst, res.Schedule); a != nil {
				t.Errorf("seed %d, %s: %+v is cheaper than in %+v", seed, preset, *a, res)
			}
		}
	}
}

func TestCapacityCurveIsExact(t *testing.T) {
	type point struct{ Makespan, Crew int }
	several := 0
	for seed := range uint64(150) {
		inst := anyProject(2 * seed)
		inst.Resources[0].Calendar = nil
		var want, got []point
		for other, crew := inst.Clone(), 3*len(inst.Activities); crew >= 0; crew-- {
			other.Resources[0].Capacity = &crew
			p := point{bruteForce(other), crew}
			if p.Makespan == none {
				break
			}
			if len(want) > 0 && want[len(want)-1].Makespan == p.Makespan {
				want = want[:len(want)-1]
			}
			want = append(want, p)
		}
		curve, err := newSolver(t, WithPreset(Best)).Tradeoff(t.Context(), inst, "crew")
		for _, p := range curve.Points {
			got = append(got, point{p.Schedule.Makespan, p.Spent})
		}
		if diff := testdiff.Diff(want, got); diff != "" || err != nil || !curve.Renewable || curve.Stop != StopProved {
			t.Fatalf("seed %d: %v, %+v (-want +got):\n%s", seed, err, curve, diff)
		}
		if len(want) > 1 {
			several++
		}
	}
	if several < 20 {
		t.Errorf("only %d curves have several points", several)
	}
}
