package sheetfile

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// named reads a task of some days' duration and work, in a sheet where Ana welds and Ben welds and paints.
func named(names, duration, work string) (*plan.Plan, *plan.Log) {
	log := &plan.Log{File: "f"}
	p, _ := ReadCSV("Task,Duration,Work,Assigned To,Ana,Ben,Cy,Labourer\n"+
		"capacity,,,,1,1,1,6\n"+
		"skills,,,,welder,\"welder, painter\"\n"+
		"Gate,"+duration+","+work+`,"`+names+`"`, Options{}, log)
	return p, log
}

func TestSpellingsOfNeeds(t *testing.T) {
	for want, spellings := range map[string][]string{
		"Ana or Ben": {
			"Ana or Ben", "ana OR ben", "Ana oder Ben", "Ana ou Ben", "Ana o Ben", "Ana|Ben", "either Ana or Ben",
			"(Ana or Ben)", "one of Ana, Ben", "Ana and/or Ben",
		},
		"Ana or Ben or Cy":        {"Ana, Ben, or Cy", "any of Ana, Ben and Cy", "welder or Cy"},
		"(Ana or Ben or Cy)[2]":   {"two of Ana, Ben, Cy", "(Ana or Ben or Cy)[2]", "Ana or Ben or Cy[2]"},
		"(Ana or Ben)[1 x 0.5]":   {"Ana or Ben[50%]", "Ana[50%] or Ben[50%]", "(Ana or Ben)[0.5]"},
		"welder":                  {"welder", "Welders", "any welder", "welder[100%]"},
		"welder[2]":               {"welder[2]", "2 welders", "2 x welder", "welder x2", "welder[200%]", "welder (2)"},
		"welder[2 x 0.5]":         {"welder[2 x 50%]"},
		"welder as lead; painter": {"welder as lead, painter"},
	} {
		for _, spelling := range append(spellings, want) {
			p, log := named(spelling, "2", "")
			if log.Failed() {
				t.Errorf("%s: %v", spelling, log.Err)
				continue
			}
			mode := p.Activities[0].Modes[0]
			if got := formatNeeds(mode.Needs); got != want || len(mode.Demands) > 0 || len(p.Resources) != 4 {
				t.Errorf("%s is read as %s and %v, with %d resources", spelling, got, mode.Demands, len(p.Resources))
			}
		}
	}
}

func TestWorkIsSharedByTheUnitsAssigned(t *testing.T) {
	for _, c := range []struct{ names, duration, want string }{
		{"Ana", "", "12"},
		{"", "", "12"},
		{"Ana, Ben[50%]", "", "8"},
		{"welder[2], Cy", "", "4"},
		{"Ana, Ben", "5", "5"},
		{"Labourer[2-4]", "", "crew of 2: 6, crew of 3: 4, crew of 4: 3"},
		{"Labourer[200%-300%]", "", "crew of 2: 6, crew of 3: 4"},
		{"Cy, welder[1 to 2]", "", "crew of 1: 6, crew of 2: 4"},
	} {
		p, log := named(c.names, c.duration, "12 days")
		if log.Failed() {
			t.Errorf("%s: %v", c.names, log.Err)
			continue
		}
		var got []string
		for _, mode := range p.Activities[0].Modes {
			got = append(got, strings.TrimPrefix(mode.Name+": "+plan.FormatNumber(mode.Duration.Value), ": "))
		}
		if got := strings.Join(got, ", "); got != c.want {
			t.Errorf("%s takes %s, want %s", c.names, got, c.want)
		}
	}
}

func TestDoubtfulNames(t *testing.T) {
	for names, want := range map[string]string{
		"weldr":                  `cell D4…"Gate" needs "weldr", which is nobody's skill…welder`,
		"(Ana, Ben) or Cy":       "is a choice between teams",
		"Ana[50%] or Ben":        "the amounts in…differ",
		"welder[150%]":           "write 2 x 50%",
		"Labourer[4-2]":          "is no range of crew sizes",
		"Labourer[2-4]":          "needs the work that they share",
		"Labourer[1-200]":        "narrow the range",
		"Cy, Ana or Ben":         "warning: …is read as Cy and also one of Ana or Ben",
		"Ana/Ben":                `warning: …write "Ana or Ben" if either will do`,
		"Ana or the electrician": "warning: …is read as one more person",
	} {
		_, log := named(names, "2", "")
		if strings.HasPrefix(want, "warning") {
			says(t, "warning: "+strings.Join(log.Warnings, "\n"), want)
		} else {
			says(t, fmt.Sprint(log.Err), want)
		}
	}
}
