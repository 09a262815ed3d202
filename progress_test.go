package mrcpsp

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/testdiff"
)

func began(a Activity, actual Actual) Activity {
	return with(a, func(a *Activity) { a.Actual = &actual })
}

func at(now int, inst *Instance) *Instance {
	inst.Now = now
	return inst
}

// finishing makes an activity finish no sooner than some others.
func finishing(a Activity, after ...string) Activity {
	for _, id := range after {
		a.After = append(a.After, Link{ID: id, Type: FinishToFinish})
	}
	return a
}

func TestFactsNeverMove(t *testing.T) {
	solved := 0
	for seed := range uint64(600) {
		inst := withProgress(anyProject(seed), seeded(seed+1))
		best := solve(t, inst, WithPreset(Best))
		for _, preset := range presets {
			res := solve(t, inst, WithPreset(preset), WithSchedules(300))
			if best.Stop != StopProved || res.Status == Infeasible && best.Status != Infeasible ||
				res.Status.Solved() && (!best.Status.Solved() || res.Value < best.Value) {
				t.Fatalf("seed %d: %s says %+v, and best %+v", seed, preset, res, best)
			}
			for j, got := range res.Schedule.Activities {
				actual := inst.Activities[j].Actual
				if actual == nil && got.Start < inst.Now || actual != nil && (got.Start != actual.Start ||
					got.Mode != *actual.Mode || got.Finish != valueOr(actual.Finish, got.Finish)) {
					t.Fatalf("seed %d, %s: %+v at %d, after %+v", seed, preset, got, inst.Now, actual)
				}
			}
			if res.Status.Solved() && !slices.Equal(res.Warnings, Warnings(inst, res.Schedule)) {
				t.Fatalf("seed %d, %s: the warnings are %q", seed, preset, res.Warnings)
			}
		}
		if best.Status.Solved() {
			solved++
		}
	}
	if solved < 300 {
		t.Errorf("only %d projects have a plan", solved)
	}
}

// Following a valid plan breaks nothing, so it means the same as pinning the past.
func TestProgressAgainstBruteForce(t *testing.T) {
	compared := 0
	for seed := range uint64(500) {
		rng, inst := seeded(seed), anyProject(seed)
		earlier, ok := anyPlan(t, inst, rng)
		if !ok {
			continue
		}
		now, same := rng.IntN(earlier.Makespan+2), inst.Clone()
		for j, was := range earlier.Activities {
			if a := &same.Activities[j]; was.Start < now {
				a.FixedStart, a.FixedMode, a.FixedStaff = &was.Start, &was.Mode, was.Staff
			} else {
				a.Release = max(a.Release, now)
			}
		}
		followed := at(now, inst).Follow(earlier)
		compared++
		optimum := bruteForce(same)
		for _, preset := range presets {
			res := solve(t, followed, WithPreset(preset), WithSchedules(500))
			defect := judge(same, res, optimum)
			if defect != "" || res.Warnings != nil || preset == Best && res.Status != Optimal {
				t.Fatalf("seed %d, %s, now %d: %s: %+v after %+v, want %d",
					seed, preset, now, defect, res, earlier, optimum)
			}
		}
	}
	if compared < 200 {
		t.Errorf("only %d projects were compared", compared)
	}
}

// unlimited takes away what work still to come can be too late or too dear for.
func unlimited(inst *Instance) *Instance {
	for k := range inst.Resources {
		r := &inst.Resources[k]
		r.Budget, r.Price = nil, 1
		for i := range r.Calendar {
			r.Calendar[i].Capacity = min(r.Calendar[i].Capacity, *r.Capacity)
		}
	}
	for j := range inst.Activities {
		a := &inst.Activities[j]
		a.Deadline, a.FixedStart = nil, nil
		for _, mode := range a.Modes {
			for i := range mode.Needs {
				mode.Needs[i].Same = ""
			}
		}
		for l := range a.After {
			a.After[l].MaxLag, a.After[l].Lag = nil, max(-2, a.After[l].Lag)
		}
	}
	return inst
}

func TestProgressLeavesAPlan(t *testing.T) {
	compared := 0
	for seed := range uint64(800) {
		inst := unlimited(anyProject(seed))
		if inst.Validate() != nil || !solve(t, inst, WithPreset(Best)).Status.Solved() {
			continue
		}
		compared++
		if res := solve(t, withProgress(inst, seeded(seed+1)), WithPreset(Best)); !res.Status.Solved() {
			t.Fatalf("seed %d: %s", seed, res.Reason)
		}
	}
	if compared < 300 {
		t.Errorf("only %d projects were compared", compared)
	}
}

