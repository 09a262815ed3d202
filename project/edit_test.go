package project_test

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/gantt"
	"github.com/mrcpsp/mrcpsp/internal/files/plantest"
	"github.com/mrcpsp/mrcpsp/project"
)

var editSeeds = flag.Uint64("edits", 120, "how many edited projects to try")

// editing is an instance, and one of its activities and resources to change.
type editing struct {
	*rand.Rand
	inst *mrcpsp.Instance
	a    *mrcpsp.Activity
	r    *mrcpsp.Resource
	// day is about the periods of one.
	day int
}

func (e editing) someID() string { return e.inst.Activities[e.IntN(len(e.inst.Activities))].ID }
func (e editing) someTime() int  { return e.inst.Now + e.IntN(10)*e.day }

func (e editing) eachLink(f func(links []mrcpsp.Link) []mrcpsp.Link) {
	for j := range e.inst.Activities {
		e.inst.Activities[j].After = f(e.inst.Activities[j].After)
	}
}

func shuffle[T any](rng *rand.Rand, s []T) {
	rng.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
}

var edits = []func(editing){
	func(e editing) {
		e.inst.Activities = append(e.inst.Activities, mrcpsp.Activity{
			ID: fmt.Sprint("new", len(e.inst.Activities)), After: mrcpsp.After(e.someID()), Worktime: e.a.Worktime,
			Modes: e.inst.Clone().Activities[0].Modes,
		})
	},
	func(e editing) {
		id := e.a.ID
		e.inst.Activities = slices.DeleteFunc(e.inst.Activities, func(a mrcpsp.Activity) bool { return a.ID == id })
		e.eachLink(func(links []mrcpsp.Link) []mrcpsp.Link {
			return slices.DeleteFunc(links, func(l mrcpsp.Link) bool { return l.ID == id })
		})
	},
	func(e editing) {
		e.eachLink(func(links []mrcpsp.Link) []mrcpsp.Link {
			for i := range links {
				if links[i].ID == e.a.ID {
					links[i].ID += "x"
				}
			}
			return links
		})
		e.a.ID += "x"
	},
	func(e editing) { shuffle(e.Rand, e.inst.Activities) },
	func(e editing) { shuffle(e.Rand, e.inst.Resources) },
	func(e editing) { e.a.Modes[0].Duration = e.IntN(4) * e.day },
	func(e editing) { e.a.Modes = append(e.a.Modes, mrcpsp.Mode{Duration: e.day}) },
	func(e editing) { e.a.After = append(e.a.After, mrcpsp.Link{ID: e.someID()}) },
	func(e editing) { e.a.After = nil },
	func(e editing) { e.a.Release = e.someTime() },
	func(e editing) { e.a.Deadline, e.a.FixedStart, e.a.Actual = nil, nil, nil },
	func(e editing) { e.a.Due, e.a.LateCost = new(e.someTime()), 3 },
	func(e editing) { e.a.Actual = &mrcpsp.Actual{Start: e.inst.Now, Mode: new(0)} },
	func(e editing) { e.a.Worktime = "" },
	func(e editing) { e.inst.Now = e.someTime() },
	func(e editing) { e.inst.Goal, e.inst.Overhead = mrcpsp.GoalCost, 2 },
	func(e editing) { e.r.Capacity, e.r.Calendar = new(1+e.IntN(4)), nil },
	func(e editing) { e.r.Capacity, e.r.Calendar, e.r.Price = nil, nil, 1 },
	func(e editing) {
		id := fmt.Sprint("tool", len(e.inst.Resources))
		e.inst.Resources = append(e.inst.Resources, mrcpsp.Resource{ID: id, Capacity: new(1)})
		e.a.Modes[0].Demands = map[string]int{id: 1}
	},
	func(e editing) {
		id := e.r.ID
		e.inst.Resources = slices.DeleteFunc(e.inst.Resources, func(r mrcpsp.Resource) bool { return r.ID == id })
		for _, a := range e.inst.Activities {
			for _, mode := range a.Modes {
				delete(mode.Demands, id)
			}
		}
	},
}

