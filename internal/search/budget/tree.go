package budget

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// treeEffort is the nodes times the budgets that a tree search may cost: a few tenths of a
// second, and some tens of megabytes of dead ends.
const treeEffort = 2_000_000

// tree tries every choice of modes, depth first. A branch ends when one budget, or all of them at
// their prices, cannot pay for the rest, or when an earlier branch failed with the same left over.
type tree struct {
	m       *model.Model
	clock   *worker.Clock
	choices []choice
	left    []int // of each budget, after the least that the undecided activities will spend
	modes   []int
	spare   float64
	dead    map[string]bool
	key     []byte
	effort  int
}

// choice is one activity's modes, cheapest first.
type choice struct {
	activity int
	options  []option
}

type option struct {
	mode    int
	premium float64        // its price above the cheapest mode's
	extra   []model.Amount // its spending above the activity's least
}

func newTree(m *model.Model, prices []float64, clock *worker.Clock) *tree {
	t := &tree{m: m, clock: clock, modes: make([]int, m.Len()), dead: map[string]bool{}, effort: treeEffort}
	totals, least := m.LeastSpending()
	t.spare = -cheapest(m, prices, t.modes)
	for b, budget := range m.Budgets {
		t.left = append(t.left, budget.Limit-totals[b])
		t.spare += prices[b] * float64(budget.Limit) * (1 + margin)
	}
	for _, j := range m.Flexible() {
		c := choice{activity: j}
		for _, mode := range m.Activities[j].Usable {
			o := option{mode: mode, premium: cost(m.Mode(j, mode), prices) - cost(m.Mode(j, t.modes[j]), prices)}
			for _, s := range m.Mode(j, mode).Spends {
				if m.Budgets[s.Resource].Limit != model.Never {
					o.extra = append(o.extra, model.Amount{Resource: s.Resource, Units: s.Units - model.Units(least[j], s.Resource)})
				}
			}
			c.options = append(c.options, o)
		}
		slices.SortStableFunc(c.options, func(a, b option) int { return cmp.Compare(a.premium, b.premium) })
		t.choices = append(t.choices, c)
	}
	// The clearest choices come first, so that backtracking revises the doubtful ones.
	slices.SortStableFunc(t.choices,
		func(a, b choice) int { return cmp.Compare(b.options[1].premium, a.options[1].premium) })
	return t
}

func (t *tree) search() (modes []int, impossible bool) {
	if t.descend(0, t.spare) {
		return t.modes, false
	}
	return nil, t.effort > 0
}

func (t *tree) descend(depth int, spare float64) bool {
	if depth == len(t.choices) {
		return true
	}
	const pollEvery = 1024
	if t.effort -= len(t.left); len(t.dead)%pollEvery == pollEvery-1 && t.clock.Past(timeShare) {
		t.effort = 0
	}
	if t.effort <= 0 || t.dead[string(t.state(depth))] {
		return false
	}
	c := &t.choices[depth]
	for _, o := range c.options {
		if o.premium > spare {
			break
		}
		if t.modes[c.activity] = o.mode; t.charge(o.extra, 1) && t.descend(depth+1, spare-o.premium) {
			return true
		}
		t.charge(o.extra, -1)
	}
	t.dead[string(t.state(depth))] = true
	return false
}

func (t *tree) charge(extra []model.Amount, sign int) (affordable bool) {
	affordable = true
	for _, s := range extra {
		t.left[s.Resource] -= sign * s.Units
		affordable = affordable && t.left[s.Resource] >= 0
	}
	return affordable
}

func (t *tree) state(depth int) []byte {
	t.key = binary.AppendUvarint(t.key[:0], uint64(depth))
	for _, left := range t.left {
		t.key = binary.AppendUvarint(t.key, uint64(left))
	}
	return t.key
}
