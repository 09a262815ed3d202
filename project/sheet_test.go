package project

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/mrcpsp/mrcpsp"
)

const cleanSheet = `id,name,after,duration,crew,cash
capacity,,,,3,
budget,,,,,9000
dig,Dig,,2,2,800
wire,Wire,dig,4,1,1500
wire,,,2,2,2400
3,Plaster,"dig, wire SS+1",3,2,
`

func cleanProject() *Project {
	type demands = map[string]int
	return &Project{Instance: &mrcpsp.Instance{
		Resources: []mrcpsp.Resource{{ID: "crew", Capacity: new(3)}, {ID: "cash", Budget: new(9000)}},
		Activities: []mrcpsp.Activity{
			{ID: "dig", Name: "Dig", Modes: []mrcpsp.Mode{{Duration: 2, Demands: demands{"crew": 2, "cash": 800}}}},
			{ID: "wire", Name: "Wire", After: mrcpsp.After("dig"), Modes: []mrcpsp.Mode{
				{
					Duration: 4,
					Demands:  demands{"crew": 1, "cash": 1500},
				},
				{Duration: 2, Demands: demands{"crew": 2, "cash": 2400}},
			}},
			{
				ID:    "3",
				Name:  "Plaster",
				After: []mrcpsp.Link{{ID: "dig"}, {ID: "wire", Type: mrcpsp.StartToStart, Lag: 1}},
				Modes: []mrcpsp.Mode{{Duration: 3, Demands: demands{"crew": 2}}},
			},
		},
	}}
}

// edited returns cleanSheet with each old text replaced by the new one that follows it.
func edited(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(cleanSheet) }

// sameSheets all read as cleanSheet does. Each maps to its warning.
var sameSheets = map[string]string{
	cleanSheet:                      "",
	"\ufeff" + edited("\n", "\r\n"): "",
	"\xff\xfe" + strings.Join(strings.Split(edited(",", "\t"), ""), "\x00") + "\x00": "",
	"sep=;\n" + edited(",", ";"):           "",
	edited(",", " , "):                     "",
	edited("\n", ",\n\n,,,\n  \n"):         "",
	"[Draft] Plan, March\n\n" + cleanSheet: "",
	edited("id,name,after,duration", "ID,Task Name,Predecessors,Duration (days)", "budget", "Budget:"): "",
	edited("wire,,,", ",,,"):                        "",
	edited("wire,,,", "wire,Wire,Dig,"):             "",
	edited("dig, wire SS+1", "DIG; wiress + 1 day"): "",
	edited("1500", `"$1,500.00"`, "9000", "9 000", ",4,", ",4.0,", ",3,2,", ",3 days,２,-"): "",
	edited("cash\n", "cash,notes\n", "9000\n", "9000,agreed\n", "800\n", "800,ask\n"):      `not used: "notes"`,
	cleanSheet + "# checked, twice\n": "",

	edited(",", ";", "1500", "1.500", "9000", "9.000"):              `cell F5…"1.500" is read as 1500`,
	edited(",", ";", "1500", "1,500", "9000", "9,000"):              `"1,500" is read as 1500`,
	edited("wire,,,", "WIRE,,,"):                                    `f:6: cell A6…one more mode of "wire"`,
	cleanSheet + "Total,,,11,7,4700\n":                              "cell A8…a row of totals",
	cleanSheet + ",Total,,11,7,4700\n":                              "cell B8…a row of totals",
	edited("wire,Wire", ",Inside\nwire,Wire"):                       `no duration: "Inside"`,
	edited("cash\n", "cash,crane\n", "800\n", "800,1\n"):            `not used: "crane"…makes it a resource`,
	edited("cash\n", "cash,dedline\n", "800\n", "800,2027-03-01\n"): `did you mean "deadline"`,
	edited("800\n", "800,\n"):                                       "f:4:…7 cells and the header 6",
	"holdays,2027-03-01\n" + cleanSheet:                             `did you mean "holidays"`,
	"Budget,9000\n" + cleanSheet:                                    "belongs below the header",
}

