package budget

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// tight returns a model with four budgets, each near what its modes spend on average.
func tight(rng *rand.Rand) *model.Model {
	m := modeltest.Random(rng, 3+rng.IntN(12), 0)
	m.Budgets = make([]model.Budget, 4)
	for _, a := range m.Activities {
		for i := range a.Modes {
			a.Modes[i].Spends = nil
			for b := range m.Budgets {
				a.Modes[i].Spends = append(a.Modes[i].Spends, model.Amount{Resource: b, Units: 1 + rng.IntN(20)})
				m.Budgets[b].Limit += a.Modes[i].Spends[b].Units / len(a.Modes)
			}
		}
	}
	return m
}

// fits reports whether any choice of modes keeps the given budgets.
func fits(m *model.Model, budgets ...int) bool {
	m = m.Clone()
	m.KeepBudgets(func(b int) bool { return slices.Contains(budgets, b) })
	for modes := range modeltest.AllModes(m) {
		if modeltest.Affordable(m, modes) {
			return true
		}
	}
	return false
}

func TestFitAgainstEnumeration(t *testing.T) {
	clock, sizes := worker.Idle().Clock(), map[int]int{}
	for seed := range 600 {
		rng := modeltest.Rand(seed)
		m := tight(rng)
		want := fits(m, 0, 1, 2, 3)
		modes, clash := Fit(m, clock, rng)
		if want != (modes != nil) || want == (clash != nil) || want && !modeltest.Affordable(m, modes) {
			t.Fatalf("seed %d: modes %v and clash %v, but enumeration says %v", seed, modes, clash, want)
		}
		sizes[len(clash)]++
		for i := range clash {
			if fits(m, clash...) || !fits(m, slices.Concat(clash[:i], clash[i+1:])...) {
				t.Fatalf("seed %d: %v is no clash, or not a least one", seed, clash)
			}
		}
		// Prices and repair settle most, so the tree gets a turn of its own.
		if len(clash) != 1 {
			modes, impossible := newTree(m, []float64{1, rng.Float64(), 0, 2}, clock).search()
			if impossible == want || want && !modeltest.Affordable(m, modes) {
				t.Fatalf("seed %d: the tree gives %v, but enumeration says %v", seed, modes, want)
			}
		}
	}
	if min(sizes[0], sizes[1], sizes[2], sizes[3]) < 5 {
		t.Errorf("the sample is lopsided: the clashes by size are %v", sizes)
	}
}

func TestLedgerFollowsChangesAndRepairs(t *testing.T) {
	for seed := range 200 {
		rng := modeltest.Rand(seed)
		m := tight(rng)
		l, modes, costs := NewLedger(m), make([]int, m.Len()), slices.Repeat([][]float64{{1, 2}}, m.Len())
		l.Open(modes)
		for range min(10, 10*len(m.Flexible())) {
			before := l.Overspend()
			j, mode := l.Draw(modes, rng)
			if change := l.Change(modes, j, mode); math.Abs(before+change-l.Overspend()) > 1e-12 {
				t.Fatalf("seed %d: a change of %v from %v to %v", seed, change, before, l.Overspend())
			}
			before = l.Overspend()
			l.Repair(modes, j, 3, rng)
			fit := l.RepairCheaply(modes, j, 2, costs, rng)
			if fit != modeltest.Affordable(m, modes) || modes[j] != mode || l.Overspend() > before+1e-12 {
				t.Fatalf("seed %d: repair says %v, and took %v to %v", seed, fit, before, l.Overspend())
			}
		}
	}
}
