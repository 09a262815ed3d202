package bound

import (
	"errors"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
)

// shortestMix solves the relaxation with gonum, in another form: with a finish for each activity.
// Its variables are the makespan, the finishes, the open shares, and a slack for each inequality.
func shortestMix(t *testing.T, m *model.Model, open []bool) float64 {
	type share struct {
		activity int
		mode     *model.Mode
	}
	var shares []share
	for j, a := range m.Activities {
		for i, mode := range a.Usable {
			if open[i] {
				shares = append(shares, share{j, m.Mode(j, mode)})
			}
		}
		open = open[len(a.Usable):]
	}
	var rows [][]float64
	var limits []float64
	add := func(limit float64, amount func(share) float64) []float64 {
		row := make([]float64, 1+m.Len())
		for _, s := range shares {
			row = append(row, amount(s))
		}
		rows, limits = append(rows, row), append(limits, limit)
		return row
	}
	own := func(j int, amount func(*model.Mode) int) func(share) float64 {
		return func(s share) float64 {
			if s.activity != j {
				return 0
			}
			return float64(amount(s.mode))
		}
	}
	for j := range m.Len() {
		add(1, own(j, func(*model.Mode) int { return 1 }))
	}
	for j := range m.Len() {
		duration := own(j, func(mode *model.Mode) int { return mode.Duration })
		add(0, duration)[1+j] = -1
		for _, i := range m.PlainPreds(j) {
			row := add(0, duration)
			row[1+i], row[1+j] = 1, -1
		}
		row := add(0, func(share) float64 { return 0 })
		row[0], row[1+j] = -1, 1
	}
	for k, peak := range m.Peaks {
		add(0, func(s share) float64 { return float64(s.mode.Duration * model.Units(s.mode.Uses, k)) })[0] = -float64(peak)
	}
	for b, budget := range m.Budgets {
		add(float64(budget.Limit), func(s share) float64 { return float64(model.Units(s.mode.Spends, b)) })
	}
	width := len(rows[0]) + len(rows) - m.Len()
	a, objective := mat.NewDense(len(rows), width, nil), make([]float64, width)
	for r, row := range rows {
		copy(a.RawRowView(r), row)
		if r >= m.Len() {
			a.Set(r, len(row)+r-m.Len(), 1)
			limits[r] += 1e-5 * math.Mod(float64(r)*math.Phi, 1) // or gonum may cycle
		}
	}
	objective[0] = 1
	shortest, _, err := lp.Simplex(objective, a, limits, 1e-9, nil)
	if errors.Is(err, lp.ErrInfeasible) {
		return math.Inf(1)
	} else if err != nil {
		t.Fatal(err)
	}
	return shortest
}

func TestSimplexAgainstGonum(t *testing.T) {
	refuted := map[bool]int{}
	for seed := range 25 {
		rng := modeltest.Rand(seed)
		m := modeltest.Random(rng, 9, 0)
		s := NewSimplex(m)
		makespan := math.Ceil(min(100, shortestMix(t, m, s.Open))) + 1
		for range 12 {
			for j := range m.Len() {
				open := s.Open[s.first[j]:s.first[j+1]]
				for i := range open {
					open[i] = rng.IntN(6) > 0
				}
				open[0] = open[0] || !slices.Contains(open, true)
			}
			prices, credit, periods := s.Solve(int(makespan))
			excess := -credit - periods*makespan
			for j := range m.Len() {
				least := math.Inf(1)
				for entry := s.first[j]; entry < s.first[j+1]; entry++ {
					if s.Open[entry] {
						least = min(least, prices[entry])
					}
				}
				excess += least
			}
			if want := shortestMix(t, m, s.Open); math.Abs(want-makespan) > 0.01 {
				if excess > Margin != (want > makespan) {
					t.Errorf("seed %d: an excess of %v over %v, where the shortest mix takes %v", seed, excess, makespan, want)
				}
				refuted[excess > Margin]++
			}
		}
	}
	if refuted[true] < 50 || refuted[false] < 50 {
		t.Errorf("the sample is lopsided: %v", refuted)
	}
}
