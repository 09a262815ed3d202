package project

import (
	"bytes"
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/desktop"
	"github.com/mrcpsp/mrcpsp/internal/files/lower"
	"github.com/mrcpsp/mrcpsp/internal/files/mspdi"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/xer"
)

// planFile is the Project XML or XER file that a project was read from.
type planFile struct {
	*desktop.Project
	data    []byte
	format  Format
	file    *desktop.File
	options desktop.Options
	// log is as the reader left it.
	log plan.Log
}

var errMPP = errors.New("it is in Microsoft Project's own format: open it there, and save it as XML")

// isMPP reports whether data is a compound file, as old workbooks are too, and one of Microsoft Project's.
func isMPP(data []byte, name string) bool {
	return bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) &&
		(strings.EqualFold(filepath.Ext(name), ".mpp") || bytes.Contains(data, []byte("MSProject.")))
}

func (in *reading) planFile(data []byte) (*Project, error) {
	from := planFile{data: data, format: XML}
	if xer.Is(data) {
		from.format, from.file = XER, xer.Read(data, in.log)
	} else {
		from.file = mspdi.Read(data, in.log)
	}
	if in.log.Failed() {
		return in.refuse(nil)
	}
	desktop.TrimStart(from.file)
	from.log = *in.log
	from.options.Now = in.now
	if in.Objective != nil {
		from.options.Objective = plan.Objective(in.Objective.String())
	}
	return from.settle()
}

// settle returns the project that the file and the options make.
func (f planFile) settle() (*Project, error) {
	log := f.log
	log.Warnings = slices.Clone(log.Warnings)
	f.Project = desktop.Settle(f.file, f.options, &log)
	if log.Failed() {
		return nil, (*ParseError)(log.Err)
	}
	p := newProject(f.Described(), f.Project.Project, &log)
	p.planFile, p.source, p.unlimited = &f, nil, f.options.Unlimited
	return p, nil
}

// resettled returns the project of the same file with other options. Those that this package changes
// cannot fail where the first did not, short of a limit, and then p is returned as it is.
func (p *Project) resettled(change func(*desktop.Options)) *Project {
	f := *p.planFile
	change(&f.options)
	next, _ := f.settle()
	return cmp.Or(next, new(*p))
}

// followed returns the dates of the activities of a result that had begun.
func followed(file *plan.Result, began func(i int) bool) map[string]lower.Span {
	spans := map[string]lower.Span{}
	for i, a := range file.Schedule.Activities {
		if shown := file.Shown[i]; shown.Start.IsDated() && shown.Finish.IsDated() && began(i) {
			spans[a.ID] = lower.Span{Start: shown.Start.Time(), Finish: shown.Finish.Time()}
		}
	}
	return spans
}

// following returns the project in which an earlier plan was followed. Up to a file's own data date, its
// own progress says what has happened.
func (p *Project) following(file *plan.Result, began func(i int) bool) *Project {
	if !p.planFile.options.Now.IsSet() {
		return new(*p)
	}
	return p.resettled(func(o *desktop.Options) { o.Followed = followed(file, began) })
}

// planFileAsSolved is asSolved for a project from a plan file.
func (p *Project) planFileAsSolved(file *plan.Result) *Project {
	return p.resettled(func(o *desktop.Options) {
		o.Unlimited = o.Unlimited || file.Unlimited
		o.Objective = plan.Objective(file.Goal.String())
		if file.Now != nil && *file.Now != p.Instance.Now {
			o.Now = plan.MomentOf(p.Calendar.Start(*file.Now))
		}
		o.Followed = followed(file, func(i int) bool { return file.Shown[i].Begun })
	})
}

// plain returns the project of a plan file as an ordinary one, which other formats can hold.
func (p *Project) plain() (*Project, error) {
	in := reading{log: &plan.Log{File: p.planFile.log.File}}
	return in.finish(p.planFile.Plain())
}

