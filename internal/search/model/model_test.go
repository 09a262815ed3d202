package model_test

import (
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
)

// solved calls f with small models that have a plan, and their optima.
func solved(features modeltest.Features, f func(seed int, m *model.Model, optimum *model.Plan)) {
	for seed := range 400 {
		m := modeltest.Random(modeltest.Rand(seed), 2+seed%7, modeltest.Features(seed)&features)
		if optimum := modeltest.Optimum(m); optimum.Modes != nil {
			f(seed, m, optimum)
		}
	}
}

func TestNothingRulesOutTheOptimum(t *testing.T) {
	solved(modeltest.All, func(seed int, m *model.Model, p *model.Plan) {
		starts, finishes := m.EarliestWithRoom()
		tails := make([]int, m.Len())
		m.Tails(m.Order, p.Modes, tails, p.Makespan)
		for j, start := range p.Starts {
			if starts[j] > start || finishes[j] > m.Mode(j, p.Modes[j]).Finish(start) || start+tails[j] > p.Makespan {
				t.Fatalf("seed %d: starts %v, finishes %v and tails %v rule out %+v", seed, starts, finishes, tails, p)
			}
		}
		for name, wrong := range map[string]bool{
			"Value":         m.Value(p, true) != p.Value,
			"Cutoff":        m.Cutoff(p.Modes, p.Value) < p.Makespan,
			"Contradiction": m.Contradiction() != nil,
			"Workload":      model.NewWorkload(m).Exceeds(p.Modes, p.Makespan),
		} {
			if wrong {
				t.Errorf("seed %d: %s is wrong about %+v", seed, name, p)
			}
		}
	})
}

func TestSharesOfWhatFitsAddUpToAtMostOne(t *testing.T) {
	for scale := range model.Scales {
		for capacity := 1; capacity <= 60; capacity++ {
			most := make([]float64, capacity+1) // the greatest sum of shares within each number of units
			for room := range most {
				for units := 1; units <= room; units++ {
					most[room] = max(most[room], most[room-units]+model.Share(units, capacity, scale))
				}
			}
			if sum := most[capacity]; sum > 1+1e-12 || sum < 1-1e-12 {
				t.Errorf("scale %d: the shares of a capacity of %d add up to %v", scale, capacity, sum)
			}
		}
	}
}

// A capacity of 19 holds one demand of 10, two of 7 and three of 5, which plain work does not show.
func TestWorkloadSeesLostRoom(t *testing.T) {
	m := &model.Model{Renewables: []model.Renewable{{Steps: []model.Step{{Capacity: 19}}}}}
	a := model.Activity{Deadline: model.Never, Pin: -1}
	for i, units := range []int{10, 7, 5, 1} {
		a.Modes = append(a.Modes, model.Mode{Duration: 10, Uses: []model.Amount{{Units: units}}})
		a.Usable = append(a.Usable, i)
	}
	m.Activities = slices.Repeat([]model.Activity{a}, 114)
	m.Connect()
	w := model.NewWorkload(m)
	for mode, optimum := range []int{1140, 570, 380, 60} {
		if modes := slices.Repeat([]int{mode}, m.Len()); w.Exceeds(modes, optimum) || !w.Exceeds(modes, optimum-1) {
			t.Errorf("mode %d does not need exactly %d periods", mode, optimum)
		}
	}
}

func TestMirrorHoldsAPlanReadFromItsEnd(t *testing.T) {
	solved(modeltest.All&^modeltest.Costs, func(seed int, m *model.Model, p *model.Plan) {
		mirror, back := m.Mirror(p.Makespan), &model.Plan{Modes: p.Modes}
		for j, start := range p.Starts {
			back.Starts = append(back.Starts, p.Makespan-m.Mode(j, p.Modes[j]).Finish(start))
		}
		mirror.Evaluate(back)
		if err := modeltest.Check(mirror, back); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	})
}

func TestListsFollowTheLinks(t *testing.T) {
	for seed := range 200 {
		rng, m := modeltest.Rand(seed), modeltest.Mixed(seed, 2+seed%30)
		lists, n := model.NewLists(m), m.Len()
		father, mother, child := model.NewChromosome(n), model.NewChromosome(n), model.NewChromosome(n)
		lists.Sort(father.Order, rng.Perm(n))
		lists.Sort(mother.Order, rng.Perm(50 * n)[:n]) // large times take the other way of sorting
		child.TwoPoint(father, mother, rng.IntN(n), n-1)
		at := rng.IntN(n)
		first, last := lists.Window(child.Order, at)
		for to := range n {
			moved := model.Chromosome{Order: slices.Clone(child.Order), Modes: child.Modes}
			model.Move(moved.Order, at, to)
			valid := true
			for place, j := range moved.Order {
				for _, l := range m.Activities[j].In {
					valid = valid && slices.Contains(moved.Order[:place], l.Other)
				}
			}
			if valid != (first <= to && to <= last) || valid != lists.Valid(moved) {
				t.Fatalf("seed %d: a move from %d to %d, in a window from %d to %d", seed, at, to, first, last)
			}
		}
	}
}

func TestCoarseRoundsEveryTime(t *testing.T) {
	m := modeltest.Crewed(1, job("a", 24, 1), job("b", 25, 1, 0))
	m.Renewables[0].Steps = []model.Step{{Capacity: 1}, {From: 31, Capacity: 5}, {From: 34, Capacity: 2}}
	a, b := &m.Activities[0], &m.Activities[1]
	a.Pin, b.Release, b.Deadline, b.In[0].Lag = 4, 16, 95, -15
	m.Connect()
	m = m.Coarse(10)
	a, b = &m.Activities[0], &m.Activities[1]
	got := []int{a.Shortest(), a.Pin, b.Shortest(), b.Release, b.Deadline, b.In[0].Lag}
	if steps := m.Renewables[0].Steps; !slices.Equal(got, []int{2, 0, 3, 2, 10, -2}) ||
		!slices.Equal(steps, []model.Step{{Capacity: 1}, {From: 3, Capacity: 2}}) {
		t.Errorf("the times are %v, and the capacity is %v", got, steps)
	}
}

func TestDigestTellsLinksAndDurationsApart(t *testing.T) {
	digests := map[uint64]bool{}
	for _, b := range []model.Activity{job("b", 3, 0), job("b", 4, 0), job("b", 3, 0, 0)} {
		digests[modeltest.Crewed(1, job("a", 2, 0), b).Digest()] = true
	}
	if len(digests) != 3 {
		t.Errorf("three projects have the digests %v", digests)
	}
}

func TestShrinkLeavesTheLimitsThatClash(t *testing.T) {
	got := model.Shrink([]int{0, 1, 2, 3, 4, 5, 6, 7, 8}, func(group []int) bool {
		return !slices.Contains(group, 2) && !slices.Contains(group, 7)
	})
	if !slices.Equal(got, []int{2, 7}) {
		t.Errorf("it left %v", got)
	}
}
