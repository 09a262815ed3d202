package exact

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// A share is how many of a crew fill one need of a mode, and how many fill any of its needs.
type share struct {
	mode, need, lead int // lead is the crew's first
	count, total     view
}

// addNeeds says, for each mode with needs:
//
//	Σ over crews of count(need, crew) = Count(need) if the mode is chosen, and otherwise 0
//	Σ over needs of count(need, crew) ≤ the crew's size
//
// and puts the counts on the crews' timetables.
func (s *Search) addNeeds(tables []timetable) {
	s.crews = crews(s.m)
	teams := map[int]map[int]view{} // by Need.Same and resource: whether it is in the team
	sizes := map[int]int{}
	for _, j := range s.m.Order {
		x := &s.activities[j]
		for at, i := range s.m.Activities[j].Usable {
			mode := s.m.Mode(j, i)
			if mode.Staffing == nil || !s.w.Tick(buildCost*len(mode.Staffing.Candidates)) {
				continue
			}
			shares := s.addShares(j, i, tables)
			for n, need := range mode.Staffing.Needs {
				var counts []view
				for _, part := range shares {
					if part.need != n {
						continue
					}
					counts, x.shares = append(counts, part.count), append(x.shares, part)
					if need.Same > 0 {
						sizes[need.Same] = need.Count
						s.addEither(atMost(part.count, 0), atLeast(s.inTeam(teams, need.Same, part.lead), 1))
					}
				}
				s.addEqual(counts, s.addAttribute(j, func(other *model.Mode) int {
					if other != mode {
						return 0
					}
					return need.Count
				}))
			}
			if s.m.Pauses(mode) {
				s.addStaffPauses(x, x.chosen[at], mode, shares)
			}
		}
	}
	// A team has no more members than each of its needs takes, so they all take the same.
	for _, same := range slices.Sorted(maps.Keys(teams)) {
		s.addLinear(ones(slices.Sorted(maps.Values(teams[same]))), s.newVariable(sizes[same], sizes[same]))
	}
}

func (s *Search) inTeam(teams map[int]map[int]view, same, k int) view {
	if teams[same] == nil {
		teams[same] = map[int]view{}
	}
	if teams[same][k] == zero {
		teams[same][k] = s.newVariable(0, 1)
	}
	return teams[same][k]
}

// addShares returns those of a mode, crew by crew.
func (s *Search) addShares(j, i int, tables []timetable) (shares []share) {
	x, mode := &s.activities[j], s.m.Mode(j, i)
	needs := mode.Staffing.Needs
	for _, c := range mode.Staffing.Candidates {
		crew, first := s.crews[c.Resource], len(shares)
		if crew[0] != c.Resource {
			continue
		}
		var counts []view
		for able := s.m.Able(mode, c); able != 0; able &= able - 1 {
			need := bits.TrailingZeros64(able)
			count := s.newVariable(0, min(len(crew), needs[need].Count))
			counts, shares = append(counts, count), append(shares, share{i, need, c.Resource, count, count})
		}
		own := shares[first:]
		if len(own) > 1 {
			total := s.newVariable(0, len(crew))
			s.addEqual(counts, total)
			for at := range own {
				own[at].total = total
			}
		}
		if mode.Duration == 0 || len(own) == 0 {
			continue
		}
		book := func(count view, units int) {
			tables[c.Resource].tasks = append(tables[c.Resource].tasks, task{x.start, x.finish, s.times(count, units)})
		}
		switch units := needs[own[0].need].Units; {
		case len(crew) > 1:
			book(own[0].total, 1)
		case !slices.ContainsFunc(own, func(part share) bool { return needs[part.need].Units != units }):
			book(own[0].total, units)
		default:
			for _, part := range own {
				book(part.count, needs[part.need].Units)
			}
		}
	}
	return shares
}

// times returns a variable that is so many units where another is 1, and 0 where that is 0.
func (s *Search) times(flag view, units int) view {
	if units == 1 {
		return flag
	}
	v := s.newVariable(0, units)
	s.addEither(atMost(flag, 0), atLeast(v, units))
	s.addEither(atLeast(flag, 1), atMost(v, 0))
	return v
}

func ones(views []view) (terms []product) {
	for _, v := range views {
		terms = append(terms, product{v, 1})
	}
	return terms
}

// addEqual says that some variables add up to a total.
func (s *Search) addEqual(parts []view, total view) {
	negated := ones(parts)
	for i := range negated {
		negated[i].view = negated[i].view.neg()
	}
	s.addLinear(ones(parts), total)
	s.addLinear(negated, total.neg())
}

// staffSpending returns what the staff spend of budget b.
func (s *Search) staffSpending(b int) (terms []product) {
	for j, x := range s.activities {
		for _, part := range x.shares {
			if s.m.Renewables[part.lead].Budget == b+1 {
				terms = append(terms, product{part.count, int64(s.m.Mode(j, part.mode).Staffing.Needs[part.need].Units)})
			}
		}
	}
	return terms
}

// leastWage returns that of a need's cheapest candidate.
func (s *Search) leastWage(staffing *model.Staffing, need int) int {
	least := -1
	for _, c := range staffing.Candidates {
		if wage := s.m.Wage(staffing, need, c.Resource); c.Needs>>need&1 != 0 && (least < 0 || wage < least) {
			least = wage
		}
	}
	return max(0, least)
}

// baseCost returns what a mode would cost if each place had its cheapest candidate.
func (s *Search) baseCost(mode *model.Mode) int {
	if mode.Staffing == nil {
		return mode.Cost
	}
	cost := mode.Cost - mode.Staffing.Least
	for i, need := range mode.Staffing.Needs {
		cost += need.Count * s.leastWage(mode.Staffing, i)
	}
	return cost
}

// surcharges returns what the staff cost beyond baseCost.
func (s *Search) surcharges() (terms []product) {
	for j, x := range s.activities {
		for _, part := range x.shares {
			staffing := s.m.Mode(j, part.mode).Staffing
			if extra := s.m.Wage(staffing, part.need, part.lead) - s.leastWage(staffing, part.need); extra > 0 {
				terms = append(terms, product{part.count, int64(extra)})
			}
		}
	}
	return terms
}
