package sgs

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

const (
	// Activities that still move after lonePasses hold each other back, and are moved together.
	lonePasses = 3
	// After jointRounds, an activity whose links keep pushing it later goes back to where it was.
	jointRounds = 8
)

// LeftShift returns a valid plan with the same modes and staff, in which nothing starts later and no activity
// can start sooner while the others stay. Its time does not grow with the number of periods.
func LeftShift(m *model.Model, p *model.Plan) *model.Plan {
	e, lists, order := NewEditor(m, p.Makespan), model.NewLists(m), make([]int, m.Len())
	lists.SortInOrder(order, p.Starts)
	e.Load(p, order)
	for pass, reach := 1, 0; ; pass++ {
		moved := e.shiftEach(order)
		// Two activities a period apart by a maximum lag would gain only a period in each pass.
		if moved && pass > lonePasses || !moved && m.Has(model.BackLinks) {
			if reach /= 2; reach == 0 || !moved {
				reach = p.Makespan
			}
			lists.SortInOrder(order, e.Starts)
			moved = e.shiftTogether(order, reach) || moved
		}
		if !moved || !m.Has(model.Overtaking) {
			break
		}
		lists.SortInOrder(order, e.Starts)
	}
	shifted := e.Plan()
	m.Evaluate(shifted)
	return shifted
}

// shiftEach moves one activity at a time to its earliest start, and reports whether any moved.
func (e *Editor) shiftEach(order []int) (moved bool) {
	for _, j := range order {
		e.Lift(j)
		start := e.Starts[j]
		if first := e.First(j, e.Modes[j], 0, e.Finishes[j]); first >= 0 && first < start {
			start, moved = first, true
		}
		e.Put(j, e.Modes[j], start)
	}
	return moved
}

// shiftTogether starts every activity up to reach periods sooner, delays those whose links then
// break until none does, and reports whether any moved. The order is that of the starts, so each
// activity's old place is still free when its turn comes, and nothing ends later.
func (e *Editor) shiftTogether(order []int, reach int) bool {
	old, floors := slices.Clone(e.Starts), make([]int, len(order))
	raise := func(j, start int) {
		floors[j], e.Starts[j], e.Finishes[j] = start, start, e.m.Mode(j, e.Modes[j]).Finish(start)
	}
	for j, start := range old {
		raise(j, max(0, start-reach))
	}
	for round := 0; ; round++ {
		broken := false
		for _, j := range e.m.Order {
			if first, _ := e.Window(j, e.Modes[j], model.Never); min(first, old[j]) > e.Starts[j] {
				if broken = true; round > jointRounds {
					first = old[j]
				}
				raise(j, min(first, old[j]))
			}
		}
		if round > 0 && !broken {
			return !slices.Equal(old, e.Starts)
		}
		e.placeBetween(order, floors, old)
	}
}

// placeBetween places the pinned activities, and then each other one at its first room from its
// floor up to its ceiling, where there must be room. It may break links to those placed before.
func (e *Editor) placeBetween(order, floors, ceilings []int) {
	e.profile.reset()
	if e.casting != nil {
		e.casting.refund()
	}
	for _, j := range order {
		if e.m.Activities[j].Pin >= 0 {
			e.Put(j, e.Modes[j], ceilings[j])
		}
	}
	for _, j := range order {
		if e.m.Activities[j].Pin >= 0 {
			continue
		}
		first, _ := e.Window(j, e.Modes[j], model.Never)
		start := e.FirstRoom(j, e.Modes[j], max(first, floors[j]), ceilings[j])
		if start < 0 {
			start = ceilings[j]
		}
		e.Put(j, e.Modes[j], start)
	}
}
