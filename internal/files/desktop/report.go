package desktop

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// mostListed is how many warnings of one kind, or tasks in one warning, are worth reading.
const mostListed = 5

func moment(t time.Time) string             { return t.Format("2006-01-02 15:04") }
func (p *Project) moment(period int) string { return moment(p.time(period)) }

// Warnings names the dates and links that a schedule does not keep, and the overloads left in it.
func (p *Project) Warnings(s mrcpsp.Schedule) []string {
	dates := p.datesOf(s)
	var late []string
	if by := p.file.MustFinish; by.IsSet() && s.Makespan > p.period(by) {
		late = []string{fmt.Sprintf("the project should end by %s, and ends %s", moment(by.Time()), p.moment(s.Makespan))}
	}
	return slices.Concat(late,
		shorten(p.missedDates(dates), "dates are missed"),
		p.brokenLinks(dates),
		p.overloadsLeft(dates))
}

func shorten(lines []string, what string) []string {
	if len(lines) <= mostListed+1 {
		return lines
	}
	return append(lines[:mostListed], fmt.Sprintf("%d more %s", len(lines)-mostListed, what))
}

func (p *Project) missedDates(dates []span) (lines []string) {
	for _, w := range p.wishes {
		n, c := w.node, w.constraint
		if c == nil || dates[n.index].finish <= w.finish {
			continue
		}
		verb := "start"
		if c.AtFinish {
			verb = "end"
		}
		line := fmt.Sprintf("%s should %s by %s, and %ss %s", n.label(), verb, moment(c.Date.Time()),
			verb, p.moment(dates[n.index].end(c.AtFinish)))
		if n.early.finish > w.finish {
			line += "; it is late even without resource limits"
		}
		lines = append(lines, line)
	}
	return lines
}

func (p *Project) brokenLinks(dates []span) []string {
	var lines []string
	var progress Notes
	shown := p.shownDates(dates)
	for _, n := range p.nodes {
		for _, l := range n.before {
			before, atFinish := shown[l.from.index], plan.ToFinish(l.Type)
			if !n.pinned || n.calendar.Worked(n.early.end(atFinish), l.after(before)) <= 0 {
				continue
			}
			if n.Progress != nil {
				progress.Add("work has been done out of the order of its links", n.label()+", before "+l.from.label())
				continue
			}
			lines = append(lines, fmt.Sprintf("%s is fixed at %s, though its link from %s asks for %s or later",
				n.label(), p.moment(n.early.end(atFinish)), l.from.label(), p.moment(l.after(before))))
		}
	}
	return append(shorten(lines, "links to fixed tasks are broken"), progress.Lines()...)
}

// shownDates returns the dates with those of pinned nodes as the file has them.
func (p *Project) shownDates(dates []span) []span {
	shown := slices.Clone(dates)
	for j, n := range p.nodes {
		if n.pinned {
			shown[j] = n.early
		}
	}
	return shown
}

// overloadsLeft describes the first few resources that stay overloaded, and names the rest.
func (p *Project) overloadsLeft(dates []span) (lines []string) {
	var others []string
	uses := p.uses(dates, p.outlineSpans(dates))
	for _, r := range p.draft.Resources {
		switch o, _ := p.overload(r, uses[r.ID]); {
		case o.Spans == 0:
		case len(lines) == mostListed:
			others = append(others, fmt.Sprintf("%.60q (%.4g of %.4g)", o.Resource, o.Peak, o.Limit))
		default:
			tasks := strings.Join(o.Tasks[:min(len(o.Tasks), mostListed)], ", ")
			if len(o.Tasks) > mostListed {
				tasks += fmt.Sprintf(" and %d more", len(o.Tasks)-mostListed)
			}
			lines = append(lines, fmt.Sprintf("%.60q stays overloaded by %s: at worst %.4g of %.4g, from %s to %s, in %s",
				o.Resource, p.cause(o, mostOf(&r)), o.Peak, o.Limit, moment(o.From), moment(o.To), tasks))
		}
	}
	if others != nil {
		lines = append(lines, "these stay overloaded too: "+strings.Join(others, ", "))
	}
	return lines
}

// cause says why levelling leaves the worst stretch of a resource whose highest limit is most.
func (p *Project) cause(o Overload, most float64) string {
	isSummary := func(id string) bool { return p.file.Plan.Activities[p.draft.index[id]].Summary }
	switch {
	case slices.ContainsFunc(o.Tasks, isSummary):
		return "assignments on summaries"
	case len(o.Tasks) == 1 && o.Peak > most:
		return "an assignment above its limit"
	}
	return "work that is fixed, has started or outlasts it"
}

// Levelling says what keeping within the resources costs a schedule.
type Levelling struct {
	// UnlimitedFinish is when the project ends without resource limits, and Finish when the schedule does.
	UnlimitedFinish, Finish time.Time
	// Days is the working days between the two.
	Days float64
	// FirstFinish is when FirstPlan ends.
	FirstFinish time.Time
	// Moved counts the tasks that end later than without resource limits.
	Moved int
	// Causes are the resources that tasks wait for, the longest wait first.
	Causes []Cause
}

// Cause is a resource that tasks wait for when their links would let them start.
type Cause struct {
	// Resource is the resource's ID.
	Resource string
	// Tasks counts those that wait, and Days adds up the working days of their waits.
	Tasks int
	Days  float64
}

// Levelling compares a schedule with the dates that the project has without resource limits.
func (p *Project) Levelling(s mrcpsp.Schedule) Levelling {
	dates := p.datesOf(s)
	left := p.freeOfAll(dates)
	unlimited, finish := p.unlimitedFinish(), max(p.unlimitedFinish(), s.Makespan)
	l := Levelling{
		UnlimitedFinish: p.time(unlimited), Finish: p.time(finish),
		Days:        p.days(p.calendar.Worked(unlimited, finish)),
		FirstFinish: p.time(max(unlimited, p.FirstPlan().Makespan)),
	}
	for _, n := range p.nodes {
		if n.pinned || dates[n.index].finish <= n.early.finish {
			continue
		}
		l.Moved++
		wait := span{p.ready(n, dates).start, dates[n.index].start}
		if _, resource := left.shortUntil(n, wait); resource != "" {
			l.blame(resource, p.days(n.calendar.Worked(wait.start, wait.finish)))
		}
	}
	slices.SortStableFunc(l.Causes, func(a, b Cause) int { return cmp.Compare(b.Days, a.Days) })
	return l
}

func (l *Levelling) blame(resource string, days float64) {
	i := slices.IndexFunc(l.Causes, func(c Cause) bool { return c.Resource == resource })
	if i < 0 {
		i, l.Causes = len(l.Causes), append(l.Causes, Cause{Resource: resource})
	}
	l.Causes[i].Tasks++
	l.Causes[i].Days += days
}

func (p *Project) days(minutes int) float64 { return float64(minutes) / float64(p.draft.DayMinutes) }

// StoredFinish returns the last finish that the file holds, or the zero Time if it holds none.
func (p *Project) StoredFinish() (finish time.Time) {
	for _, n := range p.nodes {
		if n.Finish.IsSet() && n.Finish.Time().After(finish) {
			finish = n.Finish.Time()
		}
	}
	return finish
}
