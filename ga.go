package mrcpsp

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/recent"
	"github.com/mrcpsp/mrcpsp/internal/search/run"
)

// individual is a member of the population, with what tells its clones.
type individual struct {
	Individual
	modesHash, scheduleHash uint64
	sameModes               bool // a better individual has them too
}

func (x *individual) set(other *individual) {
	c := x.Chromosome
	c.set(other.Chromosome)
	*x, x.Chromosome = *other, c
}

// byFitness also tells apart values that the fitness is shown as one.
func byFitness(a, b *individual) int {
	if a.Fitness == b.Fitness && a.feasible() && b.feasible() {
		return cmp.Compare(a.Value, b.Value)
	}
	return cmp.Compare(a.Fitness, b.Fitness)
}

// ga is one worker's annealed genetic algorithm.
type ga struct {
	*search
	p        *Problem
	rng      *rand.Rand
	scorer   scorer
	fallback *run.Fallback
	// elitist says that survival has so far kept the best, as the shortcuts suppose.
	elitist bool

	population      []*individual // best first
	scores          []float64     // the population's
	children, spare []*individual

	unmated       []*individual // those that may still be parents in this generation
	unmatedScores []float64

	decoded  recent.Cache[decoded]
	complete *CompleteSchedule // nil until an improver needs it
	improved model.Plan

	// Scratch:
	seen         map[uint64]bool
	views        []Individual
	subset       []*individual
	subsetScores []float64
}

var evolving = model.Declare(model.Method{
	Name:    "the genetic algorithm",
	Handles: model.Calendars | model.Dates | model.Links | model.Objectives | model.Needs,
})

// geneticAlgorithm is the paper's section 4. It ends when the worker has spent its schedules
// (section 4.9) or its time, has met the lower bound, or is stopped by a rule.
func (s *search) geneticAlgorithm(p *Problem) error {
	evolving.Require(p.m)
	g := &ga{search: s, p: p, rng: p.w.Rand, fallback: s.Fallback(p.w), seen: map[uint64]bool{}, elitist: true}
	g.scorer = scorer{fitness: s.fitness, m: p.m, periodValue: p.m.Objective.PeriodValue(), regular: true}
	reporter := s.newReporter(p.w)
	if err := g.initialPopulation(); err != nil {
		return err
	}
	for generation := 0; ; generation++ {
		if err := g.survive(); err != nil {
			return err
		}
		if reporter != nil {
			reporter.report(generation, g.view(g.population))
		}
		if p.w.Done() {
			return nil
		}
		if err := g.makeChildren(generation); err != nil {
			return err
		}
	}
}

// initialPopulation is section 4.4. After any seeds, the priority rules take turns.
func (g *ga) initialPopulation() error {
	for i := 0; i < max(g.size, len(g.Seeds)) && !g.p.w.Done(); i++ {
		x := g.newIndividual()
		if i < len(g.Seeds) {
			x.Chromosome.set(Chromosome(g.Seeds[i]))
		} else if err := g.sample(x.Chromosome, i); err != nil {
			return err
		}
		if err := g.admit(x, anyValue); err != nil {
			return err
		}
	}
	return nil
}

func (g *ga) sample(c Chromosome, i int) error {
	randomModes(g.p, c.Modes, g.rng)
	if g.repair {
		g.p.Repair(c.Modes, -1, g.rng)
	}
	// However tight the budgets and short the search, it starts with modes that keep them.
	if i == len(g.Seeds) && g.Affordable != nil && g.p.Overspend(c.Modes) > 0 {
		copy(c.Modes, g.Affordable)
	}
	if err := biasedRandomSampling(g.p, c, g.rules[i%len(g.rules)], g.rng); err != nil || g.construction == nil {
		return err
	}
	g.construction.Construct(g.p, c, g.rng)
	return audit(g.p, g.construction, c)
}

func (g *ga) makeChildren(generation int) error {
	w := g.p.w
	placed := w.Placed
	g.unmated = g.unmated[:0]
	for bred := 0; bred < g.size && !w.Done(); bred += 2 {
		if err := g.breed(generation); err != nil {
			return err
		}
	}
	if g.annealing {
		if err := g.simulatedAnnealing(generation); err != nil {
			return err
		}
	}
	if c, found := g.fallback.Improve(w.Placed - placed); found {
		return g.admit(&individual{Individual: Individual{Chromosome: Chromosome(c)}}, anyValue)
	}
	return nil
}

