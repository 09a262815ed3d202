package desktop

import (
	"slices"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// Change is what a file must say about a task or summary for its application to keep a schedule.
type Change struct {
	Start, Finish time.Time
	// Resume is where the rest of work under way begins. For other work it is Start.
	Resume time.Time
	// Hold asks for a constraint, in place of the task's own, that keeps it from starting earlier.
	Hold bool
	// Deadline, if not zero, is the latest finish that the task's own constraint asked for.
	Deadline time.Time
	// Minutes is the project's working time from Start to Finish, and Remaining the rest of work under way.
	Minutes, Remaining int
	Summary            bool
	// Shift takes a time within the dates that the file holds to the same point of the work in the new
	// ones. It is nil for a summary, and where the file holds no dates or the same ones.
	Shift func(t time.Time, finish bool) time.Time
}

// Changes returns a Change for the ID of each summary, and of each task that is not finished or foreign.
func (p *Project) Changes(s mrcpsp.Schedule) map[string]*Change {
	dates, changes := p.datesOf(s), map[string]*Change{}
	anyMoved := slices.ContainsFunc(p.nodes, func(n *node) bool { return !n.pinned && dates[n.index] != n.early })
	spans := p.outlineSpans(dates)
	for _, n := range p.nodes {
		start, finish := spans[n.ID].start, spans[n.ID].finish
		if n.Foreign || n.Finished() {
			continue
		}
		c := p.change(spans[n.ID])
		changes[n.ID] = c
		resume := start
		if n.Progress != nil {
			resume = startAt(n.calendar, n.calendar.Count(finish)-n.Progress.Remaining)
			c.Resume, c.Remaining = p.time(min(resume, finish)), n.Progress.Remaining
		}
		c.Shift = p.shift(n, span{resume, finish})
		c.Hold = p.needsHold(n, dates) || (n.AsLateAsPossible || n.followsSummary) && anyMoved && !n.pinned
	}
	for _, w := range p.wishes {
		if c := changes[w.node.ID]; w.constraint != nil && w.constraint.Overrides && !w.node.pinned {
			c.Hold = c.Hold || dates[w.node.index].finish > w.finish
			c.Deadline = p.time(w.finish)
		}
	}
	for _, a := range p.draft.Activities {
		if own, dated := spans[a.ID]; dated && a.Summary {
			changes[a.ID] = p.change(own)
			changes[a.ID].Summary = true
		}
	}
	changes[""] = p.change(spans[""])
	return changes
}

func (p *Project) change(s span) *Change {
	start, finish := p.time(s.start), p.time(s.finish)
	return &Change{Start: start, Resume: start, Finish: finish, Minutes: p.calendar.Worked(s.start, s.finish)}
}

// needsHold reports whether the application would start a node earlier. It knows nothing of a now that
// is not its own, which is in the node's release.
func (p *Project) needsHold(n *node, dates []span) bool {
	if n.pinned {
		return n.overtaken
	}
	return dates[n.index].start > n.ready(dates, n.Release).start
}

// shift returns the Shift of a node whose remaining work has the given dates.
func (p *Project) shift(n *node, now span) func(time.Time, bool) time.Time {
	stored := span{p.period(n.Start), p.period(n.Finish)}
	if n.Progress != nil {
		stored.start = startAt(n.calendar, n.calendar.Count(stored.finish)-n.Progress.Remaining)
	}
	if !n.Start.IsSet() || !n.Finish.IsSet() || stored == now {
		return nil
	}
	return func(t time.Time, finish bool) time.Time {
		period := p.period(plan.MomentOf(t))
		if n.Progress != nil && period < stored.start {
			return t
		}
		worked := n.calendar.Worked(stored.start, max(stored.start, period))
		switch {
		case finish && period >= stored.finish:
			period = now.finish
		case worked == 0:
			period = now.start
		case finish:
			period = n.calendar.Finish(now.start, worked)
		default:
			period = startAt(n.calendar, n.calendar.Count(now.start)+worked)
		}
		return p.time(min(period, now.finish))
	}
}

// outlineSpans returns the dates that are shown for the ID of each task and summary. The project's are
// under the empty ID.
func (p *Project) outlineSpans(dates []span) map[string]span {
	spans := map[string]span{}
	for j, n := range p.nodes {
		start, finish := p.Shown(j, dates[j].start, dates[j].finish)
		spans[n.ID] = span{start, finish}
	}
	for _, a := range slices.Backward(p.draft.Activities) {
		own, dated := spans[a.ID]
		if !dated {
			continue
		}
		if all, begun := spans[a.Parent]; begun {
			own = span{min(all.start, own.start), max(all.finish, own.finish)}
		}
		spans[a.Parent] = own
	}
	return spans
}
