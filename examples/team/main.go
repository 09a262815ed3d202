// Team says who may do each piece of work, lets the solver choose, and replans when somebody falls ill.
//
//	go run ./examples/team
package main

import (
	"cmp"
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/mrcpsp/mrcpsp"
)

func task(id string, days int, need mrcpsp.Need, after ...string) mrcpsp.Activity {
	modes := []mrcpsp.Mode{{Duration: days, Needs: []mrcpsp.Need{need}}}
	return mrcpsp.Activity{ID: id, Modes: modes, After: mrcpsp.After(after...)}
}

func release() *mrcpsp.Instance {
	return &mrcpsp.Instance{
		Resources: []mrcpsp.Resource{
			{ID: "ana", Capacity: new(1), Skills: []string{"go", "sql"}},
			{ID: "ben", Capacity: new(1), Skills: []string{"go"}},
			{ID: "cy", Capacity: new(1), Skills: []string{"go", "sql"}},
			{ID: "dee", Capacity: new(1)},
		},
		Activities: []mrcpsp.Activity{
			task("schema", 2, mrcpsp.Need{Skill: "sql"}),
			// Whoever writes the server also fixes it.
			task("server", 5, mrcpsp.Need{Skill: "go", Same: "author"}),
			task("import", 3, mrcpsp.Need{Skill: "sql"}, "schema"),
			task("review", 1, mrcpsp.Need{Skill: "go", Count: 2}, "server"),
			task("fixes", 2, mrcpsp.Need{Skill: "go", Same: "author"}, "review"),
			task("manual", 4, mrcpsp.Need{Of: []string{"cy", "dee"}}, "schema"),
		},
	}
}

func plan(inst *mrcpsp.Instance, options ...mrcpsp.Option) mrcpsp.Schedule {
	solver, err := mrcpsp.NewSolver(append(options, mrcpsp.WithPreset(mrcpsp.Best))...)
	if err != nil {
		log.Fatal(err)
	}
	res, err := solver.Solve(context.Background(), inst)
	if err := cmp.Or(err, res.Err()); err != nil {
		log.Fatal(err)
	}
	for _, a := range res.Schedule.Activities {
		fmt.Printf("%-7s from %d to %d: %s\n", a.ID, a.Start, a.Finish, strings.Join(a.Staff.IDs(), ", "))
	}
	fmt.Printf("%v: %d days\n", res.Status, res.Schedule.Makespan)
	return res.Schedule
}

func main() {
	inst := release()
	first := plan(inst)

	fmt.Println("\nAna is away from day 2 to day 6:")
	inst.Now = 2
	inst.Resources[0].Calendar = []mrcpsp.CapacityRange{{From: 2, To: 6}}
	plan(inst.Follow(first), mrcpsp.WithInitialSchedule(first))
}
