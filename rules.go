package mrcpsp

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// PriorityRule biases the random lists of the first population.
type PriorityRule interface {
	// Weights returns a finite weight, not negative, for each activity in the given modes, which
	// it must not modify. Among the activities whose predecessors are listed, each comes next with
	// a probability in proportion to its weight.
	Weights(p *Problem, modes []int) []float64
}

// PriorityRuleFunc makes a function a PriorityRule.
type PriorityRuleFunc func(p *Problem, modes []int) []float64

// Weights calls f.
func (f PriorityRuleFunc) Weights(p *Problem, modes []int) []float64 { return f(p, modes) }

// weigh returns the value of each activity.
func weigh(p *Problem, value func(j int) float64) []float64 {
	weights := make([]float64, p.Len())
	for j := range weights {
		weights[j] = value(j)
	}
	return weights
}

// inverse turns a time, of which less is better, into a weight. One time unit is added, so
// that no weight is infinite, and the odds are the same in days and in minutes.
func inverse(p *Problem, periods int) float64 { return 1 / (float64(periods)/p.TimeUnit() + 1) }

// LFT returns the rule that favours the minimum latest finish time.
func LFT() PriorityRule {
	return PriorityRuleFunc(func(p *Problem, modes []int) []float64 {
		_, latest := p.CriticalPath(modes)
		return weigh(p, func(j int) float64 { return inverse(p, p.Finish(j, modes[j], latest[j])) })
	})
}

// MINSLK returns the rule that favours the minimum slack.
func MINSLK() PriorityRule {
	return PriorityRuleFunc(func(p *Problem, modes []int) []float64 {
		earliest, latest := p.CriticalPath(modes)
		return weigh(p, func(j int) float64 { return inverse(p, latest[j]-earliest[j]) })
	})
}

// SPT returns the rule that favours the shortest processing time.
func SPT() PriorityRule {
	return PriorityRuleFunc(func(p *Problem, modes []int) []float64 {
		return weigh(p, func(j int) float64 { return inverse(p, p.Duration(j, modes[j])) })
	})
}

// GRU returns the rule that favours the greatest resource utilisation: the sum of the demands,
// each as a share of its resource's usual capacity.
func GRU() PriorityRule {
	return PriorityRuleFunc(func(p *Problem, modes []int) []float64 {
		return weigh(p, func(j int) (sum float64) {
			for k, demand := range p.Uses(j, modes[j]) {
				sum += float64(demand) / float64(max(1, *p.Instance().Resources[k].Capacity))
			}
			return sum
		})
	})
}

// GRD returns the rule that favours the greatest resource demand: duration times the sum of the demands.
func GRD() PriorityRule {
	return PriorityRuleFunc(func(p *Problem, modes []int) []float64 {
		return weigh(p, func(j int) (sum float64) {
			for _, demand := range p.Uses(j, modes[j]) {
				sum += float64(demand) * float64(p.Duration(j, modes[j]))
			}
			return sum
		})
	})
}

// RAN returns the rule that favours no activity.
func RAN() PriorityRule {
	return PriorityRuleFunc(func(p *Problem, _ []int) []float64 {
		return weigh(p, func(int) float64 { return 1 })
	})
}

// Sample returns a chromosome as the first population gets them (section 4.4): random modes, and
// a list by biased random sampling under the rule. The error is an *OperatorError.
func (p *Problem) Sample(rule PriorityRule, rng *rand.Rand) (Chromosome, error) {
	c := newChromosome(p.Len())
	randomModes(p, c.Modes, rng)
	return c, biasedRandomSampling(p, c, rule, rng)
}

func randomModes(p *Problem, modes []int, rng *rand.Rand) {
	for j := range modes {
		modes[j] = pick(p.Modes(j), rng)
	}
}

func pick(from []int, rng *rand.Rand) int { return from[rng.IntN(len(from))] }

// biasedRandomSampling fills c.Order. Once its predecessors are listed, each activity waits for an
// exponential time whose rate is its weight. Such waits have no memory, so each eligible activity
// is next with the probability of the paper's equation (2), and one sort does the whole list.
func biasedRandomSampling(p *Problem, c Chromosome, rule PriorityRule, rng *rand.Rand) error {
	times, err := p.weights(rule, c.Modes)
	if err != nil {
		return err
	}
	// A weight of zero waits long, but not for ever, which would tie all its successors.
	const leastShare = 1e-6
	most := cmp.Or(slices.Max(append(times, 0)), 1)
	for _, j := range p.m.Order {
		eligible := 0.0
		for _, i := range p.Predecessors(j) {
			eligible = max(eligible, times[i])
		}
		times[j] = eligible + rng.ExpFloat64()/max(times[j]/most, leastShare)
	}
	copy(c.Order, p.m.Order)
	slices.SortStableFunc(c.Order, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	return nil
}

// weights returns a slice that the caller may modify.
func (p *Problem) weights(rule PriorityRule, modes []int) ([]float64, error) {
	weights := slices.Clone(rule.Weights(p, slices.Clone(modes)))
	p.w.Called()
	if len(weights) != p.Len() {
		return nil, blame(rule, fmt.Errorf("it returned %d weights for %d activities", len(weights), p.Len()))
	}
	if j := slices.IndexFunc(weights, notAnAmount); j >= 0 {
		return nil, blame(rule, fmt.Errorf("activity %q has the weight %v, which must be finite and not negative",
			p.inst.Activities[j].ID, weights[j]))
	}
	return weights, nil
}

func notAnAmount(x float64) bool { return !(x >= 0) || math.IsInf(x, 1) }
