package mrcpsp

import "github.com/mrcpsp/mrcpsp/internal/suggest"

// checkStaff checks who does an activity, and reports whether each place has a resource.
func (v *verifier) checkStaff(a *Activity, got Assignment) bool {
	mode, begun := &a.Modes[got.Mode], a.Actual != nil
	if len(mode.Needs) == 0 && got.Staff == "" && a.FixedStaff == "" {
		return true
	}
	if got.Staff == "" && len(mode.Needs) > 0 {
		v.failf("%s has nobody for its need of %s", a.ID, mode.Needs[0].name())
		return false
	}
	if misfit := v.misfit(mode, got.Staff); misfit != "" {
		v.failf("the staff of %s %s", a.ID, misfit)
		return false
	}
	if stranger := v.stranger(mode, got.Staff); stranger != "" {
		v.notef(begun, "the staff of %s %s", a.ID, stranger)
	}
	if a.FixedStaff != "" && !got.Staff.equivalent(a.FixedStaff) {
		v.notef(begun, "%s is done by %s, but is fixed to %s", a.ID, who(got.Staff), who(a.FixedStaff))
	}
	if !begun {
		return true
	}
	switch stated := v.statedStaff(a); {
	case stated != "" && !got.Staff.equivalent(stated):
		v.failf("%s is done by %s, but was begun by %s", a.ID, who(got.Staff), who(stated))
	case stated == "" && got.Staff != "" && got.Finish > v.inst.Now:
		v.notef(true, "%s is under way, but the project does not say who does it: the plan supposes %s",
			a.ID, who(got.Staff))
	}
	return true
}

func who(staff Staff) string {
	if staff == "" {
		return "nobody"
	}
	return suggest.List(staff.IDs())
}

// checkSame compares the resources of the needs that must have the same.
func (v *verifier) checkSame(progress *Instance) {
	type holder struct {
		activity string
		ids      []string
	}
	var binding map[string][]string
	if v.left != nil {
		r := progress.roll()
		_, binding = r.begunStaff()
	}
	begunBy, plannedBy := map[string]holder{}, map[string]holder{}
	compare := func(excused bool, same string, first, next holder) {
		if first.ids != nil && !sameSet(first.ids, next.ids) {
			v.notef(excused, "%s has %s and %s has %s, but both needs are marked same %q",
				first.activity, suggest.List(first.ids), next.activity, suggest.List(next.ids), same)
		}
	}
	for _, begun := range [2]bool{true, false} {
		for j, got := range v.placed {
			a := &v.inst.Activities[j]
			if got.Staff == "" || begun != (a.Actual != nil) {
				continue
			}
			for i, ids := range got.Staff.Lists() {
				same, next := a.Modes[got.Mode].Needs[i].Same, holder{a.ID, ids}
				team, binds := binding[same]
				switch first, planned := plannedBy[same]; {
				case same == "":
				case begun:
					compare(true, same, begunBy[same], next)
					if !binds || sameSet(team, ids) || begunBy[same].ids == nil {
						begunBy[same] = next
					}
				case planned:
					compare(false, same, first, next)
				default:
					compare(!binds, same, begunBy[same], next)
					plannedBy[same] = next
				}
			}
		}
	}
}
