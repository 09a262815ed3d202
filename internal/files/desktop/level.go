package desktop

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp"
)

// mostPasses limits the tries at a first plan that keeps every date. One that fails so often seldom
// succeeds later.
const mostPasses = 8

// level makes the first plan, which decides what of the file's wishes binds the solver.
func (p *Project) level() {
	p.admitPinned()
	end, advances := p.unlimitedFinish(), map[int]int{}
	var best []span
	least := 0
	for pass := range mostPasses {
		late := backward(p.order, p.latestFinishes(end, advances), func(n *node) bool { return n.pinned })
		dates := p.serialPass(late)
		missed := p.missed(dates, advances)
		if pass == 0 || missed < least {
			best, least = dates, missed
		}
		if missed == 0 {
			break
		}
		// From now on, work that leads to a date goes before work that only leads to the end.
		for _, s := range dates {
			end = max(end, s.finish)
		}
	}
	p.first = best
	p.bind()
}

// missed weighs the dates and the links to pinned work that are kept without resource limits but not
// by the given dates. It advances each date that is missed, so that the next pass takes its work sooner.
func (p *Project) missed(dates []span, advances map[int]int) (weight int) {
	for i, w := range p.wishes {
		if late := dates[w.node.index].finish - w.finish; late > 0 && w.node.early.finish <= w.finish {
			advances[i] += late
			weight += 1 + w.node.Priority
		}
	}
	for _, n := range p.nodes {
		for _, l := range n.before {
			if n.pinned && l.holds(l.from.early, n.early) && !l.holds(dates[l.from.index], dates[n.index]) {
				weight += 1 + n.Priority
			}
		}
	}
	return weight
}

// admitPinned raises each capacity to what pinned work needs, for as long as it does.
func (p *Project) admitPinned() {
	left := p.freeOfPinned()
	for k := range p.Instance.Resources {
		r := &p.Instance.Resources[k]
		if r.Capacity == nil || slices.Min(left[r.ID].amounts) >= 0 {
			continue
		}
		capacity, rest := capacityOf(*r), left[r.ID]
		for i, amount := range rest.amounts {
			if amount < 0 {
				capacity.add(span{rest.times[i], rest.times[i+1]}, -amount)
			}
		}
		r.Calendar = nil
		for i, amount := range capacity.amounts {
			if amount != *r.Capacity {
				r.Calendar = append(r.Calendar,
					mrcpsp.CapacityRange{From: capacity.times[i], To: capacity.times[i+1], Capacity: amount})
			}
		}
	}
}

func (p *Project) freeOfPinned() free {
	left := freeOf(p.Instance.Resources)
	for _, n := range p.nodes {
		if n.pinned {
			left.take(n, p.first[n.index])
		}
	}
	return left
}

func (p *Project) freeOfAll(dates []span) free {
	left := freeOf(p.Instance.Resources)
	for _, n := range p.nodes {
		left.take(n, dates[n.index])
	}
	return left
}

// serialPass starts each node as soon as it can, taking first those that must finish first.
func (p *Project) serialPass(late []span) []span {
	// No node is more urgent than its predecessors, so sorting keeps them before it.
	urgency, priority := make([]int, len(late)), make([]int, len(late))
	for j, n := range p.nodes {
		urgency[j], priority[j] = late[j].finish, n.Priority
	}
	for _, n := range slices.Backward(p.order) {
		for _, l := range n.before {
			urgency[l.from.index] = min(urgency[l.from.index], urgency[n.index])
			priority[l.from.index] = max(priority[l.from.index], priority[n.index])
		}
	}
	list := slices.Clone(p.order)
	slices.SortStableFunc(list, func(a, b *node) int {
		return cmp.Or(cmp.Compare(urgency[a.index], urgency[b.index]),
			cmp.Compare(priority[b.index], priority[a.index]))
	})
	dates, left := slices.Clone(p.first), p.freeOfPinned()
	for _, n := range list {
		if !n.pinned {
			dates[n.index] = left.fit(n, p.ready(n, dates))
			left.take(n, dates[n.index])
		}
	}
	return dates
}

// Tighten returns a valid schedule with each task as early as the others let it be. None ends later.
func (p *Project) Tighten(s mrcpsp.Schedule) mrcpsp.Schedule {
	dates := p.datesOf(s)
	left := p.freeOfAll(dates)
	list := slices.DeleteFunc(slices.Clone(p.order), func(n *node) bool { return n.pinned })
	for moved := true; moved; {
		moved = false
		slices.SortStableFunc(list, func(a, b *node) int { return dates[a.index].start - dates[b.index].start })
		for _, n := range list {
			left.add(n, dates[n.index], 1)
			if at := left.fit(n, p.ready(n, dates)); at.start < dates[n.index].start {
				dates[n.index], moved = at, true
			}
			left.take(n, dates[n.index])
		}
	}
	return p.schedule(dates)
}

// fit returns the first dates from s on for which the node's resources are free.
func (f free) fit(n *node, s span) span {
	for {
		until, _ := f.shortUntil(n, s)
		if until == 0 {
			return s
		}
		s = n.from(until)
	}
}
