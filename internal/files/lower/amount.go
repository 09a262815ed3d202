package lower

import (
	"cmp"
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/timeline"
)

// finest is the smallest part of a unit that counts. What is finer is rounded down, so that three
// thirds still fit into one.
const finest = 1_000_000

// split returns the whole part of an amount, and the rest in parts of finest.
func split(x float64) (whole, parts int64) {
	const noise = 1e-15 // a float's error, relative to its size
	w, fraction := math.Modf(x)
	return int64(w), int64((fraction + min(x*noise, 0.5/finest)) * finest)
}

// chooseUnits finds for each resource the largest unit in which all its amounts are whole.
func (l *lowerer) chooseUnits() {
	see := func(id string, amount float64) {
		if amount == math.Trunc(amount) {
			return
		}
		_, parts := split(amount)
		if unit := timeline.GCD(finest/cmp.Or(l.Units[id], 1), parts); unit != finest {
			set(&l.Units, id, finest/unit)
		}
	}
	l.resources = make(map[string]*plan.Resource, len(l.plan.Resources))
	for k := range l.plan.Resources {
		r := &l.plan.Resources[k]
		l.resources[r.ID] = r
		see(r.ID, *cmp.Or(r.Capacity, new(0.0)))
		see(r.ID, *cmp.Or(r.Budget, new(0.0)))
		for _, c := range r.Calendar {
			see(r.ID, c.Capacity)
		}
	}
	for _, a := range work(l.plan) {
		for _, mode := range a.Modes {
			for _, d := range mode.Demands {
				see(d.Resource, d.Amount)
			}
		}
	}
	l.shareUnits()
}

// units returns an amount of a resource in the instance's units.
func (l *lowerer) units(id string, amount float64, pos plan.Pos) int {
	return l.scale(amount, cmp.Or(l.Units[id], 1), id, pos)
}

// scale returns an amount of something in parts of which so many make one.
func (l *lowerer) scale(amount float64, per int64, id string, pos plan.Pos) int {
	if math.Abs(amount)*float64(per) > mrcpsp.MaxValue {
		l.Failf(pos, "%w: counted in parts of 1/%d, %s of %.40q is past the limit of %d: use fewer decimals",
			mrcpsp.ErrTooLarge, per, plan.FormatNumber(amount), id, mrcpsp.MaxValue)
		return 0
	}
	whole, parts := split(amount)
	return int(whole*per + parts*per/finest)
}

func (l *lowerer) lowerResources() {
	for _, r := range l.plan.Resources {
		lowered := mrcpsp.Resource{ID: r.ID, Worktime: r.Worktime, Skills: slices.Clone(r.Skills)}
		if r.Capacity != nil {
			lowered.Capacity = new(l.units(r.ID, *r.Capacity, r.Pos))
		}
		if r.Budget != nil {
			lowered.Budget = new(l.units(r.ID, *r.Budget, r.Pos))
		}
		for _, c := range r.Calendar {
			lowered.Calendar = l.appendRange(lowered.Calendar, r.ID, c)
		}
		if r.Name != "" && r.Name != r.ID {
			set(&l.ResourceNames, r.ID, r.Name)
		}
		l.Instance.Resources = append(l.Instance.Resources, lowered)
	}
}

func (l *lowerer) appendRange(ranges []mrcpsp.CapacityRange, id string, c plan.Range) []mrcpsp.CapacityRange {
	from, to := l.period("from", c.From, morning), l.period("to", c.To, morning)
	switch {
	case l.Failed() || !c.From.IsDated() || !c.To.IsDated():
	case l.minute(c.To, morning) <= l.minute(c.From, morning):
		l.reject("to", c.To, `must be later than "from": write the first day on which the usual capacity is back`)
	case from == to && l.raw:
		return ranges
	case from == to:
		l.Warnf(c.From.Pos, "from: the range is ignored, because it holds no working day of the project")
		return ranges
	}
	return append(ranges, mrcpsp.CapacityRange{From: from, To: to, Capacity: l.units(id, c.Capacity, c.From.Pos)})
}

// Amount returns units of a resource as the plan counts them.
func (k *Key) Amount(resource string, units int) float64 {
	return float64(units) / float64(cmp.Or(k.Units[resource], 1))
}