func TestSheetsAsPeopleSaveThem(t *testing.T) {
	for file, warning := range sameSheets {
		got, err := readString(file)
		if err != nil {
			t.Errorf("%s: %v", file, err)
			continue
		}
		says(t, strings.Join(got.Warnings, "\n"), warning)
		got.Warnings = nil
		if diff := diffProjects(cleanProject(), got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", file, diff)
		}
	}
}

const datedHeader = "Start date:,1 March 2027\nid,duration,release,deadline,from,to,crew\n"

var badSheets = map[string]string{
	edited(",4,", ",,"):                          "cell D5: duration: it is empty",
	edited(",4,", ",4 moons,"):                   `cell D5…is not a number`,
	edited("1500", "1.500"):                      `cell F5: "cash": "1.500" may have thousands or decimals: write 1500`,
	edited(",", ";", "9000", "9.000"):            "cell F3…may have thousands or decimals",
	edited("800", "-800"):                        "cell F4…must not be negative",
	edited(",3,\n", ",about 3,\n"):               `cell E2: "crew": "about 3" is not a number`,
	edited("crew", ""):                           "cell E2…write an id at the head of its column",
	edited("crew", "cash"):                       `cell F1: resource "cash": the id is used twice`,
	edited("name", "Duration"):                   "cell D1…the column is there twice",
	edited("crew", "release"):                    "cell E2…cannot be a resource",
	cleanSheet + "budget,,,,,1\n":                "cell F8…the budget is given twice",
	edited("dig,Dig", ",Dig"):                    "cell A4: id: the first activity has none",
	edited("wire,,,", "wire,,3,"):                `cell C6: after: "3" differs from "dig" in cell C5`,
	edited("Wire,dig", "Wire,dug"):               `f:5: cell C5: activity "wire"…"dug"…did you mean "dig"`,
	edited("Dig,,", "Dig,3,"):                    "cell C4…cycle",
	edited("wire SS+1", "wires SS+1"):            `it comes after "wires"`,
	edited("SS+1", "SS+x"):                       "cell C7…is neither an activity nor a link",
	edited("wire SS+1", "wire-1"):                "is neither an activity nor a link",
	edited("dig, wire SS+1", "dig wires"):        "put commas between links",
	edited(`"`, "", "3,2,\n", "3,2,5\n"):         "f:7: cell G7…put quotes around",
	edited("Wire", `"Wire`):                      "f:5: a cell starts with a quote",
	edited("Dig", "\"Dig\ndeep\"", ",4,", ",x,"): "f:6: cell D5",

	"id,duration,deadline\na,1,2027-03-05\n":     "cell C2…needs the project's start_date",
	datedHeader + "a,1,03/04/2027\n":             `cell C3: release: "03/04/2027" may be 3 April or March 4`,
	datedHeader + "a,1,,46450\n":                 "cell D3…looks like a date shown as a number",
	datedHeader + "start_date,2027-03-02\n":      "start_date: it is given twice",
	datedHeader + "capacity,,,,2,,1\n":           "needs a capacity row with both from and to",
	datedHeader + "holidays,\"2027-03-02, x\"\n": `holidays: "x" is not a date`,
}

func TestBadSheets(t *testing.T) {
	for file, want := range badSheets {
		_ = refuses(t, file, want)
	}
}

func TestDoubtfulSheets(t *testing.T) {
	for file, want := range map[string]string{
		"id,name,duration\n1.1,Dig,1\n1.2,Pour,1\n1.1,Paint,1\n": `cell A4…"1.1" is used further up under another name`,
		"id,name,duration\na,Dig,1\nA,Pour,1\n":                  `"A" is read as another activity than "a"`,
		"id,duration,waits\na,1,\nb,1,a\n":                       `not used: "waits"`,
		"id,duration\nbudget,1\n":                                "read as an activity",
		"id,duration,deadline\na,1,46450\n":                      "46450 is read as a period",
		"id,duration,deadline\na,9000,46450\n":                   "",
		"Project,X,Holidays,2027-03-02\nid,duration\n":           "each setting needs a row of its own",
		"id,name,duration\n" + strings.Repeat(",Total,1\n", 100): "cell B21…further warnings are left out",
	} {
		says(t, strings.Join(must(readString(file)).Warnings, "\n"), want)
	}
}

