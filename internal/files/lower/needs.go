package lower

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/timeline"
)

// candidates returns the resources that may fill a need. It leaves out those that the plan lacks.
func (l *lowerer) candidates(need plan.Need) (candidates []*plan.Resource) {
	if need.Skill != "" {
		return l.skilled[need.Skill]
	}
	for _, id := range need.Of {
		if r := l.resources[id]; r != nil {
			candidates = append(candidates, r)
		}
	}
	return candidates
}

// shareUnits counts all who may fill needs in one unit, since a need asks the same of whoever is chosen.
func (l *lowerer) shareUnits() {
	l.skilled = map[string][]*plan.Resource{}
	for k := range l.plan.Resources {
		for _, skill := range l.plan.Resources[k].Skills {
			l.skilled[skill] = append(l.skilled[skill], &l.plan.Resources[k])
		}
	}
	unit, sharing := int64(finest), map[string]bool{}
	for _, a := range work(l.plan) {
		for _, mode := range a.Modes {
			for _, need := range mode.Needs {
				_, parts := split(need.Units)
				unit = timeline.GCD(unit, parts)
				for _, r := range l.candidates(need) {
					sharing[r.ID] = true
				}
			}
		}
		for _, id := range cmp.Or(a.Actual, new(plan.Actual)).Staff.IDs() {
			sharing[id] = true
		}
	}
	for id := range sharing {
		unit = timeline.GCD(unit, finest/cmp.Or(l.Units[id], 1))
	}
	l.needUnits = finest / unit
	for id := range sharing {
		if l.needUnits > 1 {
			set(&l.Units, id, l.needUnits)
		}
	}
}

func (l *lowerer) lowerNeed(need plan.Need, pos plan.Pos) mrcpsp.Need {
	units := l.scale(cmp.Or(need.Units, 1), l.needUnits, cmp.Or(need.Skill, "a need"), pos)
	if units == 0 {
		l.Failf(pos, "a need's units, %s, are less than the millionth that counts", plan.FormatNumber(need.Units))
	}
	return mrcpsp.Need{
		Skill: need.Skill, Of: slices.Clone(need.Of), Count: max(1, need.Count), Units: units, Same: need.Same,
	}
}

// mayPause reports whether some candidate for a mode's needs has a worktime.
func (l *lowerer) mayPause(mode plan.Mode) bool {
	return slices.ContainsFunc(mode.Needs, func(need plan.Need) bool {
		return slices.ContainsFunc(l.candidates(need), func(r *plan.Resource) bool { return r.Worktime != "" })
	})
}

// followsStaff reports whether a mode takes its working time from whoever is chosen. So it does where
// somebody works outside the project's time, if every candidate has a worktime or has been lent the project's.
func (l *lowerer) followsStaff(mode plan.Mode) bool {
	return l.mayPause(mode) && !slices.ContainsFunc(mode.Needs, func(need plan.Need) bool {
		return slices.ContainsFunc(l.candidates(need),
			func(r *plan.Resource) bool { return r.Worktime == "" && !l.lent[r.ID] })
	})
}

// lendWorktime gives the project's worktime to the candidates that have none and stand beside some that do.
// It spares any whose other work goes on outside that time.
func (l *lowerer) lendWorktime() {
	if l.project() == "" {
		return
	}
	l.lent = map[string]bool{}
	spared := map[string]bool{}
	for _, a := range work(l.plan) {
		for _, mode := range a.Modes {
			outside := l.ownWorktimeOf(a) != "" || mode.Duration.Elapsed || l.followsResources(mode)
			for _, d := range mode.Demands {
				spared[d.Resource] = spared[d.Resource] || outside
			}
			lends := !outside && l.mayPause(mode)
			for _, need := range mode.Needs {
				for _, r := range l.candidates(need) {
					spared[r.ID], l.lent[r.ID] = spared[r.ID] || outside, l.lent[r.ID] || lends && r.Worktime == ""
				}
			}
		}
	}
	for k, r := range l.plan.Resources {
		switch {
		case !l.lent[r.ID]:
		case spared[r.ID]:
			l.lent[r.ID] = false
			l.Warnf(r.Pos, "resource %.40q has no worktime, so the work that it may be chosen for keeps to the project's "+
				"time, whoever does it: give it a worktime", r.ID)
		default:
			l.Instance.Resources[k].Worktime = l.project()
		}
	}
}
