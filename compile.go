package mrcpsp

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// compile numbers a valid instance for the searches. Every mode that is not pinned away is usable.
func compile(inst *Instance) *model.Model {
	c := compiler{m: &model.Model{Activities: make([]model.Activity, len(inst.Activities))}}
	c.activities, c.roll = inst.activityIndex(), inst.roll()
	c.labels, c.lists = map[string]int{}, map[string][]model.Candidate{}
	c.calendars = inst.validCalendars()
	if inst.hasProgress() {
		c.begun, c.teams = c.begunStaff()
	}
	c.addResources()
	for j := range inst.Activities {
		c.addActivity(j)
		c.addLinks(j)
	}
	c.addObjective()
	c.m.Connect()
	if c.m.Has(model.Needs) {
		c.m.RankCandidates()
	}
	if inst.hasProgress() {
		return c.m.WithProgress(inst.Now, c.facts)
	}
	return c.m
}

type compiler struct {
	needsCompiler
	m                   *model.Model
	activities          map[string]int
	renewables, budgets []int // by resource: its index in the model, or -1
	calendars           *worktime.Set
	facts               []model.Fact
}

func (c *compiler) addResources() {
	m, wanted := c.m, c.wanted()
	for k, r := range c.inst.Resources {
		c.renewables, c.budgets = append(c.renewables, -1), append(c.budgets, -1)
		if r.Capacity == nil && wanted[k] {
			r.Capacity = new(MaxValue)
		}
		if r.Capacity != nil {
			c.renewables[k] = len(m.Renewables)
			m.Renewables = append(m.Renewables, model.Renewable{ID: r.ID, Source: k, Steps: r.steps()})
		}
		if r.Budget != nil {
			c.budgets[k] = len(m.Budgets)
			m.Budgets = append(m.Budgets, model.Budget{ID: r.ID, Source: k, Limit: *r.Budget})
		}
		if wanted[k] {
			candidate := &m.Renewables[c.renewables[k]]
			candidate.Calendar, candidate.Budget = c.calendars.Named(r.Worktime), c.budgets[k]+1
			candidate.Price, candidate.Rate = r.Price, r.Rate
		}
	}
}

func (c *compiler) addActivity(j int) {
	from, a := &c.inst.Activities[j], &c.m.Activities[j]
	a.ID, a.Fixed, a.Modes = from.ID, from.FixedMode != nil, make([]model.Mode, len(from.Modes))
	a.Release, a.Deadline, a.Pin = from.Release, valueOr(from.Deadline, model.Never), valueOr(from.FixedStart, -1)
	if a.Staff = string(from.FixedStaff); from.Actual != nil {
		a.Staff = string(c.begun[j])
	}
	for i := range from.Modes {
		mode := &from.Modes[i]
		if from.Actual != nil && i == from.actualMode() {
			mode = new(mode.With(c.begun[j]))
		}
		if a.Modes[i] = c.mode(from, mode); len(mode.Needs) > 0 && from.Actual == nil {
			a.Modes[i].Staffing = c.staffing(from, mode)
			a.Modes[i].Cost += a.Modes[i].Staffing.Least
		}
		if c.allowed(from, i) {
			a.Usable = append(a.Usable, i)
		}
	}
	a.SortModes()
	if from.Actual != nil {
		mode := from.actualMode()
		finish := from.actualFinish(c.inst.Now, a.Modes[mode].Calendar)
		c.facts = append(c.facts, model.Fact{Activity: j, Mode: mode, Start: from.Actual.Start, Finish: finish})
	}
}

func (c *compiler) mode(a *Activity, from *Mode) model.Mode {
	mode := model.Mode{Duration: from.Duration, Cost: modeCost[int](c.inst, c.resources, from)}
	mode.Calendar, _ = c.calendars.Mode(a.Worktime, from.Duration, from.Demands)
	for id, units := range from.Demands {
		k := c.resources[id]
		if units > 0 && c.renewables[k] >= 0 && from.Duration > 0 {
			mode.Uses = append(mode.Uses, model.Amount{Resource: c.renewables[k], Units: units})
		}
		if units > 0 && c.budgets[k] >= 0 {
			mode.Spends = append(mode.Spends, model.Amount{Resource: c.budgets[k], Units: units})
		}
	}
	byResource := func(a, b model.Amount) int { return a.Resource - b.Resource }
	slices.SortFunc(mode.Uses, byResource)
	slices.SortFunc(mode.Spends, byResource)
	return mode
}

