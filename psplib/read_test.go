package psplib

import (
	"errors"
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"

	"github.com/mrcpsp/mrcpsp"
)

var fixtures = []string{"testdata/small.mm", "testdata/small-mmlib.mm", "testdata/small.rcp", sch}

func read(t *testing.T, file string) *mrcpsp.Instance {
	t.Helper()
	inst, err := Read(strings.NewReader(file), "f")
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

func small() *mrcpsp.Instance {
	return &mrcpsp.Instance{
		Resources: []mrcpsp.Resource{{ID: "R1", Capacity: new(8)}, {ID: "N1", Budget: new(15)}},
		Activities: []mrcpsp.Activity{
			{ID: "1", Modes: []mrcpsp.Mode{{}}},
			{ID: "2", After: mrcpsp.After("1"), Modes: []mrcpsp.Mode{
				{
					Duration: 3,
					Demands:  map[string]int{"R1": 6, "N1": 9},
				},
				{Duration: 5, Demands: map[string]int{"R1": 2}},
			}},
			{
				ID:    "3",
				After: mrcpsp.After("1"),
				Modes: []mrcpsp.Mode{{Duration: 4, Demands: map[string]int{"R1": 3, "N1": 7}}},
			},
			{ID: "4", After: mrcpsp.After("2", "3"), Modes: []mrcpsp.Mode{{}}},
		},
	}
}

func TestReadDialects(t *testing.T) {
	patterson := small()
	patterson.Resources[1] = mrcpsp.Resource{ID: "R2", Capacity: new(15)}
	patterson.Activities[1].Modes = []mrcpsp.Mode{{Duration: 3, Demands: map[string]int{"R1": 6, "R2": 9}}}
	patterson.Activities[2].Modes[0].Demands = map[string]int{"R1": 3}
	savings := map[string]func(string) string{
		"as it is":        func(s string) string { return s },
		"byte-order mark": func(s string) string { return "\uFEFF" + s },
		"Windows":         strings.NewReplacer("\n", "\r\n").Replace,
		"empty lines":     strings.NewReplacer("\n", " \n\n").Replace,
		"no-break spaces": strings.NewReplacer(" ", "\u00a0").Replace,
		"lower case":      strings.ToLower,
		"no last newline": strings.TrimSpace,
		"UTF-16": func(s string) string {
			s, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(s)
			return s
		},
	}
	for i, want := range []*mrcpsp.Instance{small(), small(), patterson, smallWithLags()} {
		for name, save := range savings {
			t.Run(fixtures[i]+" "+name, func(t *testing.T) {
				if diff := cmp.Diff(want, read(t, save(contents(t, fixtures[i])))); diff != "" {
					t.Error(diff)
				}
			})
		}
	}
}

// edit replaces a piece of a fixture, which is matched whatever the spaces in it.
func edit(t *testing.T, fixture, old, replacement string) string {
	t.Helper()
	file := contents(t, fixture)
	at := regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(old), " ", " +")).FindStringIndex(file)
	if at == nil {
		t.Fatalf("%s has no %q", fixture, old)
	}
	return file[:at[0]] + replacement + file[at[1]:]
}

func TestReadProjectRow(t *testing.T) {
	for row, release := range map[string]int{"1 2 7 1 9 4": 7, "1 2 na na na na": 0} {
		want := small()
		for j := range want.Activities {
			want.Activities[j].Release = release
		}
		if diff := cmp.Diff(want, read(t, edit(t, fixtures[0], "1 2 0 4 0 4", row))); diff != "" {
			t.Errorf("%s: %s", row, diff)
		}
	}
}

func TestReadTakesNoNameInAnUnknownCodePage(t *testing.T) {
	if diff := cmp.Diff(small(), read(t, edit(t, fixtures[0], "none.bas", "\xc4\xee\xec"))); diff != "" {
		t.Error(diff)
	}
}

