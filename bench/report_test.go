package bench

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/mrcpsp/mrcpsp"
)

// runsOf makes a record for each instance and seed, with a critical path of 8 and a best known
// makespan of 10. A makespan of 0 is a run without a schedule.
func runsOf(config string, makespans ...[]int) []Record {
	var records []Record
	for i, seeds := range makespans {
		for seed, makespan := range seeds {
			r := Record{
				Set:          "set",
				Instance:     fmt.Sprint(i),
				Config:       config,
				Budget:       Budget{Schedules: 100},
				Seed:         uint64(seed),
				Makespan:     makespan,
				CriticalPath: 8,
				BestKnown:    10,
				Seconds:      0.5,
			}
			if makespan > 0 {
				r.Status = mrcpsp.Feasible
			}
			records = append(records, r)
		}
	}
	return records
}

func twoConfigs(first, second string) []Record {
	return append(
		runsOf(first, []int{10, 12}, []int{12, 12}, []int{10, 0}),
		runsOf(second, []int{10, 10}, []int{10, 10}, []int{10, 10})...)
}

func TestNewReport(t *testing.T) {
	// Student's t has its 97.5% point at 4.30265 with two degrees of freedom, and at 12.7062 with one.
	want := Report{
		Rows: []Row{{
			Set: "set", Budget: Budget{Schedules: 100}, Config: "old", Instances: 3, Runs: 6, Unsolved: 1,
			AboveBestKnown: Estimate{3, 10, 24.8414}, AboveCriticalPath: Estimate{3, 37.5, 31.0517},
			AtBestKnown: Estimate{3, 33.3333, 71.7109}, Seconds: Estimate{3, 0.5, 0},
			Schedules: Estimate{N: 3},
		}, {
			Set: "set", Budget: Budget{Schedules: 100}, Config: "new", Instances: 3, Runs: 6, Schedules: Estimate{N: 3},
			AboveBestKnown: Estimate{3, 0, 0}, AboveCriticalPath: Estimate{3, 25, 0},
			AtBestKnown: Estimate{3, 100, 0}, Seconds: Estimate{3, 0.5, 0},
		}},
		Comparisons: []Comparison{{
			Set: "set", Budget: Budget{Schedules: 100}, Config: "new", Baseline: "old",
			Difference: Estimate{2, -15, 63.5310}, Wins: 2, OnlyConfig: 1, P: 0.2048, AdjustedP: 0.2048,
		}},
	}
	if diff := cmp.Diff(want, NewReport(twoConfigs("old", "new")), cmpopts.EquateApprox(0, 1e-4)); diff != "" {
		t.Error(diff)
	}
}

func TestVerdicts(t *testing.T) {
	short := runsOf("short", []int{10}, []int{10}, []int{10}, []int{10})
	long := runsOf("long", []int{14}, []int{15}, []int{14}, []int{15})
	for want, records := range map[string][]Record{
		"long is worse than short (45.000 ± 9.187 points over 4 instances, p = 0.000574)":   append(short, long...),
		"short is better than long (-45.000 ± 9.187 points over 4 instances, p = 0.000574)": append(long, short...),
		"no significant difference between b and a (-15.000 ± 63.531 points over 2 instances, p = 0.205), " +
			"leaving out 1 that only b solved and 0 that only a solved": twoConfigs("a", "b"),
	} {
		if got := NewReport(records).Comparisons[0].String(); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

func written(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestMarkdownWithoutBounds(t *testing.T) {
	records := twoConfigs("施工", "a_b|<i>\n")
	for i := range records {
		records[i].BestKnown, records[i].Budget = 0, Budget{}
	}
	want := strings.ReplaceAll(load(t, "testdata/report.md"), "\r\n", "\n")
	if diff := cmp.Diff(want, written(t, NewReport(records).WriteMarkdown)); diff != "" {
		t.Error(diff)
	}
}

func TestCSV(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(written(t, NewReport(twoConfigs("=1+2", "b,c")).WriteCSV))).ReadAll()
	if err != nil || len(rows) != 3 {
		t.Fatalf("got %d rows and %v", len(rows), err)
	}
	got := map[string][2]string{}
	for i, title := range rows[0] {
		got[title] = [2]string{rows[1][i], rows[2][i]}
	}
	for title, want := range map[string][2]string{
		"config": {"'=1+2", "b,c"}, "budget_schedules": {"100", "100"}, "budget_seconds": {}, "unsolved": {"1", "0"},
		"seconds":  {"0.5", "0.5"},
		"baseline": {"", "'=1+2"}, "difference": {"", "-15"}, "only_config": {"", "1"},
		"verdict": {"", "not significant"},
	} {
		if got[title] != want {
			t.Errorf("%s: got %q, want %q", title, got[title], want)
		}
	}
}

// textIn returns the text of a well-formed SVG.
func textIn(t *testing.T, svg string) string {
	t.Helper()
	var all strings.Builder
	for d := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return all.String()
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			all.Write(data)
		}
	}
}

func TestPlots(t *testing.T) {
	const name = "</text>R&D $Bétonnage 施工"
	report := NewReport(append(twoConfigs(name, "\x01"), runsOf("never", []int{0})...))
	point := mrcpsp.Point{
		Result: mrcpsp.Result{Schedule: mrcpsp.Schedule{Makespan: mrcpsp.MaxValue}},
		Spent:  mrcpsp.MaxValue,
	}
	curve := func(w io.Writer, format string) error {
		return PlotCurve(w, mrcpsp.Curve{Resource: name, Points: []mrcpsp.Point{point}}, format)
	}
	for label, plot := range map[string]func(io.Writer, string) error{
		"% at best known": report.Plot, "Makespan": curve,
	} {
		as := func(format string) string { return written(t, func(w io.Writer) error { return plot(w, format) }) }
		if got := textIn(t, as("svg")); !strings.Contains(got, name) || !strings.Contains(got, label) {
			t.Errorf("the SVG lacks %q or %q: %s", name, label, got)
		}
		if _, err := png.DecodeConfig(strings.NewReader(as("png"))); err != nil {
			t.Error(err)
		}
		if !strings.HasPrefix(as("pdf"), "%PDF") {
			t.Error("the PDF is none")
		}
		if err := plot(io.Discard, "tex"); !errors.Is(err, errors.ErrUnsupported) {
			t.Errorf("tex: got %v", err)
		}
	}
}

func TestPlotAxes(t *testing.T) {
	var out bytes.Buffer
	timed := Report{Rows: []Row{{Budget: Budget{Time: time.Second}, AboveCriticalPath: Estimate{N: 1, Mean: 3}}}}
	if err := timed.Plot(&out, "svg"); err != nil || !strings.Contains(out.String(), "Seconds") ||
		!strings.Contains(out.String(), "critical path") {
		t.Errorf("a study in time and without bounds: error %v, or the wrong axes", err)
	}
	out.Reset()
	mixed := Report{Rows: append(timed.Rows, Row{Budget: Budget{Schedules: 5}})}
	if mixed.Plot(&out, "svg") == nil || (Report{}).Plot(&out, "svg") == nil ||
		PlotCurve(&out, mrcpsp.Curve{}, "svg") == nil ||
		out.Len() > 0 {
		t.Error("drew what has no axis or no point")
	}
}
