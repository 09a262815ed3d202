package main

import (
	"path/filepath"
	"testing"
)

func TestTradeoffFormats(t *testing.T) {
	plot := filepath.Join(t.TempDir(), "curve.png")
	wantEqual(t, `Shed

Makespan  Finish          Spent  Extra per day saved
       3  Thu 2027-03-04     60                 15.0
       5  Mon 2027-03-08     30

The curve for cash is exact: no plan is cheaper for its length.
`, output(t, "tradeoff", "--resource=cash", "--plot", plot, shed))
	wantEqual(t, "\x89PNG", contentOf(t, plot)[:4])

	var points [][3]int
	for _, p := range parsed(t, output(t, "tradeoff", "--resource=cash", "--format=json", shed)).Points {
		points = append(points, [3]int{p.Makespan, p.Spent, len(p.Activities)})
	}
	wantEqual(t, [][3]int{{3, 60, 3}, {5, 30, 3}}, points)

	rows := records(t, output(t, "tradeoff", "--resource=cash", "--format=csv", shed))
	wantEqual(t, []string{"5", "30"}, rows[2][:2])
}

func TestTradeoffBy(t *testing.T) {
	// The 3rd is a holiday, and the 6th and 7th are a weekend.
	for by, makespan := range map[string]int{
		"3": 3, "4": 3, "5": 5, "99": 5, "2027-03-04": 3, "2027-03-07": 3, "2027-03-08": 5,
	} {
		points := parsed(t, output(t, "tradeoff", "--resource=cash", "--format=json", "--by", by, shed)).Points
		if len(points) != 1 || points[0].Makespan != makespan {
			t.Errorf("by %s: got %v, want one point of makespan %d", by, points, makespan)
		}
	}
	wantAll(t, output(t, "tradeoff", "--resource=cash", "--by=5", shed), "Order timber",
		"30 of cash: no plan that ends by 5 spends less")
	wantAll(t, output(t, "tradeoff", "--resource=cash", "--by=5", "--format=csv", shed), "dig,Dig,1,,0,3")
	for _, by := range []string{"0", "2", "2027-03-03", "2026-01-01"} {
		runIn(t.Context(), "", "tradeoff", "--resource=cash", "--by", by, shed).exits(t, exitInfeasible, "by "+by,
			"2027-03-04")
	}
}
