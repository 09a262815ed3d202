package psplib

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mrcpsp/mrcpsp"
)

const sch = "testdata/small.sch"

func startAfter(id string, lag int) mrcpsp.Link {
	return mrcpsp.Link{ID: id, Type: mrcpsp.StartToStart, Lag: lag}
}

func smallWithLags() *mrcpsp.Instance {
	type links = []mrcpsp.Link
	mode := func(duration int, demands map[string]int) []mrcpsp.Mode {
		return []mrcpsp.Mode{{Duration: duration, Demands: demands}}
	}
	return &mrcpsp.Instance{
		Resources: []mrcpsp.Resource{{ID: "R1", Capacity: new(2)}, {ID: "N1", Budget: new(9)}},
		Activities: []mrcpsp.Activity{
			{ID: "0", Modes: mode(0, nil)},
			{ID: "1", After: links{startAfter("0", 0), startAfter("2", -5)},
				Modes: mode(3, map[string]int{"R1": 2, "N1": 5})},
			{ID: "2", After: links{startAfter("1", 2)}, Modes: mode(4, map[string]int{"R1": 1})},
			{ID: "3", After: links{startAfter("0", 0)}, Modes: mode(1, map[string]int{"R1": 2, "N1": 1})},
			{ID: "4", After: links{startAfter("1", 3), startAfter("2", 4), startAfter("3", 1)}, Modes: mode(0, nil)},
		},
	}
}

func TestACycleOfZeroLagsStartsTogether(t *testing.T) {
	const rest = "0 1 0\n1 1 1\n2 1 1\n3 1 1\n4 1 0\n"
	for arcs, together := range map[string]int{
		"1 1 1 2 [0]\n2 1 2 1 3 [0] [0]\n3 1 1 4 [0]\n": 2,
		"1 1 1 2 [0]\n2 1 1 3 [0]\n3 1 2 1 4 [0] [0]\n": 3,
	} {
		inst := read(t, "3 0 0 0\n0 1 1 1 [0]\n"+arcs+"4 1 0\n"+rest)
		want := startAfter("1", 0)
		want.MaxLag = new(0)
		links := inst.Activities[together].After
		if diff := cmp.Diff(want, links[len(links)-1]); diff != "" || len(inst.Activities[1].After) != 1 {
			t.Errorf("%s: job 1 comes after %v\n%s", arcs, inst.Activities[1].After, diff)
		}
	}
}

func TestProGenMaxErrorsNameTheLineAndTheCause(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{"3\t1\t1\t0", "3 1 1 0 40", "f:1: expected the numbers of jobs"},
		{"3\t1\t1\t0", "3 1 0 1", "f:1: unsupported operation: a ProGen/max file with doubly"},
		{"3\t1\t1\t0", "900000 1 1 0", "f:1: " + mrcpsp.ErrTooLarge.Error()},
		{"3\t1\t1\t4", "3 2 1 4", "f:5: unsupported operation: job 3 has 2 modes"},
		{"3\t1\t1\t4", "3 1 1 5", "f:5: job 3 has the successor 5, but the jobs are 0 to 4"},
		{"3\t1\t1\t4", "3 1 2 4", "f:5: job 3 has 2 successors, but lists 1"},
		{"\t[-5]", "", "f:4: job 2 has 2 successors, but 1 lags"},
		{"[-5]", "[-5", `f:4: "[-5\t" is not a lag in brackets`},
		{"[-5]", "[-5.5]", `f:4: "-5.5" is not a whole number`},
		{"[-5]", "[5]", "the links form a cycle"},
		{"3\t2\t5", "3 2", "f:8: expected job 1 with mode 1, a duration and 2 demands"},
		{"2\t9\n", "", "f:11: the file ends before the limits of 2 resources"},
		{"2\t9\n", "2 9\n1 1\n", "f:13: expected the end of the file"},
	} {
		_, err := Read(strings.NewReader(edit(t, sch, c.old, c.replacement)), "f")
		if _, ok := errors.AsType[*ParseError](err); !ok || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %s", c.replacement, err, c.want)
		}
	}
}