// editedProject returns a random project after some valid edits. Every other one is from Project's XML.
func editedProject(t *testing.T, seed uint64) *project.Project {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 0))
	p := openPlan(t, project.Options{}, plantest.Random(rng))
	if file := new(bytes.Buffer); seed%2 == 1 && project.Write(file, p, project.XML) == nil {
		p = openPlan(t, project.Options{}, file.String())
	}
	for range 1 + rng.IntN(3) {
		inst := p.Instance.Clone()
		e := editing{rng, inst, &inst.Activities[rng.IntN(len(inst.Activities))], new(mrcpsp.Resource), 1}
		if strings.Contains(e.a.ID, " ") {
			continue // it is a helper, whose times a saved result lacks
		}
		if len(inst.Resources) > 0 {
			e.r = &inst.Resources[rng.IntN(len(inst.Resources))]
		}
		e.day = max(1, p.Calendar.Period(p.Calendar.Date(0).AddDate(0, 0, 7))/7)
		edit, id := rng.IntN(len(edits)), e.a.ID
		if edits[edit](e); len(inst.Activities) > 0 && inst.Validate() == nil {
			t.Logf("edit %d, of %s or %s", edit, id, e.r.ID)
			*p.Instance = *inst
		}
	}
	return p
}

func TestEveryMethodIsRightAfterAnEdit(t *testing.T) {
	solver, err := mrcpsp.NewSolver(mrcpsp.WithPreset(mrcpsp.Best), mrcpsp.WithSchedules(100), mrcpsp.WithWorkers(1))
	if err != nil {
		t.Fatal(err)
	}
	tried, solved := 0, 0
	for seed := range *editSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			c := editCheck{T: t, p: editedProject(t, seed), solver: solver}
			tried++
			before := c.p.Instance.Clone()
			c.result = c.solve(c.p)
			c.withoutASchedule()
			if c.result.Status.Solved() {
				solved++
				c.report = c.reportOf(c.p, c.result)
				c.rows()
				c.tighten()
				c.savedResult()
				c.update()
				c.planXML()
				c.tradeoff()
			}
			before.Notation = c.p.Instance.Notation
			if !reflect.DeepEqual(before, c.p.Instance) {
				t.Error("a method has changed the instance")
			}
		})
	}
	if solved < tried/2 {
		t.Errorf("only %d of %d have a plan", solved, tried)
	}
}

type editCheck struct {
	*testing.T
	p      *project.Project
	solver *mrcpsp.Solver
	result mrcpsp.Result
	report *project.Report
}

func (c editCheck) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

// refused reports whether a format cannot hold the project.
func (c editCheck) refused(err error) bool {
	c.Helper()
	if !errors.Is(err, errors.ErrUnsupported) {
		c.must(err)
	}
	return err != nil
}

func (c editCheck) solve(p *project.Project) mrcpsp.Result {
	c.Helper()
	result, err := p.Solve(c.Context(), c.solver)
	c.must(err)
	return result
}

// reportOf fails unless the schedule is valid.
func (c editCheck) reportOf(p *project.Project, r mrcpsp.Result) *project.Report {
	c.Helper()
	report, err := p.Report(r)
	c.must(err)
	return report
}

func value(inst *mrcpsp.Instance, s mrcpsp.Schedule) float64 {
	if inst.Goal == mrcpsp.GoalCost {
		return float64(inst.Cost(s).Total())
	}
	return float64(s.Makespan)
}

func (c editCheck) withoutASchedule() {
	p, inst := c.p, c.p.Instance
	if first, ok := p.FirstPlan(); ok {
		c.must(mrcpsp.Verify(inst, first))
		if !c.result.Status.Solved() || c.result.Value > value(inst, first) {
			c.Errorf("the result, %v, is worse than the first plan, %v", c.result.Value, value(inst, first))
		}
	}
	if free, err := p.FreeManual(); !c.refused(err) && len(free.Instance.Activities) != len(inst.Activities) {
		c.Error("FreeManual has lost the edit")
	}
	unlimited := p.Unlimited().Instance
	if !slices.EqualFunc(unlimited.Activities, inst.Activities, func(a, b mrcpsp.Activity) bool {
		return a.ID == b.ID && len(a.Modes) == len(b.Modes)
	}) || slices.ContainsFunc(unlimited.Resources, func(r mrcpsp.Resource) bool { return r.Capacity != nil }) {
		c.Error("Unlimited has lost the edit, or kept a limit")
	}
	for k := range inst.Resources {
		if name := p.ResourceName(k); name == "" || p.Capacity(k, 0) < 0 {
			c.Errorf("resource %d is %q, with %d", k, name, p.Capacity(k, 0))
		}
	}
	for _, o := range p.StoredOverloads() {
		if !slices.ContainsFunc(inst.Resources, func(r mrcpsp.Resource) bool { return r.ID == o.Resource }) {
			c.Errorf("%s is overloaded, and is gone", o.Resource)
		}
	}
	var file bytes.Buffer
	if !c.refused(project.Write(&file, p, project.JSON)) {
		back := openPlan(c.T, project.Options{}, file.String())
		if got, want := fmt.Sprint(back.Size()), fmt.Sprint(p.Size()); got != want {
			c.Errorf("the JSON has the size %s, want %s", got, want)
		}
	}
}

