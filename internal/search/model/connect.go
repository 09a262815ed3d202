package model

import "github.com/mrcpsp/mrcpsp/internal/worktime"

// Connect derives all else from the resources, and from the activities' modes, dates, In and BackIn.
func (m *Model) Connect() {
	*m = Model{Activities: m.Activities, Renewables: m.Renewables, Budgets: m.Budgets, Objective: m.Objective}
	m.Features, m.unions = m.Objective.features(), new(worktime.Unions)
	for _, r := range m.Renewables {
		m.Features |= CapacityChanges.when(len(r.Steps) > 1)
		m.Peaks = append(m.Peaks, r.peak())
	}
	for j := range m.Activities {
		a := &m.Activities[j]
		m.Features |= Releases.when(a.Release > 0) | Deadlines.when(a.Deadline != Never) | Pins.when(a.Pin >= 0) |
			Progress.when(a.Begun)
		a.Out, a.BackOut, a.Preds, a.Succs = nil, nil, nil, nil
		m.firstMode = append(m.firstMode, int32(len(m.durations)))
		for i := range a.Modes {
			m.durations, m.costs = append(m.durations, a.Modes[i].Duration), append(m.costs, a.Modes[i].Cost)
			m.Features |= Needs.when(a.Modes[i].Staffing != nil)
		}
	}
	m.separateCycles()
	m.measure()
	m.join()
	m.Latest = m.Horizon
	if m.Has(Worktimes) && m.Has(Overtaking) {
		// Where activities hold each other both ways, an idle stretch can be cut only by whole cycles.
		m.Latest += int(min(float64(m.Len()+1)*float64(m.cycle), float64(max(0, MaxValue-m.Horizon))))
	}
	m.sort()
	m.preds = newNetwork(m, func(a *Activity) []Link { return a.In })
	m.succs = newNetwork(m, func(a *Activity) []Link { return a.Out })
}

// join gives each link to its predecessor too.
func (m *Model) join() {
	linked := make([]int, m.Len()) // the last successor, plus one, that listed the activity
	m.makeRoom()
	for j := range m.Activities {
		a := &m.Activities[j]
		for _, l := range a.In {
			pred := &m.Activities[l.Other]
			if linked[l.Other] != j+1 {
				linked[l.Other] = j + 1
				a.Preds, pred.Succs = append(a.Preds, l.Other), append(pred.Succs, j)
			}
			pred.Out = append(pred.Out, l.seenFrom(j))
			overtakes := l.offset(pred.Shortest(), a.Longest()) < 0 || m.Has(Worktimes) && (l.ToFinish || l.Lag < 0)
			m.Features |= Lags.when(!l.Plain()) | Overtaking.when(overtakes)
		}
		for _, l := range a.BackIn {
			pred := &m.Activities[l.Other]
			pred.BackOut = append(pred.BackOut, l.seenFrom(j))
			m.Features |= BackLinks | Overtaking
		}
	}
}

// makeRoom cuts all activities' lists from two arrays, which is much faster than growing each.
func (m *Model) makeRoom() {
	outs, total := make([]int, m.Len()), 0
	for j := range m.Activities {
		for _, l := range m.Activities[j].In {
			outs[l.Other]++
			total++
		}
	}
	links, others := make([]Link, total), make([]int, 2*total)
	for j, out := range outs {
		a, in := &m.Activities[j], len(m.Activities[j].In)
		a.Out, a.Succs, a.Preds = links[:0:out], others[:0:out], others[out:out:out+in]
		links, others = links[out:], others[out+in:]
	}
}

// measure sets Horizon, the pace and the calendars' cycle, and looks for worktimes.
func (m *Model) measure() {
	anchor, cycle := 0, 1
	var working, passing float64
	stretch := func(c *worktime.Calendar, periods int) int {
		if c == nil {
			return periods
		}
		start, length, _ := c.Cycle()
		m.Features |= Worktimes
		anchor, cycle = max(anchor, start), worktime.LCM(cycle, length)
		return c.Stretch(max(0, periods))
	}
	for _, r := range m.Renewables {
		anchor = max(anchor, r.Steps[len(r.Steps)-1].From)
		if m.Has(Needs) {
			stretch(r.Calendar, 0)
		}
	}
	staffCycle := cycle
	for j := range m.Activities {
		a := &m.Activities[j]
		span, lag := 0, 0
		for _, i := range a.Usable {
			mode := &a.Modes[i]
			span = max(span, stretch(mode.Calendar, mode.Duration))
			_, length, works := mode.Calendar.Cycle()
			if m.Pauses(mode) {
				span = max(span, SlowestStretch(mode.Duration, worktime.LCM(staffCycle, length)))
			}
			working += float64(mode.Duration)
			passing += float64(mode.Duration) * (float64(length) / float64(works))
		}
		for _, links := range [2][]Link{a.In, a.BackIn} {
			for _, l := range links {
				lag = max(lag, stretch(l.Calendar, l.Lag))
			}
		}
		anchor = max(anchor, a.Release, a.Pin)
		m.Horizon = min(m.Horizon+min(span, Never/2)+min(lag, Never/2), Never/2)
	}
	m.Horizon, m.pace = m.Horizon+anchor, max(1, passing/max(1, working))
	m.anchor, m.cycle = anchor, cycle
}

// SlowestStretch returns the periods that a duration takes if only one of each cycle is a working one.
func SlowestStretch(duration, cycle int) int {
	if duration > Never/2/cycle {
		return Never / 2
	}
	return duration * cycle
}

func (m *Model) sort() {
	waiting := make([]int, m.Len())
	m.Order = make([]int, 0, m.Len())
	for j := range m.Activities {
		waiting[j] = len(m.Activities[j].Preds)
		if waiting[j] == 0 {
			m.Order = append(m.Order, j)
		}
	}
	for i := 0; i < len(m.Order); i++ {
		for _, s := range m.Activities[m.Order[i]].Succs {
			waiting[s]--
			if waiting[s] == 0 {
				m.Order = append(m.Order, s)
			}
		}
	}
}
