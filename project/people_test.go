package project

import (
	"fmt"
	"strings"
	"testing"
)

const (
	pair   = "'resources': [{'id': 'ana', 'name': 'Ana', 'capacity': 1}, {'id': 'ben', 'name': 'Ben', 'capacity': 1}],"
	either = ", 'needs': [{'of': ['ana', 'ben']}]"
)

// pairWhere returns Ana and Ben, of whom Ben has a worktime.
func pairWhere(worktime string) string {
	return "'worktimes': [{'id': 'w', " + worktime + "}], " +
		strings.Replace(pair, "'name': 'Ben',", "'name': 'Ben', 'worktime': 'w',", 1)
}

func TestWhoIsChosen(t *testing.T) {
	const half = ", 'needs': [{'of': ['ana'], 'units': 0.5}]"
	checkExamples(t, []example{
		{"two halves of one person", inMarch(pair, task("a", "2"+half, ""), task("b", "2"+half, "")),
			`makespan=2 a.staff=[["ana"]]`},
		{"around leave", inMarch(pairWhere("'leave': ['2027-03-02']"), task("a", "3"+either, ""), task("b", "2"+either, "")),
			"a.who=Ana b.who=Ben a.finish_date=03 b.finish_date=03"},
		{"whoever works on Saturday", inMarch(pairWhere("'workdays': ['Mon-Sat']"), task("a", "6"+either, "")),
			"a.who=Ben finish_date=06"},
		{"and not the other",
			inMarch(pairWhere("'workdays': ['Mon-Sat']"), task("a", "6"+either, "'fixed': {'staff': [['ana']]},")),
			"a.who=Ana finish_date=08"},
		{"begun work keeps its people", inMarch("'now': '2027-03-02', "+pair,
			task("a", "4"+either, "'actual': {'start': '2027-03-01', 'staff': [['ben']]},"), task("b", "2"+either, "")),
			"a.who=Ben b.who=Ana finish_date=04"},
	})
	_ = refuses(t, inMarch(pairWhere("'workdays': ['Mon-Sat']"), task("cure", "'36eh'"+either, "")), `"cure"…elapsed`)
}

func TestByPerson(t *testing.T) {
	p := must(readString(undated(pair,
		task("late", "1, 'demands': {'ana': 0.5}", "'after': ['both'],"),
		task("both", "2, 'needs': [{'of': ['ben', 'ana'], 'count': 2}]", ""),
		task("wait", "4", ""))))
	result := solved(t, p)
	var got []string
	for _, row := range p.ByPerson(must(p.Report(result))) {
		got = append(got, fmt.Sprintf("%s%s %d-%d %s", row.Name, row.ID, row.Start, row.Finish, row.Who))
	}
	const want = "Anaana 0-3 |both 0-2 Ana, Ben|late 2-3 Ana × 0.5|Benben 0-2 |both 0-2 Ana, Ben|(nobody) 0-4 |wait 0-4 "
	if got := strings.Join(got, "|"); got != want {
		t.Errorf("got %s\nwant %s", got, want)
	}
	got = nil
	for line := range strings.Lines(printed(t, WriteResultCSVByPerson, p, result)) {
		got = append(got, strings.Join(strings.Split(line, ",")[:2], " "))
	}
	if got := strings.Join(got, "|"); got != "\ufeffperson id|Ana both|Ana late|Ben both|(nobody) wait" {
		t.Errorf("the CSV has %s", got)
	}
}
