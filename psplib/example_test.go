package psplib_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/psplib"
)

func ExampleReadFile() {
	inst, err := psplib.ReadFile("testdata/small.mm")
	if err != nil {
		log.Fatal(err)
	}
	job := inst.Activities[1]
	fmt.Println("job", job.ID, "takes", job.Modes[0].Duration, "with", job.Modes[0].Demands)
	// Output: job 2 takes 3 with map[N1:9 R1:6]
}

func ExampleRead() {
	const patterson = "3 1\n4\n0 0 1 2\n5 3 1 9\n0 0 0\n"
	_, err := psplib.Read(strings.NewReader(patterson), "tiny.rcp")
	fmt.Println(err)
	// Output: tiny.rcp:4: job 2 has the successor 9, but the jobs are 1 to 3
}

func ExampleWrite() {
	inst := &mrcpsp.Instance{
		Activities: []mrcpsp.Activity{{ID: "pour", Deadline: new(6), Modes: []mrcpsp.Mode{{Duration: 4}}}},
	}
	fmt.Println(psplib.Write(os.Stdout, inst))
	// Output: unsupported operation: a PSPLIB file would drop deadlines (activity "pour")
}

func ExampleGenerator() {
	g := psplib.DefaultGenerator()
	g.Activities, g.Renewable, g.Seed = 100, 4, 7
	inst, err := g.Generate()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(inst.Activities), "jobs and", len(inst.Resources), "resources")
	// Output: 102 jobs and 6 resources
}
