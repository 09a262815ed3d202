package model

import (
	"maps"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// Window is a stretch of a plan that is to be planned again as a project of its own. All before it
// stays where it is, and all after it follows its end as one block.
type Window struct {
	// Members are the activities that start in it, each after its predecessors.
	Members []Booking
	// Origin is where it begins, and End where what follows begins.
	Origin, End int
	// Earlier returns the booking of an activity before the window, and whether it is one.
	Earlier func(j int) (Booking, bool)
	// Running holds those of them that are not finished at the origin.
	Running []Booking
	// Spare returns how much more of a budget the window may spend, given how many of its members can spend any.
	Spare func(b, users int) int
	// Urgency is what the later activities add to the overhead, by being late.
	Urgency int
}

// Begun work is pinned work to a part. A caller's objective can judge only the whole.
var parting = Declare(Method{
	Name:    "Part",
	Handles: Calendars | Releases | Deadlines | Pins | Links | Costs | DueDates | Needs,
	Ignores: Progress,
	Refuses: CustomObjective,
})

// Part returns the window's project, whose time begins at the origin, and its present plan. Where
// members run past the end, it has one more activity, which starts when the block can.
//
// Pauses, lags and deadlines that reach past the end make it only a sketch of the truth.
func (m *Model) Part(w *Window) (*Model, *Plan) {
	parting.Require(m)
	c := cutter{m: m, w: w, part: new(Model), index: map[int]int{}, renewables: map[int]int{}, budgets: map[int]int{}}
	plan, overhang := new(Plan), 0
	for i, b := range w.Members {
		c.index[b.Activity] = i
		plan.Modes, plan.Starts = append(plan.Modes, b.Mode), append(plan.Starts, b.Start-w.Origin)
		overhang = max(overhang, c.m.Finish(b)-w.End)
	}
	// No plan worth having is twice as long as the present one.
	c.far = w.Origin + 2*(w.End+overhang-w.Origin) + 1
	c.shift = convertCalendars(w.Origin, c.far, func(from, to int) worktime.Break {
		return worktime.Break{From: from - w.Origin, To: to - w.Origin}
	})
	for _, b := range w.Running {
		c.running = append(c.running, c.staffed(b))
	}
	c.numberResources()
	block := Activity{Modes: []Mode{{Duration: overhang}}, Usable: []int{0}, Deadline: Never, Pin: -1}
	for i, b := range w.Members {
		c.part.Activities = append(c.part.Activities, c.activity(b))
		block.In = append(block.In, Link{Other: i, Lag: min(0, w.End-c.m.Finish(b))})
	}
	if overhang > 0 {
		block.In = slices.DeleteFunc(block.In, func(l Link) bool { return l.Lag == 0 && c.followed(l.Other) })
		c.part.Activities = append(c.part.Activities, block)
		plan.Modes, plan.Starts = append(plan.Modes, 0), append(plan.Starts, w.End-w.Origin)
	}
	c.addObjective()
	c.part.Connect()
	if c.part.Has(Needs) {
		plan.Staff = make([][]int, c.part.Len())
		for i, b := range w.Members {
			for _, k := range b.Staff {
				if c.part.Mode(i, b.Mode).Staffing != nil {
					plan.Staff[i] = append(plan.Staff[i], c.renewables[k])
				}
			}
		}
	}
	c.part.Features = c.part.Features&^Overtaking | m.Features&Overtaking // the block's links only measure
	return c.part, plan
}

// Rebook returns where a plan of the window's part puts the member with index i.
func (w *Window) Rebook(part *Model, p *Plan, i int) Booking {
	old := w.Members[i]
	b := Booking{Activity: old.Activity, Mode: p.Modes[i], Start: w.Origin + p.Starts[i]}
	if part.Mode(i, b.Mode).Staffing == nil && b.Mode == old.Mode {
		b.Staff = old.Staff
	}
	for _, k := range p.StaffOf(i) {
		b.Staff = append(b.Staff, part.Renewables[k].Source)
	}
	return b
}

// cutter makes a part of a model. Its maps lead from the model's numbers to the part's.
type cutter struct {
	m, part                    *Model
	w                          *Window
	index, renewables, budgets map[int]int
	running                    []*Mode
	far                        int
	shift                      func(*worktime.Calendar) *worktime.Calendar
}

func (c *cutter) staffed(b Booking) *Mode { return c.m.Staffed(c.m.Mode(b.Activity, b.Mode), b.Staff) }

// modes returns those among which a member may choose. One that runs past the end keeps its mode and its
// staff, since others might need what the block holds. So does one whose staff matters outside the window.
func (c *cutter) modes(b Booking) (modes []Mode, usable []int) {
	a := &c.m.Activities[b.Activity]
	if c.m.Finish(b) <= c.w.End && !slices.ContainsFunc(a.Modes, func(mode Mode) bool {
		return mode.Staffing != nil && (mode.Staffing.Tied() || c.m.Spends(mode.Staffing))
	}) {
		return a.Modes, a.Usable
	}
	modes = make([]Mode, len(a.Modes))
	modes[b.Mode] = *c.staffed(b)
	return modes, []int{b.Mode}
}

// followed reports whether a member has a plain link to another that ends within the window.
func (c *cutter) followed(member int) bool {
	return slices.ContainsFunc(c.m.PlainSuccs(c.w.Members[member].Activity), func(j int32) bool {
		i, inside := c.index[int(j)]
		return inside && c.m.Finish(c.w.Members[i]) <= c.w.End
	})
}

// numberResources gives the part those resources that its members can use.
func (c *cutter) numberResources() {
	spent, users := map[int]int{}, map[int]int{}
	for _, b := range c.w.Members {
		modes, usable := c.modes(b)
		for _, i := range usable {
			for _, use := range modes[i].Uses {
				c.renewables[use.Resource] = 0
			}
			for _, s := range modes[i].Spends {
				users[s.Resource]++
			}
			if s := modes[i].Staffing; s != nil {
				for _, candidate := range s.Candidates {
					c.renewables[candidate.Resource] = 0
				}
			}
		}
		for _, s := range modes[b.Mode].Spends {
			spent[s.Resource] += s.Units
		}
	}
	for i, k := range slices.Sorted(maps.Keys(c.renewables)) {
		c.renewables[k], c.part.Renewables = i, append(c.part.Renewables, c.renewable(k))
	}
	for i, b := range slices.Sorted(maps.Keys(users)) {
		c.budgets[b] = i
		c.part.Budgets = append(c.part.Budgets, Budget{Source: i, Limit: spent[b] + c.w.Spare(b, users[b])})
	}
}

func (c *cutter) renewable(k int) Renewable {
	whole := &c.m.Renewables[k]
	r := Renewable{Source: k, Calendar: c.shift(whole.Calendar), Price: whole.Price, Rate: whole.Rate}
	for _, step := range whole.Steps {
		if step.From <= c.w.Origin {
			r.Steps = r.Steps[:0]
		}
		if step.From < c.far {
			r.Steps = append(r.Steps, Step{max(0, step.From-c.w.Origin), step.Capacity})
		}
	}
	if usual := whole.Usual(); r.Usual() != usual {
		r.Steps = append(r.Steps, Step{c.far - c.w.Origin, usual})
	}
	held := map[int]int{}
	for i, b := range c.w.Running {
		if units := Units(c.running[i].Uses, k); units > 0 {
			held[0] += units
			held[c.m.Finish(b)-c.w.Origin] -= units
		}
	}
	r.take(held, 0)
	return r
}

func renumber(amounts []Amount, numbers map[int]int) []Amount {
	amounts = slices.Clone(amounts)
	for i := range amounts {
		amounts[i].Resource = numbers[amounts[i].Resource]
	}
	return amounts
}

func (c *cutter) activity(b Booking) Activity {
	from, origin := &c.m.Activities[b.Activity], c.w.Origin
	modes, usable := c.modes(b)
	a := Activity{ID: from.ID, Modes: make([]Mode, len(from.Modes)), Usable: usable, Deadline: Never, Pin: -1}
	for _, i := range usable {
		mode := modes[i]
		if mode.Staffing != nil {
			mode.Staffing = new(*mode.Staffing)
			mode.Staffing.Candidates = slices.Clone(mode.Staffing.Candidates)
			for at, candidate := range mode.Staffing.Candidates {
				mode.Staffing.Candidates[at].Resource = c.renewables[candidate.Resource]
			}
		}
		mode.Uses, mode.Spends = renumber(mode.Uses, c.renewables), renumber(mode.Spends, c.budgets)
		mode.Calendar = c.shift(mode.Calendar)
		a.Modes[i] = mode
	}
	a.Release = max(0, from.Release-origin)
	if from.Deadline < c.far {
		a.Deadline = max(0, from.Deadline-origin)
	}
	if from.Pin >= origin {
		a.Pin = from.Pin - origin
	}
	a.In, a.BackIn = c.links(&a, b, from.In), c.links(&a, b, from.BackIn)
	return a
}

// links returns the links among members. Those from earlier activities become a's release.
func (c *cutter) links(a *Activity, b Booking, links []Link) (inner []Link) {
	for _, l := range links {
		if i, inside := c.index[l.Other]; inside {
			l.Other, l.Calendar = i, c.shift(l.Calendar)
			inner = append(inner, l)
		} else if pred, ok := c.w.Earlier(l.Other); ok {
			a.Release = max(a.Release, l.Allows(pred.Start, c.m.Finish(pred), c.m.Mode(b.Activity, b.Mode))-c.w.Origin)
		}
	}
	return inner
}

func (c *cutter) addObjective() {
	o := c.m.Objective
	o.Overhead, o.Calendar, o.Dues = o.Overhead+c.w.Urgency, c.shift(o.Calendar), nil
	for _, due := range c.m.Objective.Dues {
		if i, inside := c.index[due.Activity]; inside {
			o.Dues = append(o.Dues, Due{i, max(0, due.Time-c.w.Origin), due.Cost})
		}
	}
	c.part.Objective = o
}
