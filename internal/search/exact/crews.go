package exact

import (
	"cmp"
	"encoding/binary"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// crews groups the candidates that are interchangeable, and returns each resource's crew. The search decides
// only how many of a crew do an activity. That loses nothing where each does one activity at a time and has no
// other duty: if no more are ever at work than there are, handing out the work by its starts finds them all one.
func crews(m *model.Model) [][]int {
	type traits struct {
		needs       string
		calendar    *worktime.Calendar
		price, rate int
	}
	alone, needs := make([]bool, len(m.Renewables)), make([][]byte, len(m.Renewables))
	for j := range m.Activities {
		for _, i := range m.Activities[j].Usable {
			mode := m.Mode(j, i)
			for _, use := range mode.Uses {
				alone[use.Resource] = true
			}
			if mode.Staffing == nil {
				continue
			}
			for _, c := range mode.Staffing.Candidates {
				k, able := c.Resource, m.Able(mode, c)
				needs[k] = binary.AppendUvarint(binary.AppendUvarint(needs[k], uint64(j)<<8|uint64(i)), able)
				for at, need := range mode.Staffing.Needs {
					alone[k] = alone[k] || able>>at&1 != 0 && (need.Same > 0 || 2*need.Units <= m.Peaks[k])
				}
			}
		}
	}
	of, first := make([][]int, len(m.Renewables)), map[traits]int{}
	for k, r := range m.Renewables {
		key := traits{string(needs[k]), r.Calendar, r.Price, r.Rate}
		lead, known := first[key]
		if alone[k] || needs[k] == nil || len(r.Steps) > 1 || r.Budget > 0 {
			lead = k
		} else if !known {
			lead, first[key] = k, k
		}
		of[lead] = append(of[lead], k)
	}
	for _, crew := range of {
		for _, k := range crew {
			of[k] = crew
		}
	}
	return of
}

// recordStaff names the resources of the plan that has been found.
func (s *Search) recordStaff() {
	p, order, freeAt := &s.Plan, slices.Clone(s.m.Order), make([]int, len(s.m.Renewables))
	p.Staff = make([][]int, s.m.Len())
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(p.Starts[a], p.Starts[b]) })
	for _, j := range order {
		start, finish := p.Starts[j], s.lower[s.activities[j].finish]
		for _, part := range s.activities[j].shares {
			crew, left := s.crews[part.lead], s.lower[part.count]
			for i := 0; left > 0; i++ {
				k := crew[i]
				if len(crew) > 1 && (slices.Contains(p.Staff[j], k) || finish > start && freeAt[k] > start) {
					continue
				}
				if p.Staff[j], left = append(p.Staff[j], k), left-1; finish > start {
					freeAt[k] = finish
				}
			}
		}
	}
}

// guideStaff makes the search try a plan's staff first.
func (s *Search) guideStaff(p *model.Plan) {
	for j, x := range s.activities {
		for _, part := range x.shares {
			s.guide[part.count/2], s.guide[part.total/2] = 0, 0
		}
		for need, team := range s.m.Mode(j, p.Modes[j]).Staffing.Teams(p.StaffOf(j)) {
			for _, part := range x.shares {
				for _, k := range team {
					if part.mode == p.Modes[j] && part.need == need && part.lead == s.crews[k][0] {
						if s.guide[part.count/2]++; part.total != part.count {
							s.guide[part.total/2]++
						}
					}
				}
			}
		}
	}
}
