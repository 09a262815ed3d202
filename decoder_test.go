package mrcpsp_test

import (
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/mrcpsp/mrcpsp"
)

// textbook is the plain serial scheme: an array for each resource, and each start tried in turn.
// It allocates nothing, and clears only what it used.
type textbook struct {
	preds            [][]int
	durations        [][]int
	demands          [][][]int
	capacities       []int
	load             [][]int
	starts, finishes []int
	makespan         int
}

func newTextbook(p *mrcpsp.Problem) *textbook {
	inst := p.Instance()
	d := &textbook{starts: make([]int, p.Len()), finishes: make([]int, p.Len())}
	horizon := 0
	for j, a := range inst.Activities {
		var durations []int
		var demands [][]int
		for _, mode := range a.Modes {
			var row []int
			for _, r := range inst.Resources {
				if r.Capacity != nil {
					row = append(row, mode.Demands[r.ID])
				}
			}
			durations, demands = append(durations, mode.Duration), append(demands, row)
		}
		d.preds = append(d.preds, p.Predecessors(j))
		d.durations, d.demands = append(d.durations, durations), append(d.demands, demands)
		horizon += slices.Max(durations)
	}
	for _, r := range inst.Resources {
		if r.Capacity != nil {
			d.capacities, d.load = append(d.capacities, *r.Capacity), append(d.load, make([]int, horizon))
		}
	}
	return d
}

func (d *textbook) decode(c mrcpsp.Chromosome) []int {
	for _, load := range d.load {
		clear(load[:d.makespan])
	}
	d.makespan = 0
	for _, j := range c.Order {
		duration, demands := d.durations[j][c.Modes[j]], d.demands[j][c.Modes[j]]
		start := 0
		for _, i := range d.preds[j] {
			start = max(start, d.finishes[i])
		}
		for !d.fits(start, duration, demands) {
			start++
		}
		for k, demand := range demands {
			for t := start; t < start+duration; t++ {
				d.load[k][t] += demand
			}
		}
		d.starts[j], d.finishes[j], d.makespan = start, start+duration, max(d.makespan, start+duration)
	}
	return d.starts
}

func (d *textbook) fits(start, duration int, demands []int) bool {
	for k, demand := range demands {
		for t := start; t < start+duration; t++ {
			if d.load[k][t]+demand > d.capacities[k] {
				return false
			}
		}
	}
	return true
}

// randomLists returns the problem and so many of its chromosomes.
func randomLists(
	t interface{ Fatal(...any) },
	inst *mrcpsp.Instance,
	count int,
) (*mrcpsp.Problem, []mrcpsp.Chromosome) {
	p, err := mrcpsp.NewProblem(inst)
	if err != nil {
		t.Fatal(err)
	}
	rng, lists := mrcpsp.Seeded(1), make([]mrcpsp.Chromosome, count)
	for i := range lists {
		if lists[i], err = p.Sample(mrcpsp.LFT(), rng); err != nil {
			t.Fatal(err)
		}
	}
	return p, lists
}

func TestDecodersAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rng := mrcpsp.Seeded(rapid.Uint64().Draw(t, "seed"))
		// Many activities call for the sieve, long ones for steps, and many or large resources for several words.
		shape := rapid.SampledFrom([]struct{ n, stretch int }{{1, 1}, {12, 1}, {40, 1}, {20, 50}, {350, 1}}).Draw(t, "shape")
		inst := mrcpsp.MidProject(rng, shape.n)
		for k := range rapid.IntRange(0, 20).Draw(t, "more resources") {
			capacity := rapid.SampledFrom([]int{1, 15, 16, 65535, 65536, mrcpsp.MaxValue / 400}).Draw(t, "capacity")
			inst.Resources = append(inst.Resources, mrcpsp.Resource{ID: fmt.Sprint(k), Capacity: &capacity})
			for _, a := range inst.Activities {
				a.Modes[rng.IntN(3)].Demands[fmt.Sprint(k)] = []int{0, 0, 1, capacity / 2, capacity}[rng.IntN(5)]
			}
		}
		for _, a := range inst.Activities {
			for m := range a.Modes {
				a.Modes[m].Duration = a.Modes[m].Duration*shape.stretch - rng.IntN(shape.stretch+1)
			}
		}
		p, lists := randomLists(t, inst, 2)
		plain, fast := newTextbook(p), mrcpsp.FastDecoder(p)
		for _, c := range lists {
			if want, got := plain.decode(c), fast(c); !slices.Equal(want, got) {
				t.Fatalf("the textbook starts at %v, the default at %v", want, got)
			}
		}
	})
}

func TestDecoderAllocatesNothing(t *testing.T) {
	small := mrcpsp.MidProject(mrcpsp.Seeded(1), 30)
	for _, inst := range []*mrcpsp.Instance{small, mrcpsp.MidProject(mrcpsp.Seeded(1), 500), magnified(small)} {
		p, lists := randomLists(t, inst, 10)
		decode := mrcpsp.FastDecoder(p)
		if allocations := testing.AllocsPerRun(5, func() {
			for _, c := range lists {
				decode(c)
			}
		}); allocations > 0 {
			t.Errorf("%v allocations with %d activities", allocations, p.Len())
		}
	}
}
