package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestCheckProject(t *testing.T) {
	wantEqual(t, shed+" is a valid project: 3 activities, 5 modes, 1 link, 2 resources\n", output(t, "check", shed))
	runIn(t.Context(), "id,after,duration\nbuild,desing,1\ndesign,,1\n", "check").exits(t, exitFailure, "desing",
		`"design"`)
}

func TestCheckPlan(t *testing.T) {
	plan := saved(t, "plan.json", output(t, "solve", "--format=json", shed))
	wantAll(t, output(t, "check", shed, plan), "valid schedule", "makespan 3")

	const broken = `{"activities": [{"id": "dig", "mode": 2, "start": 0, "finish": 1},
		{"id": "pour", "mode": 2, "start": 0, "finish": 1}, {"id": "order", "mode": 1, "start": 4, "finish": 5}]}`
	r := runIn(t.Context(), broken, "check", shed, "-")
	r.exits(t, exitFailure, "\n  pour starts", "\n  order finishes", "\n  crew is overloaded", "\n  cash is overspent")
	wantEqual(t, "", r.stdout)
}

func TestCharts(t *testing.T) {
	dir := t.TempDir()
	plan := saved(t, "plan.json", output(t, "solve", "--format=json", shed))
	for name, mark := range map[string]string{"plan.SVG": "</svg>", "plan.html": "</html>"} {
		direct, later := filepath.Join(dir, name), filepath.Join(dir, "later-"+name)
		wantEqual(t, output(t, "solve", shed), output(t, "solve", "--gantt", direct, shed))
		output(t, "gantt", shed, plan, later)
		chart := contentOf(t, direct)
		wantEqual(t, chart, contentOf(t, later))
		wantAll(t, chart, "Bétonnage 施工", "2027")
		if !strings.HasSuffix(strings.TrimSpace(chart), mark) {
			t.Errorf("%s does not end with %s", name, mark)
		}
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	chart, instance := saved(t, "old.svg", "old"), saved(t, "old.mm", "old")
	plan := output(t, "solve", "--format=json", shed)
	runIn(t.Context(), "", "solve", "--gantt", chart, late).exits(t, exitInfeasible, "pour")
	runIn(t.Context(), plan, "gantt", late, "-", chart).exits(t, exitFailure, "not a valid schedule")
	runIn(t.Context(), "", "convert", shed, instance).exits(t, exitFailure, "start_date")
	wantEqual(t, "oldold", contentOf(t, chart)+contentOf(t, instance))
}

func TestPicturePathIsCheckedBeforeTheSearch(t *testing.T) {
	path := filepath.Join(t.TempDir(), "missing", "out.svg")
	wantEqual(t, "", runIn(t.Context(), "", "solve", "--gantt", path, shed).exits(t, exitFailure, path).stdout)
	wantEqual(t, "", runIn(t.Context(), "", "tradeoff", "--resource=cash", "--plot", path, shed).exits(t, exitFailure,
		path).stdout)
}

func TestConvertRoundTrip(t *testing.T) {
	dir := t.TempDir()
	for first, names := range map[string][]string{
		shed: {"a.csv", "a.XLSX", "a.json"}, generated: {"b.xlsx", "b.json", "b.mm"},
	} {
		last := first
		for _, name := range names {
			output(t, "convert", last, filepath.Join(dir, name))
			last = filepath.Join(dir, name)
		}
		wantEqual(t, output(t, "convert", "--to=json", first, "-"), output(t, "convert", "--to=json", last, "-"))
	}
	if entries, err := os.ReadDir(dir); err != nil || len(entries) != 6 {
		t.Errorf("files left: %v, %v", entries, err)
	}
	wantEqual(t, "PK", contentOf(t, filepath.Join(dir, "b.xlsx"))[:2])
}

func TestGenerate(t *testing.T) {
	flags := strings.Fields("generate --activities 8 --modes 2 --renewable 1 --nonrenewable 3")
	instance := output(t, flags...)
	wantAll(t, instance, "PRECEDENCE RELATIONS")
	wantAll(t, runIn(t.Context(), instance, "check").exits(t, exitOK).stdout, "10 activities, 18 modes", "4 resources")
	wantEqual(t, instance, output(t, flags...))
	for _, flag := range []string{
		"--seed=2", "--complexity=3", "--resource-factor=0.2", "--resource-strength=1", "--budget-strength=1",
	} {
		if output(t, "generate", flag) == output(t, "generate") {
			t.Errorf("%s changes nothing", flag)
		}
	}

	path := filepath.Join(t.TempDir(), "random.json")
	wantEqual(t, "", output(t, append(flags, path)...))
	wantEqual(t, runIn(t.Context(), instance, "convert", "--to=json", "-", "-").stdout, contentOf(t, path))
}
