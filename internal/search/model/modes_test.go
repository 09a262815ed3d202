package model_test

import (
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
	"github.com/mrcpsp/mrcpsp/internal/testdiff"
)

// threeWays has a crew of 2 and two budgets. Mode 1 of activity a needs a crew of 3.
func threeWays() *model.Model {
	spends := func(first, second int) []model.Amount {
		return []model.Amount{{Resource: 0, Units: first}, {Resource: 1, Units: second}}
	}
	m := modeltest.Crewed(2, job("a", 0, 0), job("b", 1, 3))
	m.Budgets = []model.Budget{{ID: "cash", Limit: 9}, {ID: "steel", Limit: 9}}
	m.Activities[0].Usable = []int{0, 2, 1}
	m.Activities[0].Modes = []model.Mode{
		{Duration: 9, Spends: spends(1, 4)},
		{Duration: 2, Spends: spends(6, 3), Uses: []model.Amount{{Units: 3}}},
		{Duration: 5, Spends: spends(2, 3)},
	}
	m.Activities[1].Modes[0].Spends = spends(1, 1)
	m.Connect()
	return m
}

func TestRemovedModesHaveStandIns(t *testing.T) {
	m := threeWays()
	small := m.Clone()
	if !small.RemoveOversizedModes() || small.RemoveOversizedModes() {
		t.Error("the first removal should change the model, and the second should not")
	}
	a := &small.Activities[0]
	got := [][]int{m.Activities[0].Usable, a.Usable, small.Activities[1].Usable, small.Flexible(),
		{a.StandIn(0), a.StandIn(1), a.StandIn(-1)}}
	if diff := testdiff.Diff([][]int{{0, 2, 1}, {0, 2}, {0}, {0}, {0, 2, 0}}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestSpending(t *testing.T) {
	m := threeWays()
	least, _ := m.LeastSpending()
	if ranges := m.SpendingRanges(); !slices.Equal(least, []int{2, 4}) || !slices.Equal(ranges, []float64{5, 1}) {
		t.Errorf("the least is %v, and the ranges are %v", least, ranges)
	}
	steel := m.Clone()
	if m.KeepBudgets(func(int) bool { return true }) || !steel.KeepBudgets(func(b int) bool { return b == 1 }) {
		t.Error("KeepBudgets is wrong about whether it dropped any")
	}
	plan := &model.Plan{Modes: []int{1, 0}}
	if cash, kept := m.Spending(0, plan), steel.Spending(0, plan); cash != 7 || kept != 4 {
		t.Errorf("the modes spend %d of cash, and %d of the budget that was kept", cash, kept)
	}
}
