package exact

import (
	"cmp"
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/bound"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// activity holds the variables of one activity.
type activity struct {
	start, finish, duration, cost view
	chosen                        []view // for each usable mode, 1 or 0
	attributes                    []attribute
	shares                        []share // mode by mode, and need by need
}

// An attribute is a variable that follows from the mode.
type attribute struct {
	view   view
	values []int // for each usable mode
}

func (s *Search) build(prices *bound.Prices) {
	m := s.m
	s.newVariable(0, 0)
	s.makespan = s.newVariable(0, m.Latest)
	s.objective = s.makespan
	s.activities = make([]activity, m.Len())
	tables := make([]timetable, len(m.Renewables))
	for _, j := range m.Order {
		s.addActivity(j, tables)
		if !s.w.Tick(buildCost * len(m.Activities[j].Usable)) {
			return
		}
	}
	for j := range m.Activities {
		s.addLinks(j, m.Activities[j].BackIn)
	}
	if m.Has(model.Needs) {
		s.addNeeds(tables)
	}
	s.derived = view(len(s.lower))
	for k := range tables {
		s.addTimetable(&tables[k], k)
		s.addWork(k)
	}
	for b, budget := range m.Budgets {
		limit := s.newVariable(0, budget.Limit)
		s.spending = append(s.spending, limit)
		if terms := s.staffSpending(b); terms != nil {
			whole := limit
			limit = s.newVariable(0, budget.Limit)
			s.addLinear(append(terms, product{limit, 1}), whole)
		}
		s.addSum(limit, 1, 0, func(j, mode int) int64 { return int64(model.Units(m.Mode(j, mode).Spends, b)) })
	}
	if prices != nil {
		s.addPrices(prices)
	}
	if m.Objective.IsCost() {
		s.addCost()
	}
}

// buildCost is roughly the placements that take as long as the variables and clauses of one mode.
const buildCost = 100

func (s *Search) addActivity(j int, tables []timetable) {
	a, x := &s.m.Activities[j], &s.activities[j]
	for range a.Usable {
		x.chosen = append(x.chosen, s.newVariable(0, 1))
	}
	var some []literal
	for i, chosen := range x.chosen {
		some = append(some, atLeast(chosen, 1))
		for _, other := range x.chosen[:i] {
			s.addEither(atMost(chosen, 0), atMost(other, 0))
		}
	}
	s.addEither(some...)

	x.duration = s.addAttribute(j, func(mode *model.Mode) int { return mode.Duration })
	x.start, x.finish = s.newVariable(a.Release, s.m.Latest), s.newVariable(0, min(a.Deadline, s.m.Latest))
	if a.Pin >= 0 {
		s.require(atLeast(x.start, a.Pin))
		s.require(atMost(x.start, a.Pin))
	}
	s.addSpan(j)
	s.addLinks(j, a.In)
	if s.m.Objective.IsCost() {
		x.cost = s.addAttribute(j, s.baseCost)
	}
	if len(s.m.PlainSuccs(j)) == 0 {
		s.addLess(x.finish, 0, s.makespan)
	}

	var used []int
	for _, mode := range a.Usable {
		for _, use := range a.Modes[mode].Uses {
			used = append(used, use.Resource)
		}
	}
	slices.Sort(used)
	for _, k := range slices.Compact(used) {
		demand := s.addAttribute(j, func(mode *model.Mode) int { return model.Units(mode.Uses, k) })
		tables[k].tasks = append(tables[k].tasks, task{x.start, x.finish, demand})
	}
}

// addSpan ties activity j's finish to its start.
func (s *Search) addSpan(j int) {
	a, x := &s.m.Activities[j], &s.activities[j]
	s.addArc(x.finish, x.start, x.duration, 0)
	if slices.ContainsFunc(a.Usable, func(i int) bool { return a.Modes[i].Calendar != nil || s.m.Pauses(&a.Modes[i]) }) {
		s.addArc(x.start.neg(), x.finish.neg(), x.duration, 0)
		s.addPauses(j)
		return
	}
	s.addArc(x.start, x.finish, x.duration.neg(), 0)
	s.addArc(x.start.neg(), x.finish.neg(), x.duration, 0)
	s.addArc(x.finish.neg(), x.start.neg(), x.duration.neg(), 0)
	if !s.fixed(x.duration) {
		s.addArc(x.duration, x.finish, x.start.neg(), 0)
		s.addArc(x.duration.neg(), x.start, x.finish.neg(), 0)
	}
}

func (s *Search) addLinks(j int, links []model.Link) {
	for i := range links {
		l, pred, x := &links[i], &s.activities[links[i].Other], &s.activities[j]
		from, to := pred.finish, x.start
		if l.FromStart {
			from = pred.start
		}
		if l.ToFinish {
			to = x.finish
		}
		if l.Calendar == nil {
			s.addLess(from, l.Lag, to)
		} else {
			s.addCurve(curve{from, to, always, nil, l.After, l.Before})
		}
	}
}

// addCost makes the cost the objective.
func (s *Search) addCost() {
	o, terms := &s.m.Objective, s.surcharges()
	// charge adds the working periods by which a time is past a due one.
	charge := func(time view, due, cost int) {
		past, before := s.newVariable(0, model.MaxValue/cost), o.Calendar.Count(due)
		s.addCurve(curve{time, past, always, nil,
			func(t int) int { return o.Calendar.Count(t) - before },
			func(periods int) int { return o.Calendar.Reach(before+periods+1) - 1 }})
		terms = append(terms, product{past, int64(cost)})
	}
	for _, x := range s.activities {
		terms = append(terms, product{x.cost, 1})
	}
	for _, due := range o.Dues {
		charge(s.activities[due.Activity].finish, due.Time, due.Cost)
	}
	if o.Overhead > 0 {
		charge(s.makespan, 0, o.Overhead)
	}
	s.objective = s.newVariable(0, model.MaxValue)
	s.addLinear(terms, s.objective)
}

// addAttribute adds a variable that has the value of activity j's mode.
func (s *Search) addAttribute(j int, of func(*model.Mode) int) view {
	x := &s.activities[j]
	var values []int
	for _, mode := range s.m.Activities[j].Usable {
		values = append(values, of(s.m.Mode(j, mode)))
	}
	v := s.newVariable(slices.Min(values), slices.Max(values))
	x.attributes = append(x.attributes, attribute{v, values})
	for i, value := range values {
		s.addEither(atMost(x.chosen[i], 0), atLeast(v, value))
		s.addEither(atMost(x.chosen[i], 0), atMost(v, value))
		if slices.Index(values, value) < i {
			continue
		}
		below, above := []literal{atLeast(v, value)}, []literal{atMost(v, value)}
		for other, chosen := range x.chosen {
			if values[other] < value {
				below = append(below, atLeast(chosen, 1))
			} else if values[other] > value {
				above = append(above, atLeast(chosen, 1))
			}
		}
		s.addEither(below...)
		s.addEither(above...)
	}
	return v
}

// addTimetable gives the resource its peak capacity, and a fixed task wherever it has less.
func (s *Search) addTimetable(c *timetable, k int) {
	r := s.m.Renewables[k]
	c.capacity = s.m.Peaks[k]
	for i, step := range r.Steps {
		end := s.m.Latest + 1
		if i+1 < len(r.Steps) {
			end = r.Steps[i+1].From
		}
		if dip := c.capacity - step.Capacity; dip > 0 {
			c.tasks = append(c.tasks,
				task{s.newVariable(step.From, step.From), s.newVariable(end, end), s.newVariable(dip, dip)})
		}
	}
	if s.crews != nil && len(s.crews[k]) > 1 {
		c.capacity = len(s.crews[k])
	}
	var wakers []view
	for _, t := range c.tasks {
		s.require(atMost(t.demand, c.capacity))
		wakers = append(wakers, t.start.neg(), t.finish, t.demand)
	}
	s.addPropagator(c, wakers)
}

// resolution is the weight that stands for the whole horizon in a sum of real numbers. Weights
// are rounded down, so the sum stays true, and capped, so that it stays within 64 bits.
const resolution, heaviest = 1 << 40, 1 << 45

// addReal says that the periods of the chosen modes, less a credit, fit in the makespan.
func (s *Search) addReal(credit float64, periods func(j, mode int) float64) {
	scale := resolution / int64(s.m.Latest+1)
	if base := math.Ceil(credit * float64(scale) * (1 + bound.Margin)); scale > 0 && base < heaviest {
		s.addSum(s.makespan, scale, int64(base), func(j, mode int) int64 {
			return int64(min(heaviest, periods(j, mode)*float64(scale)*(1-bound.Margin)))
		})
	}
}

// addWork says that the work on resource k fits in the makespan, on each scale that can bind.
func (s *Search) addWork(k int) {
	for scale := range model.Scales {
		periods := func(j, i int) float64 {
			mode := s.m.Mode(j, i)
			return float64(mode.Duration) * model.Share(model.Units(mode.Uses, k), s.m.Peaks[k], scale)
		}
		most := 0.0
		for j := range s.activities {
			most += periods(j, slices.MaxFunc(s.m.Activities[j].Usable, func(x, y int) int {
				return cmp.Compare(periods(j, x), periods(j, y))
			}))
		}
		if scale == 0 || most > s.w.Bound {
			s.addReal(0, periods)
		}
	}
}

func (s *Search) addPrices(p *bound.Prices) {
	s.addReal(p.Credit, func(j, mode int) float64 { return p.Of[j][mode] })
}

func (s *Search) addSum(limit view, scale, base int64, weight func(j, mode int) int64) {
	c := &sum{base: base, scale: scale, limit: limit}
	s.fillSum(c, weight)
	wakers := []view{limit.neg()}
	for _, o := range c.options {
		if o.weight < c.options[c.terms[o.term].end-1].weight {
			wakers = append(wakers, o.chosen.neg())
		}
	}
	s.addPropagator(c, wakers)
}

// fillSum gives c the weights of the usable modes, which it asks for in order, and a place among the sums.
func (s *Search) fillSum(c *sum, weight func(j, mode int) int64) {
	c.index, c.terms, c.options = int32(len(s.sums)), c.terms[:0], c.options[:0]
	for j := range s.activities {
		first := len(c.options)
		for i, mode := range s.m.Activities[j].Usable {
			c.options = append(c.options, option{s.activities[j].chosen[i], int32(len(c.terms)), weight(j, mode)})
		}
		options := c.options[first:]
		slices.SortStableFunc(options, func(a, b option) int { return cmp.Compare(a.weight, b.weight) })
		least := options[0].weight
		c.base -= least
		if least == options[len(options)-1].weight {
			c.options = c.options[:first]
			continue
		}
		c.terms = append(c.terms, term{int32(first), int32(len(c.options))})
		for i := range options {
			options[i].weight -= least
		}
	}
	s.sums = append(s.sums, c)
}
