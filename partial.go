package mrcpsp

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/budget"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// PartialSchedule is what a Decoder builds. It is good only during that call of Decode.
type PartialSchedule struct {
	p      *Problem
	c      Chromosome
	lent   Chromosome // the Decoder's copy, so that it cannot spoil c
	tails  []int
	cutoff int

	begun, stopped bool
	count          int
	placed         []bool
	defect         error

	ledger     *budget.Ledger // of its own, since the Decoder may use the Problem's
	ledgerOpen bool
}

// Earliest returns where Place would now start an activity, whose predecessors must be placed.
func (s *PartialSchedule) Earliest(activity int) int {
	if !s.begin() || !s.eligible(activity) {
		return 0
	}
	return s.try(activity, s.c.Modes[activity])
}

// EarliestIn is Earliest for any of the activity's Problem.Modes, and reports whether there is room at
// any time. A mode other than the chromosome's costs a start time, as in Problem.Pay. Such a mode is
// refused, at no cost, if it would raise the overspend, the activity's start is fixed, or the
// schedule budget has nothing to spare.
func (s *PartialSchedule) EarliestIn(activity, mode int) (start int, ok bool) {
	if !s.begin() || !s.eligible(activity) || !s.require(s.p.checkMode(activity, mode)) {
		return 0, false
	}
	if mode != s.c.Modes[activity] {
		s.changeModes()
		if s.p.m.Activities[activity].Pin >= 0 || !s.ledger.Allows(s.c.Modes, activity, mode) || !s.p.charge(1) {
			return 0, false
		}
	}
	if start = s.try(activity, mode); start == model.Never {
		return 0, false
	}
	return start, true
}

func (s *PartialSchedule) try(j, mode int) int {
	defer func(placed int64) { s.p.w.Placed = placed }(s.p.w.Placed)
	s.stopped = !s.p.w.Tick(1)
	return s.p.decoder.Try(j, mode)
}

// Place gives each activity in turn the earliest start at which it has room, as SerialSGS does. Each
// must come once, after its predecessors. Place reports false if the search has no more use for
// this schedule.
func (s *PartialSchedule) Place(activities ...int) bool {
	d := s.p.decoder
	if !s.begun && len(activities) > 0 && slices.Equal(activities, s.c.Order) {
		// The order is known to be valid, and the decoder can keep what it shares with the last one.
		s.begun, s.count = true, len(activities)
		s.stopped = !d.Decode(activities, s.c.Modes, s.tails, s.cutoff)
		return !s.stopped
	}
	for _, j := range activities {
		if !s.begin() || !s.eligible(j) {
			return false
		}
		s.placed[j] = true
		s.count++
	}
	s.stopped = !s.begin() || !d.Extend(activities, s.c.Modes, s.tails, s.cutoff)
	return !s.stopped
}

// PlaceIn is Place for one activity, in any of its Problem.Modes and no earlier than a time. The mode
// becomes the chromosome's. An activity with a fixed start keeps that start, and must keep its mode.
func (s *PartialSchedule) PlaceIn(activity, mode, notBefore int) bool {
	if !s.begin() || !s.eligible(activity) || !s.require(s.p.checkMode(activity, mode)) {
		return false
	}
	a, changed := &s.p.m.Activities[activity], mode != s.c.Modes[activity]
	switch latest := max(0, MaxValue-s.p.m.Horizon); {
	case a.Pin >= 0 && changed:
		return s.require(fmt.Errorf("activity %q has a fixed start, and so must keep its mode", a.ID))
	case notBefore > latest:
		return s.require(fmt.Errorf("activity %q is delayed until %d, and the limit is %d", a.ID, notBefore, latest))
	case changed:
		s.changeModes()
		s.ledger.Change(s.c.Modes, activity, mode)
		s.lent.Modes[activity] = mode
	}
	if a.Pin < 0 {
		s.p.decoder.Prepare(activity, mode, notBefore)
	}
	return s.Place(activity)
}

