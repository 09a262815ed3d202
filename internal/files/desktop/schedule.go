package desktop

import (
	"cmp"

	"github.com/mrcpsp/mrcpsp"
)

// FirstPlan returns a valid schedule: one pass that takes the work in the order of its latest finishes.
func (p *Project) FirstPlan() mrcpsp.Schedule { return p.schedule(p.first) }

// Stored returns the schedule of the dates that the file holds. It need not be valid.
func (p *Project) Stored() mrcpsp.Schedule { return p.schedule(p.storedDates()) }

func (p *Project) schedule(dates []span) (s mrcpsp.Schedule) {
	for j, at := range dates {
		s.Activities = append(s.Activities, mrcpsp.Assignment{ID: p.nodes[j].ID, Start: at.start, Finish: at.finish})
		s.Makespan = max(s.Makespan, at.finish)
	}
	return s
}

// Resume returns an earlier schedule, with its pinned work and its work under way as the instance has
// them. If that is not valid, it returns the first plan.
func (p *Project) Resume(earlier mrcpsp.Schedule) mrcpsp.Schedule {
	dates := p.datesOf(earlier)
	for j, n := range p.nodes {
		switch {
		case n.pinned:
			dates[j] = p.first[j]
		case n.Progress != nil:
			dates[j] = n.at(dates[j].finish, true)
		}
	}
	if s := p.schedule(dates); mrcpsp.Verify(p.Instance, s) == nil {
		return s
	}
	return p.FirstPlan()
}

// datesOf returns the dates that a schedule gives each node.
func (p *Project) datesOf(s mrcpsp.Schedule) []span {
	byID := make(map[string]span, len(s.Activities))
	for _, a := range s.Activities {
		byID[a.ID] = span{a.Start, a.Finish}
	}
	dates := make([]span, len(p.nodes))
	for j, n := range p.nodes {
		dates[j] = byID[n.ID]
	}
	return dates
}

// Shown returns the periods that the application shows for an activity that a schedule has at the given ones.
func (p *Project) Shown(activity, start, finish int) (int, int) {
	switch n := p.nodes[activity]; {
	case n.pinned:
		return n.early.start, n.early.finish
	case n.Progress != nil:
		return p.period(n.Progress.Start), finish
	case n.StartMilestone && start == finish:
		return n.calendar.Next(start), n.calendar.Next(start)
	}
	return start, finish
}

// Progress reports whether the file has an activity as started, and as finished.
func (p *Project) Progress(activity int) (started, finished bool) {
	n := p.nodes[activity]
	return n.Progress != nil, n.Finished()
}

// Days returns an activity's duration in its own days. That of work which has begun lasts from its
// start to the given finish. For elapsed time, ok is false.
func (p *Project) Days(activity, finish int) (days float64, ok bool) {
	n := p.nodes[activity]
	minutes := n.duration
	if n.Progress != nil {
		minutes = n.calendar.Worked(p.period(n.Progress.Start), finish)
	}
	elapsed := p.draft.Activities[p.draft.index[n.ID]].Modes[0].Duration.Elapsed
	return float64(minutes) / float64(cmp.Or(n.DayMinutes, p.draft.DayMinutes)), !elapsed
}

// Limit returns the capacity that the file gives a resource in a period.
func (p *Project) Limit(resource string, period int) int {
	limit := p.limits[resource]
	return limit.amounts[limit.step(period)]
}
