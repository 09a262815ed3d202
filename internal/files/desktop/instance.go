package desktop

import (
	"slices"

	"github.com/mrcpsp/mrcpsp"
)

// pinInstance makes the nodes' early dates the instance's earliest schedule.
func (p *Project) pinInstance() {
	shown, held := p.earlyDates(), make([]span, len(p.nodes))
	for _, n := range p.order {
		if n.pinned {
			held[n.index] = p.pin(n)
			continue
		}
		held[n.index], n.Modes[0].Duration = n.early, n.duration
		// A pin moves dates that lie outside working time, but its successors still count from those.
		n.before = slices.DeleteFunc(n.before, func(l link) bool {
			return !l.holds(held[l.from.index], shown[n.index])
		})
		if p.ready(n, held) != n.early {
			n.Release = n.early.start
		}
	}
	p.first = held
}

// pin fixes a node's activity, and returns its dates in the instance.
func (p *Project) pin(n *node) span {
	now, dates := p.Instance.Now, n.early
	n.Release = 0
	if dates.start < now && dates.finish <= now && (n.Progress == nil || n.Finished()) {
		n.Actual = &mrcpsp.Actual{Start: dates.start, Finish: new(dates.finish)}
		return dates
	}
	if dates.start < now {
		remaining := n.calendar.Worked(now, dates.finish)
		n.Actual = &mrcpsp.Actual{Start: dates.start, Remaining: &remaining}
		n.Modes[0].Duration = max(n.Modes[0].Duration, remaining, 1)
		return span{dates.start, n.calendar.Finish(now, remaining)}
	}
	n.duration = n.calendar.Worked(dates.start, dates.finish)
	dates = n.from(dates.start)
	n.Modes[0].Duration, n.FixedStart = n.duration, new(dates.start)
	return dates
}

// addWishes adds those that no constraint states, and sets the due dates.
func (p *Project) addWishes() {
	for _, n := range p.nodes {
		n.Due = nil
	}
	for _, w := range p.wishes {
		if n := w.node; n.Due == nil || w.finish < *n.Due {
			n.Due = new(w.finish)
		}
	}
	for _, n := range p.nodes {
		if n.Due == nil && n.LateCost > 0 {
			n.Due = new(p.first[n.index].finish)
		}
		if !n.pinned && (n.Progress != nil || n.Priority >= DoNotLevel) {
			p.wishes = append(p.wishes, wish{node: n, finish: n.early.finish})
		}
	}
	for k := range p.Instance.Resources {
		p.keepAvailable(&p.Instance.Resources[k])
	}
}

// keepAvailable lets work be done after its resource has left, and wishes that it were not.
func (p *Project) keepAvailable(r *mrcpsp.Resource) {
	if r.Capacity == nil {
		return
	}
	last := *r.Capacity
	for _, n := range p.nodes {
		demand := n.Modes[0].Demands[r.ID]
		if n.pinned || n.duration == 0 || demand <= last {
			continue
		}
		leaves := 0
		for _, c := range r.Calendar {
			if c.Capacity >= demand {
				leaves = max(leaves, c.To)
			}
		}
		p.wishes = append(p.wishes, wish{node: n, finish: leaves})
		*r.Capacity = max(*r.Capacity, demand)
	}
}

// bind gives the instance the links and deadlines that the first plan keeps.
func (p *Project) bind() {
	for _, n := range p.nodes {
		n.After = nil
		for _, l := range n.before {
			if l.holds(p.first[l.from.index], p.first[n.index]) {
				n.After = append(n.After, l.Link)
			}
		}
	}
	for _, w := range p.wishes {
		n := w.node
		priced := p.Instance.Goal == mrcpsp.GoalCost && w.constraint != nil
		if !n.pinned && !priced && p.first[n.index].finish <= w.finish &&
			(n.Deadline == nil || w.finish < *n.Deadline) {
			n.Deadline = new(w.finish)
		}
	}
}