// changeModes gives up the bounds that rest on the chromosome's modes, and opens the ledger.
func (s *PartialSchedule) changeModes() {
	if s.ledger == nil {
		s.ledger = budget.NewLedger(s.p.m)
	}
	if !s.ledgerOpen {
		s.ledger.Open(s.c.Modes)
	}
	s.p.choosesModes, s.tails, s.ledgerOpen = true, nil, true
}

// backward has a decoder schedule the mirror image of the project, and places the activities as it did.
func (s *PartialSchedule) backward(scheme Decoder, order []int) {
	p, exact := s.p, s.p.m.Reversible()
	if s.begun {
		s.require(errors.New("it began a schedule forwards before it decoded backwards"))
	}
	if !s.require(cmp.Or(checkOperator(scheme), p.Check(Chromosome{order, s.c.Modes}))) {
		return
	}
	if !exact && !p.charge(p.Len()) {
		s.Place(order...)
		return
	}
	if p.mirror == nil {
		p.mirror = newProblem(p.inst, p.m.Mirror(0), p.w, nil)
		p.mirror.bill, p.mirror.timeUnit = p.bill, p.timeUnit
		p.mirror.decoder.SetPatience(p.m.Objective.Patience())
	}
	mirror, c, placed := p.mirror, Chromosome{order, s.c.Modes}.Clone(), p.w.Placed
	slices.Reverse(c.Order)
	ok, err := mirror.partial.build(scheme, c, nil, model.Never)
	p.w.Placed = placed // the bill has it
	if s.stopped = !ok; !s.require(err) {
		return
	}
	if mirror.choosesModes {
		p.choosesModes, s.tails = true, nil
		copy(s.c.Modes, c.Modes)
		copy(s.lent.Modes, c.Modes)
	}
	starts := make([]int, p.Len())
	for j, finish := range mirror.decoder.Finishes {
		starts[j] = mirror.decoder.Makespan() - finish
	}
	p.lists.Sort(c.Order, starts)
	if exact {
		p.decoder.Given = new(mirror.decoder.Plan(s.c.Modes))
		defer func() { p.decoder.Given = nil }()
	}
	if s.begin() && exact {
		p.decoder.Follow(starts, mirror.decoder.Makespan())
	}
	s.Place(c.Order...)
}

func (s *PartialSchedule) begin() bool {
	if !s.begun && !s.stopped {
		clear(s.placed)
		s.begun, s.stopped = true, !s.p.decoder.Begin(s.c.Modes, s.p.Len())
	}
	return !s.stopped
}

func (s *PartialSchedule) eligible(j int) bool {
	switch {
	case j < 0 || j >= s.p.Len():
		return s.require(s.p.checkActivity(j))
	case s.placed[j] || s.count == s.p.Len():
		return s.require(fmt.Errorf("activity %q is already placed", s.p.m.Activities[j].ID))
	case slices.ContainsFunc(s.p.Predecessors(j), func(i int) bool { return !s.placed[i] }):
		return s.require(fmt.Errorf("a predecessor of activity %q is not placed", s.p.m.Activities[j].ID))
	}
	return true
}

// require notes a defect, unless it is nil, and reports whether the schedule may go on.
func (s *PartialSchedule) require(defect error) bool {
	if defect != nil {
		s.defect, s.stopped = cmp.Or(s.defect, defect), true
	}
	return !s.stopped
}

// build has a Decoder make a schedule, and reports whether it got to the end.
func (s *PartialSchedule) build(scheme Decoder, c Chromosome, tails []int, cutoff int) (bool, error) {
	s.c, s.tails, s.cutoff = c, tails, cutoff
	s.begun, s.stopped, s.ledgerOpen, s.count, s.defect = false, false, false, 0, nil
	s.lent.set(c)
	scheme.Decode(s.p, s.lent, s)
	whole := s.count == s.p.Len()
	s.stopped = s.stopped || !whole && s.p.bill.refused
	s.p.w.Called()
	if !slices.Equal(s.lent.Modes, c.Modes) {
		s.defect = errors.New("it changed the chromosome's modes")
	} else if !s.stopped && !whole {
		s.defect = fmt.Errorf("it placed %d of %d activities", s.count, s.p.Len())
	}
	return !s.stopped && s.defect == nil, blame(scheme, s.defect)
}
