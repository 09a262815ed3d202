// Cooling plugs in a cooling schedule and a priority rule of its own, and watches the search.
// Run it from the repository root:
//
//	go run ./examples/cooling
package main

import (
	"cmp"
	"context"
	"fmt"
	"log"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/psplib"
)

// linear cools by equal steps, and reaches zero at the given level. Each generation begins a level on.
type linear struct{ coldAt int }

func (c linear) Temperature(start float64, level int) float64 {
	return start * max(0, 1-float64(level)/float64(c.coldAt))
}

// rankWeight favours an activity that holds up much work: its own and that of its successors.
func rankWeight(p *mrcpsp.Problem, modes []int) []float64 {
	weights := make([]float64, p.Len())
	for j := range weights {
		weights[j] = float64(p.Duration(j, modes[j]))
		for _, next := range p.Successors(j) {
			weights[j] += float64(p.Duration(next, modes[next]))
		}
	}
	return weights
}

func main() {
	inst, err := psplib.ReadFile("samples/generated.mm")
	if err != nil {
		log.Fatal(err)
	}
	best := 0
	solver, err := mrcpsp.NewSolver(
		mrcpsp.WithCooling(linear{coldAt: 20}),
		mrcpsp.WithPriorityRules(mrcpsp.PriorityRuleFunc(rankWeight), mrcpsp.LFT()),
		mrcpsp.WithCallback(func(g mrcpsp.Generation) {
			if g.Solved && g.Makespan != best {
				best = g.Makespan
				fmt.Printf("generation %3d: best %d, mean %.1f\n", g.Number, best, g.Population.Mean)
			}
		}))
	if err != nil {
		log.Fatal(err)
	}
	res, err := solver.Solve(context.Background(), inst)
	if err := cmp.Or(err, res.Err()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: makespan %d after %d schedules\n", res.Status, res.Schedule.Makespan, res.Schedules)
}
