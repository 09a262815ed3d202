package model

import "slices"

// Spending returns what a plan spends of budget b.
func (m *Model) Spending(b int, p *Plan) (spent int) {
	for j, mode := range p.Modes {
		spent += Units(m.Staffed(m.Mode(j, mode), p.StaffOf(j)).Spends, b)
	}
	return spent
}

// SpendingRanges returns, for each budget, about how much the choice of modes can change its spending.
func (m *Model) SpendingRanges() []float64 {
	ranges := make([]float64, len(m.Budgets))
	for j := range m.Activities {
		a := &m.Activities[j]
		for i, mode := range a.Usable {
			// Around the cycle of modes the spending rises by its range at least.
			next := a.Modes[a.Usable[(i+1)%len(a.Usable)]].Spends
			for _, s := range a.Modes[mode].Spends {
				ranges[s.Resource] += float64(max(0, s.Units-Units(next, s.Resource)))
			}
		}
	}
	return ranges
}

// LeastSpending returns the least that each budget can be charged, and what each activity adds to that.
func (m *Model) LeastSpending() (totals []int, each [][]Amount) {
	totals, each = make([]int, len(m.Budgets)), make([][]Amount, m.Len())
	for j := range m.Activities {
		a := &m.Activities[j]
		each[j] = slices.Clone(a.Modes[a.Usable[0]].Spends)
		for i := range each[j] {
			least := &each[j][i]
			for _, mode := range a.Usable[1:] {
				least.Units = min(least.Units, Units(a.Modes[mode].Spends, least.Resource))
			}
			totals[least.Resource] += least.Units
		}
	}
	return totals, each
}

// KeepBudgets drops the other budgets from the model and its modes, and reports whether there were any.
func (m *Model) KeepBudgets(keep func(b int) bool) (dropped bool) {
	var kept []Budget
	renumbered := make([]int, len(m.Budgets))
	for b, budget := range m.Budgets {
		renumbered[b] = -1
		if keep(b) {
			renumbered[b], kept = len(kept), append(kept, budget)
		}
	}
	if len(kept) == len(m.Budgets) {
		return false
	}
	m.Budgets = kept
	for k := range m.Renewables {
		if r := &m.Renewables[k]; r.Budget > 0 {
			r.Budget = renumbered[r.Budget-1] + 1
		}
	}
	for j := range m.Activities {
		a := &m.Activities[j]
		a.Modes = slices.Clone(a.Modes)
		for i := range a.Modes {
			var spends []Amount
			for _, s := range a.Modes[i].Spends {
				if b := renumbered[s.Resource]; b >= 0 {
					spends = append(spends, Amount{b, s.Units})
				}
			}
			a.Modes[i].Spends = spends
		}
	}
	return true
}
