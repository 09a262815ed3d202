package bench

import (
	"path/filepath"
	"testing"

	"github.com/mrcpsp/mrcpsp"
)

// rushOrNot ends in 1 period for 100, or in 4 for 20.
const rushOrNot = `{"objective": "cost", "resources": [{"id": "cash", "price": 1}], "activities": [
	{"id": "a", "modes": [{"duration": 1, "demands": {"cash": 100}}, {"duration": 4, "demands": {"cash": 20}}]}]}`

func TestASetOfCostProjectsIsMeasuredByCost(t *testing.T) {
	dir := t.TempDir()
	save(t, filepath.Join(dir, "a.json"), rushOrNot)
	save(t, filepath.Join(dir, "bounds.csv"), "instance,upper\na.json,16\n")
	cases, err := ReadFolder(dir)
	if err != nil {
		t.Fatal(err)
	}
	row := NewReport(mustRun(t, Study{Cases: cases, Configs: []Config{{Name: "paper"}}})).Rows[0]
	if row.Value.Mean != 20 || row.AboveBestKnown.Mean != 25 || row.AboveCriticalPath.N != 0 {
		t.Errorf("got %+v, want a cost of 20, which is 25%% above the best known", row)
	}
}

func TestCostsAreComparedAndNotMakespans(t *testing.T) {
	records := append(runsOf("dear", []int{10}, []int{10}), runsOf("cheap", []int{12}, []int{12})...)
	for i, cost := range []int{100, 200, 90, 140} {
		records[i].Goal, records[i].Cost, records[i].BestKnown = mrcpsp.GoalCost, cost, 0
	}
	if c := NewReport(records).Comparisons[0]; c.Wins != 2 || c.Difference.Mean != -20 {
		t.Errorf("got %+v, want two wins by 10%% and 30%%", c)
	}
}

func TestACallersObjectiveIsReported(t *testing.T) {
	double := mrcpsp.ObjectiveFunc(func(s mrcpsp.Schedule) float64 { return 2 * float64(s.Makespan) })
	own := Config{Name: "own", Options: []mrcpsp.Option{mrcpsp.WithObjective(double)}}
	records := mustRun(t, Study{Cases: generated(t, 1), Configs: []Config{own}, Budgets: []Budget{{Schedules: 100}}})
	row := NewReport(records).Rows[0]
	if row.Value.Mean != 2*float64(records[0].Makespan) || row.AboveCriticalPath.N != 0 {
		t.Errorf("got %+v for %+v", row, records[0])
	}
}
