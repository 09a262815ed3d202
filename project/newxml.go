package project

import (
	"errors"
	"fmt"
	"time"

	"github.com/mrcpsp/mrcpsp/internal/files/desktop"
	"github.com/mrcpsp/mrcpsp/internal/files/mspdi"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/timeline"
)

func (p *Project) newXML(report *Report) ([]byte, error) {
	lowered := p.lowered()
	if !lowered.Timeline.Dated() {
		today := plan.DayOf(time.Now())
		lowered.Timeline = desktop.OnWeekdays(lowered.Timeline, today+plan.Day(7+time.Monday-today.Weekday())%7)
	}
	placed := make([]desktop.Placed, len(p.Instance.Activities))
	for _, row := range report.Rows {
		if !row.Summary {
			placed[row.Activity] = p.place(row, lowered.Timeline)
		}
	}
	log := &plan.Log{File: "Project's XML"}
	described := desktop.Describe(lowered, placed, log)
	if log.Failed() {
		return nil, fmt.Errorf("%w: %w", errors.ErrUnsupported, log.Err)
	}
	return mspdi.Write(described)
}

// place gives a row times of day. Unless the project is Timed they are those of its periods, on the days
// that the row shows, which for work that has happened may be days off.
func (p *Project) place(row Row, t *timeline.Timeline) desktop.Placed {
	start, finish := wallClock(row.StartTime), wallClock(row.FinishTime)
	if !p.Timed() {
		morning, evening := t.Start(row.Start), t.Finish(row.Finish)
		if p.Calendar != nil {
			morning += timeline.Midnight(plan.DayOf(start)) - timeline.Midnight(morning.Day())
			evening += timeline.Midnight(plan.DayOf(finish)) - timeline.Midnight((evening - 1).Day())
		}
		switch {
		case row.Start < row.Finish || finish.After(start):
		case row.Start == 0 || p.Calendar != nil && morning == t.Start(row.Start):
			evening = morning
		default:
			morning = evening
		}
		start, finish = morning.Time(), max(morning, evening).Time()
	}
	return desktop.Placed{
		Mode: row.Mode, Staff: row.Staff, Start: start, Finish: finish,
		Started: row.Progress != NotStarted, Finished: row.Progress == Done,
	}
}
