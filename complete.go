package mrcpsp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/budget"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/sgs"
)

// CompleteSchedule is what an Improver changes. It keeps every limit at all times, budgets included,
// and is good only during that call of Improve. An activity keeps its staff while it keeps its mode. In
// another mode it gets the staff that SerialSGS would choose from the first start that is asked for.
type CompleteSchedule struct {
	p      *Problem
	editor *sgs.Editor
	end    int // the editor's
	lifted int // the activity whose resources the editor has freed, or -1
	ledger *budget.Ledger
	before Chromosome     // the genes as they arrived
	order  []int          // scratch
	names  map[*int]Staff // of the editor's staff, by their first places

	touched bool // the Improver has shifted, decoded or encoded
	defect  error
}

func newCompleteSchedule(p *Problem) *CompleteSchedule {
	return &CompleteSchedule{
		p: p, end: -1, ledger: budget.NewLedger(p.m), before: newChromosome(p.Len()), order: make([]int, p.Len()),
		names: map[*int]Staff{},
	}
}

// At returns an activity's mode, times and staff.
func (s *CompleteSchedule) At(activity int) Assignment {
	if !s.require(s.p.checkActivity(activity)) {
		return Assignment{}
	}
	e, a := s.editor, &s.p.m.Activities[activity]
	got := Assignment{a.ID, e.Modes[activity], e.Starts[activity], e.Finishes[activity], Staff(a.Staff)}
	if staff := e.StaffOf(activity); len(staff) > 0 {
		if s.names[&staff[0]] == "" {
			s.names[&staff[0]] = staffOf(s.p.m, activity, got.Mode, staff)
		}
		got.Staff = s.names[&staff[0]]
	}
	return got
}

// Evaluation returns the makespan and the value that the schedule has now.
func (s *CompleteSchedule) Evaluation() Evaluation {
	plan := s.plan()
	return Evaluation{Makespan: plan.Makespan, Value: plan.Value}
}

func (s *CompleteSchedule) plan() model.Plan {
	plan := model.Plan{Modes: s.editor.Modes, Starts: s.editor.Starts, Staff: s.editor.Staff}
	s.p.m.Evaluate(&plan)
	return plan
}

// Earliest returns the first start at which an activity could run in one of its Problem.Modes, between
// two times and with all others where they are. It reports false if there is none, or the search has
// ended. It looks no further than the time that all activities would take in a row.
//
// Each answer costs a start time, as in Problem.Pay, unless the links, dates or budgets alone refuse.
func (s *CompleteSchedule) Earliest(activity, mode, startFrom, finishBy int) (start int, ok bool) {
	return s.seek(activity, mode, startFrom, finishBy, s.editor.FirstRoom)
}

// Latest is like Earliest, but returns the last start.
func (s *CompleteSchedule) Latest(activity, mode, startFrom, finishBy int) (start int, ok bool) {
	return s.seek(activity, mode, startFrom, finishBy, s.editor.LastRoom)
}

func (s *CompleteSchedule) seek(j, mode, from, by int, room func(j, mode, first, last int) int) (int, bool) {
	s.chooseStaff(j, mode, from, by)
	first, last, open := s.window(j, mode, from, by)
	if !s.p.w.Tick(1) || !open || !s.p.Pay(1) {
		return 0, false
	}
	s.lift(j)
	start := room(j, mode, first, last)
	return max(0, start), start >= 0
}

// Shift gives an activity a mode and a start at which it keeps every limit, such as Earliest and Latest
// return. Any other is an error of the Improver's. It costs nothing.
func (s *CompleteSchedule) Shift(activity, mode, start int) {
	fits := s.fits(activity, mode, start) ||
		s.chooseStaff(activity, mode, start, s.end) && s.fits(activity, mode, start)
	if s.defect != nil {
		return
	}
	if !fits {
		s.require(fmt.Errorf("activity %q cannot start at %d in mode %d", s.At(activity).ID, start, mode))
		return
	}
	s.ledger.Change(s.editor.Modes, activity, mode)
	s.editor.Put(activity, mode, start)
	s.lifted, s.touched = -1, true
}

