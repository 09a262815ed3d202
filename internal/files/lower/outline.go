package lower

import (
	"iter"
	"maps"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
)

// MaxLevels limits the depth of an outline. Real ones have a dozen levels at most.
const MaxLevels = 100

// Node is a line of the outline.
type Node struct {
	ID string
	// Name is that of a summary. An activity has its own in the instance.
	Name    string
	Summary bool
	// Parent is an index of the outline, or -1 at Level 0.
	Parent, Level int
	// Due is the id of the helper that carries a summary's due date, if it has one.
	Due string
}

// outline holds the tree of a plan that has summaries. It counts by the plan's Activities.
type outline struct {
	// parent is -1 at the top.
	parent []int
	// leaves holds the activities in outline order, and under the part of it that each line covers.
	leaves []int
	under  [][2]int
	// node is the index in Key.Outline, and lowered that in the instance.
	node, lowered []int
}

func (o *outline) leavesOf(i int) []int { return o.leaves[o.under[i][0]:o.under[i][1]] }

// holds reports whether inner is outer, or lies under it.
func (o *outline) holds(outer, inner int) bool {
	for inner >= 0 && inner != outer {
		inner = o.parent[inner]
	}
	return inner >= 0
}

// work yields the activities of a plan that are no summaries, with their indices in the instance.
func work(p *plan.Plan) iter.Seq2[int, *plan.Activity] {
	return func(yield func(int, *plan.Activity) bool) {
		j := 0
		for i := range p.Activities {
			if p.Activities[i].Summary {
				continue
			}
			if !yield(j, &p.Activities[i]) {
				return
			}
			j++
		}
	}
}

// find returns the place of an id in the plan's Activities. Most plans never need the index.
func (l *lowerer) find(id string) (i int, found bool) {
	if l.index == nil {
		l.index = make(map[string]int, len(l.plan.Activities))
		for i := range slices.Backward(l.plan.Activities) {
			l.index[l.plan.Activities[i].ID] = i
		}
	}
	i, found = l.index[id]
	return i, found
}

// lineage yields an activity, and then the summaries that it is under, from the nearest.
func (l *lowerer) lineage(a *plan.Activity) iter.Seq[*plan.Activity] {
	return func(yield func(*plan.Activity) bool) {
		for yield(a) && a.Parent != "" {
			a = &l.plan.Activities[l.index[a.Parent]]
		}
	}
}

func (l *lowerer) readOutline() {
	if !slices.ContainsFunc(l.plan.Activities, func(a plan.Activity) bool { return a.Summary || a.Parent != "" }) {
		return
	}
	count := len(l.plan.Activities)
	o := &outline{parent: make([]int, count), under: make([][2]int, count), node: make([]int, count)}
	o.lowered = make([]int, count)
	for i := range o.parent {
		o.parent[i] = l.parentOf(i)
	}
	for i := 0; i < count && !l.Failed(); i++ {
		l.checkDepth(o, i)
	}
	if l.Failed() {
		return
	}
	l.outline = o
	l.fillEmptySummaries()
	l.arrange()
}

func (l *lowerer) parentOf(i int) int {
	a := &l.plan.Activities[i]
	if first, _ := l.find(a.ID); first != i && a.ID != "" {
		l.Failf(a.Pos, "activity %q: the id is used twice", a.ID)
	}
	if a.Summary && a.ID == "" {
		l.Failf(a.Pos, "a summary has no id")
	}
	if a.Parent == "" {
		return -1
	}
	parent, found := l.find(a.Parent)
	switch {
	case l.Failed():
	case !found:
		hint := suggest.Hint(a.Parent, slices.Sorted(maps.Keys(l.index)))
		l.Failf(a.Pos, "activity %q: its parent %.40q is not a summary%s", a.ID, a.Parent, hint)
	case !l.plan.Activities[parent].Summary:
		l.Failf(a.Pos, "activity %q: its parent %q is an activity, and only a summary has others under it",
			a.ID, a.Parent)
	}
	return parent
}

func (l *lowerer) checkDepth(o *outline, i int) {
	a := &l.plan.Activities[i]
	for level, above := 1, o.parent[i]; above >= 0 && !l.Failed(); level, above = level+1, o.parent[above] {
		if above == i {
			l.Failf(a.Pos, "summary %q: it is under itself", a.ID)
		}
		if level == MaxLevels {
			l.Failf(a.Pos, "%w: %q is under a summary that is under itself, or under %d levels or more",
				mrcpsp.ErrTooLarge, a.ID, MaxLevels)
		}
	}
}

// fillEmptySummaries makes a milestone of each summary with nothing under it, in a copy of the plan,
// so that the links through it still hold.
func (l *lowerer) fillEmptySummaries() {
	hasChild := make([]bool, len(l.plan.Activities))
	for _, parent := range l.outline.parent {
		if parent >= 0 {
			hasChild[parent] = true
		}
	}
	written := l.plan
	for i, a := range written.Activities {
		if !a.Summary || hasChild[i] {
			continue
		}
		if l.plan == written {
			l.plan = new(*written)
			l.plan.Activities = slices.Clone(written.Activities)
		}
		l.Warnf(a.Pos, "the summary %.40q has nothing under it, so it is read as a milestone", a.ID)
		l.plan.Activities[i].Summary = false
		l.plan.Activities[i].Modes = []plan.Mode{{Pos: a.Pos}}
	}
}

// arrange puts the outline in order. A summary stands where the first activity under it does.
func (l *lowerer) arrange() {
	o := l.outline
	children, placed := map[int][]int{}, make([]bool, len(o.parent))
	j := 0
	for i := range l.plan.Activities {
		if l.plan.Activities[i].Summary {
			continue
		}
		o.lowered[i] = j
		j++
		for line := i; line >= 0 && !placed[line]; line = o.parent[line] {
			placed[line] = true
			children[o.parent[line]] = append(children[o.parent[line]], line)
		}
	}
	var visit func(lines []int, parent, level int)
	visit = func(lines []int, parent, level int) {
		for _, i := range lines {
			a := &l.plan.Activities[i]
			node := Node{ID: a.ID, Summary: a.Summary, Parent: parent, Level: level}
			o.node[i], o.under[i][0] = len(l.Outline), len(o.leaves)
			if a.Summary {
				node.Name = a.Name
			} else {
				o.leaves = append(o.leaves, i)
			}
			l.Outline = append(l.Outline, node)
			visit(children[i], o.node[i], level+1)
			o.under[i][1] = len(o.leaves)
		}
	}
	visit(children[-1], -1, 0)
}
