package jsonfile

import (
	"errors"
	"strconv"
	"strings"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/field"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// StopNames are for scripts, so unlike Stop.String they never change.
var StopNames = map[mrcpsp.Stop]string{
	mrcpsp.StopProved: "proved", mrcpsp.StopSchedules: "schedules", mrcpsp.StopTime: "time",
	mrcpsp.StopCancelled: "cancelled", mrcpsp.StopRule: "rule",
}

// The values of an activity's progress.
const (
	UnderWay = "under_way"
	Done     = "done"
)

var (
	resultFields = []string{
		"status", "reason", "makespan", "lower_bound", "schedules", "candidates", "seed", "stop", "activities",
		"points", "warnings", "objective", "unlimited", "periods_per_day", "now", "now_date", "now_time",
		"start_date", "start_time", "cost_overhead", "cost_resources", "cost_lateness", "cost_bound",
	}
	assignmentFields = []string{
		"id", "mode", "start", "finish", "modes", "start_date", "finish_date", "start_time", "finish_time", "progress",
		"staff",
	}
)

// ReadResult reads a result, and ignores fields that it does not know.
func ReadResult(doc string, log *plan.Log) *plan.Result {
	if strings.TrimSpace(doc) == "" {
		log.Fail(0, errors.New("the file is empty"))
	}
	r, root := parse(doc, log)
	o := r.openObject(root, resultFields)
	if points := o.get("points"); points.present() && !o.get("activities").present() {
		r.Reject(points.field(), "this is a curve: copy one of its points into a file of its own")
	}
	dates := &field.Reader{Log: &plan.Log{File: log.File, Locate: log.Locate}}
	result := &plan.Result{
		Result:        r.outcome(&o),
		Start:         shown(&o, "start", dates),
		Now:           optional(o.get("now"), r.period),
		ShownNow:      shown(&o, "now", &field.Reader{Log: new(plan.Log)}),
		PeriodsPerDay: max(0, orZero(o.get("periods_per_day"), r.Whole)),
		Unlimited:     o.get("unlimited").raw() == "true",
	}
	for i, name := range []string{"cost_overhead", "cost_resources", "cost_lateness", "cost_bound"} {
		result.Costs[i] = orZero(o.get(name), r.Amount)
	}
	if result.Status.Solved() {
		r.readSchedule(&o, result, dates)
	}
	result.BadDate = dates.Err
	return result
}

func (r *reader) outcome(o *object) mrcpsp.Result {
	result := mrcpsp.Result{
		Status:     mrcpsp.Feasible,
		Stop:       mrcpsp.StopSchedules,
		Reason:     orZero(o.get("reason"), r.text),
		LowerBound: orZero(o.get("lower_bound"), r.Whole),
		Schedules:  orZero(o.get("schedules"), r.Whole),
		Candidates: orZero(o.get("candidates"), r.Whole),
	}
	if n := o.get("status"); n.present() {
		if err := result.Status.UnmarshalText([]byte(field.Keyword(r.text(n.field())))); err != nil {
			r.Check(n.field(), errors.New("is not a status: write optimal, feasible, infeasible or unknown"))
		}
	}
	if result.Status == mrcpsp.Optimal || result.Status == mrcpsp.Infeasible {
		result.Stop = mrcpsp.StopProved
	}
	for stop, name := range StopNames {
		if name == o.get("stop").value().Text {
			result.Stop = stop
		}
	}
	if o.get("objective").value().Text == string(plan.Cost) {
		result.Goal = mrcpsp.GoalCost
	}
	if warnings := o.get("warnings"); warnings.is('[') {
		for n := range warnings.children() {
			result.Warnings = append(result.Warnings, n.value().Text)
		}
	}
	// A seed is for information only, and programs that hold numbers as floats rewrite a large one.
	result.Seed, _ = strconv.ParseUint(o.get("seed").value().Text, 10, 64)
	return result
}

// shown reads the time of day or else the date that a result gives for something.
func shown(o *object, what string, dates *field.Reader) plan.Time {
	if n := o.get(what + "_time"); n.present() {
		return plan.MomentOf(dates.Date(n.field()).Time()) // even at midnight
	}
	return orZero(o.get(what+"_date"), dates.Date)
}

func (r *reader) readSchedule(top *object, result *plan.Result, dates *field.Reader) {
	s := &result.Schedule
	for n := range r.items(r.require(top.get("activities"))) {
		r.Limit(n.field(), len(s.Activities), mrcpsp.MaxActivities, "activities")
		o := r.openObject(n, assignmentFields)
		if o.get("modes").present() && !o.get("mode").present() {
			r.Reject(n.field(),
				"this is a project, where a result with a mode, start and finish for each activity belongs")
		}
		a := mrcpsp.Assignment{
			ID:     r.text(o.get("id").field()),
			Mode:   r.Whole(o.get("mode").field()) - 1,
			Start:  r.Whole(o.get("start").field()),
			Finish: r.Whole(o.get("finish").field()),
			Staff:  r.staff(o.get("staff"), r.text),
		}
		s.Activities, s.Makespan = append(s.Activities, a), max(s.Makespan, a.Finish)
		progress := o.get("progress").value().Text
		result.Shown = append(result.Shown, plan.Shown{
			Start:  shown(&o, "start", dates),
			Finish: shown(&o, "finish", dates),
			Begun:  progress == UnderWay || progress == Done,
		})
	}
	if n := top.get("makespan"); n.present() {
		s.Makespan = r.Whole(n.field())
	}
}
