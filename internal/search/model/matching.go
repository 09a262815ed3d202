package model

import (
	"math/bits"
	"slices"
)

// Matching fills the places of some needs from resources that are offered one at a time. It takes each
// for which it can make room by moving others between needs. So it finds a staff if the offers hold
// one, and of all such it has the earliest offers. That is the greedy algorithm on a transversal matroid:
// J. Edmonds, "Matroids and the greedy algorithm", Mathematical Programming 1 (1971), 127–136.
type Matching struct {
	vacant []int // by need
	seats  []seat
	// These have a bit for each need. Those that are shut are full, and none of theirs can move out.
	open, shut, tried uint64
}

type seat struct {
	resource, need int
	may            uint64
}

// Begin empties every place.
func (g *Matching) Begin(needs []Need) {
	g.vacant, g.seats, g.open, g.shut = g.vacant[:0], g.seats[:0], 1<<len(needs)-1, 0
	for i := range needs {
		g.vacant = append(g.vacant, needs[i].Count)
	}
}

// Wants reports whether a resource that may fill the given needs could be of use.
func (g *Matching) Wants(may uint64) bool { return may&^g.shut != 0 }

// Offer offers a resource for some of the needs, and reports whether all places are now filled.
func (g *Matching) Offer(resource int, may uint64) (full bool) {
	g.tried = g.shut
	if need := g.makeRoom(may); need >= 0 {
		g.seats = append(g.seats, seat{resource, need, may})
	} else {
		g.shut = g.tried
	}
	return g.open == 0
}

// makeRoom frees a place in one of some needs, and returns that need, or -1.
func (g *Matching) makeRoom(may uint64) int {
	if open := may & g.open; open != 0 {
		need := bits.TrailingZeros64(open)
		if g.vacant[need]--; g.vacant[need] == 0 {
			g.open &^= 1 << need
		}
		return need
	}
	may &^= g.tried
	g.tried |= may
	for i := 0; i < len(g.seats) && may != 0; i++ {
		if s := &g.seats[i]; may>>(s.need&63)&1 != 0 && s.may&^g.tried != 0 {
			if other := g.makeRoom(s.may); other >= 0 {
				s.need, other = other, s.need
				return other
			}
		}
	}
	return -1
}

// Staff appends the resources of a full matching, need by need.
func (g *Matching) Staff(into []int) []int {
	for need := range g.vacant {
		for i := range g.seats {
			if g.seats[i].need == need {
				into = append(into, g.seats[i].resource)
			}
		}
	}
	return into
}

// offerAll offers the candidates in their order, each for the needs that it may fill, until the matching is full.
func (s *Staffing) offerAll(may func(Candidate) uint64) (g Matching, full bool) {
	g.Begin(s.Needs)
	full = slices.ContainsFunc(s.Candidates, func(c Candidate) bool { return g.Offer(c.Resource, may(c)) })
	return g, full
}

// First returns the staff of the first candidates that can fill the needs, given those that each may
// fill, or nil.
func (s *Staffing) First(may func(Candidate) uint64) []int {
	if g, full := s.offerAll(may); full {
		return g.Staff(nil)
	}
	return nil
}

// Shortage returns, where First finds no staff, needs that have fewer candidates than places between them.
func (s *Staffing) Shortage(may func(Candidate) uint64) (needs uint64) {
	g, _ := s.offerAll(may)
	for before := uint64(0); before != needs || needs == 0 && g.open != 0; {
		before, needs = needs, needs|g.open&-g.open
		for _, seat := range g.seats {
			if seat.may&needs != 0 {
				needs |= 1 << seat.need
			}
		}
	}
	return needs
}
