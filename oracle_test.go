package mrcpsp

import (
	"cmp"
	"iter"
	"math"
	"slices"
)

const (
	none = math.MaxInt
	// bruteHorizon is as far as the brute force looks. Nearly every tiny project ends well before it.
	bruteHorizon = 45
)

// brute tries every mode, staff and start of a tiny project, counting periods one at a time. It shares no
// code with the solver. It excuses no date, capacity or budget that progress has broken.
type brute struct {
	inst   *Instance
	links  []bruteLink
	counts map[string][]int // by worktime: the working periods before each time
	chosen []*bruteOption
	free   [][]int // by resource and period
	left   []int   // of each budget
	best   int
	steps  int // that the search may still take
}

type bruteLink struct {
	from, to int
	Link
}

// bruteOption is a mode, a staff and a start.
type bruteOption struct {
	staff                     Staff
	teams                     map[string]string // by Need.Same
	mode, start, finish, cost int
	demands                   []int
}

// bruteForce returns the least value of a plan that ends by bruteHorizon, or none.
func bruteForce(inst *Instance) int {
	optimum, _ := bruteForceWithin(inst, none)
	return optimum
}

// bruteForceWithin gives up after so many steps. A rare project takes hours.
func bruteForceWithin(inst *Instance, steps int) (optimum int, ok bool) {
	b := newBrute(inst, bruteHorizon)
	b.steps = steps
	b.search(b.options(bruteHorizon), 0, 0)
	return b.best, b.steps > 0
}

// bruteValue returns the value of a schedule, or none if it is not valid.
func bruteValue(inst *Instance, s Schedule) int {
	b := newBrute(inst, s.Makespan)
	options := b.options(s.Makespan)
	for j, got := range s.Activities {
		options[j] = slices.DeleteFunc(options[j], func(o *bruteOption) bool {
			return o.mode != got.Mode || o.start != got.Start || o.finish != got.Finish || o.staff != sorted(got.Staff)
		})
	}
	b.search(options, 0, 0)
	return b.best
}

func newBrute(inst *Instance, horizon int) *brute {
	b := &brute{inst: inst, best: none, steps: none, counts: map[string][]int{}}
	b.chosen = make([]*bruteOption, len(inst.Activities))
	for _, w := range append(slices.Clone(inst.Worktimes), Worktime{}) {
		counts := []int{0}
		for t := range horizon + 1 {
			counts = append(counts, counts[t])
			if !slices.ContainsFunc(w.Breaks, func(b Break) bool {
				return t >= b.From && (t < b.To || b.Every > 0 && (t-b.From)%b.Every < b.To-b.From)
			}) {
				counts[t+1]++
			}
		}
		b.counts[w.ID] = counts
	}
	for _, r := range inst.Resources {
		free := slices.Repeat([]int{valueOr(r.Capacity, none)}, horizon)
		for _, c := range r.Calendar {
			for t := c.From; t < min(c.To, horizon); t++ {
				free[t] = c.Capacity
			}
		}
		b.free, b.left = append(b.free, free), append(b.left, valueOr(r.Budget, none))
	}
	index := inst.activityIndex()
	for j, a := range inst.Activities {
		for _, l := range a.After {
			b.links = append(b.links, bruteLink{index[l.ID], j, l})
		}
	}
	return b
}

func (b *brute) options(horizon int) [][]*bruteOption {
	all := make([][]*bruteOption, len(b.chosen))
	for j, a := range b.inst.Activities {
		for m, lists := range b.choices(&a) {
			mode, staff, teams := a.Modes[m], NewStaff(lists...), map[string]string{}
			worktimes, demands, cost := []string{a.Worktime}, []int(nil), 0
			for _, r := range b.inst.Resources {
				units := mode.Demands[r.ID]
				for i, need := range mode.Needs {
					if slices.Contains(lists[i], r.ID) {
						units += max(1, need.Units)
						teams[need.Same] += r.ID
					}
				}
				delete(teams, "")
				demands = append(demands, units)
				cost += units * (r.Price + r.Rate*cmp.Or(mode.Billed, mode.Duration))
				if units > 0 {
					worktimes = append(worktimes, r.Worktime)
				}
			}
			works := func(t int) bool {
				return !slices.ContainsFunc(worktimes, func(id string) bool { return b.counts[id][t+1] == b.counts[id][t] })
			}
			for start := a.Release; start <= horizon; start++ {
				finish := b.finish(&a, m, start, horizon, works)
				if finish > min(horizon, valueOr(a.Deadline, none)) ||
					valueOr(a.FixedStart, start) != start || valueOr(a.FixedMode, m) != m {
					continue
				}
				o := &bruteOption{staff, teams, m, start, finish, cost, demands}
				if a.Due != nil && *a.Due < finish {
					o.cost += a.LateCost * (b.counts[b.inst.CostWorktime][finish] - b.counts[b.inst.CostWorktime][*a.Due])
				}
				all[j] = append(all[j], o)
			}
		}
	}
	return all
}

func sorted(staff Staff) Staff {
	lists := staff.Lists()
	for _, ids := range lists {
		slices.Sort(ids)
	}
	return NewStaff(lists...)
}

