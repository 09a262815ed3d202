package psplib

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/mrcpsp/mrcpsp"
)

// benchmarkSets returns the folder of the public instance sets, which are not part of the repository.
func benchmarkSets(t *testing.T) string {
	t.Helper()
	dir := filepath.Join("..", "..", "shared", "benchmarks")
	if _, err := os.Stat(dir); err != nil {
		t.Skip("the benchmark sets are not in ../shared beside the repository")
	}
	return dir
}

// rowsOf returns a CSV file's rows below its heading.
func rowsOf(t *testing.T, path string) [][]string {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(contents(t, path))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func contents(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func numbersOf(t *testing.T, field string) []int {
	t.Helper()
	row, err := (&scanner{text: field}).numbers()
	if err != nil {
		t.Fatal(err)
	}
	return row
}

func TestEveryBenchmarkInstanceReads(t *testing.T) {
	lists, _ := filepath.Glob(filepath.Join(benchmarkSets(t), "*", "bounds.csv"))
	if len(lists) == 0 {
		t.Fatal("no set has a bounds.csv")
	}
	for _, list := range lists {
		for i, row := range rowsOf(t, list) {
			if filepath.Ext(row[0]) == ".json" {
				continue
			}
			inst, err := ReadFile(filepath.Join(filepath.Dir(list), row[0]))
			if err != nil {
				t.Fatal(err)
			}
			if strings.EqualFold(filepath.Ext(row[0]), ".sch") {
				continue // its lags have no place in a network or a PSPLIB file
			}
			net := newNetwork(inst)
			if got := strconv.Itoa(net.earliestStarts()[len(net)-1]); got != row[2] {
				t.Errorf("%s: the critical path is %s, want %s", row[0], got, row[2])
			}
			if i%20 != 0 {
				continue
			}
			var file bytes.Buffer
			if err := Write(&file, inst); err != nil {
				t.Fatal(err)
			}
			if again, err := Read(&file, row[0]); err != nil || !reflect.DeepEqual(inst, again) {
				t.Errorf("%s does not read back the same (error: %v)", row[0], err)
			}
		}
	}
}

func TestWriteKeepsProGensColumns(t *testing.T) {
	for _, name := range []string{"j30/j3010_1.mm", "sm120/j1201_1.sm"} {
		original := contents(t, filepath.Join(benchmarkSets(t), name))
		_, want, _ := strings.Cut(original, precedenceTitle)
		if _, got, _ := strings.Cut(write(t, read(t, original)), precedenceTitle); got != want {
			t.Errorf("%s is written as\n%s", name, got)
		}
	}
}

func TestVerifyAcceptsThePublishedSchedules(t *testing.T) {
	verified := 0
	for _, set := range []string{"j30", "mmlib50"} {
		dir := filepath.Join(benchmarkSets(t), set)
		for _, row := range rowsOf(t, filepath.Join(dir, "schedules.csv")) {
			inst, err := ReadFile(filepath.Join(dir, row[0]))
			if err != nil {
				t.Fatal(err)
			}
			s := mrcpsp.Schedule{Makespan: numbersOf(t, row[1])[0]}
			modes, starts := numbersOf(t, row[2]), numbersOf(t, row[3])
			for j, a := range inst.Activities {
				m := modes[j] - 1
				s.Activities = append(s.Activities,
					mrcpsp.Assignment{ID: a.ID, Mode: m, Start: starts[j], Finish: starts[j] + a.Modes[m].Duration})
			}
			if err := mrcpsp.Verify(inst, s); err != nil {
				t.Errorf("%s: %v", row[0], err)
			}
			verified++
		}
	}
	if verified != 1092 {
		t.Errorf("verified %d schedules, want 1092", verified)
	}
}

func TestPublishedSolutionLists(t *testing.T) {
	for name, want := range map[string]int{"j20/j20opt.mm": 554, "j30/j30hrs.mm": 552} {
		list, err := ReadSolutions(strings.NewReader(contents(t, filepath.Join(benchmarkSets(t), name))), name)
		if err != nil {
			t.Fatal(err)
		}
		feasible := 0
		for _, row := range list {
			if !row.Infeasible {
				feasible++
			}
		}
		if feasible != want {
			t.Errorf("%s lists %d feasible instances, want %d", name, feasible, want)
		}
	}
}
