package sgs

import (
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
)

// validStarts returns every start by which activity j, in a mode, leaves the editor's plan valid.
func validStarts(e *Editor, j, mode, from, upTo, endBy int) (starts []int) {
	p := &model.Plan{Modes: slices.Clone(e.Modes), Starts: slices.Clone(e.Starts)}
	for start := from; start <= upTo && e.m.Mode(j, mode).Finish(start) <= endBy; start++ {
		p.Modes[j], p.Starts[j] = mode, start
		e.m.Evaluate(p)
		if modeltest.Check(e.m, p) == nil {
			starts = append(starts, start)
		}
	}
	return starts
}

func TestEditorAgainstEveryStart(t *testing.T) {
	for seed := range 200 {
		rng, m := modeltest.Rand(seed), modeltest.Mixed(seed, 7)
		m.KeepBudgets(func(int) bool { return false })
		plan := modeltest.Optimum(m)
		if plan.Modes == nil {
			continue
		}
		end := plan.Makespan + 6
		e := NewEditor(m, []int{end, model.MaxValue}[seed/16%2]) // the second takes the store of breakpoints
		e.Load(plan, m.Order)
		for range 20 {
			j, from, upTo := rng.IntN(m.Len()), rng.IntN(6), end-rng.IntN(10)
			mode := rng.IntN(len(m.Activities[j].Modes))
			late, early := validStarts(e, j, mode, from, end, end), validStarts(e, j, mode, 0, upTo, end)
			e.Lift(j)
			first, last := e.First(j, mode, from, end), e.Last(j, mode, upTo, end)
			if first != append(late, -1)[0] || last != slices.Max(append(early, -1)) {
				t.Fatalf("seed %d: the first of %v is not %d, or the last of %v not %d", seed, late, first, early, last)
			}
			if len(late) > 0 {
				e.Put(j, mode, late[rng.IntN(len(late))])
			} else {
				e.Put(j, e.Modes[j], e.Starts[j])
			}
		}
	}
}
