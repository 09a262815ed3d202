package model

var coarsening = Declare(Method{
	Name:    "Coarse",
	Handles: CapacityChanges | Releases | Deadlines | Pins | Links,
	Ignores: Progress | Objectives,
	Refuses: Worktimes | Needs,
})

// Coarse returns the project with grain periods rounded into one. Its schedules are only sketches
// of the real ones, but it has the same activities and usable modes.
func (m *Model) Coarse(grain int) *Model {
	coarsening.Require(m)
	if grain == 1 {
		return m
	}
	round := func(t int) int {
		if t < 0 {
			return -((grain/2 - t) / grain)
		}
		return (t + grain/2) / grain
	}
	coarse := &Model{Activities: make([]Activity, m.Len()), Budgets: m.Budgets}
	for _, r := range m.Renewables {
		var steps []Step
		for _, step := range r.Steps {
			if step.From = round(step.From); len(steps) > 0 && steps[len(steps)-1].From == step.From {
				steps = steps[:len(steps)-1]
			}
			steps = append(steps, step)
		}
		coarse.Renewables = append(coarse.Renewables, Renewable{Source: r.Source, Steps: steps})
	}
	for j := range m.Activities {
		a, c := &m.Activities[j], &coarse.Activities[j]
		*c = Activity{Usable: a.Usable, Release: round(a.Release), Deadline: Never, Pin: -1}
		for _, mode := range a.Modes {
			mode.Duration = round(mode.Duration)
			c.Modes = append(c.Modes, mode)
		}
		for _, l := range a.In {
			l.Lag = round(l.Lag)
			c.In = append(c.In, l)
		}
		for _, l := range a.BackIn {
			l.Lag = round(l.Lag)
			c.BackIn = append(c.BackIn, l)
		}
		if a.Deadline != Never {
			c.Deadline = round(a.Deadline)
		}
		if a.Pin >= 0 {
			c.Pin = round(a.Pin)
		}
	}
	coarse.Connect()
	return coarse
}
