package bound

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

const (
	// tolerance is the violation, and the least pivot, that rounding cannot explain.
	tolerance = 1e-7
	// noise is what rounding leaves of a 0.
	noise = 1e-11
	// clearExcess, in periods, shows that the modes do not fit. Finding the least excess adds little.
	clearExcess = 0.05
	// tieBreak is the most that a mode adds to the objective. Without it, most pivots would gain nothing.
	tieBreak = 1e-7
	// budgetWeight is the makespans that overspending by a budget's whole range counts for.
	budgetWeight = 20
	// A solve stops after mostPivots, and the tableau is made anew after lifetime, as errors add up.
	mostPivots, lifetime = 1000, 20_000
)

// Simplex solves the relaxation exactly, and quickly again after modes have been closed or opened.
// It is the dual simplex method on the shares of the modes. It minimises the excess: the most by which
// a path, a workload or a budget passes its limit. A limit joins the tableau only while it binds.
// Gonum's simplex cannot start from the last basis, which is all that makes this affordable.
//
// Rounding can make its prices weaker but never false, since they are summed anew from the limits.
type Simplex struct {
	// Shares and Open have an entry for each usable mode of each activity, in order. The caller sets Open.
	Shares []float64
	Open   []bool
	// Work counts the steps of arithmetic. The caller may reset it.
	Work int64

	m         *model.Model
	makespan  float64
	first     []int // by activity: its first entry
	durations []float64
	resources []*limit

	// rows says how each share, then the excess, then the objective, moves with each column.
	rows    [][]float64
	values  []float64 // by row
	columns []column
	held    []int // by entry: the column that holds it at a bound, or -1
	pivots  int

	// Scratch:
	leaving, finishes, prices []float64
	before                    []int
}

// A column is a share that is held at 0 or 1, or the slack of a limit that binds.
type column struct {
	entry int
	limit *limit
}

// A limit says that the weighted shares add up to at most credit + periods × makespan + excess.
type limit struct {
	terms           []weight
	credit, periods float64
}

type weight struct {
	entry  int
	amount float64
}

// NewSimplex returns the relaxation of m, with every mode open.
func NewSimplex(m *model.Model) *Simplex {
	s := &Simplex{m: m, finishes: make([]float64, m.Len()), before: make([]int, m.Len())}
	for j := range m.Activities {
		s.first = append(s.first, len(s.Open))
		for _, i := range m.Activities[j].Usable {
			s.Open, s.durations = append(s.Open, true), append(s.durations, float64(m.Mode(j, i).Duration))
		}
	}
	s.first, s.prices, s.pivots = append(s.first, len(s.Open)), make([]float64, len(s.Open)), lifetime
	return s
}

func (s *Simplex) addResource(credit, periods float64, amount func(*model.Mode) float64) {
	l := &limit{credit: credit, periods: periods}
	for j := range s.m.Activities {
		for i, mode := range s.m.Activities[j].Usable {
			if a := amount(s.m.Mode(j, mode)); a > 0 {
				l.terms = append(l.terms, weight{s.first[j] + i, a})
			}
		}
	}
	s.resources = append(s.resources, l)
}

// reset gives every activity its first mode, and binds only the empty path.
func (s *Simplex) reset(makespan float64) {
	s.makespan, s.pivots, s.resources = makespan, 0, nil
	for k, peak := range s.m.Peaks {
		s.addResource(0, 1, func(mode *model.Mode) float64 {
			return float64(mode.Duration) * model.Share(model.Units(mode.Uses, k), peak, 0)
		})
	}
	for b, span := range s.m.SpendingRanges() {
		price := budgetWeight * max(1, makespan) / max(1, span)
		s.addResource(price*float64(s.m.Budgets[b].Limit), 0, func(mode *model.Mode) float64 {
			return price * float64(model.Units(mode.Spends, b))
		})
	}
	entries, width := len(s.Open), len(s.Open)-s.m.Len()+1
	s.rows, s.values, s.held = make([][]float64, entries+2), make([]float64, entries+2), make([]int, entries)
	for r := range s.rows {
		s.rows[r] = make([]float64, width)
	}
	s.Shares, s.leaving, s.columns = s.values[:entries], make([]float64, width), []column{{limit: &limit{periods: 1}}}
	s.rows[entries][0], s.rows[entries+1][0], s.values[entries] = 1, 1, -makespan
	for j, first := range s.first[:s.m.Len()] {
		s.values[first], s.held[first] = 1, -1
		for entry := first + 1; entry < s.first[j+1]; entry++ {
			c := len(s.columns)
			s.columns, s.held[entry] = append(s.columns, column{entry: entry}), c
			s.rows[entry][c], s.rows[first][c] = 1, -1
			s.rows[entries+1][c] = tieBreak * math.Mod(float64(c)*math.Phi, 1)
		}
	}
}

