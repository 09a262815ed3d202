package sgs

import (
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
	"github.com/mrcpsp/mrcpsp/internal/testdiff"
)

// neighbours calls f with one list and its modes after another, on small models that have needs.
func neighbours(features modeltest.Features, f func(seed int, m *model.Model) func(order, modes []int)) {
	for seed := range 120 {
		rng := modeltest.Rand(seed)
		m := modeltest.Random(rng, 2+seed%14, modeltest.Features(seed)&features)
		modeltest.AddNeeds(m, rng)
		order, modes, lists, visit := slices.Clone(m.Order), make([]int, m.Len()), model.NewLists(m), f(seed, m)
		for j := range modes {
			modes[j] = m.Activities[j].Usable[0]
		}
		for range 10 {
			at := rng.IntN(m.Len())
			usable := m.Activities[order[at]].Usable
			modes[order[at]] = usable[rng.IntN(len(usable))]
			first, last := lists.Window(order, at)
			model.Move(order, at, first+rng.IntN(last-first+1))
			visit(order, modes)
		}
	}
}

func TestStaffIsValidInEveryProfileAndOnReuse(t *testing.T) {
	valid := 0
	neighbours(modeltest.All, func(seed int, m *model.Model) func(order, modes []int) {
		p := newPacking(m)
		reused := []*Decoder{
			newDecoder(m, worker.Idle(), &p, newPeriods(m, &p)), newDecoder(m, worker.Idle(), &p, newSteps(m, &p)),
		}
		return func(order, modes []int) {
			fresh := New(m, worker.Idle())
			fresh.Decode(order, modes, nil, 0)
			for _, d := range reused {
				d.Decode(order, modes, nil, 0)
				got := d.Plan(modes)
				// Where a staff can pause, it matters which starts a profile points to.
				if fresh.Lateness() == 0 && (!m.Has(model.Worktimes) || d.periods != nil) &&
					(!slices.Equal(fresh.Starts, d.Starts) || !slices.EqualFunc(fresh.Staff, d.Staff, slices.Equal)) {
					t.Fatalf("seed %d, %T:\n%s", seed, d.profile, testdiff.Diff(fresh.Plan(modes), got))
				}
				if d.Lateness() == 0 && modeltest.Affordable(m, modes) {
					valid, got.Value = valid+1, m.Value(&got, true)
					if err := modeltest.Check(m.WithStaff(&got), &got); err != nil {
						t.Fatalf("seed %d, %T: %v", seed, d.profile, err)
					}
				}
			}
		}
	})
	if valid < 200 {
		t.Errorf("only %d plans were checked", valid)
	}
}

// hasRoom is the plain test of whether a mode can start at a time with some staff.
func hasRoom(m *model.Model, used map[[2]int]int, mode *model.Mode, start int) bool {
	free := func(k, units int) bool {
		for t := start; t < start+mode.Duration; t++ {
			if used[[2]int{k, t}]+units > m.Renewables[k].Usual() {
				return false
			}
		}
		return true
	}
	if slices.ContainsFunc(mode.Uses, func(use model.Amount) bool { return !free(use.Resource, use.Units) }) {
		return false
	}
	return mode.Staffing == nil || mode.Staffing.First(func(c model.Candidate) uint64 {
		for i, need := range mode.Staffing.Needs {
			if !free(c.Resource, need.Units) {
				c.Needs &^= 1 << i
			}
		}
		return c.Needs
	}) != nil
}

func TestWorkStartsAsSoonAsAnyStaffIsFree(t *testing.T) {
	waited := 0
	neighbours(0, func(seed int, m *model.Model) func(order, modes []int) {
		d := New(m, worker.Idle())
		return func(order, modes []int) {
			if d.Decode(order, modes, nil, 0); d.Lateness() > 0 {
				return
			}
			used := map[[2]int]int{}
			for _, j := range order {
				mode, start := m.Mode(j, modes[j]), 0
				for _, l := range m.Activities[j].In {
					start = max(start, d.Finishes[l.Other])
				}
				for ; !hasRoom(m, used, mode, start); start++ {
					waited++
				}
				if d.Starts[j] != start {
					t.Fatalf("seed %d: activity %d starts at %d, want %d", seed, j, d.Starts[j], start)
				}
				for _, use := range m.Staffed(mode, d.Staff[j]).Uses {
					for at := range mode.Duration {
						used[[2]int{use.Resource, start + at}] += use.Units
					}
				}
			}
		}
	})
	if waited < 1000 {
		t.Errorf("work waited for only %d periods", waited)
	}
}
