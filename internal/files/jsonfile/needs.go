package jsonfile

import (
	"errors"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/field"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

var needFields = []string{"skill", "of", "count", "units", "same"}

// texts reads an optional list of texts, or one text in its place.
func (r *reader) texts(n node, what string, read func(field.Field) string) []string {
	if n.is('"') {
		return []string{read(n.field())}
	}
	return list(r, n, mrcpsp.MaxResources, what, func(n node) string { return read(n.field()) })
}

// newSkill reads a resource's skill, in the spelling of the first resource that has it.
func (r *projectReader) newSkill(f field.Field) string {
	skill, _ := r.skills.Intern(r.text(f))
	return skill
}

func (r *projectReader) resourceID(f field.Field) string {
	id, _ := r.resourceIDs.Find(r.text(f))
	return id
}

func (r *projectReader) need(n node) plan.Need {
	o := r.object(n, needFields)
	need := plan.Need{
		Of:    r.texts(o.get("of"), "resources", r.resourceID),
		Count: orZero(o.get("count"), r.Whole),
		Units: orZero(o.get("units"), r.Amount),
		Same:  orZero(o.get("same"), r.text),
	}
	if skill := orZero(o.get("skill"), r.text); skill != "" {
		need.Skill, _ = r.skills.Find(skill)
	}
	positive := func(n node, value float64) {
		if n.present() && value <= 0 {
			r.Check(n.field(), errors.New("must be above 0: leave it out for 1"))
		}
	}
	positive(o.get("count"), float64(need.Count))
	positive(o.get("units"), need.Units)
	return need
}

// staff reads a list of ids for each need. A plain list of ids is that of the only need.
func (r *reader) staff(n node, id func(field.Field) string) mrcpsp.Staff {
	noList := func(n node) bool { return !n.is('[') }
	if n.is('"') || n.is('[') && slices.ContainsFunc(slices.Collect(n.children()), noList) {
		return mrcpsp.NewStaff(r.texts(n, "resources", id))
	}
	return mrcpsp.NewStaff(list(r, n, mrcpsp.MaxNeeds, "needs", func(n node) []string {
		return r.texts(n, "resources", id)
	})...)
}

// Staff adds a list of ids for each need, unless there are no needs.
func (o *Object) Staff(key string, staff mrcpsp.Staff) {
	addList(o, key, Each(staff.Lists(), func(ids []string) string { return List(Each(ids, Quote)) }))
}

func needJSON(need plan.Need) string {
	var o Object
	o.Text("skill", need.Skill)
	addList(&o, "of", Each(need.Of, Quote))
	if need.Count > 1 {
		o.Int("count", need.Count)
	}
	if need.Units != 1 {
		addAmount(&o, "units", need.Units)
	}
	o.Text("same", need.Same)
	return o.Line()
}