func TestReadNamesTheLineAndTheCause(t *testing.T) {
	mm, rcp := fixtures[0], fixtures[2]
	const huge = "99999999999999999999"
	for _, c := range []struct {
		fixture, old, replacement string
		line                      int
		cause                     string
		is                        error
	}{
		{mm, "projects : 1", "projects : 2", 5, "2 projects", errors.ErrUnsupported},
		{mm, "1 2 0 4 0 4", "1 2 0 4 0 4\n2 2 0 4 0 4", 16, "second project", errors.ErrUnsupported},
		{mm, "1 2 0 4 0 4", "1 2 4 0 4", 15, "row of 6 values", nil},
		{mm, "): 4", "): 500000000", 6, "500000000 jobs", mrcpsp.ErrTooLarge},
		{mm, "): 4", "): 5", 24, "successors of job 5 of 5", nil},
		{mm, "): 4", "): 3", 20, "successor 4, but the jobs are 1 to 3", nil},
		{mm, "): 4", "): four", 6, "not a whole number", nil},
		{mm, "1 R", "5000 R", 9, "5000 resources", mrcpsp.ErrTooLarge},
		{mm, "1 R", "2 R", 25, `call for "R1 R2 N1"`, nil},
		{mm, "2 2 1 4", "2 2 2 4", 20, "2 successors, but lists 1", nil},
		{mm, "2 2 1 4", "2 2 2 4 4", 20, "successor 4 twice", nil},
		{mm, "2 2 1 4", "2 2 1 0", 20, "successor 0", nil},
		{mm, "2 2 1 4", "2 0 1 4", 20, "no mode", nil},
		{mm, "2 2 1 4", "2 101 1 4", 20, "101 modes", mrcpsp.ErrTooLarge},
		{mm, "2 2 1 4", "2 3 1 4", 30, "mode 3 of job 2", nil},
		{mm, "2 2 1 4", "2 1 1 4", 29, "mode 1 of job 3", nil},
		{mm, "2 2 1 4", "3 2 1 4", 20, "job 2 of 4", nil},
		{mm, "4 1 0 \n", "4 1 1 1\n", 22, "cycle: 1 → 2 → 4 → 1", mrcpsp.ErrInvalidInstance},
		{mm, "4 1 0 \n", "4 1 0\n5 1 0\n", 23, "more follow", nil},
		{mm, "3 6 9", "3 6", 28, "2 demands", nil},
		{mm, "3 6 9", "3 6 9 1", 28, "2 demands", nil},
		{mm, "3 6 9", "-3 6 9", 28, "negative", nil},
		{mm, "3 6 9", "2.5 6 9", 28, `"2.5" is not a whole number`, nil},
		{mm, "3 6 9", huge + " 6 9", 28, "past the limit", mrcpsp.ErrTooLarge},
		{mm, "4 1 0 0 0", "4 1 0 0 0\n2 0 0 0", 32, "more rows follow", nil},
		{mm, "duration R 1 N 1", "duration N 1 R 1", 25, `columns are "N1 R1"`, nil},
		{mm, "R 1 N 1\n 8", "N 1 R 1\n 8", 34, `columns are "N1 R1"`, nil},
		{mm, "8 15", "8", 35, "1 availabilities for 2", nil},
		{mm, "8 15", "8 15\nDEADLINES:", 36, "end of the file", nil},
		{rcp, "4 2", "500000000 2", 1, "500000000 jobs", mrcpsp.ErrTooLarge},
		{rcp, "4 2", "4 2 1", 1, "left over", nil},
		{rcp, "4 2", "5 2", 9, "ends before the end of job 5", nil},
		{rcp, "8 15", "8", 5, "left over after the capacities", nil},
		{rcp, "3 6 9 1 4", "3 6 9 1", 8, "left over after job 2", nil},
		{rcp, "3 6 9 1 4", "3 6 9 1 7", 7, "successor 7", nil},
		{rcp, "3 6 9 1 4", "3 6 9 400000 4", 7, "cannot have 400000 successors", nil},
		{rcp, "3 6 9 1 4", "3 6 9 1 2", 7, "cycle: 2 → 2", mrcpsp.ErrInvalidInstance},
		{rcp, "0 0 0 0\n", "0 0 0 0\n1 1 1 0\n", 10, "end of the file after 4 jobs", nil},
	} {
		_, err := Read(strings.NewReader(edit(t, c.fixture, c.old, c.replacement)), "f")
		defect, ok := errors.AsType[*ParseError](err)
		if !ok || defect.Line != c.line || !strings.Contains(err.Error(), c.cause) ||
			c.is != nil && !errors.Is(err, c.is) {
			t.Errorf("%s with %q: got %v, want line %d and %q", c.fixture, c.replacement, err, c.line, c.cause)
		}
	}
}

func TestReadRefusesOtherFiles(t *testing.T) {
	for file, want := range map[string]string{
		" \n":                  "f: the file is empty",
		"Dear all,\nhello\n":   "f:2: not a whole PSPLIB, MMLIB, Patterson or ProGen/max file",
		"\x7fELF\x02\x00\x00.": "f: it is not a text file",
		optimalList:            "f:3: this is a list of solutions",
	} {
		if _, err := Read(strings.NewReader(file), "f"); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", file, err, want)
		}
	}
	if _, err := ReadFile("testdata/absent.mm"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("an absent file: got %v", err)
	}
}

func TestAFileCutAnywhereIsRefusedOrWhole(t *testing.T) {
	for _, fixture := range fixtures {
		file := contents(t, fixture)
		want := read(t, file)
		for end := range file {
			got, err := Read(strings.NewReader(file[:end]), "f")
			if err == nil && !cmp.Equal(want, got) {
				t.Errorf("%s cut after %d bytes is misread", fixture, end)
			}
			if defect, ok := errors.AsType[*ParseError](err); err != nil &&
				(!ok || defect.Line == 0 && strings.Trim(file[:end], "*\n") != "") {
				t.Errorf("%s cut after %d bytes: no line in %v", fixture, end, err)
			}
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, fixture := range fixtures {
		f.Add(contents(f, fixture))
	}
	f.Fuzz(func(t *testing.T, file string) {
		inst, err := Read(strings.NewReader(file), "f")
		if err != nil {
			if _, ok := errors.AsType[*ParseError](err); !ok {
				t.Fatalf("%v is no ParseError", err)
			}
			return
		}
		if strings.Contains(file, "[") {
			return // it may have lags, which are not written
		}
		inst.Name = "" // a name with control characters reads, but is not written
		once := read(t, write(t, inst))
		if diff := cmp.Diff(once, read(t, write(t, once))); diff != "" {
			t.Error(diff)
		}
	})
}
