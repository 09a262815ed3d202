package run

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/best"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/sgs"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// A change to a list costs as much as the list is long, and gains only where it falls. So preset
// best plans a large project a window at a time, each as a project of its own.

const (
	// A window has at least leastWindow activities. It ends where the project falls into phases, or
	// else after about listWindow activities. The breakout search does not slow down with size, so
	// where it runs, windows of breakoutWindow have fewer seams.
	leastWindow, listWindow, breakoutWindow = 50, 200, 1500
	// A project without phases needs so many windows' worth of activities before windows pay.
	leastWindows = 4
	// The first pass takes this share of the effort. It settles the easy phases, and leaves their
	// share to the others.
	firstPass = 0.2
	// lastPass leaves some of the effort for joining the windows, and for a search of the whole.
	lastPass = 0.96
)

var windowing = model.Declare(model.Method{
	Name:    "planning in windows",
	Handles: model.Calendars | model.Dates | model.Links | model.Costs | model.DueDates | model.Needs,
	Refuses: model.CustomObjective,
})

// A calendar makes each run of windows depend on how much sooner those before it end.
var sideBySide = model.Declare(model.Method{
	Name:    "planning windows side by side",
	Handles: model.Dates | model.Links | model.Costs | model.DueDates | model.Needs,
	Refuses: model.Calendars | model.CustomObjective,
})

// windows is one pass over a plan.
type windows struct {
	*Run
	plan      model.Plan
	order     []int // by start
	position  []int
	cuts      []int // the positions at which the windows begin, and the end
	phaseEnds int   // how many of them are where a phase ends
	spare     []int // of each budget
	users     []int // the usable modes that spend each budget
	// next is the new plan. Its times hold only within each worker's run of windows.
	next    model.Chromosome
	starts  []int
	staff   [][]int
	settled []bool // by activity: its window is proved to be at its best
}

// inWindows improves a first plan of a large project, and does nothing to a small one.
func (r *Run) inWindows() error {
	m := r.Model
	size := listWindow
	if best.BreaksOut(m) {
		size = breakoutWindow
	}
	if !windowing.Accepts(m) || m.Len() < leastWindows*size && len(phases(m, m.Order)) < leastWindows {
		return nil
	}
	first := r.BestJob()
	first.Brief = true
	if err := r.work(r.Clock, 1, r.left(), first.Run); err != nil || !r.Known.Solved() {
		return err
	}
	settled := make([]bool, m.Len())
	for _, share := range []float64{firstPass, lastPass} {
		if r.Known.Settled() || r.Clock.Expired() {
			break
		}
		w := r.newWindows(size, settled)
		if share == firstPass && w.phaseEnds < len(w.cuts)/2 && size == breakoutWindow {
			continue // a second pass would only heat up what the first had cooled
		}
		if err := w.pass(share); err != nil {
			return err
		}
		size = size * 4 / 3 // so that the seams fall elsewhere
	}
	return nil
}

// phases returns positions of an order, at least leastWindow apart, at which all before must end
// before any after can start.
func phases(m *model.Model, order []int) (cuts []int) {
	modes := make([]int, m.Len())
	for j := range modes {
		modes[j] = m.Activities[j].Usable[0]
	}
	// Time is a cheap stand-in for the links: it is enough that the earliest and the latest times both agree.
	earliest, latest := m.CriticalPath(modes)
	clean := slices.Repeat([]bool{true}, len(order))
	for _, starts := range [][]int{earliest, latest} {
		soonest := make([]int, len(order)+1)
		soonest[len(order)] = model.Never
		for at, j := range slices.Backward(order) {
			soonest[at] = min(soonest[at+1], starts[j])
		}
		finish := 0
		for at, j := range order {
			clean[at] = clean[at] && finish <= soonest[at]
			finish = max(finish, m.Mode(j, modes[j]).Finish(starts[j]))
		}
	}
	for at, last := 0, 0; at <= len(order)-leastWindow; at++ {
		if clean[at] && at-last >= leastWindow {
			cuts, last = append(cuts, at), at
		}
	}
	return cuts
}

