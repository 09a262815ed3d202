package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mrcpsp/mrcpsp"
)

// oneJob is a Patterson file whose critical path is 5.
const oneJob = "3 1\n4\n0 0 1 2\n5 3 1 3\n0 0 0\n"

func save(t *testing.T, path, content string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
}

// folder holds three instances, things that are none, and the lists.
func folder(t *testing.T, lists map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for _, name := range []string{"j11_1.mm", "J11_2.MM", "j12_1.mm"} {
		save(t, filepath.Join(dir, name), oneJob)
	}
	for _, name := range []string{"notes.txt", "._j11_1.mm", "j1lb.mm"} {
		save(t, filepath.Join(dir, name), "no instance")
	}
	for name, content := range lists {
		save(t, filepath.Join(dir, name), content)
	}
	return dir
}

const (
	plainBounds = "instance,status,critical_path,lower,upper\nj12_1.mm,open,5,5,7\n" +
		"j11_2.mm,infeasible,5,,\nabsent.mm,optimal,3,3,3\n"
	savedBounds = "\uFEFFBounds by instance\r\n\r\n Upper ;Instance; STATUS;;\r\n" +
		"7,0; j12_1.mm ;open\r\n;;\r\nNA;\"j11_2.mm\";Infeasible;;\r\n"
)

func TestReadFolder(t *testing.T) {
	type known struct {
		Name string
		Best int
	}
	listed := []known{{"j12_1.mm", 7}, {"j11_1.mm", 0}}
	const heading = "Par Inst Makespan\n"
	for name, c := range map[string]struct {
		lists map[string]string
		want  []known
	}{
		"no bounds":        {nil, []known{{"j11_1.mm", 0}, {"J11_2.MM", 0}, {"j12_1.mm", 0}}},
		"bounds.csv":       {map[string]string{"bounds.csv": plainBounds, "j1hrs.mm": heading + "2 1 9\n"}, listed},
		"as a spreadsheet": {map[string]string{"Bounds.csv": savedBounds}, listed},
		"solution lists": {map[string]string{"j1opt.mm": heading + "2 1 7\n1 2 16384\n",
			"j1hrs.mm": heading + "2 1 9\n"}, listed},
	} {
		dir := folder(t, c.lists)
		cases, err := ReadFolder(dir)
		if err != nil || cases[0].Set != filepath.Base(dir) {
			t.Fatalf("%s: got %v and %v", name, cases, err)
		}
		var got []known
		for _, c := range cases {
			got = append(got, known{c.Name, c.BestKnown})
		}
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestReadFolderRefuses(t *testing.T) {
	for bounds, want := range map[string]string{
		"name,upper\n":                        "bounds.csv: there is no heading",
		"title\ninstance,lower\n":             `bounds.csv:2: the heading needs exactly one column "upper"`,
		plainBounds + "j11_1.mm,open,5":       "bounds.csv:5: the row has 3 cells",
		plainBounds + "j11_1.mm,open,5,5,7.5": `bounds.csv:5: upper: "7.5" is not`,
		plainBounds + `"j11_1.mm,open`:        "bounds.csv:5: extraneous or missing",
		plainBounds + "j12_1.mm,open,5,5,7":   "bounds.csv:5: \"j12_1.mm\" is listed twice",
		plainBounds + "j11_1.mm,open,6,6,7":   "j11_1.mm: its critical path is 5, but its bounds say 6",
		plainBounds + "j11_1.mm,open,,,4":     "j11_1.mm: its critical path is 5, but its best known makespan is 4",
	} {
		if _, err := ReadFolder(folder(t, map[string]string{"bounds.csv": bounds})); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := ReadFolder(folder(t, map[string]string{"cut.rcp": oneJob[:12]})); err == nil ||
		!strings.Contains(err.Error(), "cut.rcp:3:") {
		t.Errorf("a broken instance: got %v", err)
	}
	if _, err := ReadFolder(t.TempDir()); err == nil || !strings.Contains(err.Error(), "holds no") {
		t.Errorf("an empty folder: got %v", err)
	}
}

func FuzzReadBounds(f *testing.F) {
	f.Add(plainBounds)
	f.Add(savedBounds)
	f.Fuzz(func(t *testing.T, file string) {
		var bounds []bound
		_ = boundsTable(&bounds).read(strings.NewReader(file), "f")
		for _, b := range bounds {
			if b.upper < 0 || b.criticalPath < 0 {
				t.Errorf("got %+v", b)
			}
		}
	})
}

func TestSample(t *testing.T) {
	var cases []Case
	for _, name := range "abcdefghij" {
		cases = append(cases, Case{Name: string(name)})
	}
	for count, want := range map[int]string{0: "abcdefghij", 1: "f", 3: "bfi", 11: "abcdefghij"} {
		got := ""
		for _, c := range Sample(cases, count) {
			got += c.Name
		}
		if got != want {
			t.Errorf("%d: got %s, want %s", count, got, want)
		}
	}
}

func TestCriticalPathFollowsEveryLinkType(t *testing.T) {
	for linkType, want := range map[mrcpsp.LinkType]int{
		mrcpsp.FinishToStart: 13, mrcpsp.StartToStart: 10, mrcpsp.FinishToFinish: 11, mrcpsp.StartToFinish: 8,
	} {
		inst := &mrcpsp.Instance{Activities: []mrcpsp.Activity{
			{
				ID:    "b",
				After: []mrcpsp.Link{{ID: "a", Type: linkType, Lag: 7}},
				Modes: []mrcpsp.Mode{{Duration: 4}, {Duration: 2}},
			},
			{ID: "a", Release: 1, Modes: []mrcpsp.Mode{{Duration: 3}}},
		}}
		if got := criticalPath(inst); got != want {
			t.Errorf("%v: got %d, want %d", linkType, got, want)
		}
	}
}

func TestCriticalPathWithMaximumLags(t *testing.T) {
	// c is released at 10, and a ends at most 2 before it. The long job b follows a.
	for maxLag, want := range map[int]int{2: 28, 9: 21} {
		inst := &mrcpsp.Instance{Activities: []mrcpsp.Activity{
			{ID: "a", Modes: []mrcpsp.Mode{{Duration: 1}}},
			{ID: "b", Modes: []mrcpsp.Mode{{Duration: 20}}, After: mrcpsp.After("a")},
			{
				ID:      "c",
				Modes:   []mrcpsp.Mode{{Duration: 1}},
				After:   []mrcpsp.Link{{ID: "a", MaxLag: &maxLag}},
				Release: 10,
			},
		}}
		if got := criticalPath(inst); got != want {
			t.Errorf("at most %d: got %d, want %d", maxLag, got, want)
		}
		inst.Activities[2].After = append(inst.Activities[2].After, mrcpsp.Link{ID: "b"})
		if got := criticalPath(inst); got != 0 {
			t.Errorf("lags that cannot hold: got %d", got)
		}
	}
}

func TestResultsBesideBenchmarksAreNoInstances(t *testing.T) {
	cases, err := ReadFolder(folder(t, map[string]string{"plan.json": `{"status": "optimal"}`}))
	if err != nil || len(cases) != 3 {
		t.Errorf("got %d cases and %v", len(cases), err)
	}
}
