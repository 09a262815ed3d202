// Solve reads a PSPLIB file and solves it with the paper's algorithm.
// Run it from the repository root:
//
//	go run ./examples/solve
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/psplib"
)

func main() {
	inst, err := psplib.ReadFile("samples/generated.mm")
	if err != nil {
		log.Fatal(err)
	}
	solver, err := mrcpsp.NewSolver()
	if err != nil {
		log.Fatal(err)
	}
	res, err := solver.Solve(context.Background(), inst)
	if err != nil {
		log.Fatal(err)
	}
	// Having no schedule is an outcome, not an error of Solve. Err gives the reason.
	if err := res.Err(); err != nil {
		log.Fatal(err)
	}

	for _, a := range res.Schedule.Activities {
		// Go code counts modes from 0, and files from 1.
		fmt.Printf("job %2s runs in mode %d from %2d to %2d\n", a.ID, a.Mode+1, a.Start, a.Finish)
	}
	fmt.Printf("%v: makespan %d, lower bound %d, after %d schedules\n",
		res.Status, res.Schedule.Makespan, res.LowerBound, res.Schedules)
}
