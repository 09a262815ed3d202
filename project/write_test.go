package project

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/mrcpsp/mrcpsp"
)

func written(t rapid.TB, p *Project, f Format) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, p, f); err != nil {
		t.Fatalf("%s: %v", f, err)
	}
	return file.Bytes()
}

func anyProject(t *rapid.T) *Project {
	amount := rapid.OneOf(rapid.IntRange(1, 40), rapid.IntRange(1, 1_000_000))
	optional := func(label string) *int { return rapid.Ptr(amount, true).Draw(t, label) }
	name := rapid.SampledFrom(
		[]string{
			"",
			"Dig",
			"=1+2",
			"'@x",
			`6" pipe, bent`,
			"two\nlines",
			"施工",
			"_x0041_",
			"</script>",
			"007",
			"2027-03-01",
		},
	)
	p := &Project{Instance: &mrcpsp.Instance{Name: name.Draw(t, "name")}}
	if rapid.Bool().Draw(t, "dated") {
		p.Calendar = kitchen().Calendar
	}
	for _, id := range []string{"crew", "R&D", "-x"}[:rapid.IntRange(0, 3).Draw(t, "resources")] {
		r := mrcpsp.Resource{ID: id, Capacity: new(amount.Draw(t, "capacity")), Budget: optional("budget")}
		if from := optional("from"); from != nil {
			r.Calendar = []mrcpsp.CapacityRange{{From: *from, To: *from + amount.Draw(t, "length")}}
		}
		p.Instance.Resources = append(p.Instance.Resources, r)
	}
	awkward := []string{"1", "1.10", "007", "wall", "wall-2", "press", "budget", "first fix", "+x"}
	ids := rapid.SliceOfDistinct(rapid.SampledFrom(awkward), rapid.ID).Draw(t, "ids")
	for j, id := range ids {
		a := mrcpsp.Activity{
			ID:         id,
			Name:       name.Draw(t, "name"),
			Release:    amount.Draw(t, "release") - 1,
			Deadline:   optional("deadline"),
			FixedStart: optional("start"),
		}
		for m := range rapid.IntRange(1, 3).Draw(t, "modes") {
			mode := mrcpsp.Mode{
				Name:     name.Draw(t, "name"),
				Duration: amount.Draw(t, "duration") - 1,
				Demands:  map[string]int{},
			}
			for _, r := range p.Instance.Resources {
				if demand := optional("demand"); demand != nil {
					mode.Demands[r.ID] = *demand
				}
			}
			if a.Modes = append(a.Modes, mode); rapid.Bool().Draw(t, "pinned") {
				a.FixedMode = new(m)
			}
		}
		for _, before := range ids[rapid.IntRange(0, j).Draw(t, "first"):j] {
			a.After = append(
				a.After,
				mrcpsp.Link{
					ID:   before,
					Type: mrcpsp.LinkType(rapid.IntRange(0, 3).Draw(t, "type")),
					Lag:  rapid.IntRange(-2, 2).Draw(t, "lag"),
				},
			)
		}
		p.Instance.Activities = append(p.Instance.Activities, a)
	}
	return p
}

func TestRoundTrip(t *testing.T) {
	projects := rapid.Custom(anyProject)
	for seed := range 100 {
		p := projects.Example(seed)
		for _, f := range []Format{JSON, CSV, XLSX} {
			got := must(Read(bytes.NewReader(written(t, p, f)), "f"))
			got.Warnings = nil
			if diff := diffProjects(p, got); diff != "" {
				t.Fatalf("seed %d, %s (-want +got):\n%s", seed, f, diff)
			}
		}
	}
}

func TestBenchmarkSurvivesEveryFormat(t *testing.T) {
	original := must(ReadFile("../samples/generated.mm"))
	p := original
	for _, f := range []Format{JSON, CSV, XLSX} {
		p = must(Read(bytes.NewReader(written(t, p, f)), "f"))
	}
	if !bytes.Equal(written(t, original, PSPLIB), written(t, p, PSPLIB)) {
		t.Error("the PSPLIB file changed")
	}
}

func TestOutputIgnoresTheTimeZone(t *testing.T) {
	defer func(zone *time.Location) { time.Local = zone }(time.Local)
	for _, f := range []Format{JSON, CSV, XLSX} {
		time.Local = time.FixedZone("east", 14*3600)
		east := written(t, kitchen(), f)
		time.Local = time.FixedZone("west", -12*3600)
		if !bytes.Equal(east, written(t, must(Read(bytes.NewReader(east), "f")), f)) {
			t.Errorf("%s differs", f)
		}
	}
}

func TestWriteRefusesToDrop(t *testing.T) {
	for _, test := range []struct {
		format Format
		change func(*Project)
		want   string
	}{
		{PSPLIB, func(*Project) {}, "calendars…lags…deadlines…start_date"},
		{PSPLIB, func(p *Project) { p.Instance = new(mrcpsp.Instance) }, "start_date"},
		{CSV, func(p *Project) { p.Instance.Activities[3].ID = "done " }, `the id of the activity "done "`},
		{CSV, func(p *Project) {
			p.Instance.Resources = append(p.Instance.Resources, mrcpsp.Resource{ID: "Name", Budget: new(1)})
		}, "the column is there twice"},
		{CSV, func(p *Project) {
			p.Instance.Activities[2].ID, p.Instance.Activities[3].After[0].ID = "wire,strip", "wire,strip"
		}, `the links of the activity "done"`},
		{XLSX, func(p *Project) { p.Instance.Activities[0].Name = strings.Repeat("x", 40_000) },
			`the name of the activity "strip"`},
		{JSON, func(p *Project) { p.Instance.Name = "\xff" }, "the project's name"},
	} {
		p := kitchen()
		test.change(p)
		var file bytes.Buffer
		err := Write(&file, p, test.format)
		if says(t, fmt.Sprint(err), test.want); !errors.Is(err, errors.ErrUnsupported) || file.Len() > 0 {
			t.Errorf("%s: got %v and %d bytes", test.want, err, file.Len())
		}
	}
}

func TestWriteErrors(t *testing.T) {
	if err := Write(io.Discard, &Project{}, JSON); !errors.Is(err, mrcpsp.ErrInvalidInstance) {
		t.Errorf("got %v without an instance", err)
	}
	says(t, fmt.Sprint(Write(io.Discard, kitchen(), "pdf")), `unknown format "pdf"`)
	reader, closed := io.Pipe()
	_ = reader.Close()
	for _, err := range []error{
		Write(closed, kitchen(), CSV), WriteResult(closed, kitchen(), kitchenPlan()),
		WriteResultCSV(closed, kitchen(), kitchenPlan()),
	} {
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("got %v from a failed write", err)
		}
	}
}

func TestFormatOf(t *testing.T) {
	for path, want := range map[string]Format{
		"a.json": JSON, "a.b/C.CSV": CSV, "a.xlsx": XLSX, "a.mm": PSPLIB, "a.sm": PSPLIB, "a.xls": "", "json": "",
	} {
		if got, err := FormatOf(path); got != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q and %v, want %q", path, got, err, want)
		}
	}
}
