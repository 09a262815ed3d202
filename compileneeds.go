package mrcpsp

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
)

// needsCompiler is the part of a compiler that numbers needs.
type needsCompiler struct {
	roll
	begun  map[int]Staff       // by activity
	teams  map[string][]string // by Need.Same: who has begun such work
	labels map[string]int      // by Need.Same: its number
	lists  map[string][]model.Candidate
}

// wanted marks the resources that are candidates for some need.
func (r *roll) wanted() []bool {
	wanted, skills := make([]bool, len(r.inst.Resources)), map[string]bool{}
	for j := range r.inst.Activities {
		for _, mode := range r.inst.Activities[j].Modes {
			for i := range mode.Needs {
				if need := &mode.Needs[i]; !skills[need.Skill] {
					skills[need.Skill] = need.Skill != ""
					for _, k := range r.candidates(need) {
						wanted[k] = true
					}
				}
			}
		}
	}
	return wanted
}

// staffing returns the needs of a mode, among the candidates that a fixed staff and begun work leave.
func (c *compiler) staffing(a *Activity, from *Mode) *model.Staffing {
	s := &model.Staffing{Billed: cmp.Or(from.Billed, from.Duration)}
	var candidates [][]int
	var key []byte
	fixed := a.FixedStaff.Lists()
	for i := range from.Needs {
		need := &from.Needs[i]
		if need.Same != "" && c.labels[need.Same] == 0 {
			c.labels[need.Same] = len(c.labels) + 1
		}
		s.Needs = append(s.Needs,
			model.Need{Name: need.name(), Count: need.count(), Units: need.units(), Same: c.labels[need.Same]})
		team, bound := c.teams[need.Same]
		if bound {
			s.Needs[i].Name += fmt.Sprintf(" (the same as began %q: %s)", need.Same, suggest.List(team))
		}
		var list, wages []int
		for _, k := range c.candidates(need) {
			id := c.inst.Resources[k].ID
			if (fixed == nil || i < len(fixed) && slices.Contains(fixed[i], id)) && (!bound || slices.Contains(team, id)) {
				list, key = append(list, c.renewables[k]), binary.AppendUvarint(key, uint64(k+1))
				wages = append(wages, c.m.Wage(s, i, c.renewables[k]))
			}
		}
		slices.Sort(wages)
		for _, wage := range wages[:min(len(wages), need.count())] {
			s.Least += wage
		}
		candidates, key = append(candidates, list), append(key, 0)
	}
	if s.Candidates = c.lists[string(key)]; s.Candidates == nil {
		s.Candidates = merge(candidates)
		c.lists[string(key)] = s.Candidates
	}
	return s
}

// staffOf gives the staff of activity j in one of its modes the caller's names.
func staffOf(m *model.Model, j, mode int, staff []int) Staff {
	if a := &m.Activities[j]; a.Staff != "" || len(staff) == 0 {
		return Staff(a.Staff)
	}
	return nameStaff(m.Mode(j, mode).Staffing, staff, func(k int) string { return m.Renewables[k].ID })
}

// numberStaff returns a staff as the model has it, or nil unless it fills each place with a candidate of its own.
func numberStaff(s *model.Staffing, staff Staff, renewables map[string]int) (numbered []int) {
	lists := staff.Lists()
	if s == nil || len(lists) != len(s.Needs) {
		return nil
	}
	for i, ids := range lists {
		if len(ids) != s.Needs[i].Count {
			return nil
		}
		for _, id := range ids {
			k, known := renewables[id]
			if !known || !s.Allows(i, k) || slices.Contains(numbered, k) {
				return nil
			}
			numbered = append(numbered, k)
		}
	}
	return numbered
}
