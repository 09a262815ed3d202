package best

import (
	"cmp"
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

const (
	// The first population is this many times the square root of the children that it can expect.
	sizeFactor = 0.8
	// A child is annealed for this many moves for each activity that has a choice, up to the most.
	chainFactor, longestChain = 0.15, 15
	// childCost and moveCost are about the schedules that a child and each of its moves take.
	childCost, moveCost = 2.0, 0.3
	// The temperature, in time units, falls from the first value to the second.
	firstTemperature, lastTemperature = 0.25, 0.05
	// A child that is this much nearer to its mother than to its father competes with her instead.
	// Otherwise her copies would soon fill the population.
	likeness = 0.3
	// The population shrinks to the least size by the end. The most keeps generations short, and
	// mostEntries keeps its memory to some tens of megabytes.
	leastSize, mostSize, mostEntries = 2, 1000, 1 << 21
	// blindRepairs is the random changes, for each activity, that may follow a repair that failed.
	blindRepairs = 20
	// A new list is ordered by latest start, blurred by up to this part of the critical path. It is less
	// where the decoder's choices add variety of their own.
	blur, slightBlur = 3, 10
	// Where there are due dates, turnShare of the new lists take them in turn instead.
	turnShare = 0.9
)

var evolving = model.Declare(model.Method{
	Name:    "the population of preset best",
	Handles: model.Calendars | model.Dates | model.Links | model.Objectives | model.Needs,
})

func (s *search) chain() int {
	choices := float64(len(s.flexible))
	if s.staffing != nil {
		choices += staffChoice * float64(len(s.staffing.staffed))
	}
	return min(longestChain, int(math.Ceil(chainFactor*choices)))
}

// populate makes the first population.
func (s *search) populate() error {
	for _, seed := range s.Seeds {
		s.begin(forward)
		s.Set(seed)
		s.keep(s.Staffed)
		s.ledger.Open(s.Modes)
		s.afford(s.m.Len(), s.Affordable)
		s.join(false)
	}
	began := s.w.Progress()
	for !s.w.Done() && len(s.population) < cmp.Or(s.Size, s.fittingSize(began)) {
		if s.Brief && (s.w.Solved() || len(s.population) >= leastSize) {
			break
		}
		if err := s.sample(); err != nil {
			return err
		}
		s.keep(nil)
		s.join(s.greed == always || s.greed == atFirst && len(s.population) == len(s.Seeds))
	}
	s.firstSize = len(s.population)
	if s.m.Objective.PeriodValue() == 0 {
		s.calibrate()
	}
	return nil
}

// calibrate learns from the first population what the objective makes of a period.
func (s *search) calibrate() {
	var values, makespans []float64
	for _, x := range s.population {
		if x.Overspend == 0 && x.Lateness == 0 {
			values, makespans = append(values, x.Value), append(makespans, float64(x.Makespan))
		}
	}
	s.periodValue = s.m.EstimatePeriodValue(values, makespans)
	s.priceModes(s.Prices)
	for _, x := range s.population {
		x.cost = s.costOf(x.Modes)
		s.weigh(x)
	}
}

// fittingSize returns the size that suits the schedules to come, at the pace since progress began.
func (s *search) fittingSize(began float64) int {
	placements := float64(s.w.Left())
	if spent := s.w.Progress() - began; spent > 0 {
		placements = min(placements, float64(s.w.Placed)/spent)
	}
	schedules := placements / float64(s.m.Len()) / (1 + s.shares.breakout + s.shares.exact)
	children := schedules / (childCost + moveCost*float64(s.chain()))
	return max(leastSize, min(int(min(sizeFactor*math.Sqrt(children), mostSize)), mostEntries/s.m.Len()))
}

// sample draws modes from the relaxation's mix, and a list to go with them.
func (s *search) sample() error {
	for j := range s.Modes {
		draw := s.rng.Float64()
		for _, mode := range s.m.Activities[j].Usable {
			s.Modes[j] = mode
			draw -= s.Prices.Mix[j][mode]
			if draw < 0 {
				break
			}
		}
	}
	s.ledger.Open(s.Modes)
	if n := s.m.Len(); !s.repair(s.Modes, -1, n) && !s.ledger.Repair(s.Modes, -1, blindRepairs*n, s.rng) {
		copy(s.Modes, s.Affordable)
	}
	s.begin(forward)
	if s.Sample != nil {
		return s.Sample(s.Chromosome, len(s.population))
	}
	if s.groups != nil && (len(s.population) == 0 || s.rng.Float64() < turnShare) {
		s.listByTurns()
		return nil
	}
	if len(s.population) > 0 && !s.Brief {
		s.begin(s.anyDirection())
	}
	side := &s.sides[s.direction]
	longest := side.m.Tails(side.m.Order, s.Modes, s.tails, s.m.Horizon)
	spread := s.spread(longest)
	for j := range s.keys {
		s.keys[j] = min(longest-s.tails[j], side.m.Activities[j].Deadline) + s.rng.IntN(spread)
	}
	side.lists.Sort(s.Order, s.keys)
	return nil
}

// spread returns the periods by which a new list may misjudge a latest start. Where the decoder chooses modes
// or staff, the very first list is the plain one of a greedy pass.
func (s *search) spread(longest int) int {
	switch {
	case (s.greed != never || s.staffing != nil) && len(s.population) == len(s.Seeds) && s.w.ID == 0:
		return 1
	case s.greed == always || s.staffing != nil:
		return longest/slightBlur + 2
	}
	return longest/blur + 2
}

// afford repairs the ledger's modes in so many steps, or else takes the fallback, if there is one.
func (s *search) afford(steps int, fallback []int) {
	if !s.repair(s.Modes, -1, steps) {
		copy(s.Modes, fallback)
	}
}

// settle decodes the chromosome, or makes a greedy pass of its list, and justifies it. It reports whether
// there is a result.
func (s *search) settle(greedily bool) bool {
	// It is charged a schedule even if the decoder has all of it in place, so that a budget ends.
	least := s.w.Placed + int64(s.m.Len())
	if !s.w.Afford(s.m.Len()) || greedily && !s.decodeGreedily() || !greedily && !s.decode() {
		return false
	}
	if !s.Brief {
		s.justify(trialShare)
	}
	s.w.Placed = max(s.w.Placed, least)
	return true
}

// join adds the chromosome to the first population.
func (s *search) join(greedily bool) {
	if s.settle(greedily) {
		x := new(Individual)
		x.set(&s.top)
		s.population = append(s.population, x)
	}
}

// adopt puts the best of the walk in the place of the worst individual, if it is better.
func (s *search) adopt() {
	if worst := slices.MaxFunc(s.population, byEnergy); s.top.energy < worst.energy {
		worst.set(&s.top)
	}
}

func byEnergy(a, b *Individual) int { return cmp.Compare(a.energy, b.energy) }

// evolve is one generation. Each individual has a child by a random other, and gives way to it if
// it is no worse. Only the shrinking of the population favours the best, so variety lasts.
func (s *search) evolve() error {
	progress := min(1, s.w.Progress())
	slices.SortStableFunc(s.population, byEnergy)
	size := leastSize + int(math.Round(float64(s.firstSize-leastSize)*(1-progress)))
	s.population = s.population[:min(size, len(s.population))]
	temperature := s.timeUnit * firstTemperature * math.Pow(lastTemperature/firstTemperature, progress)
	for i, father := range s.population {
		mother := s.population[(i+1+s.rng.IntN(len(s.population)-1))%len(s.population)]
		if err := s.breed(father, mother); err != nil || !s.settle(s.greed == always) {
			return err
		}
		s.anneal(s.chain(), temperature)
		rival := father
		if s.top.energy <= max(father.energy, mother.energy) && distance(&s.top, mother) < likeness*distance(&s.top, father) {
			rival = mother
		}
		if s.top.energy <= rival.energy {
			rival.set(&s.top)
		}
	}
	return nil
}

func distance(x, y *Individual) (periods float64) {
	for j, start := range x.Starts {
		periods += math.Abs(float64(start - y.Starts[j]))
	}
	return periods
}