func (r *Run) newWindows(size int, settled []bool) *windows {
	m, n := r.Model, r.Model.Len()
	w := &windows{Run: r, order: make([]int, n), position: make([]int, n), cuts: []int{0}, settled: settled}
	w.plan.Set(&r.Known.Best)
	model.NewLists(m).Sort(w.order, w.plan.Starts)
	w.next = model.Chromosome{Order: slices.Clone(w.order), Modes: slices.Clone(w.plan.Modes)}
	w.starts, w.users = slices.Clone(w.plan.Starts), make([]int, len(m.Budgets))
	w.staff = model.CopyStaff(make([][]int, n), w.plan.Staff)
	for at, j := range w.order {
		w.position[j] = at
		for _, mode := range m.Activities[j].Usable {
			for _, s := range m.Mode(j, mode).Spends {
				w.users[s.Resource]++
			}
		}
	}
	for _, budget := range m.Budgets {
		w.spare = append(w.spare, budget.Limit)
	}
	for j, mode := range w.plan.Modes {
		for _, s := range m.Staffed(m.Mode(j, mode), w.plan.StaffOf(j)).Spends {
			w.spare[s.Resource] -= s.Units
		}
	}
	ends := phases(m, w.order)
	w.phaseEnds = len(ends)
	for _, end := range append(ends, n) {
		from := w.cuts[len(w.cuts)-1]
		parts := max(1, (end-from)/size)
		for i := 1; i <= parts; i++ {
			w.cuts = append(w.cuts, from+(end-from)*i/parts)
		}
	}
	return w
}

// pass spends a share of the effort that is left on the windows, and joins them. Each worker takes
// a run of them, or where that cannot be, all workers take each window together.
func (w *windows) pass(share float64) error {
	m := w.Model
	runs, workersPerWindow := min(w.Workers, len(w.cuts)-1), 1
	if !sideBySide.Accepts(m) {
		runs, workersPerWindow = 1, w.Workers
	}
	open := w.openBefore()
	allowance := w.left()
	if allowance != worker.Unlimited {
		allowance = int64(share * float64(max(0, allowance-int64(m.Len()))))
	}
	err := w.work(w.Clock.Part(share), runs, allowance, func(lead *worker.Worker) error {
		from, _ := slices.BinarySearch(open, open[len(open)-1]*lead.ID/runs)
		to, _ := slices.BinarySearch(open, open[len(open)-1]*(lead.ID+1)/runs)
		return w.sweep(lead, workersPerWindow, from, to, open)
	})
	joiner := w.Worker(w.clockWithGrace(), worker.Unlimited)
	d := sgs.New(m, joiner)
	d.Given = &model.Plan{Modes: w.next.Modes, Staff: w.staff}
	if d.Decode(w.next.Order, w.next.Modes, nil, 0) && d.Lateness() == 0 {
		plan := new(d.Plan(w.next.Modes))
		m.Evaluate(plan)
		w.Known.Offer(plan, 0)
	}
	w.Effort.Add(joiner.Effort)
	return err
}

// openBefore counts, up to each cut, the activities in windows that are not settled.
func (w *windows) openBefore() []int {
	open := make([]int, len(w.cuts))
	for i, end := range w.cuts[1:] {
		open[i+1] = open[i]
		if slices.ContainsFunc(w.order[w.cuts[i]:end], func(j int) bool { return !w.settled[j] }) {
			open[i+1] += end - w.cuts[i]
		}
	}
	return open
}

// startAt returns when the activity at a position starts, or the makespan for the end.
func (w *windows) startAt(position int) int {
	if position == len(w.order) {
		return w.plan.Makespan
	}
	return w.plan.Starts[w.order[position]]
}

