package bound

import (
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

const (
	// The longest path or workload is softened into a weighted mean, whose sharpness rises from the
	// first value to the second. A sharpness of 100 blurs differences of about 1%.
	firstSharpness, lastSharpness = 30, 200
	// The step of the mix, in log odds, falls from the first value to the second.
	firstStep, lastStep = 0.6, 0.1
	// A budget's price follows its overspend at once by the first factor, and keeps the second.
	priceGain, priceMemory = 4, 0.5
)

const (
	// smoothing is the weight of a round in the running mean of the prices.
	smoothing = 0.1
	// leastShare keeps a mode able to return to the mix.
	leastShare = 1e-3
	// timeShare is the part of a time limit that the relaxation may take.
	timeShare = 0.1
)

// relaxation is the project with each activity a mix of its modes, and each renewable resource
// limited only in its total work. The makespan is at least every path and every workload, and so
// at least any weighted mean of them. Adding each budget's overspend at any price keeps that true.
//
// The mix drifts toward cheap modes, while weight drifts to what is longest and prices to what is
// overspent. Whether or not that converges, the weights and prices of every round give a bound.
type relaxation struct {
	m               *model.Model
	mix             [][]float64
	rates           []float64 // for each renewable resource, one over its peak capacity
	ranges          []float64 // for each budget, how much the choice of modes can change its spending
	durations       []float64 // the mix's, by activity
	loads, spending []float64 // the mix's, by resource and by budget
	before, after   []float64 // the weights of the paths that reach an activity, and that leave it
	gain, pace      []float64 // by activity: its factor in a path's weight, and the scale of its prices
	kept            []float64 // the lasting part of each budget's price
	now, mean       duals
	periodsPerCost  float64 // what steers the mix toward cheap modes under the cost objective
}

// duals weigh the paths through each activity and each resource's work, and price the budgets.
type duals struct{ flow, work, budget []float64 }

func newDuals(m *model.Model) duals {
	return duals{make([]float64, m.Len()), make([]float64, len(m.Renewables)), make([]float64, len(m.Budgets))}
}

func (d duals) blend(other duals, weight float64) {
	for _, pair := range [][2][]float64{{d.flow, other.flow}, {d.work, other.work}, {d.budget, other.budget}} {
		for i, x := range pair[1] {
			pair[0][i] += weight * (x - pair[0][i])
		}
	}
}

func (d duals) price(j int, mode *model.Mode) float64 {
	perPeriod := d.flow[j]
	for _, use := range mode.Uses {
		perPeriod += d.work[use.Resource] * float64(use.Units)
	}
	price := perPeriod * float64(mode.Duration)
	for _, s := range mode.Spends {
		price += d.budget[s.Resource] * float64(s.Units)
	}
	return price
}

func (d duals) fill(m *model.Model, p *Prices) {
	for j := range m.Activities {
		for _, mode := range m.Activities[j].Usable {
			p.Of[j][mode] = d.price(j, m.Mode(j, mode))
		}
	}
	p.Credit = 0
	for b, budget := range m.Budgets {
		p.Credit += d.budget[b] * float64(budget.Limit)
	}
	p.Budget, p.Work = d.budget, d.work
}

func table(m *model.Model) [][]float64 {
	rows := make([][]float64, m.Len())
	for j := range rows {
		rows[j] = make([]float64, len(m.Activities[j].Modes))
	}
	return rows
}

// relax returns the prices of the last rounds, averaged. The makespan is at least lower.
func relax(m *model.Model, lower float64, rounds int, clock *worker.Clock) *Prices {
	r := newRelaxation(m)
	if len(m.Flexible()) == 0 {
		rounds = 1
	}
	for round := 0; round < rounds && !clock.Past(timeShare); round++ {
		progress := float64(round) / float64(rounds)
		longest := max(lower, r.measure())
		if !r.weigh(firstSharpness*math.Pow(lastSharpness/firstSharpness, progress)/longest, longest) {
			break
		}
		r.mean.blend(r.now, max(smoothing*(1-progress*0.8), 1/float64(round+1)))
		if moved := r.drift(firstStep * math.Pow(lastStep/firstStep, progress)); !moved && len(m.Budgets) == 0 && rounds > 1 {
			// Like machines have like prices from the start, so further rounds would only sharpen the weights.
			if r.weigh(lastSharpness/longest, longest) {
				r.mean.blend(r.now, 1)
			}
			break
		}
	}
	p := &Prices{Of: table(m), Mix: r.mix}
	r.mean.fill(m, p)
	return p
}

func newRelaxation(m *model.Model) *relaxation {
	floats := func(n int) []float64 { return make([]float64, n) }
	n, budgets := m.Len(), len(m.Budgets)
	r := &relaxation{
		m:              m,
		mix:            table(m),
		ranges:         m.SpendingRanges(),
		durations:      floats(n),
		loads:          floats(len(m.Renewables)),
		spending:       floats(budgets),
		before:         floats(n),
		after:          floats(n),
		gain:           floats(n),
		pace:           floats(n),
		kept:           floats(budgets),
		now:            newDuals(m),
		mean:           newDuals(m),
		periodsPerCost: 1 / costOfPeriod(m),
	}
	for _, peak := range m.Peaks {
		r.rates = append(r.rates, 1/float64(max(1, peak)))
	}
	for j := range m.Activities {
		a := &m.Activities[j]
		for _, mode := range a.Usable {
			r.mix[j][mode] = 1 / float64(len(a.Usable))
		}
	}
	return r
}

// measure adds up the mix, and returns its longest path or workload.
func (r *relaxation) measure() (longest float64) {
	clear(r.loads)
	clear(r.spending)
	finishes := r.before
	for _, j := range r.m.Order {
		a := &r.m.Activities[j]
		duration, start := 0.0, 0.0
		for _, i := range a.Usable {
			mode, share := &a.Modes[i], r.mix[j][i]
			periods := share * float64(mode.Duration)
			duration += periods
			for _, use := range mode.Uses {
				r.loads[use.Resource] += periods * float64(use.Units) * r.rates[use.Resource]
			}
			for _, s := range mode.Spends {
				r.spending[s.Resource] += share * float64(s.Units)
			}
		}
		for _, i := range r.m.PlainPreds(j) {
			if finishes[i] > start {
				start = finishes[i]
			}
		}
		r.durations[j], finishes[j] = duration, start+duration
		longest = max(longest, finishes[j])
	}
	for _, load := range r.loads {
		longest = max(longest, load)
	}
	return longest
}

// weigh gives every path and workload a weight of exp(beta × its length), scaled to sum to 1, and
// prices the budgets. It reports false if there are too many paths to count in floating point.
func (r *relaxation) weigh(beta, longest float64) bool {
	sum := func(neighbours []int32, weights []float64) (total float64) {
		if len(neighbours) == 0 {
			return 1
		}
		for _, i := range neighbours {
			total += weights[i] * r.gain[i]
		}
		return total
	}
	total := 0.0
	for _, j := range r.m.Order {
		r.gain[j], r.before[j] = math.Exp(beta*r.durations[j]), sum(r.m.PlainPreds(j), r.before)
		if len(r.m.PlainSuccs(j)) == 0 {
			total += r.before[j] * r.gain[j]
		}
	}
	for k, load := range r.loads {
		r.now.work[k] = math.Exp(beta * load)
		total += r.now.work[k]
	}
	if math.IsInf(total, 0) {
		return false
	}
	for _, j := range slices.Backward(r.m.Order) {
		r.after[j] = sum(r.m.PlainSuccs(j), r.after)
		r.now.flow[j] = r.before[j] * r.gain[j] * r.after[j] / total
	}
	for k := range r.loads {
		r.now.work[k] *= r.rates[k] / total
	}
	for b, budget := range r.m.Budgets {
		span := max(1, r.ranges[b])
		push := max(-1, min(1, (r.spending[b]-float64(budget.Limit))/span)) * longest / span
		r.kept[b] = max(0, r.kept[b]+priceMemory*push)
		r.now.budget[b] = max(0, r.kept[b]+priceGain*push)
	}
	return true
}

// drift moves each activity's mix toward its cheaper modes, in steps measured against the recent
// differences between its own prices. It reports whether any has such differences.
func (r *relaxation) drift(step float64) (moved bool) {
	var prices []float64
	for j := range r.m.Activities {
		a, mix := &r.m.Activities[j], r.mix[j]
		if len(a.Usable) == 1 {
			continue
		}
		prices = prices[:0]
		average, spread, total := 0.0, 0.0, 0.0
		for i, mode := range a.Usable {
			prices = append(prices, r.now.price(j, &a.Modes[mode])+r.periodsPerCost*float64(a.Modes[mode].Cost))
			average += mix[mode] * prices[i]
		}
		for _, price := range prices {
			spread += math.Abs(price-average) / float64(len(prices))
		}
		r.pace[j] = max(spread, r.pace[j]*(1-smoothing))
		if r.pace[j] <= Margin*average {
			continue
		}
		moved = true
		for i, mode := range a.Usable {
			factor := 1 + step*max(-1, (average-prices[i])/r.pace[j])
			mix[mode] = max(leastShare, mix[mode]*factor)
			total += mix[mode]
		}
		for _, mode := range a.Usable {
			mix[mode] /= total
		}
	}
	return moved
}