func TestColumnsOfASheet(t *testing.T) {
	const file = "Task,Effort,Notes\nDig,3,wet\n"
	got := must(Options{Columns: map[string]string{"duration": "Effort"}}.Read(strings.NewReader(file), "f"))
	want := []Column{{Heading: "Task", Field: "name"}, {Heading: "Effort", Field: "duration"}, {Heading: "Notes"}}
	if diff := cmp.Diff(want, got.Columns); diff != "" || got.Instance.Activities[0].Modes[0].Duration != 3 {
		t.Errorf("got %v (-want +got):\n%s", got.Instance, diff)
	}
	_, err := Options{Columns: map[string]string{"colour": "Notes"}}.Read(strings.NewReader(file), "f")
	if !errors.Is(err, mrcpsp.ErrInvalidOption) {
		t.Errorf("an unknown field: got %v", err)
	}
}

func TestSettingsAboveAndBelowTheHeader(t *testing.T) {
	want := kitchen()
	want.Instance = &mrcpsp.Instance{Name: "Kitchen"}
	for _, file := range []string{
		"Project:,Kitchen\nStart date,1.3.2027\nWorking days,Mon to Thu,Sat\nHoliday,\"March 9, 2027\"\nid,duration\n",
		"duration,id,name,x,notes\n,project,Kitchen\n,start_date,2027/03/01\n,workdays,\"Sat, Mon-Thu\",,agreed\n" +
			",holidays,2027-03-09; 9 Mar 2027\n",
	} {
		if diff := diffProjects(want, must(readString(file))); diff != "" {
			t.Errorf("%s (-want +got):\n%s", file, diff)
		}
	}
}

func TestWorkbookOfSeveralSheets(t *testing.T) {
	f := excelize.NewFile()
	add := func(name string, rows ...[]string) {
		must(f.NewSheet(name))
		for i, row := range rows {
			if err := f.SetSheetRow(name, must(excelize.CoordinatesToCellName(2, i+2)), &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	add("Old", []string{"id", "duration"}, []string{"old", "1"})
	add("Plan", []string{"id", "duration", "Resources"}, []string{"", "", "crew"}, []string{"capacity", "", "2"},
		[]string{"a", "3", "1"}, []string{"", "", "2"})
	add("Copy", []string{"id", "duration"})
	if err := errors.Join(
		f.SetSheetVisible("Old", false),
		f.MergeCell("Plan", "B2", "B3"),
		f.MergeCell("Plan", "C2", "C3"),
		f.MergeCell("Plan", "C5", "C6"),
	); err != nil {
		t.Fatal(err)
	}
	got := must(Read(bytes.NewReader(must(f.WriteToBuffer()).Bytes()), "f"))
	want := []mrcpsp.Mode{
		{Duration: 3, Demands: map[string]int{"crew": 1}},
		{Duration: 3, Demands: map[string]int{"crew": 2}},
	}
	if diff := cmp.Diff([]mrcpsp.Activity{{ID: "a", Modes: want}}, got.Instance.Activities); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	says(t, strings.Join(got.Warnings, "\n"), `only the sheet "Plan" is read, though "Copy"`)
}

func TestWorkbookErrorNamesSheetAndCell(t *testing.T) {
	f := excelize.NewFile()
	if err := errors.Join(
		f.SetSheetRow("Sheet1", "A1", &[]string{"id", "duration"}),
		f.SetCellStr("Sheet1", "A2", "a"),
		f.SetCellFormula("Sheet1", "B2", "1+1"),
	); err != nil {
		t.Fatal(err)
	}
	_ = refuses(
		t,
		must(f.WriteToBuffer()).String(),
		`f: sheet "Sheet1": cell B2: duration: it is a formula that was never calculated`,
	)
}
