// Objective minimises a measure of its own, the mean finish of the activities, and sets the result
// beside the shortest plan. Run it from the repository root:
//
//	go run ./examples/objective
package main

import (
	"cmp"
	"context"
	"fmt"
	"log"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/psplib"
)

// meanFinish suits the search, since finishing an activity sooner never makes it worse.
func meanFinish(s mrcpsp.Schedule) float64 {
	sum := 0
	for _, a := range s.Activities {
		sum += a.Finish
	}
	return float64(sum) / float64(max(1, len(s.Activities)))
}

func main() {
	inst, err := psplib.ReadFile("samples/generated.mm")
	if err != nil {
		log.Fatal(err)
	}
	best := mrcpsp.WithPreset(mrcpsp.Best)
	search("least makespan", inst, best)
	search("least mean finish", inst, best, mrcpsp.WithObjective(mrcpsp.ObjectiveFunc(meanFinish)))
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
	fmt.Printf("%s: makespan %d, mean finish %.2f\n", name, res.Schedule.Makespan, meanFinish(res.Schedule))
}
