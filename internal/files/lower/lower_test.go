package lower

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

var monday = time.Date(2027, 3, 1, 0, 0, 0, 0, time.UTC)

func lasting(days float64) []plan.Mode { return []plan.Mode{{Duration: plan.Duration{Value: days}}} }

func mustLower(t *testing.T, p *plan.Plan) *Project {
	t.Helper()
	var log plan.Log
	lowered := Lower(p, &log)
	if lowered != nil {
		lowered.Validate(p, &log)
	}
	if log.Failed() {
		t.Fatal(log.Err)
	}
	return lowered
}

// solve returns the assignments in the order of the instance, or nil if there is no schedule.
func solve(t *testing.T, p *Project) []mrcpsp.Assignment {
	t.Helper()
	solver, err := mrcpsp.NewSolver(mrcpsp.WithSchedules(20), mrcpsp.WithWorkers(1))
	if err != nil {
		t.Fatal(err)
	}
	r, err := solver.Solve(t.Context(), p.Instance)
	if err != nil {
		t.Fatal(err)
	}
	return r.Schedule.Activities
}

// anyNetwork makes a dated plan that is mostly milestones, close enough together to meet over nights
// and weekends.
func anyNetwork(rng *rand.Rand) *plan.Plan {
	p := &plan.Plan{
		Start:     plan.DateOf(monday),
		Worktimes: []plan.Worktime{{ID: "six", Workdays: []time.Weekday{1, 2, 3, 4, 5, 6}}},
	}
	unit := []float64{1, 1, 0.5}[rng.IntN(3)]
	unusual := rng.IntN(3) == 0
	for j := range 2 + rng.IntN(5) {
		a := plan.Activity{ID: fmt.Sprint(j), Modes: lasting(unit * float64(rng.IntN(2)*rng.IntN(6)))}
		if unusual && rng.IntN(3) == 0 {
			a.Worktime = "six"
		}
		for i := range j {
			if rng.IntN(2) == 0 {
				lag := plan.Duration{
					Value:   float64(rng.IntN(2) * (rng.IntN(7) - 1)),
					Elapsed: unusual && rng.IntN(4) == 0,
				}
				a.After = append(a.After, plan.Link{ID: fmt.Sprint(i), Type: mrcpsp.LinkType(rng.IntN(4)), Lag: lag})
			}
		}
		if rng.IntN(4) == 0 {
			a.Release = plan.DateOf(monday.AddDate(0, 0, 3+rng.IntN(6)))
		}
		if rng.IntN(4) == 0 {
			a.Deadline = plan.DateOf(monday.AddDate(0, 0, 3+rng.IntN(6)))
		}
		p.Activities = append(p.Activities, a)
	}
	return p
}

