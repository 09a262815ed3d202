package project

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/field"
	"github.com/mrcpsp/mrcpsp/internal/files/jsonfile"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/text"
)

const null = "null"

// MarshalJSON returns the project as Write does for JSON, with the same errors. The zero Project is null.
//
// The format holds no location, for which see In, and no earlier plan. So a project from From or Update
// is written as it was before that, unless it has been edited since: what was taken to have happened is
// in its Report.
func (p Project) MarshalJSON() ([]byte, error) {
	if p.Instance == nil {
		return []byte(null), nil
	}
	var file bytes.Buffer
	err := Write(&file, p.asGiven(), JSON)
	return file.Bytes(), err
}

// asGiven undoes From, unless the instance has been edited since.
func (p *Project) asGiven() *Project {
	if p.earlier != nil && reflect.DeepEqual(p.Instance, p.earlier.followed) {
		return p.earlier.given
	}
	return p
}

// clone returns a copy that edits of p.Instance do not reach.
func (p *Project) clone() *Project {
	c := *p
	c.Instance = p.Instance.Clone()
	return &c
}

// UnmarshalJSON reads a project as Read does a JSON file. An error is a *ParseError, whose lines count
// from the start of the project's own text.
func (p *Project) UnmarshalJSON(data []byte) error {
	if string(data) == null {
		return nil
	}
	in := reading{log: &plan.Log{File: "project"}}
	data, err := text.ReadAll(bytes.NewReader(data))
	if err != nil {
		return &ParseError{Name: in.log.File, Err: err}
	}
	read, err := in.finish(jsonfile.Read((&field.Reader{Log: in.log}).Decode(data), in.log))
	if err == nil {
		*p = *read
	}
	return err
}

// MarshalJSON returns the result that the report was made or decoded from, as WriteResult writes it.
// Changes to the report's fields are not written. The zero Report is null.
func (r Report) MarshalJSON() ([]byte, error) {
	switch {
	case r.project != nil:
		var file bytes.Buffer
		err := WriteResult(&file, r.project, r.result)
		return file.Bytes(), err
	case r.decoded != "":
		return []byte(r.decoded), nil
	case reflect.ValueOf(r).IsZero():
		return []byte(null), nil
	}
	return nil, errors.New("the report is neither from Project.Report nor from JSON, so it has no result to write")
}

// UnmarshalJSON reads the JSON of a result. An error is a *ParseError.
//
// The report has what the format holds. Its times are those of the project's clocks, in UTC, and its
// fractions have six decimals. No row has a Deadline, and a resource has a Peak only with a Capacity, and
// Spent only with a Budget. It can be marshalled again, and given to Project.Update.
func (r *Report) UnmarshalJSON(data []byte) error {
	const name = "result"
	if string(data) == null {
		return nil
	}
	// This refuses what is no result, and names the place of most defects.
	if _, err := readResult(bytes.NewReader(data), name); err != nil {
		return err
	}
	var file resultFile
	if err := json.Unmarshal(data, &file); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			err = fmt.Errorf("%s: it cannot be a JSON %s", strings.ToLower(wrong.Field), wrong.Value)
		}
		return &ParseError{Name: name, Err: err}
	}
	report, err := file.report()
	if err != nil {
		return &ParseError{Name: name, Err: err}
	}
	*r = *report
	r.decoded = string(data)
	return nil
}

// resultFile is the fields of a result that a Report has.
type resultFile struct {
	resultSpan
	Makespan      *int
	LowerBound    int      `json:"lower_bound"`
	BoundDays     *float64 `json:"bound_days"`
	PeriodsPerDay int      `json:"periods_per_day"`
	Cost          *float64
	Overhead      float64 `json:"cost_overhead"`
	CostResources float64 `json:"cost_resources"`
	Lateness      float64 `json:"cost_lateness"`
	CostBound     float64 `json:"cost_bound"`
	Warnings      []string
	Activities    []resultRow
	Summaries     []resultRow
	CriticalChain []string `json:"critical_chain"`
	Resources     []ResourceUse
	Moved         []struct {
		ID    string
		By    float64
		Mode  int          `json:"old_mode"`
		Staff mrcpsp.Staff `json:"old_staff"`
		Start int          `json:"old_start"`
		Date  resultTime   `json:"old_start_date"`
		Time  resultTime   `json:"old_start_time"`
	}
}

type resultRow struct {
	resultSpan
	ID, Name, Parent, Progress, Who string
	Mode, Start, Finish, Slack      int
	ModeName                        string   `json:"mode_name"`
	SlackDays                       *float64 `json:"slack_days"`
	Critical                        bool
	Staff                           mrcpsp.Staff
	Late                            float64
	LateCost                        float64 `json:"late_cost"`
}

