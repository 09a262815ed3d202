package lower

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// mostCopies is how many links may stand for one between two summaries. Past it, a helper between
// them keeps the number in line with their sizes rather than with the product of those.
const mostCopies = 400

// lag returns one of a link's lags, with a percentage worked out.
func (l *lowerer) lag(link plan.Link, lag plan.Duration) plan.Duration {
	if lag.Unit != plan.Percent {
		return lag
	}
	i, found := l.find(link.ID)
	if !found || lag.Value == 0 {
		return plan.Duration{}
	}
	modes := l.plan.Activities[i].Modes
	if m := l.plan.Activities[i].FixedMode; m != nil && *m >= 0 && *m < len(modes) {
		modes = modes[*m : *m+1]
	}
	if len(modes) == 0 ||
		slices.ContainsFunc(modes, func(m plan.Mode) bool { return m.Duration != modes[0].Duration }) {
		l.Failf(link.Pos, "the lag %v is a share of %.40q, which has no single duration: write it in days or hours",
			lag, link.ID)
		return plan.Duration{}
	}
	share := modes[0].Duration
	share.Value *= lag.Value / 100
	share.Elapsed = share.Elapsed || lag.Elapsed
	if share.Unit == plan.Percent {
		return plan.Duration{} // lowerMode refuses it
	}
	return share
}

// appendLink lowers a link. It takes two if one of its lags is in working time and the other is not.
func (l *lowerer) appendLink(links []mrcpsp.Link, link plan.Link) []mrcpsp.Link {
	worktime := func(lag plan.Duration) string {
		if l.elapses(lag) {
			return ""
		}
		if lag.Value == 0 {
			return link.Worktime
		}
		return cmp.Or(link.Worktime, l.project())
	}
	least := l.lag(link, link.Lag)
	lowered := mrcpsp.Link{ID: link.ID, Type: link.Type, Lag: l.periods(least, link.Pos), Worktime: worktime(least)}
	if link.MaxLag == nil {
		return append(links, lowered)
	}
	most := l.lag(link, *link.MaxLag)
	maxLag := l.periods(most, link.Pos)
	switch {
	case least.Value == 0:
		lowered.Worktime = worktime(most)
	case worktime(most) == lowered.Worktime, most.Value == 0:
	case least.Value < 0:
		l.Failf(link.Pos, "the link from %.40q has a negative lag, so both its lags must be in working time, "+
			"or both in elapsed time", link.ID)
	default:
		links = append(links, lowered)
		lowered.Lag, lowered.Worktime = 0, worktime(most)
	}
	lowered.MaxLag = &maxLag
	return append(links, lowered)
}

func (l *lowerer) lowerLinks() {
	if l.outline != nil {
		l.lowerOutlineLinks()
		return
	}
	for j, a := range work(l.plan) {
		lowered := &l.Instance.Activities[j]
		lowered.After = slices.Grow(lowered.After, len(a.After))
		for _, link := range a.After {
			lowered.After = l.appendLink(lowered.After, link)
		}
	}
}

// lowerOutlineLinks gives each link of a summary to the activities under it.
func (l *lowerer) lowerOutlineLinks() {
	count := 0
	for i := range l.plan.Activities {
		a := &l.plan.Activities[i]
		for _, link := range a.After {
			for _, lowered := range l.appendLink(nil, link) {
				count += l.spread(lowered, i, link.Pos)
			}
			if count > mrcpsp.MaxLinks {
				l.Failf(link.Pos, "%w: with those of the summaries given to each activity under them, "+
					"there are more than %d links", mrcpsp.ErrTooLarge, mrcpsp.MaxLinks)
			}
			if l.Failed() {
				return
			}
		}
		if a.Summary && a.Due.IsSet() {
			end := l.addHelper("the end of "+a.ID, l.copies(mrcpsp.Link{}, l.outline.leavesOf(i)))
			end.Due = new(l.period("due", a.Due, evening))
			l.Outline[l.outline.node[i]].Due = end.ID
		}
	}
}

// spread adds the links that stand for one into line i of the plan, and counts them.
func (l *lowerer) spread(link mrcpsp.Link, i int, pos plan.Pos) int {
	o, id := l.outline, l.plan.Activities[i].ID
	links := []mrcpsp.Link{link}
	before, found := l.find(link.ID)
	if found && before != i && (o.holds(before, i) || o.holds(i, before)) || before == i && found && l.isSummary(i) {
		report := l.Failf
		if l.raw {
			report = l.Warnf
		}
		report(pos, "%q cannot come after %q, since a summary and what is under it run together", id, link.ID)
		return 0
	}
	bounded := link.MaxLag != nil
	if found {
		links = l.copies(link, l.ends(before, plan.FromStart(link.Type), plan.FromStart(link.Type) || bounded))
	}
	successors := l.ends(i, !plan.ToFinish(link.Type), plan.ToFinish(link.Type) || bounded)
	count := len(links) * len(successors)
	if count > mostCopies && min(len(links), len(successors)) > 1 && !bounded && !l.raw {
		count = len(links) + len(successors)
		for c := range links {
			links[c].Type = plan.LinkType(plan.FromStart(link.Type), false)
		}
		helper := l.addHelper(origin(link), links)
		links = []mrcpsp.Link{{ID: helper.ID, Type: plan.LinkType(false, plan.ToFinish(link.Type))}}
	}
	if count <= mrcpsp.MaxLinks {
		for _, leaf := range successors {
			a := &l.Instance.Activities[o.lowered[leaf]]
			a.After = append(a.After, links...)
		}
	}
	return count
}

func (l *lowerer) isSummary(i int) bool { return l.plan.Activities[i].Summary }

func (l *lowerer) copies(link mrcpsp.Link, predecessors []int) []mrcpsp.Link {
	links := make([]mrcpsp.Link, len(predecessors))
	for c, i := range predecessors {
		links[c] = link
		links[c].ID, links[c].MaxLag = l.plan.Activities[i].ID, clone(link.MaxLag)
	}
	return links
}

// ends returns the activities that stand for the start or the finish of a line. With outermost, those
// are only the ones that no link within the summary puts after, or before, another. A link from
// its start needs that: it must not wait for work that merely follows on.
func (l *lowerer) ends(i int, start, outermost bool) []int {
	o := l.outline
	leaves := o.leavesOf(i)
	if !outermost || len(leaves) == 1 {
		return leaves
	}
	inner, seen := map[int]bool{}, map[int]bool{i: true}
	for _, leaf := range leaves {
		for line := leaf; !seen[line]; line = o.parent[line] {
			seen[line] = true
			for _, link := range l.plan.Activities[line].After {
				before, found := l.find(link.ID)
				switch {
				case !found || link.Lag.Value < 0 || !o.holds(i, before):
				case start && !plan.ToFinish(link.Type):
					inner[line] = true
				case !start && !plan.FromStart(link.Type):
					inner[before] = true
				}
			}
		}
	}
	outer := slices.DeleteFunc(slices.Clone(leaves), func(line int) bool {
		for line != i && !inner[line] {
			line = o.parent[line]
		}
		return line != i
	})
	if len(outer) == 0 {
		return leaves // they form a cycle, which Validate reports
	}
	return outer
}

// origin words the time from which a link counts.
func origin(link mrcpsp.Link) string {
	end := "the end of "
	if plan.FromStart(link.Type) {
		end = "the start of "
	}
	if link.Lag != 0 {
		return end + link.ID + " with its lag"
	}
	return end + link.ID
}
