package mspdi

import (
	"fmt"
	"strconv"
	"time"

	"github.com/mrcpsp/mrcpsp/internal/files/desktop"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// Rewrite returns the file that Read made f from, with the changes made. All other bytes stay as they are.
func Rewrite(data []byte, f *desktop.File, changes map[string]*desktop.Change) ([]byte, error) {
	log := &plan.Log{}
	text, root := load(data, log)
	if log.Failed() {
		return nil, log.Err
	}
	ed := &editor{text: text.Bytes}
	ed.update(root, "FinishDate", changes[""].Finish)
	for _, e := range root.list("Task") {
		switch uid := e.value("UID"); {
		case isProjectSummary(e):
			ed.summary(e, changes[""])
		case changes[uid] == nil || f.Tasks[uid] == nil || e.flag("IsNull"):
		case changes[uid].Summary:
			ed.summary(e, changes[uid])
		default:
			ed.task(e, changes[uid], f.Tasks[uid].Progress != nil)
		}
	}
	for _, e := range root.list("Assignment") {
		if uid := e.value("TaskUID"); changes[uid] != nil && f.Tasks[uid] != nil {
			ed.assignment(e, changes[uid], f.Tasks[uid].Progress != nil)
		}
	}
	return text.Encode(ed.apply())
}

func (ed *editor) summary(e *element, c *desktop.Change) {
	// A manual summary keeps its own dates for as long as they hold what is under it.
	if own, _ := desktop.ParseMoment(e.value("Finish"), true); e.flag("Manual") && !c.Finish.After(own.Time()) {
		return
	}
	before := len(ed.edits)
	ed.dates(e, c)
	for _, name := range []string{"Duration", "ManualDuration"} {
		if len(ed.edits) > before && e.child(name) != nil {
			ed.set(e, name, formatMinutes(c.Minutes))
		}
	}
}

func (ed *editor) dates(e *element, c *desktop.Change) {
	before := len(ed.edits)
	ed.setMoment(e, "Start", c.Start)
	ed.setMoment(e, "Finish", c.Finish)
	if len(ed.edits) == before {
		return
	}
	for _, prefix := range []string{"Manual", "Early"} {
		ed.update(e, prefix+"Start", c.Start)
		ed.update(e, prefix+"Finish", c.Finish)
	}
}

func (ed *editor) task(e *element, c *desktop.Change, started bool) {
	ed.dates(e, c)
	ed.clearDelay(e)
	if started {
		if c.Hold {
			ed.setMoment(e, "Resume", c.Resume)
			ed.set(e, "RemainingDuration", formatMinutes(c.Remaining))
		}
		return
	}
	ed.shift(e, c, "Stop", "Resume", "ActualStart")
	// A manual task is held by its dates.
	if !c.Hold || e.flag("Manual") && e.value("Start") != "" {
		return
	}
	ed.set(e, "ConstraintType", strconv.Itoa(startNoEarlierThan))
	ed.setMoment(e, "ConstraintDate", c.Start)
	if own, _ := desktop.ParseMoment(e.value("Deadline"), true); !c.Deadline.IsZero() && !own.IsSet() {
		ed.setMoment(e, "Deadline", c.Deadline)
	}
}

func (ed *editor) assignment(e *element, c *desktop.Change, started bool) {
	if c.Summary {
		ed.update(e, "Start", c.Start)
		ed.update(e, "Finish", c.Finish)
		return
	}
	ed.clearDelay(e)
	ed.shift(e, c, "Finish", "Resume")
	if !started {
		ed.shift(e, c, "Start", "Stop")
	}
	// Project takes an assignment's dates from its remaining work by day, so that moves too.
	const remainingWork = "1"
	for _, slice := range e.all("TimephasedData") {
		if slice.value("Type") == remainingWork {
			ed.shiftSlice(slice, c)
		}
	}
}

// shiftSlice moves a stretch of timephased work. One that holds no working time may shrink to nothing.
func (ed *editor) shiftSlice(slice *element, c *desktop.Change) {
	start, finish := shifted(slice, "Start", c), shifted(slice, "Finish", c)
	if start.IsZero() || finish.IsZero() {
		return
	}
	if finish.Before(start) {
		finish = start
	}
	ed.update(slice, "Start", start)
	ed.update(slice, "Finish", finish)
}

// clearDelay removes an earlier levelling's answer, which Project would add to ours.
func (ed *editor) clearDelay(e *element) {
	if delay, _ := desktop.ParseNumber(e.value("LevelingDelay")); delay != 0 {
		ed.set(e, "LevelingDelay", "0")
	}
}

// shift moves the named dates of an element along with its task.
func (ed *editor) shift(e *element, c *desktop.Change, names ...string) {
	for _, name := range names {
		if t := shifted(e, name, c); !t.IsZero() {
			ed.update(e, name, t)
		}
	}
}

// shifted returns where a date goes with its task, or the zero Time if it stays.
func shifted(e *element, name string, c *desktop.Change) time.Time {
	t, _ := desktop.ParseMoment(e.value(name), false)
	if !t.IsSet() || c.Shift == nil {
		return time.Time{}
	}
	return c.Shift(t.Time(), name == "Finish")
}

func formatMinutes(minutes int) string { return fmt.Sprintf("PT%dH%dM0S", minutes/60, minutes%60) }
