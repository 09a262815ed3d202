package psplib

import (
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mrcpsp/mrcpsp"
)

func write(t *testing.T, inst *mrcpsp.Instance) string {
	t.Helper()
	var file strings.Builder
	if err := Write(&file, inst); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestWriteNumbersJobsAndAddsDummies(t *testing.T) {
	inst := &mrcpsp.Instance{
		Resources: []mrcpsp.Resource{{ID: "cash", Budget: new(15)}, {ID: "crew", Capacity: new(8)}},
		Activities: []mrcpsp.Activity{
			{
				ID:    "done",
				After: mrcpsp.After("dig", "wire", "dig"),
				Modes: []mrcpsp.Mode{{Demands: map[string]int{"crew": 0}}},
			},
			{ID: "dig", Modes: []mrcpsp.Mode{
				{
					Duration: 3,
					Demands:  map[string]int{"crew": 6, "cash": 9},
				},
				{Duration: 5, Demands: map[string]int{"crew": 2}},
			}},
			{ID: "wire", Modes: []mrcpsp.Mode{{Duration: 4, Demands: map[string]int{"crew": 3, "cash": 7}}}},
		},
	}
	before := inst.Clone()
	want := strings.ReplaceAll(contents(t, fixtures[0]), "\r", "")
	if diff := cmp.Diff(want, write(t, inst)); diff != "" {
		t.Error(diff)
	}
	if diff := cmp.Diff(before, inst); diff != "" {
		t.Errorf("Write changed the instance: %s", diff)
	}
	inst.Activities = inst.Activities[1:]
	if diff := cmp.Diff(want, write(t, inst)); diff != "" {
		t.Errorf("without a sink: %s", diff)
	}
}

func TestWriteReadsBack(t *testing.T) {
	for name, change := range map[string]func(*mrcpsp.Instance){
		"a name":       func(inst *mrcpsp.Instance) { inst.Name = "Bétonnage: PRECEDENCE RELATIONS" },
		"wide numbers": func(inst *mrcpsp.Instance) { inst.Activities[1].Modes[0].Demands["N1"] = 123456789 },
		"a release": func(inst *mrcpsp.Instance) {
			for j := range inst.Activities {
				inst.Activities[j].Release = 3
			}
		},
		"doubly constrained": func(inst *mrcpsp.Instance) {
			inst.Resources = append(inst.Resources, mrcpsp.Resource{ID: "D1", Capacity: new(4), Budget: new(6)})
			inst.Activities[2].Modes[0].Demands["D1"] = 2
		},
		"nothing but dummies": func(inst *mrcpsp.Instance) {
			inst.Resources, inst.Activities = nil, inst.Activities[:2]
			inst.Activities[1].Modes = []mrcpsp.Mode{{}}
		},
	} {
		want := small()
		change(want)
		if diff := cmp.Diff(want, read(t, write(t, want))); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestADoublyConstrainedResourceNeedsBothLimits(t *testing.T) {
	file := strings.NewReplacer("1   N", "0   N", "0   D", "1   D", "N 1", "D 1").Replace(contents(t, fixtures[0]))
	if _, err := Read(strings.NewReader(file), "f"); err == nil ||
		!strings.Contains(err.Error(), "its capacity and then its budget") {
		t.Errorf("got %v", err)
	}
}

func TestWriteRefusesToDropAnything(t *testing.T) {
	type instance = *mrcpsp.Instance
	const second = ` (activity "2")`
	for want, change := range map[string]func(instance){
		`the project's name "a\nb"`: func(i instance) { i.Name = "a\nb" },
		`calendars (resource "R1")`: func(i instance) {
			i.Resources[0].Calendar = []mrcpsp.CapacityRange{{From: 1, To: 2}}
		},
		"worktimes": func(i instance) {
			i.Worktimes = []mrcpsp.Worktime{{ID: "w", Breaks: []mrcpsp.Break{{From: 1, To: 2}}}}
		},
		"now":                                func(i instance) { i.Now = 1 },
		"the cost objective":                 func(i instance) { i.Goal = mrcpsp.GoalCost },
		"the overhead":                       func(i instance) { i.Overhead = 1 },
		`prices and rates (resource "N1")`:   func(i instance) { i.Resources[1].Rate = 1 },
		"link types" + second:                func(i instance) { i.Activities[1].After[0].Type = mrcpsp.StartToStart },
		"lags" + second:                      func(i instance) { i.Activities[1].After[0].Lag = -1 },
		"maximum lags" + second:              func(i instance) { i.Activities[1].After[0].MaxLag = new(0) },
		"progress" + second:                  func(i instance) { i.Activities[1].Actual = &mrcpsp.Actual{} },
		"due dates" + second:                 func(i instance) { i.Activities[1].Due = new(3) },
		"release times that differ" + second: func(i instance) { i.Activities[1].Release = 1 },
		"deadlines" + second:                 func(i instance) { i.Activities[1].Deadline = new(9) },
		"fixed modes" + second:               func(i instance) { i.Activities[1].FixedMode = new(0) },
		"fixed starts" + second:              func(i instance) { i.Activities[1].FixedStart = new(0) },
		"activity names" + second:            func(i instance) { i.Activities[1].Name = "Dig" },
		"mode names" + second:                func(i instance) { i.Activities[1].Modes[1].Name = "slow" },
	} {
		inst := small()
		change(inst)
		var file strings.Builder
		err := Write(&file, inst)
		if !errors.Is(err, errors.ErrUnsupported) || !strings.HasSuffix(err.Error(), "drop "+want) || file.Len() > 0 {
			t.Errorf("got %v after %d bytes, want %s", err, file.Len(), want)
		}
	}
}

func TestWriteReportsFailures(t *testing.T) {
	if err := Write(io.Discard, nil); !errors.Is(err, mrcpsp.ErrInvalidInstance) {
		t.Errorf("no instance: got %v", err)
	}
	r, w := io.Pipe()
	_ = r.Close()
	if err := Write(w, small()); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a closed pipe: got %v", err)
	}
}