// show gives a row the dates and the progress that the file's application shows.
func (f *planFile) show(row *Row) {
	start, finish := f.Shown(row.Activity, row.Start, row.Finish)
	row.StartTime, row.FinishTime = f.Timeline.Start(start).Time(), f.Timeline.Start(finish).Time()
	if days, ok := f.Days(row.Activity, finish); ok {
		row.Days = days
	}
	// The file's own dates are due dates. A deadline only keeps the search from missing one.
	row.Deadline = nil
	switch started, finished := f.Progress(row.Activity); {
	case finished:
		row.Progress = Done
	case started:
		row.Progress = UnderWay
	}
}

// isFrom reports whether the project was read from a plan file of that format.
func (p *Project) isFrom(f Format) bool { return p.planFile != nil && p.planFile.format == f }

// IsXER reports whether the project was read from an XER file, as WritePlanXER needs.
func (p *Project) IsXER() bool { return p.isFrom(XER) }

// FreeManual returns a copy of the project in which the manual tasks of a Project XML file may move.
// They then follow their links, and one without any starts no earlier than it did. Any other project is
// returned as it is. An error is a *ParseError.
func (p *Project) FreeManual() (*Project, error) {
	if p.planFile == nil {
		return p, nil
	}
	f := *p.planFile
	f.options.FreeManual = true
	return f.settle()
}

// FirstPlan returns a valid schedule of a project that was read from Project's XML or from XER, made in
// one pass that takes first the work that must finish first. Give it to mrcpsp.WithInitialSchedule, and
// every search has a plan however soon it stops. For any other project, ok is false.
func (p *Project) FirstPlan() (s mrcpsp.Schedule, ok bool) {
	if p.planFile == nil {
		return s, false
	}
	return p.planFile.FirstPlan(), true
}

// Tighten returns the result of a search from FirstPlan with each task as early as the others let it be.
// The search leaves a task near its first date where that costs nothing, which levelling does not want.
// Any other project's result, and one that is not valid, is returned as it is.
func (p *Project) Tighten(r mrcpsp.Result) mrcpsp.Result {
	if p.planFile == nil || !r.Status.Solved() || mrcpsp.Verify(p.Instance, r.Schedule) != nil {
		return r
	}
	r.Schedule = p.planFile.Tighten(r.Schedule)
	r.Cost, r.Warnings = p.Instance.Cost(r.Schedule), mrcpsp.Warnings(p.Instance, r.Schedule)
	return r
}

// Overload describes the stretches of time in which a resource has more work than it can do.
type Overload struct {
	// Resource is the resource's ID, which is its name in the file.
	Resource string
	// From and To are the stretch with the greatest excess, in which the load is Peak against Limit.
	From, To    time.Time
	Peak, Limit float64
	// Spans counts the separate stretches.
	Spans int
	// Tasks are the IDs of the tasks in the worst stretch.
	Tasks []string
}

// StoredOverloads returns the overloads in the dates that a Project XML or XER file holds, from its
// data date on if it has one. For any other project it returns nil.
func (p *Project) StoredOverloads() (overloads []Overload) {
	if p.planFile == nil {
		return nil
	}
	for _, o := range p.planFile.StoredOverloads() {
		overloads = append(overloads, Overload(o))
	}
	return overloads
}

// StoredFinish returns the last finish that a Project XML or XER file holds, or else the zero Time.
func (p *Project) StoredFinish() time.Time {
	if p.planFile == nil {
		return time.Time{}
	}
	return p.planFile.StoredFinish()
}

// Levelling says what keeping within the resources costs a schedule.
type Levelling struct {
	// UnlimitedFinish is when the project ends without resource limits, and Finish when the schedule does.
	UnlimitedFinish, Finish time.Time
	// Days is the working days between the two.
	Days float64
	// FirstFinish is when the schedule of FirstPlan ends.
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

// Levelling compares a valid schedule with the dates that the file's application gives without
// resource limits. For a project that is not from Project's XML or from XER, ok is false.
func (p *Project) Levelling(s mrcpsp.Schedule) (l Levelling, ok bool) {
	if p.planFile == nil {
		return l, false
	}
	found := p.planFile.Levelling(s)
	l = Levelling{
		UnlimitedFinish: found.UnlimitedFinish, Finish: found.Finish, FirstFinish: found.FirstFinish,
		Days: found.Days, Moved: found.Moved,
	}
	for _, c := range found.Causes {
		l.Causes = append(l.Causes, Cause(c))
	}
	return l, true
}
