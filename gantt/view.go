package gantt

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/lower"
	"github.com/mrcpsp/mrcpsp/internal/listing"
	"github.com/mrcpsp/mrcpsp/project"
)

// view is what the picture and the page both show. Its text is clean but not escaped, and its
// positions are shares of the time axis. Fields are exported for the page's template and script.
type view struct {
	Title string
	// Facts stand below the title, in lines.
	Facts    [][]string
	Warnings []string
	Ruler    ruler
	Breaks   []span
	// Now is 0 for a project that has not begun, or that ended long ago.
	Now     float64
	Rows    []row
	Links   []link
	Loads   []load
	Budgets []budget
	Legend  []key
}

// kind is a sort of mark on the chart, and its class on the page.
type kind string

const (
	plainBar     kind = "plain"
	criticalBar  kind = "critical"
	chainBar     kind = "chain"
	doneBar      kind = "done"
	summaryBar   kind = "group"
	milestone    kind = "milestone"
	slackLine    kind = "slack"
	lateLine     kind = "late"
	deadline     kind = "deadline"
	farDeadline  kind = "far"
	dueDate      kind = "due"
	breakShade   kind = "break"
	pauseShade   kind = "pause"
	nowLine      kind = "now"
	plainLink    kind = "link"
	chainLink    kind = "drives"
	resourceLink kind = "frees"
	capacityLine kind = "capacity"
)

// key is an entry of the legend.
type key struct {
	Kind  kind
	Label string
}

// plan is a chart's data.
type plan struct {
	project   *project.Project
	inst      *mrcpsp.Instance
	report    *project.Report
	axis      axis
	calendars lower.Calendars
	// rows is in the chart's order. By person it has an activity once for each who does it.
	rows     []project.Row
	byPerson bool
	// activities and resources give the index of each ID in the instance.
	activities, resources map[string]int
	// uses holds by ID those of the report, which leaves out a resource that nobody wrote.
	uses map[string]project.ResourceUse

	// These are indexed like the instance's activities. One that nobody wrote has no row, and one
	// that follows no other in the critical chain is held by none: both are then -1.
	rowOf, heldBy []int
	onChain       []bool
}

func newView(c Chart) (*view, error) {
	if err := c.Result.Err(); err != nil {
		return nil, fmt.Errorf("nothing to chart: %w", err)
	}
	c.Project = cmp.Or(c.Project, &project.Project{Instance: c.Instance})
	e, err := mrcpsp.Explain(c.Project.Instance, c.Result.Schedule)
	if err != nil {
		return nil, fmt.Errorf("cannot chart the schedule: %w", err)
	}
	p, err := newPlan(c)
	if err != nil {
		return nil, err
	}
	v := &view{
		Title: cmp.Or(clean(p.inst.Name), "Schedule"), Facts: p.facts(c.Result), Ruler: p.axis.ruler(),
		Breaks: p.projectBreaks(), Links: p.links(), Loads: p.loads(e), Budgets: p.budgets(),
	}
	if p.inst.Now <= p.axis.end {
		v.Now = p.axis.at(p.inst.Now)
	}
	for _, warning := range p.report.Warnings {
		v.Warnings = append(v.Warnings, clean(warning))
	}
	for _, r := range p.rows {
		v.Rows = append(v.Rows, p.row(r))
	}
	v.Legend = v.legend()
	return v, nil
}

func newPlan(c Chart) (*plan, error) {
	inst := c.Project.Instance
	report, err := c.Project.Report(c.Result)
	if err != nil {
		return nil, err
	}
	n := len(inst.Activities)
	p := &plan{
		project: c.Project, inst: inst, report: report, axis: newAxis(c, report.Rows), calendars: lower.CalendarsOf(inst),
		rows: listing.InOrder(report.Rows), activities: make(map[string]int, n), resources: map[string]int{},
		uses:  map[string]project.ResourceUse{},
		rowOf: slices.Repeat([]int{-1}, n), heldBy: slices.Repeat([]int{-1}, n), onChain: make([]bool, n),
	}
	for j, a := range inst.Activities {
		p.activities[a.ID] = j
	}
	for k, r := range inst.Resources {
		p.resources[r.ID] = k
	}
	for _, use := range report.Resources {
		p.uses[use.ID] = use
	}
	if p.byPerson = c.ByPerson; p.byPerson {
		p.rows = c.Project.ByPerson(report)
	}
	for at, r := range slices.Backward(p.rows) {
		if !r.Summary {
			p.rowOf[r.Activity] = at
		}
	}
	before := -1
	for _, at := range report.CriticalChain {
		j := report.Rows[at].Activity
		p.onChain[j], p.heldBy[j], before = true, before, j
	}
	return p, nil
}

// name is that of an activity that has a row.
func (p *plan) name(j int) string { return rowName(p.rows[p.rowOf[j]]) }

// legend explains the kinds of mark that the chart has.
func (v *view) legend() []key {
	has := map[kind]bool{capacityLine: len(v.Loads) > 0, breakShade: len(v.Breaks) > 0, nowLine: v.Now > 0}
	note := func(k kind, present bool) { has[k] = has[k] || present }
	for _, r := range v.Rows {
		has[r.Kind] = true
		note(milestone, r.Milestone)
		note(slackLine, r.HasSlack)
		note(doneBar, r.UnderWay)
		note(lateLine, r.Late)
		note(pauseShade, len(r.Pauses) > 0)
		for _, f := range r.Flags {
			has[f.Kind] = true
		}
	}
	for _, l := range v.Loads {
		note(pauseShade, len(l.Pauses) > 0)
	}
	linkLabel := "Link"
	for _, l := range v.Links {
		note(l.Kind, !l.Hidden)
		if l.Hidden {
			linkLabel = "Link (tight ones only)"
		}
	}
	return slices.DeleteFunc([]key{
		{summaryBar, "Summary"}, {doneBar, "Done"}, {chainBar, "Critical chain"}, {criticalBar, "No slack"},
		{plainBar, "Can slip"}, {slackLine, "Slack"}, {milestone, "Milestone"},
		{deadline, "Deadline"}, {farDeadline, "Later deadline"}, {dueDate, "Due"}, {lateLine, "Late"},
		{plainLink, linkLabel}, {chainLink, "Waits on a link"}, {resourceLink, "Waits for a resource"},
		{nowLine, "Now"}, {breakShade, "Time off"}, {pauseShade, "Own time off"}, {capacityLine, "Capacity"},
	}, func(k key) bool { return !has[k.Kind] })
}

// textSize is the font size of names, and noteSize that of what stands beside them, in pixels.
const textSize, noteSize = 12, 11

// A row is indented by levelIndent pixels for each level of the outline, down to deepestIndent.
const levelIndent, deepestIndent = 12, 8

// Indent is in pixels.
func (r row) Indent() float64 { return float64(levelIndent * min(r.Level, deepestIndent)) }

// nameWidth returns the pixels for the column of names: enough for the longest, within limits
// that leave most of the width to the bars.
func (v *view) nameWidth() float64 {
	const least, most, gap = 90, 330, 12
	width, bold := float64(least), nameFont().bold().em()
	for _, r := range v.Rows {
		width = max(width, r.Indent()+textWidth(r.Name, r.font().em())+gap+textWidth(r.Note, noteSize))
	}
	for _, l := range v.Loads {
		width = max(width, max(textWidth(l.Name, bold), textWidth(l.Note, noteSize))+gap+textWidth(l.Top, noteSize))
	}
	for _, b := range v.Budgets {
		width = max(width, textWidth(b.Name, bold))
	}
	return min(width+1, most)
}
