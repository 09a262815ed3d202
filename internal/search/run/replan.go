package run

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/exact"
	"github.com/mrcpsp/mrcpsp/internal/search/firstplan"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/sgs"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// witnessWork is the exact search's work on finding a plan that keeps the links into begun work.
const witnessWork = 10 * restoreWork

// restoreLinks gives the project the waived links that one valid plan keeps, and returns that plan. So they
// never leave the search without a plan. It is the initial one if that is valid, and nil if none is found.
func (r *Run) restoreLinks(initial *model.Plan) (witness *model.Plan) {
	m := r.Project
	if !slices.ContainsFunc(m.Activities, func(a model.Activity) bool { return a.Waived != nil }) {
		return initial
	}
	if witness = initial; witness == nil {
		witness = r.findWitness()
	}
	if witness == nil {
		return nil
	}
	r.Project, _ = m.Keeping(witness.Starts, m.Finishes(witness))
	lists, places := model.NewLists(r.Project), make([]int, m.Len())
	for _, seed := range r.Seeds {
		for at, j := range seed.Order {
			places[j] = at
		}
		lists.Sort(seed.Order, places)
	}
	return witness
}

// findWitness looks briefly for a valid plan that keeps all the waived links within reach, or else some.
func (r *Run) findWitness() (witness *model.Plan) {
	m := r.Project.Clone()
	m.RemoveOversizedModes()
	strict, unreachable := m.Keeping(m.WithPools().EarliestWithRoom())
	if r.Clock.Expired() || r.Project.Contradiction() != nil {
		return nil
	}
	first := firstplan.Plan(strict, firstplan.Modes(strict), make([]int, m.Len()))
	if r.Valid(first) {
		m.Evaluate(first)
		if _, broken := m.Keeping(first.Starts, m.Finishes(first)); broken == unreachable {
			return first
		}
		witness = first
	}
	if !exact.Suits(strict) {
		return witness
	}
	// Like the bound, this comes before the search and is no part of its budget.
	w := worker.NewWorker(r.Clock, worker.Unlimited, new(worker.NewFindings()), nil)
	if tree := exact.New(strict, nil, w); tree.Find(witnessWork, worker.Unlimited) == exact.Found {
		return &tree.Plan
	}
	return witness
}

// movement is how far a plan is from an earlier one: first in activities given to other staff, then in
// activities moved, then in periods.
type movement struct {
	restaffed, moved int
	periods          float64
}

func restaffed(earlier, p *model.Plan, j int) bool {
	was, is := earlier.StaffOf(j), p.StaffOf(j)
	return len(was) > 0 &&
		(len(was) != len(is) || slices.ContainsFunc(was, func(k int) bool { return !slices.Contains(is, k) }))
}

func moved(earlier, p *model.Plan, j int) bool {
	return earlier.Modes[j] >= 0 && (p.Modes[j] != earlier.Modes[j] || p.Starts[j] != earlier.Starts[j])
}

func measure(earlier, p *model.Plan) (m movement) {
	for j, start := range p.Starts {
		if restaffed(earlier, p, j) {
			m.restaffed++
		}
		if moved(earlier, p, j) {
			m.moved++
			m.periods += float64(max(start-earlier.Starts[j], earlier.Starts[j]-start))
		}
	}
	return m
}

func (m movement) less(other movement) bool {
	return cmp.Or(m.restaffed-other.restaffed, m.moved-other.moved, cmp.Compare(m.periods, other.periods)) < 0
}

// moveLess replaces the best plan by one as good that is nearer to the earlier plan.
func (t *tidier) moveLess(earlier *model.Plan, small bool) {
	offer := func(p *model.Plan) bool {
		if p == nil || cmp.Or(cmp.Compare(t.best.Value, p.Value), cmp.Compare(t.best.Makespan, p.Makespan)) < 0 ||
			p.Value == t.best.Value && !measure(earlier, p).less(measure(earlier, t.best)) {
			return false
		}
		*t.best = *p
		return true
	}
	offer(t.rightShift(earlier))
	for more := true; more; {
		more = offer(t.approach(earlier))
	}
	if !small || !t.m.Objective.Bounded() {
		return
	}
	for _, pinning := range [2]bool{false, true} {
		for _, j := range t.m.Order {
			differs := restaffed(earlier, t.best, j)
			if pinning {
				differs = moved(earlier, t.best, j)
			}
			if differs && !t.w.Done() && offer(t.restore(earlier, j, pinning)) {
				offer(t.approach(earlier))
			}
		}
	}
}

