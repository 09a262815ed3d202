package xer

import (
	"time"

	"github.com/mrcpsp/mrcpsp/internal/files/desktop"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

const momentLayout = "2006-01-02 15:04"

// Rewrite returns a file with the changes made to the plan that Read finds in it. All other bytes stay
// as they are.
func Rewrite(data []byte, changes map[string]*desktop.Change) ([]byte, error) {
	log := &plan.Log{}
	r := read(data, log)
	if log.Failed() {
		return nil, log.Err
	}
	assignments := r.byKey("TASKRSRC", "task_id")
	finishes := map[*project]time.Time{}
	for _, row := range r.tables["TASK"] {
		t := r.tasks[row.get("task_id")]
		if t == nil || changes[t.ID] == nil {
			continue
		}
		c := changes[t.ID]
		t.setDates(c)
		if c.Hold {
			t.hold(c)
		}
		for _, assignment := range assignments[row.get("task_id")] {
			shift(assignment, c, t.Progress != nil)
		}
		if c.Finish.After(finishes[t.project]) {
			finishes[t.project] = c.Finish
		}
	}
	for p, finish := range finishes {
		update(p.row, "scd_end_date", finish)
	}
	return r.bytes()
}

// update sets a date, if the table has the column.
func update(row *record, column string, t time.Time) {
	if row.column(column) >= 0 {
		row.set(column, t.Format(momentLayout))
	}
}

// setDates sets the early and remaining dates, and as Primavera does, the planned ones until work starts.
func (t *task) setDates(c *desktop.Change) {
	t.row.set("early_start_date", c.Resume.Format(momentLayout))
	t.row.set("early_end_date", c.Finish.Format(momentLayout))
	if c.Shift == nil && t.Start.IsSet() {
		return
	}
	update(t.row, "restart_date", c.Resume)
	update(t.row, "reend_date", c.Finish)
	if t.Progress == nil {
		update(t.row, "target_start_date", c.Start)
		update(t.row, "target_end_date", c.Finish)
	}
}

// hold makes the primary constraint keep the activity from starting earlier. A latest date that it had
// becomes the secondary one.
func (t *task) hold(c *desktop.Change) {
	var latest [2]string
	for _, own := range t.Constraints {
		switch {
		case own.NotAfter && own.AtFinish:
			latest = [2]string{finishOnOrBefore, own.Date.Time().Format(momentLayout)}
		case own.NotAfter:
			latest = [2]string{startOnOrBefore, own.Date.Time().Format(momentLayout)}
		}
	}
	earliest := [2]string{startOnOrAfter, c.Start.Format(momentLayout)}
	// Primavera ignores a constraint on a start that has happened, or that a finish milestone lacks.
	if t.Progress != nil || !t.StartMilestone {
		earliest = [2]string{finishOnOrAfter, c.Finish.Format(momentLayout)}
	}
	for i, cells := range [...][2]string{earliest, latest} {
		t.row.set(constraintColumns[i][0], cells[0])
		t.row.set(constraintColumns[i][1], cells[1])
	}
}

// shift moves the dates of an assignment along with its activity.
func shift(assignment *record, c *desktop.Change, started bool) {
	pairs := [][2]string{{"restart_date", "reend_date"}}
	if !started {
		pairs = append(pairs, [2]string{"target_start_date", "target_end_date"})
	}
	for _, pair := range pairs {
		for end, column := range pair {
			if t, _ := desktop.ParseMoment(assignment.get(column), false); t.IsSet() && c.Shift != nil {
				update(assignment, column, c.Shift(t.Time(), end == 1))
			}
		}
	}
}
