package project

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mrcpsp/mrcpsp"
)

// kitchenPlan is the result in testdata/v1.
func kitchenPlan() mrcpsp.Result {
	return mrcpsp.Result{
		Status: mrcpsp.Feasible, LowerBound: 7, Stop: mrcpsp.StopTime, Schedules: 812, Seed: math.MaxUint64,
		Schedule: mrcpsp.Schedule{Makespan: 8, Activities: []mrcpsp.Assignment{
			{
				ID:     "strip",
				Finish: 2,
			},
			{ID: "wire", Mode: 1, Start: 3, Finish: 5},
			{ID: "plaster", Start: 5, Finish: 8},
			{ID: "done", Start: 8, Finish: 8},
		}},
	}
}

func kitchenCurve() mrcpsp.Curve {
	cheap := kitchenPlan()
	cheap.Schedule = mrcpsp.Schedule{Makespan: 10, Activities: []mrcpsp.Assignment{
		{
			ID:     "strip",
			Finish: 2,
		},
		{ID: "wire", Start: 3, Finish: 7},
		{ID: "plaster", Start: 7, Finish: 10},
		{ID: "done", Start: 10, Finish: 10},
	}}
	return mrcpsp.Curve{
		Resource: "cash",
		Status:   mrcpsp.Feasible,
		Stop:     mrcpsp.StopTime,
		Points:   []mrcpsp.Point{{Result: kitchenPlan(), Spent: 3200}, {Result: cheap, Spent: 2300}},
	}
}

func printed[T any](t *testing.T, write func(io.Writer, *Project, T) error, p *Project, value T) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out, p, value); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// candidates matches the one line that results of such a project have gained since version 1.
var candidates = regexp.MustCompile(` *"candidates": 0,\n`)

func TestVersion1Results(t *testing.T) {
	for name, got := range map[string]string{
		"result.json": printed(t, WriteResult, kitchen(), kitchenPlan()),
		"result.csv":  printed(t, WriteResultCSV, kitchen(), kitchenPlan()),
		"curve.json":  printed(t, WriteCurve, kitchen(), kitchenCurve()),
		"curve.csv":   printed(t, WriteCurveCSV, kitchen(), kitchenCurve()),
	} {
		got = candidates.ReplaceAllString(got, "")
		want := strings.ReplaceAll(string(must(os.ReadFile("testdata/v1/"+name))), "\r\n", "\n")
		if diff := cmp.Diff(want, got); diff != "" || strings.HasSuffix(name, ".json") && !json.Valid([]byte(got)) {
			t.Errorf("%s is not valid, or differs (-want +got):\n%s", name, diff)
		}
	}
	if diff := cmp.Diff(kitchenPlan(), must(ReadResultFile("testdata/v1/result.json"))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestResultsWithoutActivities(t *testing.T) {
	empty := &Project{Instance: new(mrcpsp.Instance)}
	for want, r := range map[string]mrcpsp.Result{
		`"status": "optimal"…"makespan": 0,…"activities": []`: {Status: mrcpsp.Optimal},
		`"status": "infeasible"…"reason": "a → \"b\""…"makespan": null…"activities": []`: {
			Status: mrcpsp.Infeasible, Reason: `a → "b"`,
		},
	} {
		file := printed(t, WriteResult, empty, r)
		says(t, file, want)
		if diff := cmp.Diff(r, must(ReadResult(strings.NewReader(file), "f"))); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
		if got := printed(t, WriteResultCSV, empty, r); got != "id,name,mode,mode_name,start,finish,slack,critical\n" {
			t.Errorf("got %q", got)
		}
	}
	says(t, printed(t, WriteCurve, empty, mrcpsp.Curve{Reason: "none"}), `"reason": "none"…"points": []`)
}

func TestResultsKeepControlCharactersFromTheTerminal(t *testing.T) {
	p := kitchen()
	p.Instance.Activities[0].Name = "a\x1b[2J\u009b\r"
	for _, out := range []string{
		printed(t, WriteResult, p, kitchenPlan()), printed(t, WriteResultCSV, p, kitchenPlan()),
	} {
		if strings.ContainsAny(out, "\x1b\u009b\r") {
			t.Errorf("got %q", out)
		}
	}
}

func TestWriteResultRefusesAnotherProjectsSchedule(t *testing.T) {
	var out bytes.Buffer
	if err := WriteResult(&out, cleanProject(), kitchenPlan()); !errors.Is(err, mrcpsp.ErrInvalidSchedule) ||
		out.Len() > 0 {
		t.Errorf("got %v and %q", err, &out)
	}
}

const handWritten = `{"by": {"tool": [1]},
"activities": [{"id": 2, "mode": 1, "start": 1.0, "finish": 3, "note": null}]}`

func TestReadHandWrittenResult(t *testing.T) {
	want := mrcpsp.Result{Status: mrcpsp.Feasible, Stop: mrcpsp.StopSchedules,
		Schedule: mrcpsp.Schedule{Makespan: 3, Activities: []mrcpsp.Assignment{{ID: "2", Start: 1, Finish: 3}}}}
	if diff := cmp.Diff(want, must(ReadResult(strings.NewReader(handWritten), "f"))); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

var badResults = map[string]string{
	``:                   "the file is empty",
	`id,mode`:            "f:1:1: it is not valid JSON",
	`{}`:                 "activities: it is missing",
	`{"points": []}`:     "this is a curve",
	`{"status": "good"}`: `"good" is not a status`,
	mode(``):             "this is a project",
	`{"activities": [{"id": "a", "mode": 1, "finish": 1}]}`: "f:1:17: start: it is missing",
}

func TestBadResults(t *testing.T) {
	for file, want := range badResults {
		_, err := ReadResult(strings.NewReader(file), "f")
		says(t, fmt.Sprint(err), want)
	}
}

func FuzzReadResult(f *testing.F) {
	f.Add(string(must(os.ReadFile("testdata/v1/result.json"))))
	f.Add(handWritten)
	for file := range badResults {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		r, err := ReadResult(strings.NewReader(file), "f")
		if _, ok := errors.AsType[*ParseError](err); err != nil && !ok {
			t.Fatalf("got %T: %v", err, err)
		}
		var out bytes.Buffer
		if WriteResult(&out, kitchen(), r) == nil && !json.Valid(out.Bytes()) {
			t.Errorf("wrote %s", &out)
		}
	})
}
