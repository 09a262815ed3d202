package bench_test

import (
	"context"
	"fmt"
	"log"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/bench"
)

func ExampleStudy() {
	cases, err := bench.ReadFolder("../psplib/testdata")
	if err != nil {
		log.Fatal(err)
	}
	study := bench.Study{
		Cases: cases,
		Configs: []bench.Config{
			{Name: "hybrid"},
			{Name: "pure GA", Options: []mrcpsp.Option{mrcpsp.WithAnnealing(false)}},
		},
		Budgets: []bench.Budget{{Schedules: 1000}},
		Seeds:   []uint64{1, 2, 3},
	}
	records, err := study.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	report := bench.NewReport(records)
	for _, row := range report.Rows {
		fmt.Printf("%s: %d runs, %.1f%% above the critical path\n", row.Config, row.Runs, row.AboveCriticalPath.Mean)
	}
	fmt.Println(report.Comparisons[0])
	// Output:
	// hybrid: 12 runs, 39.6% above the critical path
	// pure GA: 12 runs, 39.6% above the critical path
	// no significant difference between pure GA and hybrid (0.000 ± 0.000 points over 4 instances, p = 1.00)
}
