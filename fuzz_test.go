package mrcpsp

import (
	"errors"
	"math"
	"testing"
)

// FuzzSolve overwrites numbers of a tiny project with ordinary and extreme values. What validates
// must solve without an error, and no preset may contradict another.
func FuzzSolve(f *testing.F) {
	for seed := range uint64(40) {
		rng := seeded(seed)
		edits := make([]byte, 2*rng.IntN(6))
		for i := range edits {
			edits[i] = byte(rng.IntN(256))
		}
		f.Add(seed, edits)
	}
	values := []int{
		0,
		1,
		2,
		3,
		7,
		63,
		64,
		65,
		1000,
		65535,
		65536,
		99_991,
		1 << 24,
		MaxValue / 16,
		MaxValue / 3,
		MaxValue,
		-1,
		-9,
		-MaxValue,
		math.MaxInt,
		math.MinInt,
	}
	f.Fuzz(func(t *testing.T, seed uint64, edits []byte) {
		inst := tinyProject(seeded(seed), seed%4 != 0)
		setters := settersOf(inst)
		for ; len(edits) >= 2; edits = edits[2:] {
			setters[int(edits[0])%len(setters)](values[int(edits[1])%len(values)])
		}
		if err := inst.Validate(); err != nil {
			if !errors.Is(err, ErrInvalidInstance) {
				t.Fatal(err)
			}
			return
		}
		shortest, bound := none, 0
		for _, preset := range presets {
			res := solve(t, inst, WithPreset(preset), WithSchedules(300))
			if bound = max(bound, res.LowerBound); res.Status == Infeasible {
				bound = none
			}
			if res.Status.Solved() {
				shortest = min(shortest, res.Schedule.Makespan)
				if _, err := Explain(inst, res.Schedule); err != nil {
					t.Fatal(err)
				}
			}
		}
		if bound > shortest {
			t.Fatalf("a bound of %d, and a schedule of %d", bound, shortest)
		}
	})
}

func settersOf(inst *Instance) (setters []func(int)) {
	add := func(numbers ...*int) {
		for _, p := range numbers {
			if p != nil {
				setters = append(setters, func(value int) { *p = value })
			}
		}
	}
	for _, r := range inst.Resources {
		add(r.Capacity, r.Budget)
		for i := range r.Calendar {
			add(&r.Calendar[i].From, &r.Calendar[i].To, &r.Calendar[i].Capacity)
		}
	}
	for j := range inst.Activities {
		a := &inst.Activities[j]
		add(&a.Release, a.Deadline, a.FixedMode, a.FixedStart)
		for i := range a.After {
			add(&a.After[i].Lag)
		}
		for m := range a.Modes {
			add(&a.Modes[m].Duration)
			for _, r := range inst.Resources {
				setters = append(setters, func(value int) { a.Modes[m].Demands[r.ID] = value })
			}
		}
	}
	return setters
}
