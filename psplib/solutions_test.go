package psplib

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const (
	optimalList = "Instance Set :J4\n=====\n Parameter Instance  Makespan\tCPU-Time[sec.]\n-----\n" +
		" 1  1 \t16384\t 0.00\n 1  2 \t 19\t 0.06\n"
	heuristicList = "solutionlist\n=====\nPar Inst Makespan Date Author\n=====\n" +
		"1\t1\t16384\t\tMon\n1\t2\t19\t\tMon Sep  8 1997  M\xfcller"
)

func TestReadSolutions(t *testing.T) {
	want := []Solution{{Parameter: 1, Instance: 1, Infeasible: true}, {Parameter: 1, Instance: 2, Makespan: 19}}
	for _, list := range []string{optimalList, heuristicList} {
		got, err := ReadSolutions(strings.NewReader(list), "f")
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("error %v, difference %s", err, diff)
		}
	}
}

func TestReadSolutionsRefuses(t *testing.T) {
	for list, want := range map[string]string{
		"1 2 19\n":                 "f:1: the file ends before the heading",
		"Par Inst Makespan\n":      "f:1: the file ends before a parameter",
		optimalList + "1 3":        "f:7: expected a parameter",
		optimalList + "1 3 2":      "f:7: the file stops at the last makespan",
		optimalList + "1 3 x 0.1":  `f:7: "x" is not a whole number`,
		optimalList + "1 2 20 0.1": "f:7: parameter 1, instance 2 is also on line 6",
	} {
		if _, err := ReadSolutions(strings.NewReader(list), "f"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzReadSolutions(f *testing.F) {
	f.Add(optimalList)
	f.Add(heuristicList)
	f.Fuzz(func(t *testing.T, file string) {
		list, err := ReadSolutions(strings.NewReader(file), "f")
		if (err == nil) == (len(list) == 0) {
			t.Errorf("got %d rows and the error %v", len(list), err)
		}
		for _, row := range list {
			if row.Makespan < 0 || row.Makespan == infeasibleMark {
				t.Errorf("got %+v", row)
			}
		}
	})
}