// choices yields each mode of an activity with each staff that it may have, in sorted lists.
func (b *brute) choices(a *Activity) iter.Seq2[int, [][]string] {
	return func(yield func(int, [][]string) bool) {
		var fill func(m int, lists [][]string)
		fill = func(m int, lists [][]string) {
			needs := a.Modes[m].Needs
			if len(lists) == len(needs) {
				only := a.FixedStaff
				if a.Actual != nil {
					only = cmp.Or(a.Actual.Staff, only)
				}
				if only == "" || sorted(only) == NewStaff(lists...) {
					yield(m, lists)
				}
				return
			}
			need, able := needs[len(lists)], []string(nil)
			for _, r := range b.inst.Resources {
				if (slices.Contains(need.Of, r.ID) || slices.Contains(r.Skills, need.Skill)) &&
					!slices.Contains(slices.Concat(lists...), r.ID) {
					able = append(able, r.ID)
				}
			}
			slices.Sort(able)
			for set := range uint(1) << len(able) {
				var ids []string
				for i, id := range able {
					if set>>i&1 != 0 {
						ids = append(ids, id)
					}
				}
				if len(ids) == max(1, need.Count) {
					fill(m, append(slices.Clip(lists), ids))
				}
			}
		}
		for m := range a.Modes {
			fill(m, nil)
		}
	}
}

// finish returns when an activity ends that starts in a mode at a time, or none if it cannot.
func (b *brute) finish(a *Activity, mode, start, horizon int, works func(t int) bool) int {
	finish, left, now := start, a.Modes[mode].Duration, b.inst.Now
	switch actual := a.Actual; {
	case actual == nil:
		if start < now || left > 0 && !works(start) {
			return none
		}
	case actual.Start != start || *actual.Mode != mode:
		return none
	case actual.Finish != nil:
		return *actual.Finish
	case left > 0 || valueOr(actual.Remaining, 0) > 0:
		for ; finish < min(now, horizon); finish++ {
			if works(finish) {
				left--
			}
		}
		finish, left = now, valueOr(actual.Remaining, left)
	}
	for ; left > 0; finish++ {
		if finish >= horizon {
			return none
		}
		if works(finish) {
			left--
		}
	}
	return finish
}

func (b *brute) value(makespan, cost int) int {
	if b.inst.Goal == GoalCost {
		return cost + b.inst.Overhead*b.counts[b.inst.CostWorktime][makespan]
	}
	return makespan
}

// search places next the activity that has the fewest options left, so that dead ends show early.
func (b *brute) search(options [][]*bruteOption, makespan, cost int) {
	if b.steps--; b.steps <= 0 {
		return
	}
	next, open, leastMakespan, leastCost := -1, make([][]*bruteOption, len(options)), makespan, cost
	for j := range options {
		if b.chosen[j] != nil {
			continue
		}
		finish, cheapest := none, none
		for _, o := range options[j] {
			if b.value(max(makespan, o.finish), cost+o.cost) < b.best && b.fits(j, o) {
				open[j], finish, cheapest = append(open[j], o), min(finish, o.finish), min(cheapest, o.cost)
			}
		}
		if open[j] == nil {
			return
		}
		leastMakespan, leastCost = max(leastMakespan, finish), leastCost+cheapest
		if next < 0 || len(open[j]) < len(open[next]) {
			next = j
		}
	}
	if next < 0 {
		b.best = min(b.best, b.value(makespan, cost))
		return
	}
	if !b.affordable(open, 0) {
		return
	}
	for _, o := range open[next] {
		if b.value(leastMakespan, leastCost) >= b.best {
			return
		}
		b.book(o, 1)
		b.chosen[next] = o
		b.search(open, max(makespan, o.finish), cost+o.cost)
		b.chosen[next] = nil
		b.book(o, -1)
	}
}

// affordable reports whether some open modes of the activities from j on keep the budgets.
func (b *brute) affordable(open [][]*bruteOption, j int) (ok bool) {
	if ok = slices.Min(append(b.left, 0)) == 0; j == len(open) || !ok {
		return ok
	}
	ok = false
	for i, o := range open[j] {
		if !ok && (i == 0 || o.mode != open[j][i-1].mode || o.staff != open[j][i-1].staff) {
			b.book(&bruteOption{demands: o.demands}, 1)
			ok = b.affordable(open, j+1)
			b.book(&bruteOption{demands: o.demands}, -1)
		}
	}
	return ok || open[j] == nil && b.affordable(open, j+1)
}

func (b *brute) book(o *bruteOption, sign int) {
	for k, demand := range o.demands {
		b.left[k] -= sign * demand
		for t := o.start; t < o.finish; t++ {
			b.free[k][t] -= sign * demand
		}
	}
}

func (b *brute) fits(j int, o *bruteOption) bool {
	for k, demand := range o.demands {
		if demand > b.left[k] || o.finish > o.start && demand > slices.Min(b.free[k][o.start:o.finish]) {
			return false
		}
	}
	for same, team := range o.teams {
		if slices.ContainsFunc(b.chosen,
			func(p *bruteOption) bool { return p != nil && cmp.Or(p.teams[same], team) != team }) {
			return false
		}
	}
	b.chosen[j] = o
	defer func() { b.chosen[j] = nil }()
	for _, l := range b.links {
		before, after := b.chosen[l.from], b.chosen[l.to]
		if before == nil || after == nil || l.from != j && l.to != j {
			continue
		}
		from, to := before.finish, after.start
		if l.Type == StartToStart || l.Type == StartToFinish {
			from = before.start
		}
		if l.Type == FinishToFinish || l.Type == StartToFinish {
			to = after.finish
		}
		distance := func(lag int) int {
			if lag == 0 {
				return to - from
			}
			return b.counts[l.Worktime][to] - b.counts[l.Worktime][from]
		}
		settled := b.inst.Activities[l.to].Actual != nil && b.inst.Activities[l.from].Actual != nil
		if !settled && distance(l.Lag) < l.Lag || l.MaxLag != nil && distance(*l.MaxLag) > *l.MaxLag {
			return false
		}
	}
	return true
}
