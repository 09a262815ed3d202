package project

import (
	"io"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/field"
	"github.com/mrcpsp/mrcpsp/internal/files/jsonfile"
	"github.com/mrcpsp/mrcpsp/internal/files/sheet"
)

// WriteCurve writes c as JSON. Each point is a result as WriteResult writes it, with what it spends.
func WriteCurve(w io.Writer, p *Project, c mrcpsp.Curve) error {
	points := make([]string, len(c.Points))
	for i, point := range c.Points {
		o, err := p.AtPoint(c, point).resultJSON(point.Result, decimal(p.key.Amount(c.Resource, point.Spent)))
		if err != nil {
			return err
		}
		points[i] = o.Lines()
	}
	var o jsonfile.Object
	o.Text("resource", c.Resource)
	if c.Renewable {
		o.Add("renewable", "true")
	}
	o.Text("status", c.Status.String())
	o.Text("reason", c.Reason)
	o.Text("stop", jsonfile.StopNames[c.Stop])
	o.Add("points", jsonfile.ListLines(points))
	_, err := io.WriteString(w, o.Lines()+"\n")
	return err
}

// WriteCurveCSV writes a header and a row for each point of c, shortest first.
func WriteCurveCSV(w io.Writer, p *Project, c mrcpsp.Curve) error {
	type line struct {
		mrcpsp.Point
		shownTimes
	}
	lines := make([]line, len(c.Points))
	for i, point := range c.Points {
		lines[i].Point = point
		if p.Calendar == nil {
			continue
		}
		report, err := p.AtPoint(c, point).Report(point.Result)
		if err != nil {
			return err
		}
		lines[i].shownTimes = p.show(report.Start, report.Finish)
	}
	return writeCSV(w, []column[line]{
		{"makespan", true, func(l line) sheet.Value { return number(l.Schedule.Makespan) }},
		{"spent", true, func(l line) sheet.Value { return number(p.key.Amount(c.Resource, l.Spent)) }},
		{"finish_date", p.Calendar != nil, func(l line) sheet.Value { return field.Words(l.finishDate) }},
		{"finish_time", p.Timed(), func(l line) sheet.Value { return field.Words(l.finishTime) }},
		{"status", true, func(l line) sheet.Value { return field.Words(l.Status.String()) }},
	}, lines)
}