func (c *compiler) addLinks(j int) {
	for at, l := range c.inst.Activities[j].After {
		i := c.activities[l.ID]
		link := model.Link{Other: i, Lag: l.Lag, FromStart: l.Type.fromStart(), ToFinish: l.Type.toFinish()}
		link.Calendar = c.calendars.Lag(l.Worktime, l.Lag)
		c.m.Activities[j].In = append(c.m.Activities[j].In, link)
		if l.MaxLag != nil {
			c.m.Activities[i].BackIn = append(c.m.Activities[i].BackIn, model.Link{
				Other: j, Lag: -*l.MaxLag, Calendar: c.calendars.Lag(l.Worktime, *l.MaxLag),
				FromStart: !link.ToFinish, ToFinish: !link.FromStart, Maximum: true, Index: int32(at),
			})
		}
	}
}

func (c *compiler) addObjective() {
	o := &c.m.Objective
	o.Overhead, o.Calendar = c.inst.Overhead, c.calendars.Named(c.inst.CostWorktime)
	if c.inst.Goal == GoalCost {
		o.Kind = model.Cost
	}
	for j := range c.inst.Activities {
		if a := &c.inst.Activities[j]; a.Due != nil && a.LateCost > 0 {
			o.Dues = append(o.Dues, model.Due{Activity: j, Time: *a.Due, Cost: a.LateCost})
		}
	}
}

func valueOr(p *int, otherwise int) int {
	if p == nil {
		return otherwise
	}
	return *p
}

// steps returns a renewable resource's capacity over time.
func (r Resource) steps() []model.Step {
	steps := []model.Step{{From: 0, Capacity: *r.Capacity}}
	for _, c := range r.sortedCalendar() {
		if steps[len(steps)-1].From == c.From {
			steps = steps[:len(steps)-1]
		}
		steps = append(steps, model.Step{From: c.From, Capacity: c.Capacity}, model.Step{From: c.To, Capacity: *r.Capacity})
	}
	return steps
}

// scheduleOf gives a plan the caller's names.
func scheduleOf(m *model.Model, p *model.Plan) Schedule {
	s := Schedule{Activities: make([]Assignment, m.Len())}
	for j, mode := range p.Modes {
		finish := m.FinishIn(p, j)
		s.Activities[j] = Assignment{m.Activities[j].ID, mode, p.Starts[j], finish, staffOf(m, j, mode, p.StaffOf(j))}
		s.Makespan = max(s.Makespan, finish)
	}
	return s
}

// planOf returns a schedule as a plan of a compiled project. An activity that it does not have, or gives a
// mode or a start that cannot be, has mode -1. One whose staff cannot be has none.
func planOf(m *model.Model, s *Schedule) *model.Plan {
	if s == nil {
		return nil
	}
	n, index, renewables := m.Len(), make(map[string]int, m.Len()), map[string]int{}
	plan := &model.Plan{Modes: slices.Repeat([]int{-1}, n), Starts: make([]int, n)}
	for j := range m.Activities {
		index[m.Activities[j].ID] = j
	}
	if m.Has(model.Needs) {
		plan.Staff = make([][]int, n)
		for k, r := range m.Renewables {
			renewables[r.ID] = k
		}
	}
	for _, a := range s.Activities {
		j, known := index[a.ID]
		if !known || a.Start < 0 || a.Start > MaxValue {
			continue
		}
		plan.Modes[j], plan.Starts[j] = -1, a.Start
		if a.Mode >= 0 && a.Mode < len(m.Activities[j].Modes) {
			plan.Modes[j] = a.Mode
			if plan.Staff != nil {
				plan.Staff[j] = numberStaff(m.Mode(j, a.Mode).Staffing, a.Staff, renewables)
			}
		}
	}
	return plan
}
