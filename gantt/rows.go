package gantt

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/listing"
	"github.com/mrcpsp/mrcpsp/project"
)

// row is an activity or a summary.
type row struct {
	// Note stands beside the name: how late the work is, who was chosen and its mode, or its ID.
	Name, Note string
	Kind       kind
	Level      int
	Milestone  bool
	// SlackEnd is where the slack ends, and DoneTo where the part of work under way that is done does.
	Start, Finish, SlackEnd, DoneTo float64
	HasSlack, UnderWay              bool
	Pauses                          []span
	Flags                           []flag
	// Late says that the work ends after DueAt.
	Late  bool
	DueAt float64
	// Dates holds the first and the last day, if there are dates.
	Dates   []string
	Details []detail
	// Words is what the filter searches.
	Words string
}

// flag is a deadline or a due date.
type flag struct {
	Kind kind
	At   float64
}

// detail is a label and its value.
type detail [2]string

// details leaves out what has no value.
type details []detail

func (d *details) add(label, value string) {
	if value != "" {
		*d = append(*d, detail{label, value})
	}
}

func rowName(r project.Row) string { return cmp.Or(clean(r.Name), clean(r.ID)) }

func (p *plan) row(from project.Row) row {
	r := row{
		Name: rowName(from), Kind: summaryBar, Level: from.Level, Words: rowName(from) + " " + clean(from.ID),
		Start: p.axis.at(p.axis.startOf(from)), Finish: p.axis.at(from.Finish),
	}
	if p.axis.dated(from.Finish) && !from.StartTime.IsZero() {
		r.Dates = []string{from.StartTime.Format(briefLayout), from.FinishTime.Format(briefLayout)}
	}
	var d details
	d.add("ID", when(clean(from.ID) != r.Name, clean(from.ID)))
	if from.Summary {
		p.addTimes(&d, from, "")
		p.addLateness(&d, &r, from)
	} else {
		p.fillActivity(&d, &r, from)
	}
	r.Details = d
	return r
}

func (p *plan) fillActivity(d *details, r *row, from project.Row) {
	j := from.Activity
	a := &p.inst.Activities[j]
	mode := a.Modes[from.Mode].With(from.Staff)
	r.Note = cmp.Or(clean(mode.Name), when(len(a.Modes) > 1, "mode "+number(from.Mode+1)))
	r.Kind, r.Milestone = p.kindOf(from), from.Start == from.Finish
	r.HasSlack, r.SlackEnd = from.Slack > 0 && r.Kind == plainBar, p.axis.at(from.Finish+from.Slack)
	if from.Progress == project.UnderWay {
		r.UnderWay, r.DoneTo = true, p.axis.at(min(max(p.inst.Now, from.Start), from.Finish))
	}
	if r.Kind != doneBar {
		r.Pauses = p.pauses(from.Start, from.Finish, p.calendars.IDs(a.Worktime, mode.Demands)...)
	}
	r.Flags = p.flags(from.Deadline, a.Due)
	names, demands := p.demands(mode)
	r.Words = strings.Join(append([]string{r.Words, clean(mode.Name)}, names...), " ")

	d.add("Mode", r.Note+when(r.Note != "" && a.FixedMode != nil, ", fixed"))
	p.addTimes(d, from, when(a.FixedStart != nil, ", fixed"))
	d.add("Progress", when(r.Kind == doneBar, "done")+when(r.UnderWay, "under way"))
	if r.Kind != doneBar {
		d.add("Slack", p.axis.length(from.SlackDays)+
			when(r.Kind == criticalBar, ", critical")+when(r.Kind == chainBar, ", on the critical chain"))
	}
	if i := p.heldBy[j]; i >= 0 {
		d.add("Held up by", p.name(i))
	}
	if a.Release > p.inst.Now {
		d.add("Release", p.axis.start(a.Release))
	}
	if from.Deadline != nil {
		d.add("Deadline", p.axis.finish(*from.Deadline))
	}
	if a.Due != nil {
		d.add("Due", p.axis.finish(*a.Due))
		r.Late, r.DueAt = from.Finish > *a.Due, p.axis.at(*a.Due)
	}
	if from.Staff != "" && !p.byPerson {
		r.Note = strings.TrimSuffix(clean(from.Who)+", "+r.Note, ", ")
	}
	if r.Note == "" && r.Level > 0 && clean(from.ID) != r.Name {
		r.Note = clean(from.ID) // names repeat in an outline
	}
	p.addLateness(d, r, from)
	d.add("Who", when(from.Staff != "", clean(from.Who)))
	d.add("Needs", list(demands))
	d.add("After", list(p.predecessors(j)))
}

func (p *plan) kindOf(r project.Row) kind {
	switch {
	case r.Progress == project.Done:
		return doneBar
	case p.onChain[r.Activity]:
		return chainBar
	case r.Critical:
		return criticalBar
	}
	return plainBar
}

func (p *plan) flags(latest, due *int) (flags []flag) {
	switch {
	case latest == nil:
	case *latest > p.axis.end:
		flags = append(flags, flag{farDeadline, 1})
	default:
		flags = append(flags, flag{deadline, p.axis.at(*latest)})
	}
	if due != nil && *due <= p.axis.end {
		flags = append(flags, flag{dueDate, p.axis.at(*due)})
	}
	return flags
}

// demands returns the names of the resources that a mode needs, and each with its amount.
func (p *plan) demands(mode mrcpsp.Mode) (names, amounts []string) {
	for _, id := range slices.Sorted(maps.Keys(mode.Demands)) {
		if use, shown := p.uses[id]; shown && mode.Demands[id] > 0 {
			name, k, units := clean(use.Name), p.resources[id], mode.Demands[id]
			names, amounts = append(names, name), append(amounts, name+" × "+amount(p.project.Amount(k, units)))
		}
	}
	return names, amounts
}

func (p *plan) addTimes(d *details, r project.Row, fixed string) {
	start, finish := p.axis.start(r.Start), p.axis.finish(r.Finish)
	switch {
	case !r.StartTime.IsZero():
		start, finish = p.axis.shown(r.StartTime), p.axis.shown(r.FinishTime)
	case r.Start == r.Finish && !r.Summary && fixed == "" && r.Start > p.inst.Activities[r.Activity].Release:
		start = finish // as in results, it is dated with the work that it ends, unless it has a day of its own
	}
	if r.Start == r.Finish {
		d.add("At", start+fixed)
		return
	}
	d.add("Start", start+fixed)
	d.add("Finish", finish)
	d.add("Duration", p.axis.length(r.Days))
}

func (p *plan) addLateness(d *details, r *row, from project.Row) {
	if !listing.IsLate(from) {
		return
	}
	by := p.axis.length(from.LateDays)
	d.add("Late by", by+when(from.LateCost > 0, ", which costs "+money(from.LateCost)))
	r.Note, r.Words = by+" late", r.Words+" late"
}