func (c editCheck) rows() {
	left, _, _, _ := c.p.Size()
	for _, row := range c.report.Rows {
		if row.Summary {
			continue
		}
		left--
		want := c.result.Schedule.Activities[row.Activity]
		got := mrcpsp.Assignment{ID: row.ID, Mode: row.Mode, Start: row.Start, Finish: row.Finish, Staff: row.Staff}
		if got != want {
			c.Errorf("a row is %v, want %v", got, want)
		}
		calendar := c.p.Calendar
		if row.Progress == project.NotStarted && row.Start < row.Finish &&
			(row.StartTime.Before(calendar.Date(row.Start)) || row.StartTime.After(calendar.Start(row.Start)) ||
				row.FinishTime.After(calendar.Finish(row.Finish))) {
			c.Errorf("%s is shown from %v to %v, and runs from %v to %v", row.ID, row.StartTime, row.FinishTime,
				calendar.Start(row.Start), calendar.Finish(row.Finish))
		}
	}
	if left != 0 {
		c.Errorf("%d activities have no row", left)
	}
	if l, ok := c.p.Levelling(c.result.Schedule); ok && (l.Days < 0 || l.Finish.Before(l.UnlimitedFinish)) {
		c.Errorf("the levelling is %+v", l)
	}
	c.must(project.WriteResultCSV(io.Discard, c.p, c.result))
	c.must(gantt.Chart{Project: c.p, Result: c.result}.WriteSVG(io.Discard))
}

func (c editCheck) tighten() {
	tight := c.p.Tighten(c.result)
	c.must(mrcpsp.Verify(c.p.Instance, tight.Schedule))
	if want := value(c.p.Instance, tight.Schedule); tight.Value != want || want > c.result.Value {
		c.Errorf("after Tighten the value is %v, is said to be %v, and was %v", want, tight.Value, c.result.Value)
	}
}

func (c editCheck) savedResult() {
	var file bytes.Buffer
	c.must(project.WriteResult(&file, c.p, c.result))
	solved, read, err := c.p.ReadResult(&file, "result")
	c.must(err)
	const layout = " 2006-01-02 15:04"
	if diff := cmp.Diff(planDates(c.report, layout), planDates(c.reportOf(solved, read), layout)); diff != "" {
		c.Error("a saved result: ", diff)
	}
}

func (c editCheck) update() {
	next, err := c.p.Update(c.report)
	c.must(err)
	if again := c.solve(next); !again.Status.Solved() || again.Value > c.result.Value {
		c.Errorf("an update is %v at %v, and was %v", again.Status, again.Value, c.result.Value)
	}
}

func (c editCheck) planXML() {
	var file bytes.Buffer
	if c.refused(project.WritePlanXML(&file, c.p, c.result.Schedule)) {
		return
	}
	back := openPlan(c.T, project.Options{}, file.String())
	want, _, _, _ := c.p.Size()
	if got, _, _, _ := back.Size(); got != want {
		c.Errorf("the XML has %d activities, want %d", got, want)
	}
	if got := back.StoredFinish(); c.p.Timed() && !got.Equal(c.report.Finish) {
		c.Errorf("the XML ends %v, want %v", got, c.report.Finish)
	}
}

func (c editCheck) tradeoff() {
	k := slices.IndexFunc(c.p.Instance.Resources, func(r mrcpsp.Resource) bool { return r.Capacity != nil })
	if k < 0 {
		return
	}
	curve, err := c.p.Tradeoff(c.Context(), c.solver, c.p.Instance.Resources[k].ID)
	c.must(err)
	for _, point := range curve.Points {
		c.reportOf(c.p.AtPoint(curve, point), mrcpsp.Result{Status: mrcpsp.Feasible, Schedule: point.Schedule})
	}
	c.must(project.WriteCurve(io.Discard, c.p, curve))
}
