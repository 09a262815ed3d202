package run

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/exact"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Cheapen follows a Solve that found a plan. It replaces that plan by ones that are no longer and
// spend less of a budget, for up to so many placements, and reports whether the last is proved to
// be the cheapest. The budget is that of the caller's resource number source, and Preprocess must
// have left it.
func (r *Run) Cheapen(source int, placements int64) (proved bool) {
	plan := &r.Known.Best
	budgetIn := func(m *model.Model) int {
		return slices.IndexFunc(m.Budgets, func(b model.Budget) bool { return b.Source == source })
	}
	if spent := r.Project.Spending(budgetIn(r.Project), plan); spent == 0 || !r.Exact {
		return spent == 0
	}
	m, b := r.Model, budgetIn(r.Model)
	w := r.Worker(r.Clock, placements)
	defer func() { r.Effort.Add(w.Effort) }()
	tree := exact.New(m, r.Prices, w)
	for {
		tree.Guide(plan)
		tree.LimitMakespan(plan.Makespan)
		tree.LimitSpending(b, m.Spending(b, plan)-1)
		if outcome := tree.Find(worker.Unlimited, worker.Unlimited); outcome != exact.Found {
			return outcome == exact.Refuted
		}
		plan.Set(&tree.Plan)
	}
}
