package sgs

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// ties is what the staff of one activity means for that of others, whenever they run: needs that must
// have the same resources, and the budgets of candidates.
type ties struct {
	m     *model.Model
	teams []team // by Need.Same
	left  []int  // of each budget
	// watched marks the budgets that a staff can spend. No ledger sees that.
	watched []bool
}

type team struct {
	members []int
	holders int // the needs in place that have them
	// unfit marks the resources that some activity cannot do with, and rivals holds the teams that this one
	// must work beside. They keep an early choice from leaving a later activity without a staff.
	unfit  []bool
	rivals []int
}

func newTies(m *model.Model) ties {
	t := ties{m: m, left: make([]int, len(m.Budgets)), watched: make([]bool, len(m.Budgets))}
	for _, r := range m.Renewables {
		if r.Budget > 0 {
			t.watched[r.Budget-1] = true
		}
	}
	for j := range m.Activities {
		for _, mode := range m.Activities[j].Modes {
			for i := 0; mode.Staffing != nil && i < len(mode.Staffing.Needs); i++ {
				t.teams = append(t.teams, make([]team, max(0, mode.Staffing.Needs[i].Same+1-len(t.teams)))...)
			}
		}
	}
	for a, mode := range m.Staffings {
		for i, need := range mode.Staffing.Needs {
			if need.Same > 0 && len(a.Usable) == 1 {
				t.foresee(&t.teams[need.Same], mode, i)
			}
		}
	}
	t.reset()
	return t
}

// foresee tells a team about a need that it will have to fill.
func (t *ties) foresee(team *team, mode *model.Mode, need int) {
	unfit := slices.Repeat([]bool{true}, len(t.m.Renewables))
	for _, c := range mode.Staffing.Candidates {
		unfit[c.Resource] = t.m.Able(mode, c)>>need&1 == 0 || team.unfit != nil && team.unfit[c.Resource]
	}
	team.unfit = unfit
	for i, other := range mode.Staffing.Needs {
		if i != need && other.Same > 0 && !slices.Contains(team.rivals, other.Same) {
			team.rivals = append(team.rivals, other.Same)
		}
	}
}

func (t *ties) reset() {
	for i := range t.teams {
		t.teams[i].holders = 0
	}
	t.refund()
}

// refund forgets all spending.
func (t *ties) refund() {
	for b := range t.left {
		t.left[b] = t.m.Budgets[b].Limit
	}
}

// hold records a mode and its staff, or with a sign of -1 forgets them.
func (t *ties) hold(mode *model.Mode, staff []int, sign int) {
	if len(t.teams) <= 1 && len(t.left) == 0 {
		return
	}
	for _, s := range mode.Spends {
		t.left[s.Resource] -= sign * s.Units
	}
	for i, members := range mode.Staffing.Teams(staff) {
		need := &mode.Staffing.Needs[i]
		for _, k := range members {
			if b := t.m.Renewables[k].Budget; b > 0 {
				t.left[b-1] -= sign * need.Units
			}
		}
		if need.Same > 0 {
			team := &t.teams[need.Same]
			if team.holders == 0 {
				team.members = append(team.members[:0], members...)
			}
			team.holders += sign
		}
	}
}

// overspent returns how many of the watched budgets are.
func (t *ties) overspent() (budgets int) {
	for b, left := range t.left {
		if left < 0 && t.watched[b] {
			budgets++
		}
	}
	return budgets
}

// allow returns those of some needs that the ties leave open to a resource.
func (t *ties) allow(mode *model.Mode, k int, needs uint64) uint64 {
	b := t.m.Renewables[k].Budget - 1
	for i := range mode.Staffing.Needs {
		need := &mode.Staffing.Needs[i]
		if needs>>i&1 != 0 && (b >= 0 && t.left[b] < need.Units+model.Units(mode.Spends, b) ||
			need.Same > 0 && !t.admits(&t.teams[need.Same], k)) {
			needs &^= 1 << i
		}
	}
	return needs
}

func (t *ties) admits(team *team, k int) bool {
	if team.holders > 0 {
		return slices.Contains(team.members, k)
	}
	return (team.unfit == nil || !team.unfit[k]) && !slices.ContainsFunc(team.rivals, func(same int) bool {
		return t.teams[same].holders > 0 && slices.Contains(t.teams[same].members, k)
	})
}

// allowAll reports whether the ties leave a whole staff open to a mode.
func (t *ties) allowAll(mode *model.Mode, staff []int) bool {
	for i, members := range mode.Staffing.Teams(staff) {
		for _, k := range members {
			if t.allow(mode, k, 1<<i) == 0 {
				return false
			}
		}
	}
	return true
}
