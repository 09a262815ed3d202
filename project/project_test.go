package project

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/jsonfile"
	"github.com/mrcpsp/mrcpsp/internal/files/text"
	"github.com/mrcpsp/mrcpsp/psplib"
)

func day(s string) time.Time { return must(time.Parse(time.DateOnly, s)) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readString(s string) (*Project, error) { return Read(strings.NewReader(s), "f") }

func diffProjects(want, got *Project) string {
	sameCalendar := cmp.Comparer(func(a, b *Calendar) bool { return reflect.DeepEqual(a, b) })
	return cmp.Diff(want, got, sameCalendar, cmpopts.EquateEmpty(), cmpopts.IgnoreUnexported(Project{}),
		cmpopts.IgnoreFields(Project{}, "Columns"), cmpopts.IgnoreFields(mrcpsp.Instance{}, "Notation"))
}

// says checks that a message holds each of the parts that want separates with "…".
func says(t *testing.T, message, want string) {
	t.Helper()
	for part := range strings.SplitSeq(want, "…") {
		if !strings.Contains(message, part) || want == "" && message != "" {
			t.Errorf("got %q, want %q", message, want)
			return
		}
	}
}

func refuses(t *testing.T, file, want string) error {
	t.Helper()
	_, err := readString(file)
	if _, ok := errors.AsType[*ParseError](err); !ok {
		t.Errorf("%.200s: got %v, want a ParseError that says %q", file, err, want)
		return nil
	}
	says(t, err.Error(), want)
	return err
}

// kitchen is the project in testdata/v1. It uses every feature.
func kitchen() *Project {
	type demands = map[string]int
	workdays := []time.Weekday{time.Monday, time.Tuesday, time.Wednesday, time.Thursday, time.Saturday}
	return &Project{
		Calendar: must(NewCalendar(day("2027-03-01"), workdays, []time.Time{day("2027-03-09")})),
		Instance: &mrcpsp.Instance{
			Name: "Kitchen",
			Resources: []mrcpsp.Resource{
				{ID: "crew", Capacity: new(3), Calendar: []mrcpsp.CapacityRange{{From: 5, To: 7, Capacity: 2}}},
				{ID: "cash", Budget: new(9000)},
				{ID: "power", Capacity: new(5), Budget: new(20)},
			},
			Activities: []mrcpsp.Activity{
				{ID: "strip", Name: "Bétonnage 施工", FixedMode: new(0), FixedStart: new(0),
					Modes: []mrcpsp.Mode{{Duration: 2, Demands: demands{"crew": 2, "cash": 800}}}},
				{ID: "wire", Name: "=1+2", After: mrcpsp.After("strip"), Release: 3, Modes: []mrcpsp.Mode{
					{Duration: 4, Demands: demands{"crew": 1, "cash": 1500}},
					{Name: "rush", Duration: 2, Demands: demands{"crew": 2, "cash": 2400, "power": 4}}}},
				{
					ID:       "plaster",
					Name:     "</script><b>",
					After:    []mrcpsp.Link{{ID: "wire", Type: mrcpsp.StartToStart, Lag: 1}},
					Deadline: new(12),
					Modes:    []mrcpsp.Mode{{Duration: 3, Demands: demands{"crew": 2}}},
				},
				{ID: "done", Name: "R&D", Modes: []mrcpsp.Mode{{}}, After: []mrcpsp.Link{
					{
						ID: "plaster",
					},
					{ID: "wire", Type: mrcpsp.FinishToFinish, Lag: -1},
					{ID: "strip", Type: mrcpsp.StartToFinish},
				}},
			},
		},
	}
}

// The files in testdata/v1 stand for those that users have saved. They never change.
func TestVersion1ProjectsOpenWhole(t *testing.T) {
	for _, name := range []string{"project.json", "project.csv", "project.xlsx", "libreoffice.xlsx"} {
		got, err := ReadFile(filepath.Join("testdata", "v1", name))
		if err != nil {
			t.Error(err)
		} else if diff := diffProjects(kitchen(), got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestReadGoesByContent(t *testing.T) {
	for path, activities := range map[string]int{
		"../samples/house.json": 28, "../samples/launch.csv": 26, "testdata/v1/project.xlsx": 4,
	} {
		p, err := Read(bytes.NewReader(must(os.ReadFile(path))), "plan.mm")
		if err != nil || len(p.Instance.Activities) != activities || len(p.Warnings) > 0 {
			t.Errorf("%s: got %+v and %v, want %d activities and no warning", path, p, err, activities)
		}
	}
	for _, name := range []string{"small.mm", "small-mmlib.mm", "small.rcp"} {
		path := filepath.Join("..", "psplib", "testdata", name)
		got, err := Read(bytes.NewReader(must(os.ReadFile(path))), path)
		if err != nil {
			t.Error(err)
		} else if diff := diffProjects(&Project{Instance: must(psplib.ReadFile(path))}, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", name, diff)
		}
	}
}

func TestReadRefusesOtherFiles(t *testing.T) {
	for file, want := range map[string]string{
		" \n":                                 "f: the file is empty",
		"name,points\ndig,3\n":                "no column gives a duration",
		"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR": "not a text file",
		"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1":    "old .xls workbook or has a password",
		"PK\x03\x04 cut short":                "damaged",
	} {
		_ = refuses(t, file, want)
	}
	if _, err := ReadFile("testdata/none.json"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v for a missing file", err)
	}
}

func TestLimits(t *testing.T) {
	const header = "id,after,duration\n"
	repeat := strings.Repeat
	for want, file := range map[string]string{
		"32 levels":           `{"activities":` + repeat("[", 1000),
		"5000000 values":      `{"activities":[` + repeat("0,", jsonfile.MaxValues) + "0]}",
		"f:1:…100 modes":      `{"activities":[{"id":"a","modes":[` + repeat(`{},`, 100) + "{}]}]}",
		"1000 resources":      `{"resources":[` + repeat(`{"id":"r"},`, 1000) + "{}]}",
		"duration…too large":  `{"activities":[{"id":"a","modes":[{"duration":1e400}]}]}`,
		"cell A102…100 modes": header + repeat("a,,1\n", 101),
		"16384 columns":       header + repeat(",", 20_000),
		"1048576 rows":        header + repeat("\n", 1<<20),
		"5000000 cells":       header + repeat(repeat(",", 9999)+"\n", 501),
		"bytes in one cell":   header + repeat("a", 1<<20+1),
		"cell C2…too large":   header + "a,,99999999999999999999",
	} {
		if err := refuses(t, file, want); !errors.Is(err, mrcpsp.ErrTooLarge) {
			t.Errorf("%s: %v does not match ErrTooLarge", want, err)
		}
	}
	if _, err := Read(io.LimitReader(endless{}, text.MaxBytes+1), "f"); !errors.Is(err, mrcpsp.ErrTooLarge) {
		t.Errorf("got %v for a file past the limit", err)
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

// fuzzRead checks that a file gives an error that names it, or a valid project which JSON can hold
// and another format holds or refuses. Write compares what it wrote with the project.
func fuzzRead(f *testing.F, fixture string, format Format, seeds ...string) {
	f.Add(must(os.ReadFile(filepath.Join("testdata", "v1", fixture))))
	for _, seed := range seeds {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Read(bytes.NewReader(data), "f")
		if err != nil {
			says(t, err.Error(), "f:")
			return
		}
		if err := Write(io.Discard, p, JSON); err != nil {
			t.Errorf("JSON cannot hold what was read: %v", err)
		}
		if err := Write(io.Discard, p, format); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			t.Error(err)
		}
	})
}

func FuzzJSON(f *testing.F) { fuzzRead(f, "project.json", CSV, slices.Sorted(maps.Keys(badJSON))...) }

func FuzzCSV(f *testing.F) {
	fuzzRead(
		f,
		"project.csv",
		CSV,
		slices.Concat(slices.Sorted(maps.Keys(badSheets)), slices.Sorted(maps.Keys(sameSheets)))...)
}

func FuzzXLSX(f *testing.F) { fuzzRead(f, "libreoffice.xlsx", XLSX) }

// The files in testdata/v2 use all that version 1 lacks. They never change either.
func TestVersion2FilesOpenWhole(t *testing.T) {
	for _, name := range []string{"dated", "periods"} {
		p := must(ReadFile("testdata/v2/" + name + ".json"))
		result := strings.ReplaceAll(string(must(os.ReadFile("testdata/v2/"+name+".result.json"))), "\r\n", "\n")
		asSolved, saved, err := p.ReadResult(strings.NewReader(result), name)
		if err != nil || len(p.Warnings) > 0 {
			t.Fatalf("%s: got %v and %q", name, err, p.Warnings)
		}
		if got := must(asSolved.Report(saved)).Cost.Total; got != p.Money(saved.Cost.Total()) {
			t.Errorf("%s: the saved plan now costs %v", name, got)
		}
		if got := solved(t, p).Cost; got != saved.Cost {
			t.Errorf("%s: the cheapest plan costs %v, want %v", name, got, saved.Cost)
		}
	}
}
