package breakout

import (
	"math"
	"math/bits"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/bound"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// Each limit has a weight at rest, and gains a step in each sweep that leaves it broken. Only the
// ratios matter. They were fitted together, by an evolution strategy, on a sample of MMLIB.
const (
	loadRest, loadStep     = 0.685, 0.128
	linkRest, linkStep     = 0.783, 0.155
	budgetRest, budgetStep = 0.2, 0.016
	// depthStep adds to a load's step for each typical demand by which it is over.
	depthStep = 0.33
	// easing is the share of its way back to rest that a weight goes in each sweep.
	easing = 0.008
	// priceSpread is what the relaxation's prices make a typical choice of mode worth.
	priceSpread = 1
	// pathShare discounts the price of duration, for which the links already charge.
	pathShare = 0.45
	// priceStep moves a budget's price with its overspend, up to mostSteps at a time.
	priceStep, mostSteps = 0.0075, 2.0
)

// largestDemand caps the demands that the scan sees. A resource with larger ones is counted in coarser units.
const largestDemand = 255

// loads holds the renewable resources.
type loads struct {
	// cells has two rows for each resource, each of stride periods: the demand less the capacity,
	// and the weight of a unit too many, in fixed point.
	cells   []int32
	stride  int
	weights [][]float32 // the same, with the digits that easing needs
	units   []float32   // one over a typical demand
	shifts  []uint      // from the model's units to these
}

// use is a mode's demand for a resource.
type use struct{ resource, units int32 }

// link is a link between two of the times.
type link struct {
	from, to, lag int32
	weight        float64
}

// tie is a link as one of its activities sees it.
type tie struct{ own, other, lag, link int32 }

// account is a budget. Each unit costs its price, and each unit past the limit its weight as well.
type account struct {
	over          int
	price, weight float64
	unit          float64 // one over what a typical choice of mode changes
}

func newLoads(m *model.Model) loads {
	n := len(m.Renewables)
	l := loads{weights: make([][]float32, n), units: make([]float32, n), shifts: make([]uint, n)}
	demands, counts := make([]float64, n), make([]float64, n)
	for j := range m.Activities {
		for _, mode := range m.Activities[j].Usable {
			for _, u := range m.Mode(j, mode).Uses {
				demands[u.Resource] += float64(u.Units)
				counts[u.Resource]++
				l.shifts[u.Resource] = max(l.shifts[u.Resource], uint(bits.Len(uint(u.Units/(largestDemand+1)))))
			}
		}
	}
	for k := range l.units {
		l.units[k] = float32(min(1, counts[k]/max(1, math.Ldexp(demands[k], -int(l.shifts[k])))))
	}
	return l
}

func (l *loads) uses(mode *model.Mode) (uses []use) {
	for _, u := range mode.Uses {
		uses = append(uses, use{int32(u.Resource), int32(u.Units >> l.shifts[u.Resource])})
	}
	return uses
}

func (l *loads) row(resource int32) []int32 { return l.cells[2*int(resource)*l.stride:] }

// empty frees so many periods, and reports whether the rows had to grow.
func (l *loads) empty(m *model.Model, periods int) (grown bool) {
	if grown = l.stride < periods+2*lanes; grown {
		l.stride = periods + 2*lanes
		l.cells = make([]int32, 2*max(1, len(m.Renewables))*l.stride)
	}
	for k, r := range m.Renewables {
		row, steps := l.row(int32(k)), r.Steps
		for t := range periods {
			if len(steps) > 1 && steps[1].From == t {
				steps = steps[1:]
			}
			if t == len(l.weights[k]) {
				l.weights[k] = append(l.weights[k], loadRest*l.units[k])
			}
			row[t], row[l.stride+t] = -narrow(steps[0].Capacity>>l.shifts[k]), int32(l.weights[k][t]*one)
		}
	}
	return grown
}

func (l *loads) reweigh(periods int) float64 {
	var violation float32
	for k, unit := range l.units {
		row, weights := l.row(int32(k)), l.weights[k][:periods]
		rest, step := loadRest*unit, loadStep*unit
		overs, scanned := row[:periods], row[l.stride:][:periods]
		for t, weight := range weights {
			weight += easing * (rest - weight)
			if over := overs[t]; over > 0 {
				depth := float32(over) * unit
				weight += step * (1 + depthStep*depth)
				violation += depth
			}
			weights[t], scanned[t] = weight, int32(weight*one)
		}
	}
	return float64(violation)
}

func (s *Search) weighLinks() {
	for j := range s.activities {
		for _, l := range slices.Concat(s.m.Activities[j].In, s.m.Activities[j].BackIn) {
			from, to := int32(l.From(2*l.Other, 2*l.Other+1)), int32(l.To(2*j, 2*j+1))
			lag, index := narrow(l.Lag), int32(len(s.links))
			s.links = append(s.links, link{from, to, lag, linkRest})
			s.activities[j].in = append(s.activities[j].in, tie{to, from, lag, index})
			s.activities[l.Other].out = append(s.activities[l.Other].out, tie{from, to, lag, index})
		}
	}
}

func (s *Search) reweighLinks() (violation float64) {
	for i := range s.links {
		x := &s.links[i]
		x.weight += easing * (linkRest - x.weight)
		if overlap := s.times[x.from] + x.lag - s.times[x.to]; overlap > 0 {
			x.weight += linkStep
			violation += float64(overlap)
		}
	}
	return violation
}

// weighModes splits the relaxation's prices, which are those of the real project m, into a part
// that stays with each mode and a part that moves with each budget.
func (s *Search) weighModes(m *model.Model, prices *bound.Prices) {
	s.budgets = make([]account, len(m.Budgets))
	flexible, spread := float64(len(m.Flexible())), 0.0
	ranges := m.SpendingRanges()
	for j := range m.Activities {
		a := &m.Activities[j]
		least, most := math.Inf(1), math.Inf(-1)
		for at, i := range a.Usable {
			mode, price, work := &a.Modes[i], prices.Of[j][i], 0.0
			for _, use := range mode.Uses {
				work += prices.Work[use.Resource] * float64(use.Units) * float64(mode.Duration)
			}
			for _, spend := range mode.Spends {
				price -= prices.Budget[spend.Resource] * float64(spend.Units)
			}
			least, most = min(least, price), max(most, price)
			s.activities[j].options[at].price = work + pathShare*(price-work)
		}
		spread += most - least
	}
	scale := 0.0
	if spread > bound.Margin {
		scale = priceSpread * flexible / spread
	}
	for _, a := range s.activities {
		for i := range a.options {
			a.options[i].price *= scale
		}
	}
	for b := range s.budgets {
		unit := flexible / max(1, ranges[b])
		s.budgets[b] = account{price: prices.Budget[b] * scale, weight: budgetRest * unit, unit: unit}
	}
}

func (s *Search) reweighBudgets() (violation float64) {
	for b := range s.budgets {
		p := &s.budgets[b]
		depth := float64(p.over) * p.unit
		p.price = max(0, p.price+priceStep*p.unit*max(-mostSteps, min(mostSteps, depth)))
		p.weight += easing * (budgetRest*p.unit - p.weight)
		if p.over > 0 {
			p.weight += budgetStep * p.unit
			violation += depth
		}
	}
	return violation
}
