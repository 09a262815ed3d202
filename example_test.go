package mrcpsp_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/mrcpsp/mrcpsp"
)

func shed() *mrcpsp.Instance {
	return &mrcpsp.Instance{
		Resources: []mrcpsp.Resource{{ID: "crew", Capacity: new(3)}, {ID: "cash", Budget: new(900)}},
		Activities: []mrcpsp.Activity{
			{ID: "dig", Modes: []mrcpsp.Mode{
				{Duration: 3, Demands: map[string]int{"crew": 1, "cash": 200}},
				{Duration: 1, Demands: map[string]int{"crew": 3, "cash": 500}},
			}},
			{ID: "pour", After: mrcpsp.After("dig"), Modes: []mrcpsp.Mode{
				{Duration: 4, Demands: map[string]int{"crew": 1, "cash": 300}},
				{Duration: 3, Demands: map[string]int{"crew": 2, "cash": 600}},
			}},
			{ID: "fence", Modes: []mrcpsp.Mode{{Duration: 2, Demands: map[string]int{"crew": 2}}}},
		},
	}
}

func Example() {
	solver, err := mrcpsp.NewSolver(mrcpsp.WithPreset(mrcpsp.Best))
	if err != nil {
		log.Fatal(err)
	}
	res, err := solver.Solve(context.Background(), shed())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Status, res.Schedule.Makespan)
	for _, a := range res.Schedule.Activities {
		fmt.Println(a.ID, "in mode", a.Mode, "from", a.Start, "to", a.Finish)
	}
	// Output:
	// optimal 5
	// dig in mode 1 from 0 to 1
	// pour in mode 0 from 1 to 5
	// fence in mode 0 from 1 to 3
}

func ExampleNeed() {
	needs := func(need mrcpsp.Need) []mrcpsp.Mode { return []mrcpsp.Mode{{Duration: 3, Needs: []mrcpsp.Need{need}}} }
	inst := &mrcpsp.Instance{
		Resources: []mrcpsp.Resource{
			{ID: "ana", Capacity: new(1), Skills: []string{"welder"}},
			{ID: "ben", Capacity: new(1)},
			{ID: "cy", Capacity: new(1), Skills: []string{"welder"}},
		},
		Activities: []mrcpsp.Activity{
			{ID: "paint", Modes: needs(mrcpsp.Need{Of: []string{"ana", "ben"}})},
			{ID: "frame", Modes: needs(mrcpsp.Need{Skill: "welder", Count: 2})},
		},
	}
	res, err := new(mrcpsp.Solver).Solve(context.Background(), inst)
	if err != nil {
		log.Fatal(err)
	}
	for _, a := range res.Schedule.Activities {
		fmt.Println(a.ID, a.Start, a.Staff.IDs())
	}
	// Output:
	// paint 0 [ben]
	// frame 0 [ana cy]
}

func ExampleResult_Err() {
	inst := shed()
	inst.Activities[1].Deadline = new(3)
	res, err := new(mrcpsp.Solver).Solve(context.Background(), inst)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Err())
	// Output: no schedule exists: pour cannot finish by 3: dig (1) → pour (3) ends at 4 at the earliest
}

func ExampleSolver_Tradeoff() {
	solver, err := mrcpsp.NewSolver(mrcpsp.WithPreset(mrcpsp.Best))
	if err != nil {
		log.Fatal(err)
	}
	curve, err := solver.Tradeoff(context.Background(), shed(), "cash")
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range curve.Points {
		fmt.Println(p.Schedule.Makespan, "periods for", p.Spent)
	}
	// Output:
	// 5 periods for 800
	// 7 periods for 500
}

func ExampleSerialSGS() {
	schedule, err := mrcpsp.SerialSGS(shed(), mrcpsp.Chromosome{Order: []int{2, 0, 1}, Modes: []int{1, 0, 0}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(schedule.Makespan)
	for _, a := range schedule.Activities {
		fmt.Println(a.ID, a.Mode, a.Start, a.Finish)
	}
	// Output:
	// 7
	// dig 1 2 3
	// pour 0 3 7
	// fence 0 0 2
}

// weekdays words periods as days from a Monday.
type weekdays struct{}

func (weekdays) Start(period int) string           { return time.Weekday((period + 1) % 7).String() }
func (weekdays) Finish(period int) string          { return time.Weekday(period % 7).String() }
func (weekdays) Duration(periods int) string       { return fmt.Sprint(periods, "d") }
func (weekdays) Amount(_ string, units int) string { return fmt.Sprint(units) }

func ExampleNotation() {
	inst := shed()
	inst.Notation, inst.Activities[1].Deadline = weekdays{}, new(3)
	res, err := new(mrcpsp.Solver).Solve(context.Background(), inst)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Reason)
	// Output: pour cannot finish by Wednesday: dig (1d) → pour (3d) ends at Thursday at the earliest
}
