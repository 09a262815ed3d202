package best

import (
	"cmp"
	"math"
	"math/rand/v2"

	"github.com/mrcpsp/mrcpsp/internal/search/bound"
	"github.com/mrcpsp/mrcpsp/internal/search/budget"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/sgs"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Most changes leave the makespan as it is, so a plan's energy also counts what its modes cost:
// their work, their duration and their prices, by these weights. Larger ones mislead.
const workWeight, durationWeight, priceWeight = 0.2, 0.15, 0.3

// steering scales those weights.
func steering(o *model.Objective) float64 {
	// Costs have fewer ties to break than makespans, and an objective that is not regular may like slow modes.
	const fewTies, tiesOnly = 0.3, 0.01
	switch {
	case o.IsMakespan():
		return 1
	case o.Regular():
		return fewTies
	}
	return tiesOnly
}

// latenessWeight is the energy of a period by which a plan is late, beside that of being invalid.
const latenessWeight = 8

// Individual is a plan and its worth.
type Individual struct {
	model.Plan
	// Overspend and Lateness are 0 in a valid plan.
	Overspend, Lateness float64
	energy, cost        float64 // cost is that of its modes
}

// Energy returns what the search ranks x by, with lower being better.
func (x *Individual) Energy() float64 { return x.energy }

func (x *Individual) set(other *Individual) {
	x.Set(&other.Plan)
	x.Overspend, x.Lateness, x.energy, x.cost = other.Overspend, other.Lateness, other.energy, other.cost
}

// The directions in which a list is decoded.
const forward, backward = 0, 1

// side is the project as seen in one direction.
type side struct {
	m       *model.Model
	decoder *sgs.Decoder
	lists   *model.Lists
}

// walker holds one list and its schedule, changes them, and remembers the best that they have been.
type walker struct {
	model.Chromosome
	direction int
	starts    []int // in forward time, whatever the direction
	staff     [][]int
	makespan  int
	cost      float64 // the energy of the modes
	energy    float64
	top       Individual // the best since begin

	m         *model.Model
	w         *worker.Worker
	rng       *rand.Rand
	sides     [2]side
	ledger    *budget.Ledger
	staffing  *staffing   // nil unless the model has needs
	costs     [][]float64 // by activity and mode
	fixedCost float64     // of the activities that have no choice of mode
	flexible  []int       // the others
	timeUnit  float64
	greed     greed
	// periodValue is the objective's value that counts as one period of energy.
	periodValue float64
	// dated says that time has a fixed origin, so that the mirror's schedules are only sketches.
	// Its time runs back from end.
	dated bool
	end   int

	trial                   model.Chromosome
	tails, keys, unmirrored []int
}

func newSide(m *model.Model, w *worker.Worker) side { return side{m, sgs.New(m, w), model.NewLists(m)} }

func newWalker(m *model.Model, prices *bound.Prices, w *worker.Worker) *walker {
	n := m.Len()
	k := &walker{
		Chromosome: model.NewChromosome(n),
		trial:      model.NewChromosome(n),
		starts:     make([]int, n),
		tails:      make([]int, n),
		keys:       make([]int, n),
		m:          m,
		w:          w,
		rng:        w.Rand,
		ledger:     budget.NewLedger(m),
		staffing:   newStaffing(m),
		flexible:   m.Flexible(),
		timeUnit:   m.TimeUnit(),
	}
	k.unmirrored, k.periodValue = make([]int, n), cmp.Or(m.Objective.PeriodValue(), 1)
	k.dated, k.greed = !m.Reversible(), greedOf(m)
	k.sides[forward], k.end = newSide(m, w), -1
	k.priceModes(prices)
	return k
}

// priceModes sets the energy of each mode.
func (k *walker) priceModes(prices *bound.Prices) {
	m, n := k.m, k.m.Len()
	k.costs, k.fixedCost = k.costs[:0], 0
	for j := range m.Activities {
		a := &m.Activities[j]
		costs := make([]float64, len(a.Modes))
		for _, i := range a.Usable {
			perPeriod := durationWeight / math.Sqrt(float64(n))
			for _, use := range a.Modes[i].Uses {
				perPeriod += workWeight * float64(use.Units) / float64(m.Peaks[use.Resource]) / float64(len(m.Peaks))
			}
			costs[i] = perPeriod*float64(a.Modes[i].Duration) + priceWeight*prices.Of[j][i]
			costs[i] = steering(&m.Objective)*costs[i] + float64(m.Objective.CostOf(&a.Modes[i]))/k.periodValue
		}
		k.costs = append(k.costs, costs)
		if len(a.Usable) == 1 {
			k.fixedCost += costs[a.Usable[0]]
		}
	}
}

// begin starts a new walk. The caller then fills in the chromosome.
func (k *walker) begin(direction int) { k.direction, k.top.energy = direction, math.Inf(1) }

// anyDirection returns a direction in which lists decode to real schedules.
func (k *walker) anyDirection() int {
	if k.dated {
		return forward
	}
	return k.rng.IntN(2)
}

func (k *walker) costOf(modes []int) (sum float64) {
	for _, j := range k.flexible {
		sum += k.costs[j][modes[j]]
	}
	return sum + k.fixedCost
}

// decode schedules the chromosome, and reports whether the worker let it.
func (k *walker) decode() bool {
	k.w.Candidates++
	if !k.sides[k.direction].decoder.Decode(k.Order, k.Modes, nil, 0) {
		return false
	}
	k.ledger.Open(k.Modes)
	k.accept(k.appraise(k.Modes, k.costOf(k.Modes)))
	return true
}

// invalidEnergy puts every invalid plan behind every valid one, under any objective. It leaves a
// float64 the digits to tell invalid ones apart.
const invalidEnergy = 1e12

// weigh sets an individual's energy. That of its modes already holds their part of the objective.
func (k *walker) weigh(x *Individual) {
	x.energy = (x.Value-k.m.ModeCost(x.Modes))/k.periodValue + x.cost
	if x.Overspend > 0 || x.Lateness > 0 {
		x.energy += invalidEnergy + float64(k.m.Horizon)*x.Overspend + latenessWeight*x.Lateness
	}
}

// appraise returns the decoder's schedule, whose modes the ledger holds, in forward time.
// It is good until the next decode.
func (k *walker) appraise(modes []int, cost float64) Individual {
	d := k.sides[k.direction].decoder
	x := Individual{Plan: d.Plan(modes), cost: cost}
	if k.direction == backward {
		x.Starts = k.unmirrored
		end := k.mirrorEnd(x.Makespan)
		for j, finish := range d.Finishes {
			x.Starts[j] = max(0, end-finish)
		}
		if k.dated {
			return x
		}
	}
	x.Overspend, x.Lateness = k.ledger.Overspend(), d.Lateness()
	x.Value = k.m.Value(&x.Plan, x.Overspend == 0 && x.Lateness == 0)
	k.weigh(&x)
	return x
}

// accept takes an appraised schedule as that of the chromosome.
func (k *walker) accept(x Individual) {
	copy(k.starts, x.Starts)
	if x.Staff != nil {
		k.staff = model.CopyStaff(k.staff, x.Staff)
	}
	if k.dated && k.direction == backward {
		return // it is only an order for the next pass
	}
	k.makespan, k.cost, k.energy = x.Makespan, x.cost, x.energy
	k.w.Offer(&x.Plan, worker.Miss(x.Overspend, x.Lateness, x.Makespan))
	if k.energy <= k.top.energy {
		k.top.set(&x)
	}
}

// plan returns the walker's schedule, without its value.
func (k *walker) plan() model.Plan {
	return model.Plan{Modes: k.Modes, Starts: k.starts, Staff: k.staff, Makespan: k.makespan}
}

// mirrorEnd returns the time from which the mirror of a schedule runs back.
func (k *walker) mirrorEnd(makespan int) int {
	if k.dated {
		return k.end
	}
	return makespan
}

// list fills order with the activities of a plan as they come in the walker's direction, and leaves
// their starts in that direction in keys.
func (k *walker) list(order []int, p *model.Plan) {
	modes, starts := p.Modes, p.Starts
	switch end := k.mirrorEnd(p.Makespan); {
	case k.direction == forward:
		copy(k.keys, starts)
	case k.m.Has(model.Worktimes):
		for j := range starts {
			k.keys[j] = end - k.m.FinishIn(p, j)
		}
	default:
		for j, start := range starts {
			k.keys[j] = end - start - k.m.Duration(j, modes[j])
		}
	}
	if lists := k.sides[k.direction].lists; k.dated || k.m.Has(model.Links) {
		lists.Sort(order, k.keys)
	} else {
		lists.SortInOrder(order, k.keys)
	}
}

// time returns the start of activity j, as seen in the walker's direction.
func (k *walker) time(j int) int {
	if k.direction == backward {
		return k.mirrorEnd(k.makespan) - k.m.FinishIn(new(k.plan()), j)
	}
	return k.starts[j]
}