func TestProgress(t *testing.T) {
	hurried := with(job("b", 1, 0), func(b *Activity) { b.After = []Link{{ID: "a", MaxLag: new(1)}} })
	trailing := with(job("b", 6, 0), func(b *Activity) {
		b.After = []Link{{ID: "a", Type: FinishToFinish, Lag: -2, MaxLag: new(-2)}}
	})
	dear := began(Activity{ID: "a", Modes: []Mode{{Duration: 1, Demands: map[string]int{"cash": 9}}, {}}}, Actual{})
	weekdays := at(6, crewed(1, began(job("a", 6, 1), Actual{Start: 2})))
	weekdays.Worktimes, weekdays.Resources[0].Worktime = []Worktime{{"week", []Break{{5, 7, 7}}}}, "week"
	for name, c := range map[string]struct {
		inst     *Instance
		makespan int
		warning  string
	}{
		"nothing has begun":   {at(4, crewed(1, job("a", 2, 1))), 6, ""},
		"what is left":        {at(3, crewed(1, began(job("a", 5, 1), Actual{Start: 1}), job("b", 1, 1))), 7, ""},
		"more is left":        {at(3, crewed(1, began(job("a", 2, 1), Actual{Remaining: new(4)}))), 7, ""},
		"nothing is left":     {at(9, crewed(1, began(job("a", 2, 1), Actual{}))), 9, ""},
		"all is done":         {at(9, crewed(1, began(job("a", 2, 1), Actual{Finish: new(4)}))), 4, ""},
		"now is in a break":   {weekdays, 10, ""},
		"out of sequence":     {at(1, crewed(2, job("a", 3, 1), began(job("b", 2, 1, "a"), Actual{}))), 4, "link from a"},
		"a maximum lag holds": {at(1, crewed(1, job("a", 2, 1), began(trailing, Actual{}))), 8, ""},
		"a deadline is past":  {at(5, crewed(1, due(job("a", 2, 1), 4))), 7, "3 past its deadline of 4"},
		"a pin is past":       {at(5, crewed(1, pinned(job("a", 2, 1), 3))), 7, "fixed to start at 3"},
		"a link into begun work holds": {
			at(1, crewed(1, job("pred", 3, 1), began(finishing(job("a", 4, 0), "pred"), Actual{}),
				job("y", 1, 1), job("z", 9, 0, "y"))),
			14, "",
		},
		"only one of two such links can hold": {
			at(1, crewed(1, job("p", 3, 1), job("q", 3, 1), began(finishing(job("a", 4, 0), "p", "q"), Actual{}))),
			7, "a finishes at 4, 3 before its FF+0 link from q",
		},
		"a deadline comes before such a link": {
			at(1, crewed(1, job("p", 3, 1), due(job("q", 3, 1), 4), began(finishing(job("a", 4, 0), "p"), Actual{}))),
			7, "link from p",
		},
		"an overload": {
			at(1, crewed(1, began(job("a", 2, 1), Actual{}), began(job("b", 3, 1), Actual{}), job("c", 1, 1))),
			4, "by a and b",
		},
		"the crew is still busy": {
			at(1, crewed(1, began(job("a", 5, 1), Actual{}), due(job("b", 1, 1), 3))), 6, "past its deadline",
		},
		"a maximum lag is past": {
			at(5, crewed(1, began(job("a", 1, 0), Actual{Finish: new(1)}), hurried)), 6, "maximum lag of 1",
		},
		"the money is gone": {
			&Instance{Resources: []Resource{{ID: "cash", Budget: new(5)}}, Activities: []Activity{dear}},
			1, "overspent by 4",
		},
	} {
		for _, preset := range presets {
			res := solve(t, c.inst, WithPreset(preset))
			warnings := strings.Join(res.Warnings, "; ")
			if res.Schedule.Makespan != c.makespan || (warnings == "") != (c.warning == "") ||
				!strings.Contains(warnings, c.warning) {
				t.Errorf("%s, %s: %+v, want %d and %q", name, preset, res, c.makespan, c.warning)
			}
		}
	}
}

