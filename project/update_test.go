package project

import (
	"flag"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plantest"
)

var updateSeeds = flag.Uint64("updates", 300, "the random projects for each property of updates")

// planned returns the report of a short search, or nil if that finds no plan.
func planned(t *testing.T, p *Project, preset mrcpsp.Preset, schedules int) *Report {
	t.Helper()
	solver := must(mrcpsp.NewSolver(mrcpsp.WithPreset(preset), mrcpsp.WithSchedules(schedules), mrcpsp.WithWorkers(1)))
	if r := must(p.Solve(t.Context(), solver)); r.Status.Solved() {
		return must(p.Report(r))
	}
	return nil
}

// inDays returns a period as days of the timeline, which do not depend on how long periods are.
func (r *Report) inDays(period int) float64 {
	return float64(period) / float64(r.project.timeline().PerDay())
}

func (r *Report) objective() float64 {
	if r.project.Instance.Goal == mrcpsp.GoalCost {
		return r.Cost.Total
	}
	return r.inDays(r.result.Schedule.Makespan)
}

var amountsAndTimes = regexp.MustCompile(`\b\d[\d.:-]*( (day|hour|minute)s?)? ?`)

// subjects returns the warnings without their numbers, whose wording depends on the periods.
func (r *Report) subjects() (subjects []string) {
	for _, warning := range slices.Concat(r.project.Warnings, r.Warnings) {
		subjects = append(subjects, amountsAndTimes.ReplaceAllString(warning, ""))
	}
	return subjects
}

// needlessChange names what an update has changed or made worse, though the earlier plan was followed.
func needlessChange(earlier, updated *Report) string {
	const noise = 1e-6
	if updated == nil {
		return "there is no plan"
	}
	for _, subject := range updated.subjects() {
		if !slices.Contains(earlier.subjects(), subject) {
			return "a new warning: " + subject
		}
	}
	gain := earlier.objective() - updated.objective()
	switch {
	case gain < -noise:
		return "the objective is worse"
	case gain < noise && updated.Moved != nil:
		return "work has moved for no gain"
	}
	now := updated.inDays(updated.project.Instance.Now)
	for i, was := range earlier.Rows {
		is := updated.Rows[i]
		past := earlier.inDays(was.Start) < now || was.Progress != NotStarted
		if was.Summary || !past && gain > noise {
			continue
		}
		before := earlier.project.show(was.StartTime, was.FinishTime)
		after := updated.project.show(is.StartTime, is.FinishTime)
		if before.startTime == "" || after.startTime == "" {
			before.startTime, before.finishTime = after.startTime, after.finishTime
		}
		if is.Mode != was.Mode || before != after || past && is.Progress < max(was.Progress, UnderWay) ||
			math.Abs(is.Days-was.Days) > noise ||
			earlier.inDays(was.Start) != updated.inDays(is.Start) || earlier.inDays(was.Finish) != updated.inDays(is.Finish) {
			return was.ID + " has changed"
		}
	}
	return ""
}

func (r *Report) text() string {
	if r == nil {
		return ""
	}
	return string(must(r.MarshalJSON()))
}

func TestFollowingAPlanChangesNothing(t *testing.T) {
	updates := 0
	for seed := range *updateSeeds {
		rng := rand.New(rand.NewPCG(seed, 0))
		file := plantest.Random(rng)
		// A search of one schedule gives a plan that is valid and no more.
		preset, schedules := []mrcpsp.Preset{mrcpsp.Best, mrcpsp.Paper}[rng.IntN(2)], []int{1, 100}[rng.IntN(2)]
		p := must(readString(file))
		earlier := planned(t, p, preset, schedules)
		if earlier == nil {
			continue
		}
		day, stride := p.Calendar.Date(p.Instance.Now), []int{3, 10, 30}[rng.IntN(3)]
		for step := 0; step < 5 && !day.After(earlier.Finish); step++ {
			day = day.AddDate(0, 0, 1+rng.IntN(stride))
			now := day.Format(time.DateOnly) + []string{"", "", "", "T10:00", "T14:30", "T19:00"}[rng.IntN(6)]
			next := must(must(Options{Now: now}.Read(strings.NewReader(file), "f")).Update(earlier))
			updated := planned(t, next, preset, schedules)
			if change := needlessChange(earlier, updated); change != "" {
				t.Fatalf("seed %d, now %s: %s\n%s\n%s%s", seed, now, change, file, earlier.text(), updated.text())
			}
			if checkReadsBack(t, p, updated.text()); t.Failed() {
				t.Fatalf("seed %d, now %s:\n%s", seed, now, file)
			}
			earlier, updates = updated, updates+1
		}
	}
	if t.Logf("%d updates", updates); updates < int(*updateSeeds) {
		t.Errorf("only %d plans were updated", updates)
	}
}

func TestHoursElsewhereChangeNoLengthOrCost(t *testing.T) {
	const noise = 1e-6
	compared := 0
	for seed := range *updateSeeds {
		rng := rand.New(rand.NewPCG(seed, 1))
		file := plantest.Random(rng)
		hours := []string{"4h", "50 min", "5eh"}[rng.IntN(3)]
		alone := planned(t, must(readString(file)), mrcpsp.Best, 20)
		if alone == nil {
			continue
		}
		p := must(readString(strings.Replace(file, `"activities":[`,
			`"activities":[{"id":"unrelated","modes":[{"duration":"`+hours+`"}]},`, 1)))
		for _, row := range alone.activities() {
			a := &p.Instance.Activities[row.Activity+1]
			if a.FixedMode, a.FixedStaff = &row.Mode, row.Staff; a.Actual != nil {
				a.Actual.Mode = &row.Mode
			}
		}
		beside := planned(t, p, mrcpsp.Best, 20)
		if beside == nil {
			continue
		}
		compared++
		for j, is := range beside.activities()[1:] {
			if was := alone.activities()[j]; math.Abs(is.Days-was.Days) > noise {
				t.Errorf("seed %d: beside %s, %s takes %v days and not %v\n%s", seed, hours, is.ID, is.Days, was.Days, file)
			}
		}
		if alone.Cost != nil && math.Abs(alone.Cost.Resources-beside.Cost.Resources) > noise {
			t.Errorf("seed %d: beside %s, the cost is %+v and not %+v\n%s", seed, hours, beside.Cost, alone.Cost, file)
		}
	}
	if t.Logf("%d projects", compared); compared < int(*updateSeeds)/2 {
		t.Errorf("only %d projects were compared", compared)
	}
}

func TestLeaveInAPlanFileIsNotWork(t *testing.T) {
	report := planned(t, must(ReadFile("../samples/office.xml")), mrcpsp.Best, 300)
	use := report.Resources[slices.IndexFunc(report.Resources, func(r ResourceUse) bool { return r.Name == "Plumber" })]
	const work, leave = 3 + 0.5*4 + 8, 4
	if want := work / (report.Days - leave); math.Abs(use.Utilisation-want) > 1e-9 {
		t.Errorf("the plumber is busy for %v of the time, want %v", use.Utilisation, want)
	}
}
