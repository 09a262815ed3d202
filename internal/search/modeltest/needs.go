package modeltest

import (
	"fmt"
	"math/rand/v2"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// AddNeeds gives a model 40 people, who fill more than a word of a profile, and has most modes need a few.
// Check and Optimum know nothing of needs: give them the model WithStaff.
func AddNeeds(m *model.Model, rng *rand.Rand) {
	const people = 40
	first, week := len(m.Renewables), Week()
	for k := range people {
		r := model.Renewable{ID: fmt.Sprint("p", k), Source: 10 + k, Steps: []model.Step{{Capacity: 1 + k%2}}}
		r.Price, r.Rate = 1, k%3
		if m.Has(model.Worktimes) && k%4 == 0 {
			r.Calendar = week
		}
		m.Renewables = append(m.Renewables, r)
	}
	for j := range m.Activities {
		for i := range m.Activities[j].Modes {
			mode := m.Mode(j, i)
			if rng.IntN(5) == 0 {
				continue
			}
			s := &model.Staffing{Billed: mode.Duration}
			for range 1 + rng.IntN(2) {
				s.Needs = append(s.Needs, model.Need{Count: 1 + rng.IntN(2), Units: 1 + rng.IntN(5)/4})
			}
			for _, k := range rng.Perm(8) {
				s.Candidates = append(s.Candidates,
					model.Candidate{Resource: first + 5*k, Needs: 1 + rng.Uint64N(1<<len(s.Needs)-1)})
			}
			s.Least = s.Places()
			mode.Staffing, mode.Cost = s, mode.Cost+s.Least
		}
	}
	m.Connect()
}