func TestFollow(t *testing.T) {
	twoWays := Activity{ID: "own", Modes: []Mode{{Duration: 9}, {Duration: 2}}, Actual: &Actual{Start: 2}}
	inst := at(4, crewed(9, job("done", 4, 1), job("going", 3, 1), job("next", 1, 1), twoWays, job("new", 1, 1)))
	original := inst.Clone()
	followed := inst.Follow(Schedule{Activities: []Assignment{
		{"gone", 0, 0, 1, ""}, {"own", 1, 0, 2, ""}, {"next", 0, 4, 5, ""}, {"going", 0, 3, 6, ""}, {"done", 0, 0, 4, ""},
	}})
	var got []*Actual
	for _, a := range followed.Activities {
		got = append(got, a.Actual)
	}
	want := []*Actual{{Finish: new(4), Mode: new(0)}, {Start: 3, Mode: new(0)}, nil, {Start: 2, Mode: new(1)}, nil}
	if diff := testdiff.Diff(want, got) + testdiff.Diff(original, inst); diff != "" {
		t.Error(diff)
	}
}

func TestFollowingStepByStepIsFollowingOnce(t *testing.T) {
	for seed := range uint64(300) {
		rng, inst := seeded(seed), anyProject(seed)
		plan, ok := anyPlan(t, inst, rng)
		if !ok {
			continue
		}
		stepped := inst.Clone()
		for now := 0; now <= plan.Makespan+1; now += 1 + rng.IntN(4) {
			stepped = at(now, stepped).Follow(plan)
			if diff := testdiff.Diff(at(now, inst).Follow(plan), stepped); diff != "" {
				t.Fatalf("seed %d, now %d: %s", seed, now, diff)
			}
			if err, warnings := Verify(stepped, plan), Warnings(stepped, plan); err != nil || warnings != nil {
				t.Fatalf("seed %d, now %d: %v, %q", seed, now, err, warnings)
			}
		}
	}
}

func TestFollowEndsOnlyWorkThatAgrees(t *testing.T) {
	plan := Schedule{Activities: []Assignment{{ID: "a", Finish: 4}}}
	for name, c := range map[string]struct {
		a      Activity
		finish int
	}{
		"as planned":    {began(job("a", 4, 1), Actual{}), 4},
		"begun later":   {began(job("a", 4, 1), Actual{Start: 1}), 6},
		"made longer":   {began(job("a", 9, 1), Actual{}), 9},
		"with more yet": {began(job("a", 4, 1), Actual{Remaining: new(2)}), 8},
	} {
		if got := solve(t, at(6, crewed(1, c.a)).Follow(plan)).Schedule.Makespan; got != c.finish {
			t.Errorf("%s: it ends at %d, want %d", name, got, c.finish)
		}
	}
}

func TestTheFirstPopulationMayIgnoreLinksIntoBegunWork(t *testing.T) {
	inst := at(1, crewed(1, job("p", 2, 1), began(finishing(job("a", 4, 0), "p"), Actual{}),
		job("y", 2, 1), job("z", 5, 1, "y")))
	seed := Chromosome{Order: []int{1, 2, 3, 0}, Modes: make([]int, 4)}
	for _, preset := range presets {
		res := solve(t, inst, WithPreset(preset), WithInitialPopulation(seed))
		if res.Schedule.Makespan != 10 || res.Warnings != nil {
			t.Errorf("%s: %+v", preset, res)
		}
	}
}

type dayNotation struct{}

func (dayNotation) Start(period int) string     { return fmt.Sprint("morning ", period) }
func (dayNotation) Finish(period int) string    { return fmt.Sprint("evening ", period-1) }
func (dayNotation) Duration(periods int) string { return fmt.Sprint(periods, "d") }
func (dayNotation) Amount(_ string, n int) string {
	return fmt.Sprint(n, " people")
}

func TestMessagesUseTheNotation(t *testing.T) {
	for want, inst := range map[string]*Instance{
		"by evening 5: a (3d) → b (4d) ends at evening 6": crewed(1, job("a", 3, 0), due(job("b", 4, 0, "a"), 6)),
		"needs 5 people of crew":                          crewed(2, job("a", 1, 5)),
		"(evening 3) and the capacity of crew (1 people)": crewed(1, due(job("a", 3, 1), 4), due(job("b", 3, 1), 4)),
		"at evening 6, 3d past its deadline of evening 3": at(5, crewed(1, due(job("a", 2, 1), 4))),
		"morning 3, is after now, morning 1":              at(1, crewed(1, began(job("a", 2, 1), Actual{Start: 3}))),
	} {
		inst.Notation = dayNotation{}
		res, err := newSolver(t).Solve(t.Context(), inst)
		if got := fmt.Sprint(err, res.Reason, res.Warnings); !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