// rightShift returns the earlier plan with work delayed only where it must be, or nil if that is not valid.
func (t *tidier) rightShift(earlier *model.Plan) *model.Plan {
	m, end := *t.m, t.best.Makespan
	m.Horizon += end
	p, order, keys := &model.Plan{Modes: slices.Clone(t.best.Modes)}, make([]int, m.Len()), make([]int, m.Len())
	for _, j := range slices.Backward(m.Order) {
		a := &m.Activities[j]
		if slices.Contains(a.Usable, earlier.Modes[j]) && m.CanRun(&a.Modes[earlier.Modes[j]]) {
			p.Modes[j], keys[j] = earlier.Modes[j], earlier.Starts[j]
			continue
		}
		// New work takes what room is left when its successors need it.
		keys[j] = end
		for _, s := range a.Succs {
			keys[j] = min(keys[j], keys[s])
		}
	}
	t.lists.Sort(order, keys)
	d := sgs.New(&m, t.w)
	d.Given = earlier
	if !d.Begin(p.Modes, m.Len()) {
		return nil
	}
	for j, start := range earlier.Starts {
		if m.Activities[j].Pin < 0 {
			d.Delay(j, min(start, end))
		}
	}
	t.ledger.Open(p.Modes)
	if !d.Extend(order, p.Modes, nil, 0) || d.Lateness() > 0 || !t.ledger.Fits() {
		return nil
	}
	p.Starts, p.Staff = d.Starts, d.Staff
	m.Evaluate(p)
	return p
}

// approach returns the best plan with each activity as near to its earlier place as the others allow.
func (t *tidier) approach(earlier *model.Plan) *model.Plan {
	choose := func(j int) (mode, start int) {
		a, was, goal := &t.m.Activities[j], earlier.Modes[j], earlier.Starts[j]
		mode = t.Modes[j]
		if was < 0 {
			return t.startEarly(j)
		}
		staff, cost := earlier.StaffOf(j), t.m.Objective.CostOf(t.Mode(j, mode))
		// reassign reports whether the activity may have its earlier mode and staff.
		reassign := func() bool {
			ok := slices.Contains(a.Usable, was) && t.affords(j, was)
			if ok && a.Modes[was].Staffing != nil {
				if ok = t.Allows(j, was, staff); ok {
					t.Assign(j, was, staff)
				}
			}
			return ok
		}
		noDearer := func(_, is *model.Mode, _ int) bool { return t.m.Objective.CostOf(is) <= cost }
		room := t.Starts[j]
		if was == mode && restaffed(earlier, &model.Plan{Staff: t.Staff}, j) {
			if at := t.restaff(j, reassign, noDearer); at >= 0 {
				room = at
			}
		}
		if (was == mode || reassign()) && noDearer(nil, t.Mode(j, was), 0) && t.First(j, was, goal, t.latest[j]) == goal {
			return was, goal
		}
		if goal < room {
			return mode, t.First(j, mode, goal, t.Mode(j, mode).Finish(room))
		}
		return mode, t.Last(j, mode, goal, t.latest[j])
	}
	t.load(t.best)
	t.pass(byFinish, choose)
	t.pass(byStart, choose)
	return t.edited()
}

// restoreWork is the exact search's work on one activity, a few milliseconds' worth.
const restoreWork = 30_000

// restore looks for a plan as good as the best in which activity j too has its earlier staff, or
// with pinning its earlier place.
func (t *tidier) restore(earlier *model.Plan, j int, pinning bool) *model.Plan {
	m := t.m.Clone()
	for i := range m.Activities {
		a := &m.Activities[i]
		keeps := len(earlier.StaffOf(i)) > 0 &&
			(i == j && !pinning || !restaffed(earlier, t.best, i) && t.best.Modes[i] == earlier.Modes[i])
		stays := pinning && (i == j || earlier.Modes[i] >= 0 && !moved(earlier, t.best, i))
		if !keeps && !stays {
			continue
		}
		if !slices.Contains(a.Usable, earlier.Modes[i]) || stays && a.Pin >= 0 && a.Pin != earlier.Starts[i] {
			return nil
		}
		if a.Usable = earlier.Modes[i : i+1]; stays {
			a.Pin = earlier.Starts[i]
		}
		if keeps {
			a.Modes = slices.Clone(a.Modes)
			mode := &a.Modes[earlier.Modes[i]]
			mode.Staffing = mode.Staffing.Only(earlier.Staff[i])
		}
	}
	if pinning && (earlier.Starts[j] > t.best.Makespan || earlier.Starts[j] < m.Activities[j].Release) ||
		!t.w.Afford(m.Len()) {
		return nil
	}
	t.w.Placed += int64(m.Len())
	m.Connect()
	tree := exact.New(m, nil, t.w)
	tree.Guide(t.best)
	tree.LimitMakespan(t.best.Makespan)
	tree.LimitValue(t.best.Value)
	if tree.Find(restoreWork, worker.Unlimited) != exact.Found {
		return nil
	}
	return &tree.Plan
}
