package gantt_test

import (
	"fmt"
	"strings"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/gantt"
)

func ExampleChart() {
	chart := gantt.Chart{
		Instance: &mrcpsp.Instance{Name: "Garden wall", Activities: []mrcpsp.Activity{
			{ID: "dig", Modes: []mrcpsp.Mode{{Duration: 2}}},
			{ID: "build", Modes: []mrcpsp.Mode{{Duration: 3}}, After: mrcpsp.After("dig")},
		}},
		// Usually this is what Solver.Solve returned.
		Result: mrcpsp.Result{
			Status: mrcpsp.Feasible,
			Schedule: mrcpsp.Schedule{Makespan: 5, Activities: []mrcpsp.Assignment{
				{ID: "dig", Start: 0, Finish: 2}, {ID: "build", Start: 2, Finish: 5},
			}},
		},
		Date: func(period int) time.Time { return time.Date(2027, time.March, 1+period, 0, 0, 0, 0, time.UTC) },
	}
	var svg strings.Builder
	if err := chart.WriteSVG(&svg); err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(strings.Split(svg.String(), "\n")[1])
	// Output:
	// <title>Garden wall</title><desc>Gantt chart: 2 activities, makespan 5, Mon 1 Mar 2027 to Fri 5 Mar 2027</desc>
}
