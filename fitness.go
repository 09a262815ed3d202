package mrcpsp

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Evaluation is what decoding a chromosome shows.
type Evaluation struct {
	Makespan int
	// Overspend is as Problem.Overspend returns it.
	Overspend float64
	// Lateness is the sum of the periods by which activities miss their deadlines, fixed starts and
	// maximum lags. An activity that finds no room at all counts as late by its duration, and a
	// budget that the staff overspends as one period.
	Lateness float64
	// Value is the objective's, as in Result. A caller's Objective sees only valid schedules, so
	// under one an invalid schedule has its makespan here.
	Value float64
	// Excess is the overspend in units: the sum, over the budgets, of the amount by which each is passed.
	Excess float64
}

// Feasible reports whether the schedule keeps every limit.
func (e Evaluation) Feasible() bool { return e.feasible() }

// feasible spares the search's loops the copy that a call of Feasible makes.
func (e *Evaluation) feasible() bool { return e.Overspend == 0 && e.Lateness == 0 }

// Fitness ranks the individuals of a generation, and the moves of annealing.
//
// So that a fitness written for makespans serves any objective, all three makespans that it is
// given stand for the objective. Under GoalCost they are costs. Under WithObjective they are its
// values, stretched and shifted to be large whole numbers.
type Fitness interface {
	// Score returns an individual's fitness, given the least and the greatest makespan in its
	// generation. Lower is better. It must not be NaN.
	Score(e Evaluation, shortest, longest int) float64
}

// FitnessFunc makes a function a Fitness.
type FitnessFunc func(e Evaluation, shortest, longest int) float64

// Score calls f.
func (f FitnessFunc) Score(e Evaluation, shortest, longest int) float64 {
	return f(e, shortest, longest)
}

// LovaFitness returns the paper's fitness (section 4.6). A feasible individual scores its makespan
// over the longest, so at most 1. An infeasible one scores 1, plus its excess over the shortest
// makespan as a share of its own, plus its overspend, plus its lateness as a share of its makespan.
//
// It is from A. Lova, P. Tormos, M. Cervantes and F. Barber, "An efficient hybrid genetic algorithm for
// scheduling projects with resource constraints and multiple execution modes", International Journal
// of Production Economics 117 (2009), 302–316.
func LovaFitness() Fitness { return FitnessFunc(lovaFitness) }

func lovaFitness(e Evaluation, shortest, longest int) float64 {
	if e.feasible() {
		return float64(e.Makespan) / float64(max(1, longest))
	}
	return 1 + float64(e.Makespan-shortest)/float64(max(1, e.Makespan)) + worker.Miss(e.Overspend, e.Lateness, e.Makespan)
}

// Under a caller's objective, the first valid individual's value is shown to the fitness as
// middleMakespan, and what a period is worth as periodSteps. That leaves room on both sides.
const middleMakespan, periodSteps = 1 << 27, 1 << 10

// scorer applies the fitness on the scale of one generation.
type scorer struct {
	fitness           Fitness
	m                 *model.Model
	shortest, longest int
	// periodValue is what the objective makes of a period, and origin the value at middleMakespan.
	periodValue, origin float64
	// regular says that the fitness has so far ranked as the shortcuts suppose.
	regular bool
	scaled  Evaluation // scratch
}

// shown returns an evaluation with the objective in the place of the makespan. It is good until the next.
func (s *scorer) shown(e *Evaluation) *Evaluation {
	value := e.Value
	switch o := &s.m.Objective; {
	case o.IsMakespan():
		return e
	case !o.Bounded() && e.feasible():
		value = middleMakespan + (e.Value-s.origin)/cmp.Or(s.periodValue, 1)*periodSteps
	case !o.Bounded():
		value = middleMakespan + e.Value
	}
	value = max(0, min(value, MaxValue))
	s.scaled = *e
	s.scaled.Makespan, s.scaled.Lateness = int(value), e.Lateness*max(1, value)/float64(max(1, e.Makespan))
	return &s.scaled
}

// period returns what a period comes to in the makespans that the fitness is shown.
func (s *scorer) period() float64 {
	if !s.m.Objective.Bounded() {
		return periodSteps
	}
	return cmp.Or(s.periodValue, 1)
}

func (s *scorer) score(e *Evaluation) (float64, error) {
	e = s.shown(e)
	score := s.fitness.Score(*e, min(s.shortest, e.Makespan), s.longest)
	if math.IsNaN(score) {
		return 0, blame(s.fitness, errors.New("it returned NaN"))
	}
	return score, nil
}

// probe returns the fitness of a valid schedule that is shown with the given makespan.
func (s *scorer) probe(makespan int) float64 {
	e := Evaluation{Makespan: makespan, Value: float64(makespan)}
	if !s.m.Objective.Bounded() {
		e.Value = s.origin + float64(makespan-middleMakespan)/periodSteps*s.periodValue
	}
	return s.fitness.Score(e, min(s.shortest, makespan), s.longest)
}

// calibrate learns from the first valid individuals what the objective makes of a period.
func (s *scorer) calibrate(all []*individual) {
	var values, makespans []float64
	for _, x := range all {
		if x.feasible() && math.Abs(x.Value) < math.MaxFloat64 {
			values, makespans = append(values, x.Value), append(makespans, float64(x.Makespan))
		}
	}
	if len(values) > 0 {
		s.origin, s.periodValue = slices.Min(values), s.m.EstimatePeriodValue(values, makespans)
	}
}

// fitnessComputation is section 4.6.
func (s *scorer) fitnessComputation(all []*individual) (err error) {
	if s.periodValue == 0 {
		s.calibrate(all)
	}
	s.shortest, s.longest = model.Never, 0
	for _, x := range all {
		makespan := s.shown(&x.Evaluation).Makespan
		s.shortest, s.longest = min(s.shortest, makespan), max(s.longest, makespan)
	}
	for _, x := range all {
		if x.Fitness, err = s.score(&x.Evaluation); err != nil {
			return err
		}
	}
	return nil
}

// watch notes whether a ranking has valid before invalid, and better values before worse.
func (s *scorer) watch(ranked []*individual) {
	for i := 1; i < len(ranked); i++ {
		if before, x := ranked[i-1], ranked[i]; x.feasible() && (!before.feasible() || x.Value < before.Value) {
			s.regular = false
		}
	}
}
