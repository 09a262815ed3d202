package best

import (
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// A list does not say who does what. For each decode the walker either lets the decoder choose, which
// packs a plan best, or has activities keep the staff that they have, which saves what a search has
// found about costs and ties.

const (
	// fewKeep of the decodes keep their staff where it matters only for the time, and otherwise mostKeep.
	fewKeep, mostKeep = 0.2, 0.9
	// staffShare of the annealing moves change a staff.
	staffShare = 0.3
	// For the length of a chain of moves, needs count as this share of a choice of mode.
	staffChoice = 0.3
	// The decoder's patience varies by a random factor, whose logarithm has this spread. How much a period
	// is worth depends on the activity, and the search keeps the choices that were right.
	patienceSpread = 1.5
)

// staffing is a walker's part in the choice of who does what.
type staffing struct {
	staffed []int      // the activities that may have needs
	given   model.Plan // the staff that the next decode keeps
	keeping float64    // the share of decodes that keep any
}

func newStaffing(m *model.Model) *staffing {
	if !m.Has(model.Needs) {
		return nil
	}
	s := &staffing{keeping: fewKeep, given: model.Plan{Modes: make([]int, m.Len()), Staff: make([][]int, m.Len())}}
	for j := range m.Activities {
		for _, i := range m.Activities[j].Usable {
			needs := m.Mode(j, i).Staffing
			if needs == nil {
				continue
			}
			if len(s.staffed) == 0 || s.staffed[len(s.staffed)-1] != j {
				s.staffed = append(s.staffed, j)
			}
			if !m.Objective.IsMakespan() || needs.Tied() || m.Spends(needs) {
				s.keeping = mostKeep
			}
		}
	}
	return s
}

// keep has the next decode keep the staff of a plan, or with nil choose all anew.
func (k *walker) keep(p *model.Plan) {
	if k.staffing == nil {
		return
	}
	d := k.sides[k.direction].decoder
	d.Given = nil
	if patience := k.m.Objective.Patience(); patience > 0 {
		d.SetPatience(patience * math.Exp(patienceSpread*k.rng.NormFloat64()))
	}
	if given := &k.staffing.given; p != nil && p.Staff != nil {
		copy(given.Modes, p.Modes)
		given.Staff, d.Given = model.CopyStaff(given.Staff, p.Staff), given
	}
}

// mayKeep is keep for some of the decodes, and reports whether this is one.
func (k *walker) mayKeep(p *model.Plan) bool {
	if k.staffing == nil || k.rng.Float64() >= k.staffing.keeping {
		p = nil
	}
	k.keep(p)
	return p != nil
}

// inheritStaff has a child keep the staff of its father, and within a part of its list that of its mother.
func (k *walker) inheritStaff(father, mother *Individual, from, to int) {
	if k.mayKeep(&father.Plan) {
		for _, j := range k.Order[from:to] {
			k.give(j, mother.Modes[j], mother.Staff[j])
		}
	}
}

func (k *walker) give(j, mode int, staff []int) {
	given := &k.staffing.given
	given.Modes[j], given.Staff[j] = mode, append(given.Staff[j][:0], staff...)
}

// changeStaff gives one place of a random activity to a random candidate, and with it that place in each need
// that must have the same. It reports whether it found such a change.
func (k *walker) changeStaff() bool {
	s := k.staffing
	if len(s.staffed) == 0 { // the modes that have needs are not usable
		return false
	}
	j := s.staffed[k.rng.IntN(len(s.staffed))]
	staff, needs := k.staff[j], k.m.Mode(j, k.Modes[j]).Staffing
	if len(staff) == 0 {
		return false
	}
	c, place := needs.Candidates[k.rng.IntN(len(needs.Candidates))], k.rng.IntN(len(staff))
	need := needs.NeedAt(place)
	if c.Needs>>need&1 == 0 || slices.Contains(staff, c.Resource) {
		return false
	}
	old, same := staff[place], needs.Needs[need].Same
	if !k.mayKeep(new(k.plan())) {
		k.keep(new(k.plan()))
		for _, i := range k.Order[slices.Index(k.Order, j)+1:] {
			k.give(i, k.Modes[i], nil)
		}
	}
	s.given.Staff[j][place] = c.Resource
	if same == 0 {
		return true
	}
	for _, i := range s.staffed {
		if i != j {
			k.replace(i, same, old, c.Resource)
		}
	}
	return true
}

// replace puts one resource in the place of another, if activity j has a need that must have the same.
// Where it cannot, the decoder chooses.
func (k *walker) replace(j, same, old, next int) {
	staff, needs := k.staffing.given.Staff[j], k.m.Mode(j, k.Modes[j]).Staffing
	place := slices.Index(staff, old)
	switch {
	case place < 0 || needs.Needs[needs.NeedAt(place)].Same != same:
	case slices.Contains(staff, next) || !needs.Allows(needs.NeedAt(place), next):
		k.give(j, k.Modes[j], nil)
	default:
		staff[place] = next
	}
}
