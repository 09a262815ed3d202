package lower

import (
	"maps"
	"math"
	"strconv"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/timeline"
)

// notation words the numbers of an instance as its plan has them.
type notation struct {
	timeline *timeline.Timeline
	units    map[string]int64
}

// Notation returns the one for the instance, or nil if its numbers are the plan's own.
func (k *Key) Notation() mrcpsp.Notation {
	if !k.Timeline.Dated() && k.Timeline.Plain() && k.Units == nil {
		return nil
	}
	return notation{k.Timeline, k.Units}
}

// Equal lets callers compare instances with go-cmp, which refuses unexported fields.
func (n notation) Equal(other notation) bool {
	return n.timeline.Equal(other.timeline) && maps.Equal(n.units, other.units)
}

func (n notation) Start(period int) string {
	if !n.timeline.Has(period) {
		return n.count(period)
	}
	return n.instant(beginning(n.timeline.Start(period)))
}

func (n notation) Finish(period int) string {
	if period == 0 || !n.timeline.Has(period) {
		return n.Start(period)
	}
	return n.instant(ending(n.timeline.Finish(period)))
}

func (n notation) count(period int) string {
	if !n.timeline.Dated() && n.timeline.Plain() {
		return strconv.Itoa(period)
	}
	return "day " + twoDecimals(float64(period)/float64(n.timeline.PerDay()))
}

func (n notation) instant(i instant) string {
	if n.timeline.Timed() {
		return i.minute().Time().Format("2006-01-02 15:04")
	}
	return i.day().String()
}

func (n notation) Duration(periods int) string {
	if !n.timeline.Dated() && n.timeline.Plain() {
		return strconv.Itoa(periods)
	}
	size, unit := float64(periods)/float64(n.timeline.PerDay()), "day"
	if periods%n.timeline.PerDay() != 0 && math.Abs(size) < 2 {
		size, unit = float64(periods*n.timeline.Minutes())/60, "hour"
	}
	if unit == "hour" && math.Abs(size) < 1 {
		size, unit = float64(periods*n.timeline.Minutes()), "minute"
	}
	if math.Abs(size) != 1 {
		unit += "s"
	}
	return twoDecimals(size) + " " + unit
}

func (n notation) Amount(resource string, units int) string {
	return plan.FormatNumber((&Key{Units: n.units}).Amount(resource, units))
}

func twoDecimals(x float64) string { return plan.FormatNumber(math.Round(100*x) / 100) }