// Solve fits the open modes into a makespan as well as it can. It returns an inequality that every
// valid schedule keeps: the prices of its modes add up to at most credit + periods × its makespan.
// If no mix of the open modes fits, they break it. The prices are by entry, and good until the next call.
func (s *Simplex) Solve(makespan int) (prices []float64, credit, periods float64) {
	if s.pivots >= lifetime || float64(makespan) != s.makespan {
		s.reset(float64(makespan))
	}
	s.flip()
	for range mostPivots {
		if s.values[len(s.Shares)] > clearExcess || !s.mendShare() && !s.mendLimit() {
			break
		}
	}
	clear(s.prices)
	for c, dual := range s.objective() {
		// The duals add up to 1, so a larger one is an error of rounding.
		if l := s.columns[c].limit; l != nil && dual > 0 && dual < 2 {
			for _, t := range l.terms {
				s.prices[t.entry] += dual * t.amount
			}
			credit, periods = credit+dual*l.credit, periods+dual*l.periods
		}
	}
	return s.prices, credit, periods
}

func (s *Simplex) objective() []float64 { return s.rows[len(s.rows)-1] }

// flip moves each held share to the bound that its dual asks for.
func (s *Simplex) flip() {
	for entry, c := range s.held {
		if c < 0 {
			continue
		}
		target := 0.0
		if dual := s.objective()[c]; s.Open[entry] && (dual < 0 || dual == 0 && s.Shares[entry] > 0.5) {
			target = 1
		}
		if step := target - s.Shares[entry]; math.Abs(step) > 0.5 {
			for r, row := range s.rows {
				s.values[r] += step * row[c]
			}
			s.Work += int64(len(s.rows))
		}
	}
}

// mendShare holds at 0 the share that is furthest below it, or above it though closed.
func (s *Simplex) mendShare() bool {
	worst, most := -1, tolerance
	for entry, share := range s.Shares {
		if off := math.Abs(share); off > most && (share < 0 || !s.Open[entry]) {
			worst, most = entry, off
		}
	}
	if worst < 0 {
		return false
	}
	copy(s.leaving, s.rows[worst])
	return s.pivot(column{entry: worst}, -s.Shares[worst])
}

// mendLimit binds the limit that is most exceeded.
func (s *Simplex) mendLimit() bool {
	excess := len(s.Shares)
	worst, most := (*limit)(nil), s.longestPath()-s.makespan
	for _, l := range s.resources {
		over := -l.credit - l.periods*s.makespan
		for _, t := range l.terms {
			over += t.amount * s.Shares[t.entry]
		}
		if over > most {
			worst, most = l, over
		}
		s.Work += int64(len(l.terms))
	}
	if most -= s.values[excess]; most <= tolerance*max(1, s.makespan) {
		return false
	}
	if worst == nil {
		worst = s.path()
	}
	copy(s.leaving, s.rows[excess])
	for _, t := range worst.terms {
		if c := s.held[t.entry]; c >= 0 {
			s.leaving[c] -= t.amount
			continue
		}
		floats.AddScaled(s.leaving, -t.amount, s.rows[t.entry])
		s.Work += int64(len(s.leaving))
	}
	return s.pivot(column{limit: worst}, most)
}

func (s *Simplex) longestPath() (longest float64) {
	for _, j := range s.m.Order {
		finish := 0.0
		s.before[j] = -1
		for _, i := range s.m.PlainPreds(j) {
			if s.finishes[i] > finish {
				finish, s.before[j] = s.finishes[i], int(i)
			}
		}
		for entry := s.first[j]; entry < s.first[j+1]; entry++ {
			finish += s.Shares[entry] * s.durations[entry]
		}
		s.finishes[j], longest = finish, max(longest, finish)
		s.Work += int64(len(s.m.PlainPreds(j)) + s.first[j+1] - s.first[j])
	}
	return longest
}

// path returns the limit of the path that longestPath found.
func (s *Simplex) path() *limit {
	l := &limit{periods: 1}
	for j := floats.MaxIdx(s.finishes); j >= 0; j = s.before[j] {
		for entry := s.first[j]; entry < s.first[j+1]; entry++ {
			l.terms = append(l.terms, weight{entry, s.durations[entry]})
		}
	}
	return l
}

// pivot moves the variable whose row is s.leaving by a step, and gives it the column by which that
// costs least. It reports whether there was one.
func (s *Simplex) pivot(leaves column, step float64) bool {
	enters, least, duals := -1, math.Inf(1), s.objective()
	for c, rate := range s.leaving {
		if math.Abs(rate) < tolerance {
			continue
		}
		rises := true
		if held := s.columns[c]; held.limit == nil {
			if !s.Open[held.entry] {
				continue
			}
			rises = s.Shares[held.entry] < 0.5
		}
		if ratio := math.Abs(duals[c] / rate); ratio < least && rate*step > 0 == rises {
			enters, least = c, ratio
		}
	}
	if enters < 0 {
		s.pivots = lifetime
		return false
	}
	for r, row := range s.rows {
		if math.Abs(row[enters]) < noise {
			row[enters] = 0
			continue
		}
		factor := row[enters] / s.leaving[enters]
		floats.AddScaled(row, -factor, s.leaving)
		row[enters] = factor
		s.values[r] += factor * step
		s.Work += int64(len(row))
	}
	if old := s.columns[enters]; old.limit == nil {
		s.held[old.entry] = -1
	}
	if leaves.limit == nil {
		s.held[leaves.entry] = enters
	}
	s.columns[enters] = leaves
	s.pivots++
	s.Work += int64(len(s.rows) + len(s.leaving))
	return true
}
