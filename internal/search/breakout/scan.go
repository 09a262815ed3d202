package breakout

import "math"

// The scan counts in fixed point, so that every kernel gives the same result. A sum that overflows
// only makes for a poor move.
const one = 1 << 14

func fixed(x float64) int32 { return int32(x * one) }

// lanes is the periods that a vector kernel takes at once. Every array that it reads has as many to spare.
const lanes = 8

// scan finds the cheapest start of a mode. It is where the search spends most of its time.
type scan struct {
	// starting and finishing hold what each time in the window costs in links.
	starting, finishing []int32
	// sums holds the cost of running in the window's periods up to each one.
	sums  []int32
	noise []int32 // a table of it, repeated for the longest window
}

// grow makes room for windows of so many periods.
func (s *scan) grow(periods int) {
	size := periods + 2*lanes
	s.starting, s.finishing, s.sums = make([]int32, size), make([]int32, size), make([]int32, size)
	s.noise = make([]int32, noiseSize+size)
}

// cheapestPlain returns which of so many starts from first on costs least, and that cost. Among
// equals it takes the earliest.
func (s *scan) cheapestPlain(l *loads, o *option, first, starts, noiseAt int32) (at, least int32) {
	running := s.sums[:starts+o.duration-1]
	clear(running)
	for _, u := range o.uses {
		row := l.row(u.resource)
		over, weights := row[first:][:len(running)], row[l.stride+int(first):][:len(running)]
		for t := range running {
			running[t] += weights[t] * min(u.units, max(0, over[t]+u.units))
		}
	}
	var sum int32
	for _, c := range running[:o.duration] {
		sum += c
	}
	starting, finishing, noise := s.starting[:starts], s.finishing[o.duration:][:starts], s.noise[noiseAt:][:starts]
	leaving, entering := s.sums[:starts], s.sums[o.duration:][:starts]
	least = math.MaxInt32
	for t := range starting {
		if cost := sum + starting[t] + finishing[t] + noise[t]; cost < least {
			at, least = int32(t), cost
		}
		sum += entering[t] - leaving[t]
	}
	return at, least
}
