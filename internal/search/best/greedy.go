package best

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// Where modes are alternatives, such as machines, no draw of modes comes near the greedy pass that gives
// each activity the one in which it finishes first.

// greed says which decodes are such passes.
type greed int

const (
	never greed = iota
	atFirst
	// always is for many alternatives that are equally long. They differ only in what else they hold, so
	// a mode means nothing in another list. Where they differ in speed, a search does better to keep its modes.
	always
)

// manyAlike is the fewest modes for which that was seen to pay.
const manyAlike = 4

// greedOf goes by what most of the activities that have a choice are like.
func greedOf(m *model.Model) greed {
	flexible, alternatives, alike := m.Flexible(), 0, 0
	for _, j := range flexible {
		a := &m.Activities[j]
		first := &a.Modes[a.Usable[0]]
		elsewhere := func(i int) bool {
			return exchangeable(m, first, &a.Modes[i]) && !slices.ContainsFunc(a.Modes[i].Uses,
				func(use model.Amount) bool { return model.Units(first.Uses, use.Resource) > 0 })
		}
		if slices.ContainsFunc(a.Usable[1:], elsewhere) {
			if alternatives++; len(a.Usable) >= manyAlike && a.Shortest() == a.Longest() {
				alike++
			}
		}
	}
	switch {
	case 2*alternatives <= len(flexible) || !modeTrials.Accepts(m):
		return never
	case 2*alike <= len(flexible):
		return atFirst
	}
	return always
}

// exchangeable reports whether a change between two modes leaves the budgets and the cost as they are.
func exchangeable(m *model.Model, x, y *model.Mode) bool {
	return slices.Equal(x.Spends, y.Spends) && m.Objective.CostOf(x) == m.Objective.CostOf(y)
}

// decodeGreedily is decode with a greedy pass.
func (k *walker) decodeGreedily() bool {
	k.w.Candidates++
	if !k.sides[k.direction].decoder.Begin(k.Modes, k.m.Len()) || !k.placeGreedily() {
		return false
	}
	k.ledger.Open(k.Modes)
	k.accept(k.appraise(k.Modes, k.costOf(k.Modes)))
	return true
}

// placeGreedily tries the alternatives for as long as the worker can afford more than the rest of the list.
func (k *walker) placeGreedily() bool {
	d := k.sides[k.direction].decoder
	for i, j := range k.Order {
		a := &k.sides[k.direction].m.Activities[j]
		modes := a.Usable
		if a.Pin >= 0 || k.w.Left() < int64(len(k.Order)-i+len(modes)) {
			modes = k.Modes[j : j+1]
		}
		mode, start := k.finishFirst(j, modes)
		k.Modes[j] = mode
		if d.Put(j, mode, start); !k.w.Tick(len(modes)) {
			return false
		}
	}
	return true
}

// finishFirst returns the one of some modes, longest first, that can stand in for activity j's own and
// finishes first. Among equals it takes the shortest, and then the first.
func (k *walker) finishFirst(j int, modes []int) (chosen, start int) {
	side, own, soonest := &k.sides[k.direction], k.m.Mode(j, k.Modes[j]), model.Never
	chosen, start = k.Modes[j], model.Never
	for _, i := range modes {
		mode, toBeat := side.m.Mode(j, i), soonest
		if mode.Duration < k.m.Duration(j, chosen) {
			toBeat++
		}
		if mode.Finish(side.decoder.Ready(j, i)) >= toBeat || !exchangeable(k.m, own, k.m.Mode(j, i)) {
			continue
		}
		if t := side.decoder.Try(j, i); t != model.Never && mode.Finish(t) < toBeat {
			chosen, start, soonest = i, t, mode.Finish(t)
		}
	}
	return chosen, start
}
