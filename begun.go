package mrcpsp

import (
	"cmp"
	"slices"
)

// statedStaff returns who does an activity that has begun, as far as the project says.
func (r *roll) statedStaff(a *Activity) Staff {
	if a.Actual.Staff == "" && r.misfit(&a.Modes[a.actualMode()], a.FixedStaff) == "" {
		return a.FixedStaff
	}
	return a.Actual.Staff
}

// withStaffOf returns the project with the staff of a schedule, which may be nil, on the begun work for
// which it names none. It shares memory with inst.
func (inst *Instance) withStaffOf(s *Schedule) *Instance {
	if s == nil || !inst.hasProgress() {
		return inst
	}
	c, r, index := new(*inst), inst.roll(), inst.activityIndex()
	c.Activities = slices.Clone(c.Activities)
	for _, got := range s.Activities {
		j, known := index[got.ID]
		if !known || got.Staff == "" {
			continue
		}
		a := &c.Activities[j]
		if a.Actual != nil && r.statedStaff(a) == "" && r.misfit(&a.Modes[a.actualMode()], got.Staff) == "" {
			a.Actual = new(*a.Actual)
			a.Actual.Staff = got.Staff
		}
	}
	return c
}

// begunStaff returns who does each activity that has begun, and by Need.Same who did the last of those to
// start. Where the project does not say, it supposes candidates who were free then.
func (r *roll) begunStaff() (staff map[int]Staff, teams map[string][]string) {
	inst := r.inst
	var begun []int
	for j := range inst.Activities {
		if inst.Activities[j].Actual != nil {
			begun = append(begun, j)
		}
	}
	slices.SortStableFunc(begun, func(i, j int) int {
		return cmp.Compare(inst.Activities[i].Actual.Start, inst.Activities[j].Actual.Start)
	})
	staff, teams = map[int]Staff{}, map[string][]string{}
	record := func(j int) {
		a := &inst.Activities[j]
		for i, ids := range staff[j].Lists() {
			if same := a.Modes[a.actualMode()].Needs[i].Same; same != "" {
				teams[same] = ids
			}
		}
	}
	type span struct{ from, to int }
	busy := make([][]span, len(inst.Resources))
	for _, supposing := range [2]bool{false, true} {
		for _, j := range begun {
			a := &inst.Activities[j]
			mode, who := &a.Modes[a.actualMode()], r.statedStaff(a)
			if supposing != (who == "" && len(mode.Needs) > 0) {
				continue
			}
			when := span{a.Actual.Start, valueOr(a.Actual.Finish, inst.Now+1)}
			if supposing {
				who = r.anyStaff(mode, teams, func(k int) int {
					// Only the last few can overlap, unless the work was recorded with overloads.
					const recent = 8
					return min(1, 1+slices.IndexFunc(busy[k][max(0, len(busy[k])-recent):],
						func(s span) bool { return s.from < when.to && when.from < s.to }))
				})
			}
			for id := range mode.With(who).Demands {
				busy[r.resources[id]] = append(busy[r.resources[id]], when)
			}
			staff[j] = who
			record(j)
		}
	}
	for _, j := range begun { // so that the teams are the same once a schedule states what was supposed
		record(j)
	}
	r.waiveTeams(teams)
	return staff, teams
}

// waiveTeams drops the teams of begun work that some activity still to come cannot have in any mode.
func (r *roll) waiveTeams(teams map[string][]string) {
	for j := range r.inst.Activities {
		a := &r.inst.Activities[j]
		if a.Actual != nil || len(teams) == 0 {
			continue
		}
		var refused []string
		possible := false
		for i, mode := range a.Modes {
			if !r.allowed(a, i) {
				continue
			}
			before := len(refused)
			for n := range mode.Needs {
				need := &mode.Needs[n]
				if team, has := teams[need.Same]; has &&
					(!r.allows(need, team...) || a.FixedStaff != "" && !sameSet(team, a.FixedStaff.Lists()[n])) {
					refused = append(refused, need.Same)
				}
			}
			possible = possible || len(refused) == before
		}
		if !possible {
			for _, same := range refused {
				delete(teams, same)
			}
		}
	}
}