func (s *CompleteSchedule) fits(j, mode, start int) bool {
	first, last, open := s.window(j, mode, start, s.end)
	if !open || start < 0 {
		return false
	}
	s.lift(j)
	return s.editor.FirstRoom(j, mode, first, min(last, start)) == start
}

// chooseStaff finds one for a mode that activity j does not have now, and reports whether it did.
func (s *CompleteSchedule) chooseStaff(j, mode, from, by int) bool {
	if s.editor.Staff == nil || s.p.checkActivity(j) != nil || s.p.checkMode(j, mode) != nil || mode == s.editor.Modes[j] {
		return false
	}
	s.lift(j)
	return s.editor.Choose(j, mode, max(0, from), max(0, min(by, s.end)), s.p.m.Objective.Patience())
}

// Decode replaces the schedule with the one that d makes of c, if that is valid, and reports whether it
// did. It counts as Problem.Evaluate does.
func (s *CompleteSchedule) Decode(d Decoder, c Chromosome) bool {
	if !s.require(checkOperator(d)) {
		return false
	}
	s.touched = true
	e, err := s.p.evaluateWith(d, c)
	if errors.Is(err, ErrStopped) || !s.require(err) || !e.Feasible() {
		return false
	}
	s.set(new(s.p.decoder.Plan(c.Modes)))
	return true
}

// Encode writes the schedule into c: its modes, and its activities in the order of their starts, each
// after its predecessors.
func (s *CompleteSchedule) Encode(c Chromosome) {
	if len(c.Order) != s.p.Len() || len(c.Modes) != s.p.Len() {
		s.require(s.p.Check(c))
		return
	}
	s.touched = true
	copy(c.Modes, s.editor.Modes)
	s.p.lists.Sort(c.Order, s.editor.Starts)
}

// window returns the starts that all but the renewable resources allow.
func (s *CompleteSchedule) window(j, mode, from, by int) (first, last int, open bool) {
	if !s.require(s.p.checkActivity(j)) || !s.require(s.p.checkMode(j, mode)) {
		return 0, 0, false
	}
	if mode != s.editor.Modes[j] && !s.ledger.Allows(s.editor.Modes, j, mode) {
		return 0, 0, false
	}
	first, last = s.editor.Window(j, mode, max(0, min(by, s.end)))
	first = max(first, from)
	return first, last, first <= last && by >= 0
}

// lift frees j's resources. They stay free until another activity's turn, since a shift is likely to follow.
func (s *CompleteSchedule) lift(j int) {
	if i := s.lifted; i != j {
		if i >= 0 {
			s.editor.Put(i, s.editor.Modes[i], s.editor.Starts[i])
		}
		s.editor.Lift(j)
		s.lifted = j
	}
}

func (s *CompleteSchedule) set(plan *model.Plan) {
	if end := max(plan.Makespan, min(s.p.m.Horizon, MaxValue)); end != s.end {
		s.editor, s.end = sgs.NewEditor(s.p.m, end), end
	}
	s.p.lists.SortInOrder(s.order, plan.Starts)
	s.editor.Load(plan, s.order)
	s.ledger.Open(plan.Modes)
	s.lifted = -1
	clear(s.names)
}

// require notes a defect, unless it is nil, and reports whether there has been none.
func (s *CompleteSchedule) require(defect error) bool {
	if defect != nil {
		s.defect = cmp.Or(s.defect, defect)
		s.p.w.Stop() // so that an Improver that runs until the search ends returns
	}
	return s.defect == nil
}

// improve has an Improver work on a valid plan and its genes. It changes them unless the outcome is worse.
func (s *CompleteSchedule) improve(op Improver, c Chromosome, plan *model.Plan) error {
	s.set(plan)
	s.before.set(c)
	s.touched, s.defect = false, nil
	op.Improve(s.p, c, s, s.p.w.Rand)
	if err := cmp.Or(blame(op, s.defect), audit(s.p, op, c)); err != nil {
		return err
	}
	usable := s.touched || slices.Equal(c.Order, s.before.Order) && slices.Equal(c.Modes, s.before.Modes) ||
		s.Decode(s.p.scheme, c)
	if improved := s.plan(); usable && improved.Value <= plan.Value {
		plan.Set(&improved)
		s.p.w.Offer(plan, 0)
	} else {
		c.set(s.before)
	}
	return s.defect
}