func TestMilestonesKeepTheirDates(t *testing.T) {
	checked := 0
	for seed := range uint64(3000) {
		p := anyNetwork(rand.New(rand.NewPCG(seed, 2)))
		lowered := mustLower(t, p)
		placed := solve(t, lowered)
		if placed == nil {
			continue
		}
		spans := lowered.Spans(lowered.Instance, placed)[:len(p.Activities)]
		for j := range p.Activities {
			if a := &p.Activities[j]; a.Modes[0].Duration.Value == 0 {
				checked++
				checkMilestone(t, seed, p, j, spans)
				checkPin(t, seed, p, j, spans, lowered.Timeline.Timed())
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d milestones were checked", checked)
	}
}

func checkMilestone(t *testing.T, seed uint64, p *plan.Plan, j int, spans []Span) {
	a, at := &p.Activities[j], spans[j].Start
	if !at.Equal(spans[j].Finish) || a.Release.IsSet() && plan.DayOf(at) < a.Release.Day() ||
		a.Deadline.IsSet() && plan.DayOf(at) > a.Deadline.Day() {
		t.Fatalf("seed %d: %s is at %v, and must be from %v to %v", seed, a.ID, spans[j], a.Release, a.Deadline)
	}
	for _, link := range a.After {
		before := spans[slices.IndexFunc(p.Activities, func(a plan.Activity) bool { return a.ID == link.ID })]
		end := before.Finish
		if plan.FromStart(link.Type) {
			end = before.Start
		}
		if link.Lag.Value >= 0 && at.Before(end) {
			t.Fatalf("seed %d: %s is at %v, before %s at %v", seed, a.ID, at, link.ID, end)
		}
	}
}

func checkPin(t *testing.T, seed uint64, p *plan.Plan, j int, spans []Span, timed bool) {
	pins := []plan.Time{plan.DateOf(spans[j].Start)}
	if timed {
		pins = append(pins, plan.MomentOf(spans[j].Start))
	}
	for _, pin := range pins {
		pinned := *p
		pinned.Activities = slices.Clone(p.Activities)
		pinned.Activities[j].FixedStart = pin
		lowered := mustLower(t, &pinned)
		placed := solve(t, lowered)
		if placed == nil {
			t.Fatalf("seed %d: pinning %d to %v leaves no schedule", seed, j, pin)
		}
		if got := lowered.Spans(lowered.Instance, placed)[:len(spans)]; !slices.Equal(got, spans) {
			t.Fatalf("seed %d: pinning %d to %v changes\n%v to\n%v", seed, j, pin, spans, got)
		}
	}
}

// phases returns two summaries of so many activities each, the second after the first.
func phases(size int, link plan.Link) *plan.Plan {
	link.ID = "A"
	p := &plan.Plan{
		Activities: []plan.Activity{{ID: "A", Summary: true}, {ID: "B", Summary: true, After: []plan.Link{link}}},
	}
	for i := range 2 * size {
		a := plan.Activity{ID: fmt.Sprint(i), Parent: []string{"A", "B"}[i/size], Modes: lasting(float64(1 + i%2))}
		p.Activities = append(p.Activities, a)
	}
	return p
}

func TestAHelperStandsForManyLinksWithoutChangingThem(t *testing.T) {
	for kind := mrcpsp.FinishToStart; kind <= mrcpsp.StartToFinish; kind++ {
		link := plan.Link{Type: kind, Lag: plan.Duration{Value: 3}}
		small, large := mustLower(t, phases(2, link)), mustLower(t, phases(100, link))
		want, got := solve(t, small), solve(t, large)
		if len(small.Helpers) != 0 || len(large.Helpers) != 1 || got[100].Start != want[2].Start ||
			got[101].Start != want[3].Start {
			t.Errorf("%v: got %v with %v, want %v", kind, got[100:102], large.Helpers, want[2:])
		}
		s := large.WithHelpers(large.Instance, mrcpsp.Schedule{Activities: got[:200], Makespan: got[199].Finish})
		if err := mrcpsp.Verify(large.Instance, s); err != nil {
			t.Errorf("%v, with the helper put back: %v", kind, err)
		}
	}
}

func TestAHelperInThePastHoldsNothingUp(t *testing.T) {
	p := phases(100, plan.Link{})
	p.Now = plan.CountOf(4)
	for i := 2; i < 103; i++ {
		p.Activities[i].Actual = &plan.Actual{Start: plan.CountOf(0), Finish: plan.CountOf(2)}
	}
	p.Activities[102].Actual = &plan.Actual{Start: plan.CountOf(2), Finish: plan.CountOf(3)}
	lowered := mustLower(t, p)
	s := mrcpsp.Schedule{Activities: solve(t, lowered), Makespan: 6}
	if warnings := mrcpsp.Warnings(lowered.Instance, s); warnings != nil || mrcpsp.Verify(lowered.Instance, s) != nil {
		t.Errorf("got %q, and %v", warnings, mrcpsp.Verify(lowered.Instance, s))
	}
}

func TestAmountsBecomeWholeInTheLargestUnit(t *testing.T) {
	for _, test := range []struct {
		capacity, demand float64
		want             [2]int
	}{
		{2, 1, [2]int{2, 1}},
		{1, 0.5, [2]int{2, 1}},
		{0.3, 0.1, [2]int{3, 1}},
		{1234.57, 0.29, [2]int{123457, 29}},
		{2, 2.0 / 3, [2]int{1_000_000, 333_333}},
	} {
		p := &plan.Plan{Resources: []plan.Resource{{ID: "r", Capacity: &test.capacity}}}
		p.Activities = []plan.Activity{
			{ID: "a", Modes: []plan.Mode{{Demands: []plan.Demand{{Resource: "r", Amount: test.demand}}}}},
		}
		inst := mustLower(t, p).Instance
		if got := [2]int{*inst.Resources[0].Capacity, inst.Activities[0].Modes[0].Demands["r"]}; got != test.want {
			t.Errorf("%v: got %v", test, got)
		}
	}
}

func TestCostsAreRoundedOnlyIfTheirSumsWouldNotFit(t *testing.T) {
	p := &plan.Plan{
		Overhead:   1000.000001,
		Activities: []plan.Activity{{ID: "a", Modes: lasting(mrcpsp.MaxValue / 100_000)}},
	}
	var log plan.Log
	lowered := Lower(p, &log)
	lowered.Validate(p, &log)
	if log.Failed() || lowered.Cost(lowered.Instance.Overhead) != 1000 ||
		!strings.Contains(fmt.Sprint(log.Warnings), "approximate") {
		t.Errorf("got %v and %q", log.Err, log.Warnings)
	}
}

func TestNotation(t *testing.T) {
	p := &plan.Plan{Start: plan.DateOf(monday), Activities: []plan.Activity{{ID: "a", Modes: lasting(1)}}}
	days := mustLower(t, p).Instance.Notation
	p.Activities[0].Modes = lasting(1.0 / 16)
	hours := mustLower(t, p).Instance.Notation
	got := []string{
		days.Start(5), days.Finish(5), days.Duration(1), days.Duration(3), hours.Start(8), hours.Finish(8),
		hours.Duration(1), hours.Duration(3), hours.Duration(40),
	}
	want := []string{
		"2027-03-08", "2027-03-05", "1 day", "3 days", "2027-03-01 13:00", "2027-03-01 12:00",
		"30 minutes", "1.5 hours", "2.5 days",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