type resultSpan struct {
	Days       *float64
	StartDate  resultTime `json:"start_date"`
	FinishDate resultTime `json:"finish_date"`
	StartTime  resultTime `json:"start_time"`
	FinishTime resultTime `json:"finish_time"`
}

func (s resultSpan) times() (start, finish time.Time) {
	return cmp.Or(s.StartTime, s.StartDate).at, cmp.Or(s.FinishTime, s.FinishDate).at
}

// resultTime is a date or a moment.
type resultTime struct{ at time.Time }

func (t *resultTime) UnmarshalText(text []byte) error {
	parsed, err := field.ParseTime(string(text))
	if err != nil {
		return fmt.Errorf("%.40q %w", text, err)
	}
	t.at = parsed.Time()
	return nil
}

// days returns the days that a result gives, which it leaves out where they are just its periods.
func (f *resultFile) days(given *float64, periods int) float64 {
	return *cmp.Or(given, new(float64(periods)/float64(max(1, f.PeriodsPerDay))))
}

func (f *resultFile) report() (*Report, error) {
	r := &Report{BoundDays: f.days(f.BoundDays, f.LowerBound), Warnings: f.Warnings}
	var err error
	if r.Rows, err = f.rows(); err != nil {
		return nil, err
	}
	index, makespan := map[string]int{}, 0
	for i, row := range r.Rows {
		index[row.ID], makespan = i, max(makespan, row.Finish)
	}
	find := func(list, id string) int {
		i, found := index[id]
		if !found {
			err = fmt.Errorf("%s: %.40q is not among the activities", list, id)
		}
		return i
	}
	r.Start, r.Finish = f.times()
	r.Days = f.days(f.Days, *cmp.Or(f.Makespan, &makespan))
	if f.Cost != nil {
		r.Cost = &Cost{
			Total: *f.Cost, Overhead: f.Overhead, Resources: f.CostResources, Lateness: f.Lateness, Bound: f.CostBound,
		}
	}
	for _, id := range f.CriticalChain {
		r.CriticalChain = append(r.CriticalChain, find("critical_chain", id))
	}
	for _, use := range f.Resources {
		use.Name = cmp.Or(use.Name, use.ID)
		r.Resources = append(r.Resources, use)
	}
	for _, m := range f.Moved {
		r.Moved = append(r.Moved, Move{
			Row: find("moved", m.ID), Start: m.Start, StartTime: cmp.Or(m.Time, m.Date).at, Mode: m.Mode - 1, Days: m.By,
			Staff: m.Staff,
		})
	}
	return r, err
}

// rows returns the outline, in which a summary stands where the first activity under it does.
func (f *resultFile) rows() (rows []Row, err error) {
	lines, summaries := slices.Concat(f.Activities, f.Summaries), map[string]int{}
	for i := len(f.Activities); i < len(lines); i++ {
		summaries[lines[i].ID] = i
	}
	under, placed := map[int][]int{}, make([]bool, len(lines))
	for i := range f.Activities {
		for i >= 0 && !placed[i] {
			parent, found := summaries[lines[i].Parent]
			if !found && lines[i].Parent != "" {
				return nil, fmt.Errorf("%.40q: its parent %.40q is not a summary", lines[i].ID, lines[i].Parent)
			} else if !found {
				parent = -1
			}
			under[parent], placed[i], i = append(under[parent], i), true, parent
		}
	}
	var visit func(line, parent, level int)
	visit = func(line, parent, level int) {
		for _, i := range under[line] {
			row := f.row(lines[i])
			row.Parent, row.Level, row.Activity = parent, level, i
			if i >= len(f.Activities) {
				row.Summary, row.Activity, row.Mode = true, -1, -1
			}
			rows = append(rows, row)
			visit(i, len(rows)-1, level+1)
		}
	}
	if visit(-1, -1, 0); len(rows) < len(lines) {
		return nil, errors.New("summaries: one is listed twice, is under itself, or has nothing under it")
	}
	return rows, nil
}

func (f *resultFile) row(in resultRow) Row {
	row := Row{
		ID: in.ID, Name: in.Name, Mode: in.Mode - 1, ModeName: in.ModeName, Staff: in.Staff, Who: in.Who,
		Start: in.Start, Finish: in.Finish, Slack: in.Slack, Critical: in.Critical,
		Days: f.days(in.Days, in.Finish-in.Start), SlackDays: f.days(in.SlackDays, in.Slack),
		LateDays: in.Late, LateCost: in.LateCost, Progress: Progress(max(0, slices.Index(progressNames[:], in.Progress))),
	}
	row.StartTime, row.FinishTime = in.times()
	return row
}
