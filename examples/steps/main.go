// Steps swaps several steps of the algorithm at once. A first search explores with the parallel
// scheme, and a second one refines its last population with the serial scheme, which can reach
// schedules that the parallel one cannot. Run it from the repository root:
//
//	go run ./examples/steps
package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/psplib"
)

// uniform is an acceptance rule: a neighbour may be worse by anything up to twice the temperature.
func uniform(temperature float64, rng *rand.Rand) float64 { return 2 * temperature * rng.Float64() }

// converged is a stop rule: the makespans of the population are all but equal.
func converged(g mrcpsp.Generation) bool { return g.Solved && g.Population.StdDev < 0.25 }

func main() {
	inst, err := psplib.ReadFile("samples/generated.mm")
	if err != nil {
		log.Fatal(err)
	}
	var last []mrcpsp.Chromosome
	search("explore", inst,
		mrcpsp.WithDecoder(mrcpsp.ParallelDecoder()),
		mrcpsp.WithSurvival(mrcpsp.GenerationalSurvival(2)),
		mrcpsp.WithAcceptance(mrcpsp.AcceptanceFunc(uniform)),
		mrcpsp.WithStopRule(mrcpsp.NoGain(5)),
		mrcpsp.WithObserver(func(_ mrcpsp.Generation, population []mrcpsp.Individual) {
			last = last[:0]
			for _, x := range population {
				last = append(last, x.Chromosome)
			}
		}))
	search("refine", inst,
		mrcpsp.WithInitialPopulation(last...),
		mrcpsp.WithAcceptance(mrcpsp.ThresholdAcceptance()),
		mrcpsp.WithStopRule(mrcpsp.StopperFunc(converged), mrcpsp.NoGain(30)))
}

func search(name string, inst *mrcpsp.Instance, options ...mrcpsp.Option) {
	solver, err := mrcpsp.NewSolver(options...)
	if err != nil {
		log.Fatal(err)
	}
	res, err := solver.Solve(context.Background(), inst)
	if err := cmp.Or(err, res.Err()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: makespan %d after %d schedules and %d candidates (%v)\n",
		name, res.Schedule.Makespan, res.Schedules, res.Candidates, res.Stop)
}