// breed selects two parents, and makes a son and a daughter by crossover and mutation.
func (g *ga) breed(generation int) (err error) {
	var parents [2]*individual
	for i := range parents {
		if parents[i], err = g.selectParent(); err != nil {
			return err
		}
	}
	crossed := g.rng.Float64() < g.crossoverRate
	for i, parent := range parents {
		if g.p.w.Done() {
			break
		}
		child := g.copyOf(parent)
		if crossed {
			if err := g.p.cross(g.crossover, child.Chromosome, parent.Chromosome, parents[1-i].Chromosome); err != nil {
				return err
			}
		}
		if g.mutationTest {
			if err := g.mutateIfBetter(child, crossed); err != nil {
				return err
			}
			continue
		}
		if err := g.mutation(child); err != nil {
			return err
		}
		if err := g.admit(child, g.survivalCutoff(child, generation)); err != nil {
			return err
		}
	}
	return nil
}

// selectParent is section 4.7.
func (g *ga) selectParent() (*individual, error) {
	if len(g.unmated) == 0 {
		g.unmated, g.unmatedScores = append(g.unmated, g.population...), append(g.unmatedScores[:0], g.scores...)
	}
	i, err := g.p.choose(g.selection, g.unmatedScores)
	parent := g.unmated[i]
	if g.distinctParents {
		g.unmated, g.unmatedScores = slices.Delete(g.unmated, i, i+1), slices.Delete(g.unmatedScores, i, i+1)
	}
	return parent, err
}

// mutation is section 4.8, followed by the repair of the budgets.
func (g *ga) mutation(x *individual) error {
	err := g.p.mutate(g.mutations, x.Chromosome, g.mutationRate)
	if err == nil && g.repair {
		g.p.Repair(x.Modes, -1, g.rng)
	}
	return err
}

// mutateIfBetter is the text's "if fitness function improves retain the change".
func (g *ga) mutateIfBetter(child *individual, crossed bool) error {
	if crossed {
		if ok, err := g.evaluate(child, anyValue, g.improvers); !ok {
			return err
		}
	}
	mutant := g.copyOf(child)
	if err := g.mutation(mutant); err != nil {
		return err
	}
	if !slices.Equal(mutant.Order, child.Order) || !slices.Equal(mutant.Modes, child.Modes) {
		ok, err := g.evaluate(mutant, anyValue, g.improvers)
		before, childErr := g.scorer.score(&child.Evaluation)
		after, mutantErr := g.scorer.score(&mutant.Evaluation)
		if err := cmp.Or(err, childErr, mutantErr); err != nil {
			return err
		}
		if ok && after < before {
			child, mutant = mutant, child
		}
	}
	g.children, g.spare = append(g.children, child), append(g.spare, mutant)
	return nil
}

// survivalCutoff returns the value above which a child cannot survive. The first generation shows
// how the fitness and the survival behave.
func (g *ga) survivalCutoff(child *individual, generation int) float64 {
	worst := g.population[len(g.population)-1]
	if !g.shortcuts || generation == 0 || !g.scorer.regular || !g.elitist || len(g.population) < g.size ||
		!worst.feasible() || slices.ContainsFunc(g.population, func(x *individual) bool { return x.sameModes }) {
		return anyValue
	}
	if g.distinctModes {
		modesHash := recent.Hash(child.Modes)
		for _, x := range g.population {
			if x.modesHash == modesHash {
				return x.Value
			}
		}
	}
	return worst.Value
}

// admit evaluates x, and adds it to the children unless the limit or the search's end rules it out.
func (g *ga) admit(x *individual, limit float64) error {
	ok, err := g.evaluate(x, limit, g.improvers)
	if ok {
		g.children = append(g.children, x)
	} else {
		g.spare = append(g.spare, x)
	}
	return err
}

// view returns individuals as callers see them. It is good until the next view.
func (g *ga) view(individuals []*individual) []Individual {
	g.views = g.views[:0]
	for _, x := range individuals {
		g.views = append(g.views, x.Individual)
	}
	return g.views
}

func (g *ga) newIndividual() *individual {
	if last := len(g.spare) - 1; last >= 0 {
		x := g.spare[last]
		g.spare = g.spare[:last]
		return x
	}
	return &individual{Individual: Individual{Chromosome: newChromosome(g.p.Len())}}
}

func (g *ga) copyOf(other *individual) *individual {
	x := g.newIndividual()
	x.set(other)
	return x
}
