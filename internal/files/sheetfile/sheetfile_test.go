package sheetfile

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/sheet"
)

// unindent lets a test indent its sheets with tabs.
func unindent(s string) string { return strings.TrimSpace(strings.ReplaceAll(s, "\t", "")) + "\n" }

// written returns a plan in our own layout, without the commas that end its rows.
func written(t testing.TB, p *plan.Plan) string {
	var file bytes.Buffer
	if err := sheet.WriteCSV(&file, Rows(p)); err != nil {
		t.Fatal(err)
	}
	var all string
	for line := range strings.Lines(strings.TrimPrefix(file.String(), "\ufeff")) {
		all += strings.TrimRight(line, ",\n") + "\n"
	}
	return all
}

// says checks that text has each of the parts between ellipses in want, or is empty if want is.
func says(t *testing.T, text, want string) {
	t.Helper()
	missing := func(part string) bool { return !strings.Contains(text, part) }
	if want == "" && text != "" || slices.ContainsFunc(strings.Split(want, "…"), missing) {
		t.Errorf("got the message %q, want %q", text, want)
	}
}

// example is a sheet, the same project in our own layout, and the warnings.
type example struct {
	name, sheet, want, warnings string
	options                     Options
}

func check(t *testing.T, examples ...example) {
	t.Helper()
	for _, e := range examples {
		t.Run(e.name, func(t *testing.T) {
			log := &plan.Log{File: "f"}
			p, _ := ReadCSV(unindent(e.sheet), e.options, log)
			e.check(t, p, log)
		})
	}
}

func (e example) check(t *testing.T, p *plan.Plan, log *plan.Log) {
	t.Helper()
	if log.Failed() {
		t.Fatal(log.Err)
	}
	if diff := cmp.Diff(unindent(e.want), written(t, p)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	says(t, strings.Join(log.Warnings, "\n"), e.warnings)
}

func TestRefusals(t *testing.T) {
	const limits = "id,name,duration,ana\n"
	for file, want := range map[string]string{
		"Item,Owner,Status\nDraft,Ana,open":                       `a duration…"Item", "Owner", "Status"…--column`,
		"Plan\nA;B;C\n1;2;3":                                      `row 2 are "A", "B", "C"`,
		"Dear all":                                                "no project in a known format",
		"Task,Start,End\nDig,03/04/2027,05/04/2027":               `cell B2…may be 3 April or March 4`,
		"Task,Start,End\nDig,3 Mar,5 Mar":                         `cell B2…is not a date`,
		"Task,Start,End\nDig,2027-03-05,2027-03-01":               `"Dig" ends on 2027-03-01, before it starts`,
		"Name,Duration,Predecessors\nDig,1,\nPour,1,7":            `cell C3…"7" names no row`,
		"ID,Duration,Successors\na,1,b":                           `"b" names no row`,
		"ID,Duration,Predecessors\n1,1,\n2,1,\n3,1,1-2":           `"1-2" is neither an activity nor a link`,
		"ID,Duration,Predecessors\n1,1,\n2,1,1FS+2 moons":         "is neither an activity nor a link",
		"Name,Duration,Predecessors\nPhase,,\nDig,1,1":            `the link is to "Phase", which has no duration`,
		"ID,Duration,Pred,Lag\na,1\nb,1\nc,1,\"a,b\",\"1,2,3\"":   "3 values for 2 links",
		"id,parent,duration\na,b,\nb,a,":                          "is under itself",
		"id,parent,duration\na,,\nb,a,1\nc,x,1":                   `cell B4…"x" is no row's id or name`,
		"Task,Duration,Crash Time\nA,2,3":                         "longer than the normal duration",
		"Task,Duration,Crash Time\nA,900,3":                       "more than 100 modes",
		"Task,Duration,Crash Time,Cost,Crash Cost\nA,3,2,500,100": "less than the normal cost",
		limits + "capacity,,,n/a\na,,1,1":                         `"n/a" is not a number`,
		limits + "budget,,,5k\na,,1,300":                          `"5k" is not a number`,
		limits + "capacity,,,8 hrs\na,,1,30 min":                  "use one unit",
		limits + "leave,2027-03-04":                               "move the leave under its resource",
		limits + "leave,,,4 March\na,,1,1":                        `"4 March" is not a date`,
		limits + "works,,,weekends\na,,1,1":                       "is not a day of the week",
		limits + "rate,,,40/visit":                                "is not for an hour, a day",
		limits + "now,1\nnow,2":                                   "now: it is given twice",
		limits + "objective,speed":                                "is not an objective",
	} {
		log := &plan.Log{File: "f"}
		ReadCSV(file, Options{}, log)
		if !log.Failed() {
			t.Errorf("%s: it was read", file)
			continue
		}
		says(t, log.Err.Error(), want)
	}
}

func FuzzReadCSV(f *testing.F) {
	for _, e := range slices.Concat(exports, handOuts, linkLists, outlines, datedLists, ownLayouts) {
		f.Add(unindent(e.sheet))
	}
	f.Fuzz(func(t *testing.T, s string) {
		log := new(plan.Log)
		p, columns := ReadCSV(s, Options{}, log)
		if log.Failed() {
			return
		}
		warnings := strings.Join(log.Warnings, "\n")
		for _, c := range columns {
			if c.Field == "" && c.Note != "empty" && !strings.Contains(warnings, "are not used") {
				t.Errorf("the column %q is dropped in silence", c.Heading)
			}
		}
		Rows(p)
	})
}
