package best

import (
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
)

// With jobs of one length, any greedy pass loads the machines evenly, and hardly any draw of modes does.
func TestAFewSchedulesSpreadJobsOverLikeMachines(t *testing.T) {
	const jobs, machines, duration = 120, 6, 3
	m := &model.Model{Renewables: slices.Repeat([]model.Renewable{{Steps: []model.Step{{Capacity: 1}}}}, machines)}
	for range jobs {
		a := modeltest.Job("job", 0, 0)
		a.Modes, a.Usable = nil, nil
		for k := range machines {
			a.Modes = append(a.Modes, model.Mode{Duration: duration, Uses: []model.Amount{{Resource: k, Units: 1}}})
			a.Usable = append(a.Usable, k)
		}
		m.Activities = append(m.Activities, a)
	}
	m.Connect()
	if w := run(t, Job{Model: m, Brief: true}, 2*machines); w.Best.Makespan != jobs/machines*duration {
		t.Errorf("the first plan takes %d, want %d", w.Best.Makespan, jobs/machines*duration)
	}
}
