package mrcpsp

import (
	"cmp"
	"maps"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/suggest"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// firstUse is where a label of Need.Same was first seen.
type firstUse struct {
	activity string
	count    int
}

// checkNeeds checks the needs of an activity's modes, and the staff that it names.
func (v *validator) checkNeeds(at place, a *Activity) error {
	for m := range a.Modes {
		inMode := at
		inMode.mode = m
		needs := a.Modes[m].Needs
		for i := range needs {
			if err := cmp.Or(v.checkNeed(inMode, &needs[i]), v.checkSame(inMode, a, needs[:i], &needs[i])); err != nil {
				return err
			}
		}
	}
	return cmp.Or(v.checkFixedStaff(at, a), v.checkActualStaff(at, a))
}

func (v *validator) checkNeed(at place, need *Need) error {
	switch {
	case need.Skill != "" && len(need.Of) > 0:
		return at.errorf(`a need has both the skill %q and a list "of" resources: give one of the two`, need.Skill)
	case need.Skill == "" && len(need.Of) == 0:
		return at.errorf(`a need has neither a "skill" nor a list "of" resources: give one of the two`)
	case need.Skill != "" && v.skilled[need.Skill] == nil:
		return at.errorf("it needs the skill %q, which nobody has%s", need.Skill,
			suggest.Hint(need.Skill, slices.Sorted(maps.Keys(v.skilled))))
	}
	seen := map[string]bool{}
	for _, id := range need.Of {
		if _, known := v.resources[id]; !known {
			return at.errorf("a need lists %q, which is not a resource%s", id, v.hint(id))
		}
		if seen[id] {
			return at.errorf("a need lists %q twice", id)
		}
		seen[id] = true
	}
	return cmp.Or(at.amount("a need's count", &need.Count), at.amount("a need's units", &need.Units),
		at.atMost("a need's count", int64(need.Count), MaxResources),
		at.atMost("a need's count times its units", int64(min(need.count(), MaxResources))*int64(need.units()), MaxValue))
}

func (v *validator) checkSame(at place, a *Activity, before []Need, need *Need) error {
	if need.Same == "" {
		return nil
	}
	first, seen := v.labels[need.Same]
	switch {
	case !seen:
		v.labels[need.Same] = firstUse{a.ID, need.count()}
	case slices.ContainsFunc(before, func(other Need) bool { return other.Same == need.Same }):
		return at.errorf("two of its needs are marked same %q, but nobody can fill two places in it", need.Same)
	case first.count != need.count():
		return at.errorf("its need marked same %q has a count of %d, and that of activity %q has %d: they must be equal",
			need.Same, need.count(), first.activity, first.count)
	}
	return nil
}

func (v *validator) checkFixedStaff(at place, a *Activity) error {
	for m := range a.Modes {
		if v.allowed(a, m) {
			return nil
		}
	}
	at.mode = valueOr(a.FixedMode, 0)
	return at.errorf("its fixed staff %s", v.defect(&a.Modes[at.mode], a.FixedStaff))
}

func (v *validator) checkActualStaff(at place, a *Activity) error {
	if a.Actual == nil {
		return nil
	}
	mode := &a.Modes[a.actualMode()]
	if staff := v.statedStaff(a); staff != "" {
		if misfit := v.misfit(mode, staff); misfit != "" {
			return at.errorf("its actual staff %s", misfit)
		}
	} else if len(mode.Needs) > 0 && v.anyStaff(mode, nil, func(int) int { return 0 }) == "" {
		return at.errorf("it has begun, but its needs have too few candidates: give its actual staff")
	}
	return nil
}

// mayTake yields each resource that may fill a need of an activity's mode, with its units there.
func (v *validator) mayTake(a *Activity, mode *Mode) func(yield func(k, units int) bool) {
	return func(yield func(k, units int) bool) {
		for i := range mode.Needs {
			need := &mode.Needs[i]
			candidates := v.candidates(need)
			if a.Actual != nil { // anyone may have done it
				candidates = slices.Concat(candidates, v.indices(v.statedStaff(a).IDs()))
			}
			for _, k := range candidates {
				if !yield(k, need.units()) {
					return
				}
			}
		}
	}
}

// dearestStaff returns a cost that no staff of a mode is above.
func (v *validator) dearestStaff(a *Activity, mode *Mode) (cost float64) {
	for k, units := range v.mayTake(a, mode) {
		r := &v.Resources[k]
		cost = max(cost, float64(units)*(float64(r.Price)+float64(r.Rate)*float64(cmp.Or(mode.Billed, mode.Duration))))
	}
	return cost * float64(mode.places())
}

func (m *Mode) places() (places int) {
	for i := range m.Needs {
		places += m.Needs[i].count()
	}
	return places
}

// checkStaffBreaks makes sure that the worktimes of any staff can be joined, and notes when they repeat together.
func (v *validator) checkStaffBreaks() error {
	calendars, most := map[*worktime.Calendar]bool{}, 0
	pauses := make([]bool, len(v.Resources))
	for j := range v.Activities {
		a := &v.Activities[j]
		for i := range a.Modes {
			mode := &a.Modes[i]
			if len(mode.Needs) == 0 || len(v.Worktimes) == 0 {
				continue
			}
			own, _ := v.calendars.Mode(a.Worktime, mode.Duration, mode.Demands)
			calendars[own], most = true, max(most, mode.places())
			for k := range v.mayTake(a, mode) {
				pauses[k] = v.Resources[k].Worktime != ""
			}
		}
	}
	if !slices.Contains(pauses, true) {
		return nil
	}
	for k, r := range v.Resources {
		if pauses[k] {
			calendars[v.calendars.Named(r.Worktime)] = true
		}
	}
	var ok bool
	if v.staffCycle, ok = worktime.Joinable(slices.Collect(maps.Keys(calendars)), most+1); !ok {
		return v.atResource(slices.Index(pauses, true)).tooLarge(
			"the breaks of those who may fill needs are past the limit of %d before they repeat together", MaxBreaks)
	}
	return nil
}

// staffStretch returns the most periods that some working ones of a mode can take in the breaks of its staff.
func (v *validator) staffStretch(mode *Mode, working int) int {
	if len(mode.Needs) == 0 || v.staffCycle == 0 {
		return 0
	}
	return model.SlowestStretch(working, v.staffCycle)
}
