package bench

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Comparison is a two-sided paired t-test of one configuration against the baseline. A pair is an
// instance that both solved in every run.
type Comparison struct {
	Set              string
	Budget           Budget
	Config, Baseline string
	// Difference is Config's mean percentage above the yardstick less Baseline's, so below 0 is better.
	// The yardstick is the first that every pair has of the best known value, the critical path and
	// Baseline's own value. A caller's own objective is compared if both configurations have one.
	Difference Estimate
	// Wins, Ties and Losses count the pairs in which Config's values are lower, equal and higher.
	Wins, Ties, Losses int
	// OnlyConfig and OnlyBaseline count the instances that only that one always solved. The test
	// leaves them out.
	OnlyConfig, OnlyBaseline int
	// P is the test's p-value. AdjustedP allows for the report's other tests, by Holm's method.
	P, AdjustedP float64
}

// Significant reports whether AdjustedP is below 0.05.
func (c Comparison) Significant() bool { return c.AdjustedP < level }

// String returns the verdict as a sentence.
func (c Comparison) String() string {
	s := fmt.Sprintf("no significant difference between %s and %s", c.Config, c.Baseline)
	if c.Significant() {
		s = fmt.Sprintf("%s is %s than %s", c.Config, c.verdict(), c.Baseline)
	}
	if c.Difference.N > 0 {
		s += fmt.Sprintf(" (%s points over %d instances, p = %s)",
			c.Difference.format(deviationDigits), c.Difference.N, formatP(c.AdjustedP))
	}
	if c.OnlyConfig+c.OnlyBaseline > 0 {
		s += fmt.Sprintf(", leaving out %d that only %s solved and %d that only %s solved",
			c.OnlyConfig, c.Config, c.OnlyBaseline, c.Baseline)
	}
	return s
}

func (c Comparison) verdict() string {
	switch {
	case !c.Significant():
		return "not significant"
	case c.Difference.Mean < 0:
		return "better"
	}
	return "worse"
}

// pair holds an instance's mean values under two configurations, and one of the baseline's records.
type pair struct {
	own, other float64
	record     Record
}

// meanValue is NaN unless every run has a schedule. Equal sums of whole numbers tie exactly.
func meanValue(runs []Record, value measure) float64 {
	sum := 0.0
	for _, r := range runs {
		if !r.Status.Solved() {
			return math.NaN()
		}
		sum += value(r)
	}
	return sum / float64(len(runs))
}

// pairUp returns the instances that both configurations tried.
func pairUp(runs, baseline []Record) []pair {
	ownObjective := runs[0].OwnObjective && baseline[0].OwnObjective
	value := Record.goalValue
	if ownObjective {
		value = Record.value
	}
	theirs := map[string][]Record{}
	for _, others := range byInstance(baseline) {
		theirs[others[0].Instance] = others
	}
	var pairs []pair
	for _, own := range byInstance(runs) {
		if others, tried := theirs[own[0].Instance]; tried {
			p := pair{meanValue(own, value), meanValue(others, value), others[0]}
			p.record.OwnObjective = ownObjective
			pairs = append(pairs, p)
		}
	}
	return pairs
}

func compare(runs, baseline []Record) Comparison {
	c := Comparison{Set: runs[0].Set, Budget: runs[0].Budget, Config: runs[0].Config, Baseline: baseline[0].Config}
	pairs := pairUp(runs, baseline)
	for _, p := range pairs {
		switch {
		case math.IsNaN(p.own) && math.IsNaN(p.other):
		case math.IsNaN(p.other):
			c.OnlyConfig++
		case math.IsNaN(p.own):
			c.OnlyBaseline++
		case p.own < p.other:
			c.Wins++
		case p.own > p.other:
			c.Losses++
		default:
			c.Ties++
		}
	}
	pairs = slices.DeleteFunc(pairs, func(p pair) bool { return math.IsNaN(p.own - p.other) })
	yardstick := commonYardstick(pairs)
	differences := make([]float64, len(pairs))
	for i, p := range pairs {
		differences[i] = (p.own - p.other) * (100 / yardstick(p))
	}
	c.Difference, c.P = estimate(differences), pairedT(differences)
	return c
}

// commonYardstick returns the first yardstick that is positive for every pair.
func commonYardstick(pairs []pair) func(pair) float64 {
	for _, of := range []measure{Record.bestKnown, Record.criticalPath} {
		if !slices.ContainsFunc(pairs, func(p pair) bool { return of(p.record) <= 0 }) {
			return func(p pair) float64 { return of(p.record) }
		}
	}
	return func(p pair) float64 { return cmp.Or(math.Abs(p.other), math.Abs(p.own), 1) }
}
