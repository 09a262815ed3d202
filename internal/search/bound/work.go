package bound

import (
	"math"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// A workload is the least work that some activities ask of a resource, and when the first can start.
type workload struct {
	need  float64
	start int
}

// work returns the time by which every renewable resource can have supplied the least work that
// the activities ask of it. Those that pause in one calendar can use only its working periods.
func work(m *model.Model, starts []int) (lower int) {
	type group struct {
		resource int
		calendar *worktime.Calendar
	}
	loads := map[group]workload{}
	add := func(g group, need float64, start int) {
		if load, ok := loads[g]; ok {
			need, start = need+load.need, min(start, load.start)
		}
		loads[g] = workload{need, start}
	}
	for j := range m.Activities {
		a := &m.Activities[j]
		first := &a.Modes[a.Usable[0]]
		for _, use := range first.Uses {
			least, calendar := math.Inf(1), first.Calendar
			for _, i := range a.Usable {
				mode := &a.Modes[i]
				least = min(least, float64(mode.Duration)*float64(model.Units(mode.Uses, use.Resource)))
				if mode.Calendar != calendar {
					calendar = nil
				}
			}
			if least == 0 {
				continue
			}
			add(group{use.Resource, nil}, least*(1-Margin), starts[j])
			if calendar != nil {
				add(group{use.Resource, calendar}, least*(1-Margin), starts[j])
			}
		}
	}
	for g, load := range loads {
		lower = max(lower, load.finish(m.Renewables[g.resource].Steps, g.calendar))
	}
	return lower
}

// finish returns when the capacity, in a calendar's working periods, has met the need.
func (w workload) finish(steps []model.Step, calendar *worktime.Calendar) int {
	for i, step := range steps {
		from, to := max(w.start, step.From), model.Never/2
		if i+1 < len(steps) {
			to = steps[i+1].From
		}
		if from >= to || step.Capacity == 0 {
			continue
		}
		supply := float64(calendar.Worked(from, to)) * float64(step.Capacity)
		if supply >= w.need {
			return calendar.Finish(from, roundUp(w.need/float64(step.Capacity)))
		}
		w.need -= supply
	}
	return 0
}
