// Package best is the strongest search. Three methods take turns, and each starts from what the
// others found: an annealed population of activity lists, the breakout search, and the exact search.
package best

import (
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/bound"
	"github.com/mrcpsp/mrcpsp/internal/search/breakout"
	"github.com/mrcpsp/mrcpsp/internal/search/exact"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Job is what a search starts from. Only Model and Prices are required.
type Job struct {
	Model  *model.Model
	Prices *bound.Prices
	// Affordable holds modes that keep the budgets.
	Affordable []int
	// Seeds join the first population.
	Seeds []model.Chromosome
	// Staffed is a plan whose staff the seeds keep.
	Staffed *model.Plan
	// Exact says that the model suits the exact search.
	Exact bool
	// Brief ends the search once it has a plan.
	Brief bool
	// Size is that of the first population.
	Size int

	// Sample orders the first population's individual number i, whose modes are set.
	Sample func(g model.Chromosome, i int) error
	// Cross and Mutate make a child.
	Cross  func(child, father, mother model.Chromosome) error
	Mutate func(model.Chromosome) error
	// Report sees the population after each generation, best first.
	Report func(generation int, population []*Individual)
}

// search is one worker's state.
type search struct {
	Job
	*walker
	shares           shares
	population       []*Individual
	firstSize        int
	groups           *groups
	record, recordAt float64 // the best value, and the effort at which it was found
	bulk             float64
	parents          [2]model.Chromosome
	leads            [2][]float64

	breakout *breakout.Search
	loaded   int
	target   float64 // the makespan that the breakout search is trying to beat
	usual    float64 // its violation of late
	sweeps   int
	exact    *exact.Search
	owed     float64 // the effort due to it, which is negative after it has overrun
}

// Run searches until the worker is done. The error is that of a function of the job.
func (job Job) Run(w *worker.Worker) error {
	evolving.Require(job.Model)
	s := &search{
		Job:    job,
		walker: newWalker(job.Model, job.Prices, w),
		shares: share(job.Model),
		record: math.Inf(1),
		groups: newGroups(job.Model),
		bulk:   bulk(job.Model),
		loaded: -hold,
	}
	if !s.dated && !s.Brief {
		s.sides[backward] = newSide(s.m.Mirror(0), w)
	}
	for i := range s.parents {
		s.parents[i], s.leads[i] = model.NewChromosome(s.m.Len()), make([]float64, s.m.Len())
	}
	if err := s.populate(); err != nil || s.Brief {
		return err
	}
	if s.bulk == 1 { // even one generation is dear, and gains little
		s.breakOut(s.effort() * s.shares.breakout)
	}
	for generation := 0; ; generation++ {
		if s.Report != nil {
			slices.SortStableFunc(s.population, byEnergy)
			s.Report(generation, s.population)
		}
		if w.Done() {
			return nil
		}
		before := s.effort()
		if err := s.evolve(); err != nil {
			return err
		}
		turn := s.effort() - before
		s.breakOut(turn * s.shares.breakout)
		s.prove(turn)
	}
}

// effort is a meter of whatever limits the search: time or placements.
func (s *search) effort() float64 {
	if s.w.Timed() {
		return float64(s.w.Clock().Elapsed())
	}
	return float64(s.w.Placed)
}

// shares holds the effort of the other two methods, with that of the population as 1.
type shares struct{ breakout, exact float64 }

const (
	// breakoutShare is the breakout search's where every activity has a choice of mode. That is its strength:
	// on single-mode projects the population does better alone.
	breakoutShare = 2.5
	// The exact search gets as much as the other two together in a project with evenChoices starts
	// and modes to choose. Its share falls with the cube of their number, between the limits.
	evenChoices, leastExact, mostExact = 40, 0.04, 4.0
	// A project gets bulky from leastBulky activities on, and is fully so after bulkRange more. The
	// breakout search then gets bulkShare times more, since lists slow down with size and it does not.
	leastBulky, bulkRange, bulkShare = 110, 800, 8
)

// BreaksOut reports whether the breakout search does most of the work on m.
func BreaksOut(m *model.Model) bool { return share(m).breakout > 1 }

// bulk rises from 0 to 1 as a project grows past the size at which all its limits can be met at once.
func bulk(m *model.Model) float64 { return max(0, min(1, float64(m.Len()-leastBulky)/bulkRange)) }

func share(m *model.Model) shares {
	n, flexible := float64(m.Len()), float64(len(m.Flexible()))
	local, ease := breakoutShare*flexible/n, evenChoices/(n+flexible)
	local *= 1 + bulkShare*bulk(m)
	if !breakout.Method.Accepts(m) {
		local = 0
	}
	return shares{local, (1 + local) * max(leastExact*(1-bulk(m)), min(mostExact, ease*ease*ease))}
}
