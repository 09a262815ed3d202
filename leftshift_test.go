package mrcpsp

import (
	"errors"
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// checkLeftShifted fails if s is invalid, or if Verify lets any one activity start sooner.
func checkLeftShifted(t *testing.T, seed uint64, inst *Instance, s Schedule) {
	t.Helper()
	if err := Verify(inst, s); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	m := compile(inst)
	plan := planOf(m, &s)
	for j, start := range slices.Clone(plan.Starts) {
		for plan.Starts[j] = range start {
			if Verify(inst, scheduleOf(m, plan)) == nil {
				t.Fatalf("seed %d: in %+v, %s could start at %d", seed, s, inst.Activities[j].ID, plan.Starts[j])
			}
		}
		plan.Starts[j] = start
	}
}

func TestLeftShiftAndStartingScheduleLeaveNothingWaiting(t *testing.T) {
	moved := 0
	for seed := range uint64(900) {
		rng, inst := seeded(seed), anyProject(seed)
		if seed%4 == 0 {
			withProgress(inst, rng)
		}
		s, ok := anyPlan(t, inst, rng)
		if !ok {
			continue
		}
		shifted, err := LeftShift(inst, s)
		if err != nil {
			t.Fatal(err)
		}
		checkLeftShifted(t, seed, inst, shifted)
		for j, a := range shifted.Activities {
			if was := s.Activities[j]; a.Mode != was.Mode || a.Finish > was.Finish {
				t.Fatalf("seed %d: %+v became %+v", seed, was, a)
			} else if a != was {
				moved++
			}
		}
		value := shifted.Makespan
		if inst.Goal == GoalCost {
			value = inst.Cost(shifted).Total()
		}
		res := solve(t, inst, WithPreset(presets[rng.IntN(3)]), WithSchedules(1+rng.IntN(2)*100), WithStartingSchedule(s))
		checkLeftShifted(t, seed, inst, res.Schedule)
		if res.Value > float64(value) {
			t.Fatalf("seed %d: the value is %v, from %d", seed, res.Value, value)
		}
	}
	if moved < 200 {
		t.Errorf("only %d activities moved", moved)
	}
}

func TestLeftShiftMovesTiedActivitiesOverDecades(t *testing.T) {
	const far = 200_000_000
	tied := func(lag int, maxLag *int) Activity {
		return with(job("b", 3, 1), func(a *Activity) {
			a.After = []Link{{ID: "a", Type: StartToStart, Lag: lag, MaxLag: maxLag}}
		})
	}
	hired := crewed(2, job("a", 3, 1), tied(0, new(1)))
	hired.Resources[0].Calendar = []CapacityRange{{0, far / 3, 1}}
	for name, c := range map[string]struct {
		inst       *Instance
		from, want [2]int
	}{
		"a maximum lag":     {crewed(2, job("a", 3, 1), tied(0, new(1))), [2]int{far, far}, [2]int{0, 0}},
		"an exact lag":      {crewed(2, job("a", 3, 1), tied(2, new(2))), [2]int{far, far + 2}, [2]int{0, 2}},
		"a crew that grows": {hired, [2]int{far, far}, [2]int{far/3 - 1, far / 3}},
	} {
		got, err := LeftShift(c.inst, scheduleOf(compile(c.inst), &model.Plan{Modes: []int{0, 0}, Starts: c.from[:]}))
		if err != nil || [2]int(planOf(compile(c.inst), &got).Starts) != c.want {
			t.Errorf("%s: %+v, %v, want starts %v", name, got, err, c.want)
		}
	}
}

func TestLeftShiftHasTheErrorsOfVerify(t *testing.T) {
	if _, err := LeftShift(crewed(1, job("a", 1, 1)), Schedule{}); !errors.Is(err, ErrInvalidSchedule) {
		t.Errorf("a missing activity: %v", err)
	}
	if _, err := LeftShift(crewed(1, job("a", -1, 1)), Schedule{}); !errors.Is(err, ErrInvalidInstance) {
		t.Errorf("a negative duration: %v", err)
	}
	if s, err := LeftShift(new(Instance), Schedule{}); err != nil || s.Makespan != 0 {
		t.Errorf("an empty project: %+v, %v", s, err)
	}
}

func TestTheLaterOfStartingAndInitialScheduleWins(t *testing.T) {
	inst := crewed(2, job("long", 9, 1), job("short", 1, 1))
	s := scheduleOf(compile(inst), &model.Plan{Modes: []int{0, 0}, Starts: []int{0, 5}})
	near := solve(t, inst, WithStartingSchedule(s), WithInitialSchedule(s)).Schedule.Activities[1]
	early := solve(t, inst, WithInitialSchedule(s), WithStartingSchedule(s)).Schedule.Activities[1]
	if near.Start != 5 || early.Start != 0 {
		t.Errorf("staying near gives %+v, and starting from it %+v", near, early)
	}
}

func TestTradeoffLeavesNothingWaiting(t *testing.T) {
	for seed := range uint64(200) {
		inst := anyProject(seed)
		s, _ := anyPlan(t, inst, seeded(seed))
		curve, err := newSolver(t, WithPreset(Best), WithInitialSchedule(s)).Tradeoff(t.Context(), inst, "cash")
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range curve.Points {
			checkLeftShifted(t, seed, inst, p.Schedule)
		}
	}
}

func TestBestStartsEverythingEarly(t *testing.T) {
	for seed := range uint64(10) {
		inst := midProject(seeded(seed), 30)
		s := solve(t, inst, WithPreset(Best), WithSchedules(500)).Schedule
		for j, at := range s.Activities {
			s.Activities[j].Start, s.Activities[j].Finish = at.Start-1, at.Finish-1
			if Verify(inst, s) == nil {
				t.Errorf("seed %d: %s could start earlier", seed, at.ID)
			}
			s.Activities[j] = at
		}
	}
}
