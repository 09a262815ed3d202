package bench

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// The data are Student's, as R ships them under the name sleep. The expected figures are R's, as
// printed in the t-test chapter of Cookbook for R (Chinese translation): t = -4.0621, df = 9,
// p-value = 0.002833, interval -2.4598858 to -0.7001142.
func TestPairedTMatchesAWorkedExample(t *testing.T) {
	first := []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0}
	second := []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
	var differences []float64
	for i := range first {
		differences = append(differences, first[i]-second[i])
	}
	e := estimate(differences)
	got := []float64{pairedT(differences), e.Mean, e.Mean - e.Margin, e.Mean + e.Margin}
	if diff := cmp.Diff([]float64{0.002833, -1.58, -2.4598858, -0.7001142}, got,
		cmpopts.EquateApprox(0, 5e-7)); diff != "" {
		t.Error(diff)
	}
}

func TestPairedTWithoutSpread(t *testing.T) {
	for _, c := range []struct {
		differences []float64
		want        float64
	}{{nil, 1}, {[]float64{3}, 1}, {[]float64{0, 0, 0}, 1}, {[]float64{0.1, 0.1, 0.1}, 0.25}} {
		if got := pairedT(c.differences); got != c.want {
			t.Errorf("%v: got %v, want %v", c.differences, got, c.want)
		}
	}
}

// Differences between two searches are mostly 0, with a few steps of about one period.
func TestPairedTHoldsItsLevelOnSparseDifferences(t *testing.T) {
	const trials = 4000
	rng := rand.New(rand.NewPCG(1, 2))
	for _, instances := range []int{10, 30, 200} {
		found := 0
		for range trials {
			differences := make([]float64, instances)
			for i := range differences {
				periods := math.Floor(rng.ExpFloat64()/2) - math.Floor(rng.ExpFloat64()/2)
				differences[i] = periods * 100 / float64(20+rng.IntN(30))
			}
			if pairedT(differences) < level {
				found++
			}
		}
		if rate := float64(found) / trials; rate > level+2*math.Sqrt(level*(1-level)/trials) {
			t.Errorf("%d instances: a difference was found in %.1f%% of the trials", instances, 100*rate)
		}
	}
}

func TestHolm(t *testing.T) {
	got := []Comparison{{P: 0.04}, {P: 0.01}, {P: 0.035}, {P: 0.6}}
	holm(got)
	want := []Comparison{
		{P: 0.04, AdjustedP: 0.105},
		{P: 0.01, AdjustedP: 0.04},
		{P: 0.035, AdjustedP: 0.105},
		{P: 0.6, AdjustedP: 0.6},
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-12)); diff != "" {
		t.Error(diff)
	}
}
