package mrcpsp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
)

// roll knows who may fill which need.
type roll struct {
	inst      *Instance
	resources map[string]int
	skilled   map[string][]int // the resources that have each skill
}

func (inst *Instance) roll() roll {
	r := roll{inst, inst.resourceIndex(), map[string][]int{}}
	for k := range inst.Resources {
		for _, skill := range inst.Resources[k].Skills {
			if have := r.skilled[skill]; len(have) == 0 || have[len(have)-1] != k {
				r.skilled[skill] = append(have, k)
			}
		}
	}
	return r
}

// candidates returns those of a valid need, by index. The caller must not change them.
func (r *roll) candidates(need *Need) []int {
	if need.Skill != "" {
		return r.skilled[need.Skill]
	}
	return r.indices(need.Of)
}

func (r *roll) indices(ids []string) (indices []int) {
	for _, id := range ids {
		indices = append(indices, r.resources[id])
	}
	return indices
}

// allows reports whether some known resources are all candidates for a need.
func (r *roll) allows(need *Need, ids ...string) bool {
	return !slices.ContainsFunc(ids, func(id string) bool {
		return !slices.Contains(need.Of, id) && !slices.Contains(r.inst.Resources[r.resources[id]].Skills, need.Skill)
	})
}

// misfit says why a staff does not give each place of a mode a resource of its own, or returns "".
func (r *roll) misfit(mode *Mode, staff Staff) string {
	lists, seen := staff.Lists(), map[string]bool{}
	switch {
	case lists == nil && staff != "":
		return fmt.Sprintf("is %s, which is no list of lists", staff)
	case len(lists) != len(mode.Needs):
		return fmt.Sprintf("must have a list for each of the mode's needs, which are %d, and has %d",
			len(mode.Needs), len(lists))
	}
	for i, ids := range lists {
		if need := &mode.Needs[i]; len(ids) != need.count() {
			return fmt.Sprintf("has %d for the need of %d × %s", len(ids), need.count(), need.name())
		}
		for _, id := range ids {
			if _, known := r.resources[id]; !known {
				return fmt.Sprintf("has %q, which is not a resource%s", id, r.hint(id))
			}
			if seen[id] {
				return fmt.Sprintf("has %s in two places", id)
			}
			seen[id] = true
		}
	}
	return ""
}

func (r *roll) hint(id string) string { return suggest.Hint(id, slices.Sorted(maps.Keys(r.resources))) }

// stranger names a resource of a fitting staff that is no candidate for its need, or returns "".
func (r *roll) stranger(mode *Mode, staff Staff) string {
	for i, ids := range staff.Lists() {
		for _, id := range ids {
			if !r.allows(&mode.Needs[i], id) {
				return fmt.Sprintf("has %s, who is no candidate for the need of %s", id, mode.Needs[i].name())
			}
		}
	}
	return ""
}

// defect returns the misfit or the stranger.
func (r *roll) defect(mode *Mode, staff Staff) string {
	if misfit := r.misfit(mode, staff); misfit != "" {
		return misfit
	}
	return r.stranger(mode, staff)
}

// allowed reports whether an activity's fixed mode and fixed staff leave it one of its modes.
func (r *roll) allowed(a *Activity, mode int) bool {
	return valueOr(a.FixedMode, mode) == mode && (a.FixedStaff == "" || r.defect(&a.Modes[mode], a.FixedStaff) == "")
}

// merge lists once each resource that some needs have among their candidates.
func merge(candidates [][]int) []model.Candidate {
	var merged []model.Candidate
	for i, list := range candidates {
		for _, k := range list {
			merged = append(merged, model.Candidate{Resource: k, Needs: 1 << i})
		}
	}
	slices.SortFunc(merged, func(a, b model.Candidate) int { return cmp.Compare(a.Resource, b.Resource) })
	for i := len(merged) - 1; i > 0; i-- {
		if merged[i-1].Resource == merged[i].Resource {
			merged[i-1].Needs |= merged[i].Needs
		}
	}
	return slices.CompactFunc(merged, func(a, b model.Candidate) bool { return a.Resource == b.Resource })
}

// anyStaff returns a staff for a mode, with the resources that rank lowest, or "" if there is none. Needs
// with a label in teams have those resources, if that can be.
func (r *roll) anyStaff(mode *Mode, teams map[string][]string, rank func(k int) int) Staff {
	var s model.Staffing
	var candidates [][]int
	for i := range mode.Needs {
		need := &mode.Needs[i]
		s.Needs, candidates = append(s.Needs, model.Need{Count: need.count()}), append(candidates, r.candidates(need))
		if team, has := teams[need.Same]; has && r.allows(need, team...) {
			candidates[i] = r.indices(team)
		}
	}
	s.Candidates = merge(candidates)
	slices.SortStableFunc(s.Candidates, func(a, b model.Candidate) int { return rank(a.Resource) - rank(b.Resource) })
	staff := s.First(func(c model.Candidate) uint64 { return c.Needs })
	if staff == nil && teams != nil {
		return r.anyStaff(mode, nil, rank)
	}
	return nameStaff(&s, staff, func(k int) string { return r.inst.Resources[k].ID })
}

// nameStaff words a staff of the model, with each need's resources in their order.
func nameStaff(s *model.Staffing, staff []int, id func(k int) string) Staff {
	var lists [][]string
	for _, team := range s.Teams(staff) {
		ids := make([]string, 0, len(team))
		for _, k := range slices.Sorted(slices.Values(team)) {
			ids = append(ids, id(k))
		}
		lists = append(lists, ids)
	}
	return NewStaff(lists...)
}
