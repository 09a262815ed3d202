package lower

import (
	"cmp"
	"errors"
	"math"
	"math/big"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// charge is an amount of money that the plan gives for so many units or periods of the instance.
type charge struct {
	amount float64
	per    int64
	// lowered is where its cost for one of them goes.
	lowered *int
	pos     plan.Pos
}

func (c charge) exact() *big.Rat {
	whole, parts := split(c.amount)
	each := big.NewRat(parts, finest)
	each.Add(each, big.NewRat(whole, 1))
	return each.Quo(each, big.NewRat(c.per, 1))
}

func (l *lowerer) charges() (charges []charge) {
	perDay := int64(l.Timeline.PerDay())
	add := func(amount float64, per int64, lowered *int, pos plan.Pos) {
		if amount != 0 {
			charges = append(charges, charge{amount, per, lowered, pos})
		}
	}
	add(l.plan.Overhead, perDay, &l.Instance.Overhead, 0)
	for k, r := range l.plan.Resources {
		units := cmp.Or(l.Units[r.ID], 1)
		add(r.Price, units, &l.Instance.Resources[k].Price, r.Pos)
		add(r.Rate, units*perDay, &l.Instance.Resources[k].Rate, r.Pos)
	}
	byID := map[string]*mrcpsp.Activity{}
	for j := len(l.Instance.Activities) - len(l.Helpers); j < len(l.Instance.Activities); j++ {
		byID[l.Instance.Activities[j].ID] = &l.Instance.Activities[j]
	}
	for j, a := range work(l.plan) {
		add(a.LateCost, perDay, &l.Instance.Activities[j].LateCost, a.Pos)
	}
	for i := range l.plan.Activities {
		a := &l.plan.Activities[i]
		switch {
		case a.LateCost != 0 && !a.Due.IsSet():
			l.Warnf(a.Pos, "the late_cost of %.40q is ignored, because it has no due date", a.ID)
		case a.Summary && a.Due.IsSet():
			add(a.LateCost, perDay, &byID[l.Outline[l.outline.node[i]].Due].LateCost, a.Pos)
			if a.LateCost == 0 && l.plan.Objective == plan.Cost {
				l.Failf(a.Pos, "summary %q: its due date needs a late_cost; a date that must be kept is a deadline",
					a.ID)
			}
		}
	}
	return charges
}

// lowerCosts counts money in the largest unit in which every charge is whole. If sums would then be too
// large, it rounds the charges to a larger one.
func (l *lowerer) lowerCosts() {
	if l.plan.Objective == plan.Cost {
		l.Instance.Goal = mrcpsp.GoalCost
	}
	charges := l.charges()
	scale := big.NewInt(1)
	for _, c := range charges {
		denominator := c.exact().Denom()
		scale.Mul(scale, new(big.Int).Quo(denominator, new(big.Int).GCD(nil, nil, scale, denominator)))
	}
	l.setMoney(charges, scale.Int64())
	l.unlimit()
	if l.Money > 1 && l.tooDear() {
		l.roundMoney(charges)
	}
	if l.plan.Objective == plan.Cost && !l.Instance.Priced() {
		l.Warnf(0, "the objective is cost, but every plan costs 0: give a price, a rate, an overhead or a late_cost")
	}
}

func (l *lowerer) unlimit() {
	Unlimit(l.Instance, func(k int) bool { return k < len(l.plan.Resources) && l.plan.Resources[k].Unlimited })
}

func (l *lowerer) setMoney(charges []charge, scale int64) {
	l.Money = 0
	if scale > 1 {
		l.Money = scale
	}
	for _, c := range charges {
		each := c.exact()
		cost, _ := each.Mul(each, big.NewRat(scale, 1)).Float64()
		// What costs anything still does, and a charge past the limit stays past it.
		*c.lowered = int(math.Copysign(min(max(math.Abs(math.Round(cost)), 1), mrcpsp.MaxValue+1), c.amount))
	}
}

// tooDear reports whether the costs alone put the instance past a limit. The links of a plan that
// its reader has yet to mend may form a cycle, which Validate finds only after the sums.
func (l *lowerer) tooDear() bool { return errors.Is(l.Instance.Validate(), mrcpsp.ErrTooLarge) }

func (l *lowerer) roundMoney(charges []charge) {
	exact := l.Money
	for scale := exact / 10; scale >= 1; scale /= 10 {
		l.setMoney(charges, scale)
		if !l.tooDear() {
			l.Warnf(0, "costs are approximate: to keep their sums in range, what one unit or period costs "+
				"is rounded to 1/%d", scale)
			return
		}
	}
	l.setMoney(charges, exact)
}

// Cost returns a cost of the instance in the plan's money.
func (k *Key) Cost(units int) float64 { return float64(units) / float64(cmp.Or(k.Money, 1)) }
