package desktop

import (
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

const cycleNote = "links that close a cycle are left out"

// span is the periods from a start up to but not including a finish.
type span struct{ start, finish int }

func (s span) end(finish bool) int {
	if finish {
		return s.finish
	}
	return s.start
}

// node is an activity of the instance, with what the passes over the network need.
type node struct {
	*mrcpsp.Activity
	*Task
	index    int
	calendar *worktime.Calendar
	// duration is that of the work to be placed, which for work under way is what remains.
	duration int
	before   []link
	// early is its dates without resource limits.
	early span
	// A pinned node never leaves early.
	pinned bool
	// overtaken says that it is pinned later than its file has it, because of a now that the user gave.
	overtaken bool
}

// link is a link into a node.
type link struct {
	mrcpsp.Link
	from     *node
	calendar *worktime.Calendar
}

// startAt returns the time at which the calendar begins a working period, after so many others.
func startAt(c *worktime.Calendar, worked int) int { return c.Reach(max(0, worked)+1) - 1 }

// from returns the node's dates if it starts as soon as it can from t.
func (n *node) from(t int) span {
	t = max(0, t)
	if n.duration == 0 {
		return span{t, t}
	}
	return span{n.calendar.Next(t), n.calendar.Finish(t, n.duration)}
}

// at returns the node's dates with one end at t, or where no working time lies between.
func (n *node) at(t int, finish bool) span {
	if finish && n.duration > 0 {
		return n.from(startAt(n.calendar, n.calendar.Count(max(0, t))-n.duration))
	}
	return n.from(t)
}

// after returns the earliest time that the link allows for the successor's end.
func (l link) after(before span) int {
	t := before.end(!plan.FromStart(l.Type))
	if l.Lag == 0 {
		return t
	}
	return max(0, l.calendar.Reach(l.calendar.Count(t)+l.Lag))
}

// before returns the latest time that the link allows for the predecessor's end.
func (l link) before(after span) int {
	t := after.end(plan.ToFinish(l.Type))
	if l.Lag == 0 {
		return t
	}
	return startAt(l.calendar, l.calendar.Count(t)-l.Lag)
}

// holds reports whether the dates of the link's two activities keep it.
func (l link) holds(before, after span) bool {
	return l.after(before) <= after.end(plan.ToFinish(l.Type))
}

// ready returns the node's earliest dates, given those of its predecessors and a time before which it cannot start.
func (n *node) ready(dates []span, notBefore int) span {
	for _, l := range n.before {
		t := l.after(dates[l.from.index])
		if plan.ToFinish(l.Type) && n.duration > 0 && t > 0 {
			t = startAt(n.calendar, n.calendar.Count(t-1)+1-n.duration)
		}
		notBefore = max(notBefore, t)
	}
	return n.from(notBefore)
}

// ready is node.ready from the node's release, or from now if that is later.
func (p *Project) ready(n *node, dates []span) span {
	return n.ready(dates, max(n.Release, p.Instance.Now))
}

// inOrder returns the nodes with each after its predecessors, and drops the links that prevent that.
func inOrder(nodes []*node, notes *Notes) (order []*node) {
	open, done := make([]bool, len(nodes)), make([]bool, len(nodes))
	var visit func(n *node)
	visit = func(n *node) {
		if open[n.index] || done[n.index] {
			return
		}
		open[n.index] = true
		n.before = slices.DeleteFunc(n.before, func(l link) bool {
			visit(l.from)
			if open[l.from.index] {
				notes.Add(cycleNote, "to "+n.label())
			}
			return open[l.from.index]
		})
		open[n.index], done[n.index], order = false, true, append(order, n)
	}
	for _, n := range nodes {
		visit(n)
	}
	return order
}

// backward returns each node's latest dates, given the latest finish that each may have for reasons
// of its own. To its predecessors, a node that stays is where it is without resource limits.
func backward(order []*node, finishes []int, stays func(*node) bool) []span {
	late, finishes := make([]span, len(order)), slices.Clone(finishes)
	for _, n := range slices.Backward(order) {
		late[n.index] = n.at(finishes[n.index], true)
		if stays(n) {
			late[n.index] = n.early
		}
		for _, l := range n.before {
			t := l.before(late[n.index])
			if before := l.from; plan.FromStart(l.Type) && before.duration > 0 {
				t = before.from(startAt(before.calendar, before.calendar.Count(t+1)-1)).finish
			}
			finishes[l.from.index] = min(finishes[l.from.index], t)
		}
	}
	return late
}

func (n *node) label() string { return Label(n.ID, n.Name) }
