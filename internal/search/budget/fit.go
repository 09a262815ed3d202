package budget

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

const (
	// pricingRounds is enough for the prices of a handful of budgets to settle to a percent.
	pricingRounds = 200
	// Every so many rounds, the modes that the prices favour get a repair of so many tries an activity.
	repairEvery, repairTries = 10, 20
	// margin keeps a proof in floating point clear of rounding error.
	margin = 1e-9
	// timeShare is the part of a time limit after which the question is left to the search.
	timeShare = 0.5
)

var fitting = model.Declare(model.Method{
	Name:    "the fitting of budgets",
	Ignores: model.Calendars | model.Dates | model.Links | model.Objectives | model.Needs,
})

// Fit looks for modes that keep every budget. If it proves that there are none, it returns
// instead budgets that cannot all be kept, as few as it can show. Both are nil if it gave up.
func Fit(m *model.Model, clock *worker.Clock, rng *rand.Rand) (modes, clash []int) {
	fitting.Require(m)
	modes, impossible := fit(m, clock, rng)
	if !impossible {
		return modes, nil
	}
	for b := range m.Budgets {
		clash = append(clash, b)
	}
	relaxed := *m
	return nil, model.Shrink(clash, func(group []int) bool {
		if clock.Past(timeShare) {
			return false
		}
		trial := relaxed
		trial.Budgets = slices.Clone(relaxed.Budgets)
		for _, b := range group {
			trial.Budgets[b].Limit = model.Never
		}
		if _, impossible = fit(&trial, clock, rng); impossible {
			relaxed = trial
		}
		return impossible
	})
}

// fit puts a price on each budget, and raises it while the cheapest modes overspend that budget.
// If even the cheapest modes cost more than all budgets are worth, no modes fit. Otherwise a
// repair usually finds some, and a tree search decides the rest.
func fit(m *model.Model, clock *worker.Clock, rng *rand.Rand) (modes []int, impossible bool) {
	least, _ := m.LeastSpending()
	prices := make([]float64, len(m.Budgets))
	for b, budget := range m.Budgets {
		if least[b] > budget.Limit {
			return nil, true
		}
		if budget.Limit != model.Never {
			prices[b] = 1 / float64(budget.Limit-least[b]+1)
		}
	}
	ledger, modes := NewLedger(m), make([]int, m.Len())
	tightest, bestPrices := math.Inf(-1), slices.Clone(prices)
	for round := range pricingRounds {
		cost, worth, spare := cheapest(m, prices, modes), 0.0, 0.0
		for b, budget := range m.Budgets {
			worth += prices[b] * float64(budget.Limit)
			spare += prices[b] * float64(budget.Limit-least[b]+1)
		}
		if cost > worth*(1+margin) {
			return nil, true
		}
		if tightness := (cost - worth) / spare; tightness > tightest {
			tightest = tightness
			copy(bestPrices, prices)
		}
		ledger.Open(modes)
		for b, over := range ledger.Over {
			excess := float64(over) / float64(m.Budgets[b].Limit-least[b]+1)
			prices[b] *= math.Exp(max(-1, min(1, excess)) / math.Sqrt(float64(round+1)))
		}
		if ledger.Fits() || round%repairEvery == 0 && ledger.Repair(modes, -1, repairTries*m.Len(), rng) {
			return modes, false
		}
		if clock.Past(timeShare) {
			return nil, false
		}
	}
	return newTree(m, bestPrices, clock).search()
}

// cheapest gives each activity its cheapest mode, and returns their cost.
func cheapest(m *model.Model, prices []float64, modes []int) (total float64) {
	for j := range m.Activities {
		least := math.Inf(1)
		for _, mode := range m.Activities[j].Usable {
			if c := cost(m.Mode(j, mode), prices); c < least {
				least, modes[j] = c, mode
			}
		}
		total += least
	}
	return total
}

func cost(mode *model.Mode, prices []float64) (sum float64) {
	for _, s := range mode.Spends {
		sum += prices[s.Resource] * float64(s.Units)
	}
	return sum
}
