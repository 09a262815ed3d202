// Package bound proves lower bounds on the makespan and the cost, and prices the modes on the way.
// None of its work places an activity.
package bound

import (
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Margin is the relative error allowed for in every bound that is computed in floating point.
const Margin = 1e-9

// Prices state an inequality that every valid schedule keeps: the prices of its modes, less
// Credit, add up to no more than its makespan.
type Prices struct {
	// Of is indexed by activity and mode.
	Of     [][]float64
	Credit float64
	// Budget and Work are the parts of a price: periods for a unit spent of each budget, and for
	// a unit-period of each renewable resource, and then of each pool.
	Budget, Work []float64
	// Mix is a nearly best solution of the relaxation: each mode's share of its activity.
	Mix [][]float64
}

// Bounds is what no valid schedule beats.
type Bounds struct {
	Makespan int
	Value    float64 // of the objective
}

var bounding = model.Declare(model.Method{
	Name: "the lower bound",
	Handles: model.Calendars | model.Releases | model.Pins | model.Progress | model.Links | model.Objectives |
		model.Needs,
	Ignores: model.Deadlines,
})

// Lower returns the bounds of m, and the prices behind them. More rounds give tighter ones.
func Lower(m *model.Model, rounds int, clock *worker.Clock) (Bounds, *Prices) {
	bounding.Require(m)
	m = m.WithPools()
	starts, finishes := m.EarliestWithRoom()
	makespan := max(slices.Max(append(finishes, 0)), work(m, starts))
	prices := relax(m, float64(max(1, makespan)), rounds, clock)
	makespan = max(makespan, prices.bound(m))
	value := m.Floor(makespan, finishes)
	if m.Objective.IsCost() {
		value = max(value, prices.costBound(m, finishes))
	}
	return Bounds{makespan, value}, prices
}

// costBound prices the modes for their cost, for what they spend of the budgets and, where each
// period has an overhead, for their share of the makespan.
func (p *Prices) costBound(m *model.Model, finishes []int) float64 {
	overhead, perPeriod := float64(m.Objective.Overhead), costOfPeriod(m)
	if m.Objective.Calendar != nil {
		overhead = 0
	}
	sum := m.TimeCost(0, finishes)
	for j := range m.Activities {
		least := math.Inf(1)
		for _, i := range m.Activities[j].Usable {
			mode, spending := m.Mode(j, i), 0.0
			for _, s := range mode.Spends {
				spending += p.Budget[s.Resource] * float64(s.Units)
			}
			least = min(least, float64(mode.Cost)+overhead*max(0, p.Of[j][i]-spending)+perPeriod*spending)
		}
		sum += least
	}
	return math.Ceil(sum*(1-Margin) - perPeriod*p.Credit*(1+Margin) - overhead*p.Credit*Margin)
}

// costOfPeriod returns the cost that the relaxation sets against a period of the makespan. Where
// time is free, it is so little that the makespan hardly counts.
func costOfPeriod(m *model.Model) float64 {
	if !m.Objective.IsCost() {
		return math.Inf(1)
	}
	if value := m.Objective.PeriodValue(); value > 0 {
		return value
	}
	spread := 0.0
	for _, j := range m.Flexible() {
		a := &m.Activities[j]
		spread += math.Abs(float64(a.Modes[a.Usable[0]].Cost - a.Modes[a.Usable[len(a.Usable)-1]].Cost))
	}
	return max(1, spread) / float64(max(1, m.Horizon))
}

func (p *Prices) bound(m *model.Model) int {
	sum := 0.0
	for j := range m.Activities {
		sum += p.Least(m, j)
	}
	return roundUp(sum*(1-Margin) - p.Credit*(1+Margin))
}

// Least returns the price of activity j's cheapest usable mode.
func (p *Prices) Least(m *model.Model, j int) float64 {
	least := math.Inf(1)
	for _, mode := range m.Activities[j].Usable {
		least = min(least, p.Of[j][mode])
	}
	return least
}

func roundUp(periods float64) int {
	if !(periods > 0) {
		return 0
	}
	return int(math.Ceil(min(periods, model.Never/2)))
}
