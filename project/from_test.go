package project

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/mrcpsp/mrcpsp"
)

func TestReplanning(t *testing.T) {
	chain := func(durationB string) []string {
		return []string{
			task("a", "5"+oneCrew, ""), task("m", "0", afterA), task("b", durationB+oneCrew, "'after': ['m'],"),
			task("c", "2", "'after': ['b'],"),
		}
	}
	base := inMarch(crew, chain("4")...)
	startsLater := strings.Replace(base, "03-01", "03-08", 1)
	for _, test := range []struct{ name, earlier, file, now, want string }{
		{"nothing happens", base, base, "2027-03-08",
			"moved=[] a.progress=done m.progress=done m.start_date=05 b.progress= b.start_date=08"},
		{"work takes longer", base, inMarch(crew, chain("6")...), "2027-03-10",
			"b.start_date=08 b.progress=under_way b.finish_date=15 moved:c.by=2 moved:c.old_start_date=12 moved:b.by="},
		{"periods become shorter", base, inMarch(crew, chain("4.5")...), "2027-03-10",
			"a.finish_time=05T17:00 b.start_time=08T08:00 moved:c.by=0.5 moved:b.by="},
		{"periods become longer", inMarch(crew, chain("4.5")...), base, "2027-03-10",
			"b.start_date=08 c.start_date=12"},
		{"a holiday is added", base, inMarch("'holidays': ['2027-03-02'],"+crew, chain("4")...), "2027-03-10",
			"a.finish_date=05 b.start_date=08 moved=[]"},
		{"the start moves past what is done", base, startsLater, "2027-03-08",
			"a.start_date=01 a.finish_date=05 b.start_date=08 moved=[]"},
		{"the start moves into the work", base, strings.Replace(base, "03-01", "03-03", 1), "2027-03-04",
			"a.start_date=01 a.finish_date=05 moved=[]"},
		{"the start moves without a now", base, startsLater, "", "a.start_date=08 moved:a.by=5 a.progress="},
		{"an actual says otherwise", base,
			strings.Replace(base, `"id": "a",`, `"id": "a", "actual": {"start": "2027-03-02"},`, 1), "2027-03-04",
			"a.finish_date=08 moved:a.by=1 moved:c.by=1"},
		{"periods", undated(crew, chain("4")...), undated(crew, chain("5")...), "6", "b.start=5 moved:c.by=1"},
	} {
		t.Run(test.name, func(t *testing.T) {
			earlier := must(readString(test.earlier))
			p := must(Options{Now: test.now}.Read(strings.NewReader(test.file), "f"))
			next, s, err := p.From(strings.NewReader(printed(t, WriteResult, earlier, solved(t, earlier))), "r")
			if err != nil {
				t.Fatal(err)
			}
			result := printed(t, WriteResult, next, solved(t, next, mrcpsp.WithInitialSchedule(s)))
			holds(t, result, test.want)
			checkReadsBack(t, must(readString(test.file)), result)
		})
	}
}

func TestReplanningRefusesDatesThatItCannotRead(t *testing.T) {
	const result = `{"activities": [{"id": "a", "mode": 1, "start": 0, "finish": 1, "start_date": "03/04/2027"}]}`
	_, _, err := must(readString(inMarch("", task("a", "1", "")))).From(strings.NewReader(result), "r")
	says(t, fmt.Sprint(err), "r:1:79: start_date:…may be 3 April")
}

func TestOptions(t *testing.T) {
	file := inMarch("'overhead': 1,"+crew, task("a", "2"+oneCrew, ""), task("b", "2"+oneCrew, ""))
	p := must(
		Options{
			Now:       "3 March 2027",
			Objective: new(mrcpsp.GoalCost),
			Unlimited: true,
		}.Read(strings.NewReader(file), "f"),
	)
	result := printed(t, WriteResult, p, solved(t, p))
	holds(t, result, "a.start_date=03 b.start_date=03 objective=cost unlimited=true")
	checkReadsBack(t, must(readString(file)), result)
	if _, err := (Options{Now: "soon"}).Read(strings.NewReader(file), "f"); !errors.Is(err, mrcpsp.ErrInvalidOption) {
		t.Errorf("got %v for a now that is no time", err)
	}
	if got, err := p.Deadline("2027-03-07"); got != 5 || err != nil {
		t.Errorf("a Sunday's deadline is %d: %v", got, err)
	}
}
