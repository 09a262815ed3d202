package breakout

import (
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/bound"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Without a vector kernel the two are one function. The small range of values makes for ties.
func TestKernelsAgree(t *testing.T) {
	for seed := range 3000 {
		rng, periods := modeltest.Rand(seed), 1+seed%90
		most := []int32{2, one}[seed/90%2]
		l := loads{stride: periods + 2*lanes}
		l.cells = make([]int32, 2*4*l.stride)
		var s scan
		s.grow(l.stride)
		for _, values := range [][]int32{l.cells, s.starting, s.finishing, s.sums, s.noise} {
			for i := range values {
				values[i] = rng.Int32N(most)
			}
		}
		o := option{duration: rng.Int32N(int32(periods))}
		for _, k := range rng.Perm(4)[:rng.IntN(5)] {
			o.uses = append(o.uses, use{int32(k), rng.Int32N(largestDemand + 1)})
			for t := range periods {
				l.row(int32(k))[t] = rng.Int32N(400) - 300
			}
		}
		for i := range s.noise {
			s.noise[i] -= most / 2
		}
		first := rng.Int32N(int32(periods) - o.duration)
		starts, noiseAt := 1+rng.Int32N(int32(periods)-o.duration-first+1), rng.Int32N(noiseSize)
		at, cost := s.cheapest(&l, &o, first, starts, noiseAt)
		if wantAt, want := s.cheapestPlain(&l, &o, first, starts, noiseAt); at != wantAt || cost != want {
			t.Fatalf("seed %d: %d at %d, want %d at %d", seed, cost, at, want, wantAt)
		}
	}
}

// The search starts with all work at time 0, and aims two periods above the optimum.
func TestReachesAnEasyTarget(t *testing.T) {
	feasible, reached := 0, 0
	for seed := range 120 {
		rng := modeltest.Rand(seed)
		m := modeltest.Random(rng, 10, modeltest.Features(seed)&(modeltest.Lags|modeltest.Dates))
		optimum := modeltest.Optimum(m)
		if optimum.Modes == nil {
			continue
		}
		feasible++
		w := worker.NewWorker(worker.Idle().Clock(), 30_000, new(worker.NewFindings()), rng)
		_, prices := bound.Lower(m, 100, w.Clock())
		s, target := New(m, prices, w), optimum.Makespan+2
		s.Load(&model.Plan{Modes: make([]int, m.Len()), Starts: make([]int, m.Len()), Makespan: target + 1}, 1, nil)
		for s.Sweep() {
			if s.Violation > 0 {
				continue
			}
			plan := &model.Plan{Modes: s.Modes, Starts: s.Starts}
			m.Evaluate(plan)
			if err := modeltest.Check(m, plan); err != nil || plan.Makespan > target {
				t.Fatalf("seed %d: nothing is said to be broken at %d of %d, but %v", seed, plan.Makespan, target, err)
			}
			reached++
			break
		}
	}
	if t.Logf("reached %d of %d targets", reached, feasible); reached < 80 || reached < feasible*95/100 {
		t.Fail()
	}
}
