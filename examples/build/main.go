// Build writes a project as a Go literal, solves it, and says why the plan is as long as it is.
//
//	go run ./examples/build
package main

import (
	"cmp"
	"context"
	"fmt"
	"log"

	"github.com/mrcpsp/mrcpsp"
)

func stage() *mrcpsp.Instance {
	type needs = map[string]int
	return &mrcpsp.Instance{
		Resources: []mrcpsp.Resource{
			// Four riggers, of whom two are away in periods 0 and 1.
			{ID: "riggers", Capacity: new(4), Calendar: []mrcpsp.CapacityRange{{From: 0, To: 2, Capacity: 2}}},
			{ID: "cash", Budget: new(9000)},
		},
		Activities: []mrcpsp.Activity{
			{ID: "deck", Modes: []mrcpsp.Mode{
				{Name: "by hand", Duration: 4, Demands: needs{"riggers": 3, "cash": 1500}},
				{Name: "forklift", Duration: 2, Demands: needs{"riggers": 2, "cash": 2600}},
			}},
			{ID: "roof", After: mrcpsp.After("deck"), Modes: []mrcpsp.Mode{
				{Name: "winches", Duration: 5, Demands: needs{"riggers": 2, "cash": 2000}},
				{Name: "crane", Duration: 2, Demands: needs{"riggers": 2, "cash": 4400}},
			}},
			{ID: "fence", Deadline: new(6), Modes: []mrcpsp.Mode{
				{Name: "panels", Duration: 3, Demands: needs{"riggers": 2, "cash": 900}},
			}},
			// Lights can go up from two periods after the roof is begun.
			{ID: "lights", After: []mrcpsp.Link{{ID: "roof", Type: mrcpsp.StartToStart, Lag: 2}}, Modes: []mrcpsp.Mode{
				{Name: "ladders", Duration: 3, Demands: needs{"riggers": 2, "cash": 1200}},
			}},
			{ID: "sound", After: mrcpsp.After("roof"), Release: 5, Modes: []mrcpsp.Mode{
				{Name: "stacked", Duration: 1, Demands: needs{"riggers": 1, "cash": 800}},
			}},
		},
	}
}

func main() {
	inst := stage()
	solver, err := mrcpsp.NewSolver(mrcpsp.WithPreset(mrcpsp.Best))
	if err != nil {
		log.Fatal(err)
	}
	res, err := solver.Solve(context.Background(), inst)
	if err := cmp.Or(err, res.Err()); err != nil {
		log.Fatal(err)
	}
	why, err := mrcpsp.Explain(inst, res.Schedule)
	if err != nil {
		log.Fatal(err)
	}

	for j, a := range res.Schedule.Activities {
		mode := inst.Activities[j].Modes[a.Mode]
		fmt.Printf("%-7s %-9s from %d to %d, slack %d\n", a.ID, mode.Name, a.Start, a.Finish, why.Slack[j])
	}
	fmt.Print("critical chain:")
	for _, j := range why.CriticalChain {
		fmt.Print(" ", inst.Activities[j].ID)
	}
	fmt.Printf("\n%v: makespan %d, for %d of cash\n", res.Status, res.Schedule.Makespan, why.Resources[1].Spent)
}