// sweep plans the windows from one up to another, each from where the last one ended.
func (w *windows) sweep(lead *worker.Worker, workersPerWindow, from, to int, open []int) error {
	var running []model.Booking
	for _, j := range w.order[:w.cuts[from]] {
		running = append(running, w.plan.Booking(j))
	}
	gain := 0
	for i := from; i < to && lead.Afford(1); i++ {
		window := w.window(i, w.cuts[from], gain)
		running = slices.DeleteFunc(running, func(b model.Booking) bool {
			return w.Model.Finish(b) <= window.Origin
		})
		window.Running = running
		if open[i+1] > open[i] {
			end, err := w.improve(window, lead, workersPerWindow, float64(open[i+1]-open[i])/float64(open[to]-open[i]))
			if err != nil {
				return err
			}
			gain += window.End - end
		}
		for at, b := range window.Members {
			w.next.Order[w.cuts[i]+at], w.next.Modes[b.Activity], w.starts[b.Activity] = b.Activity, b.Mode, b.Start
			if w.staff != nil {
				w.staff[b.Activity] = b.Staff
			}
		}
		running = append(running, window.Members...)
		lead.Poll()
		if w.Heartbeat != nil {
			w.Heartbeat(lead)
		}
	}
	return nil
}

// window returns window i of a run that began at a position, and has gained so many periods.
func (w *windows) window(i, began, gain int) *model.Window {
	from, to := w.cuts[i], w.cuts[i+1]
	window := &model.Window{Origin: w.startAt(from) - gain, End: w.startAt(to) - gain}
	if from == 0 {
		window.Origin = 0
	}
	for _, j := range w.order[from:to] {
		b := w.plan.Booking(j)
		b.Start = max(window.Origin, b.Start-gain)
		window.Members = append(window.Members, b)
	}
	window.Earlier = func(j int) (model.Booking, bool) {
		if at := w.position[j]; at < began || at >= from {
			return w.plan.Booking(j), at < began
		}
		return (&model.Plan{Modes: w.next.Modes, Starts: w.starts, Staff: w.staff}).Booking(j), true
	}
	window.Spare = func(b, users int) int {
		if users >= w.users[b] {
			return w.spare[b]
		}
		return w.spare[b] / w.users[b] * users
	}
	for _, due := range w.Model.Objective.Dues {
		if j := due.Activity; w.position[j] >= to && w.Model.FinishIn(&w.plan, j) > due.Time {
			window.Urgency += due.Cost
		}
	}
	return window
}

// improve searches a window with a share of what the lead worker has left, books its members anew,
// and returns where it now ends.
func (w *windows) improve(
	window *model.Window, lead *worker.Worker, workersPerWindow int, share float64,
) (end int, err error) {
	part, present := w.Model.Part(window)
	r := &Run{
		Job: worker.Job{
			Clock:     lead.Clock().Part(share),
			Seed:      lead.Rand.Uint64(),
			Workers:   workersPerWindow,
			Allowance: worker.Unlimited,
		},
		Project:    part,
		Words:      w.Words,
		Preprocess: w.Preprocess,
		Best:       true,
		Partial:    true,
		Seeds:      []model.Chromosome{part.ListOf(present)},
		Known:      worker.NewFindings(),
		staffed:    present,
	}
	if !lead.Timed() {
		r.Allowance = int64(share * float64(lead.Left()))
	}
	r.Search = func(w *worker.Worker) error { return r.BestJob().Run(w) }
	err = r.Solve()
	lead.Add(r.Effort)
	if !r.Known.Solved() {
		return window.End, err
	}
	plan, n := &r.Known.Best, len(window.Members)
	var members []model.Booking
	for _, i := range slices.DeleteFunc(part.ListOf(plan).Order, func(i int) bool { return i == n }) {
		members = append(members, window.Rebook(part, plan, i))
		w.settled[window.Members[i].Activity] = r.Known.Settled() && part.Len() == n && len(window.Running) == 0 &&
			!w.Model.Anchored()
	}
	window.Members = members
	if part.Len() > n {
		return window.Origin + plan.Starts[n], err
	}
	return window.Origin + plan.Makespan, err
}
