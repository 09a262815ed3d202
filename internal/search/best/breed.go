package best

import "math"

const (
	// childRepairs is the steps of repair that a child gets, before it falls back on its father's modes.
	childRepairs = 10
	// stretches is how many parts of the lists a crossover chooses among.
	stretches = 8
)

// breed makes the walker a child of two individuals. A caller's operators see forward lists only.
func (s *search) breed(father, mother *Individual) error {
	s.begin(forward)
	if s.Cross == nil && s.Mutate == nil {
		s.begin(s.anyDirection())
	}
	for i, parent := range [2]*Individual{father, mother} {
		copy(s.parents[i].Modes, parent.Modes)
		s.list(s.parents[i].Order, &parent.Plan)
		s.measureLead(s.leads[i], s.parents[i].Order, parent)
	}
	var from, to int
	if s.Cross == nil {
		from, to = s.stretch()
		s.TwoPoint(s.parents[0], s.parents[1], from, to)
	} else if err := s.Cross(s.Chromosome, s.parents[0], s.parents[1]); err != nil {
		return err
	}
	s.inheritStaff(father, mother, from, to)
	if s.Mutate == nil {
		s.insert(s.Order, s.rng.IntN(s.m.Len()))
	} else if err := s.Mutate(s.Chromosome); err != nil {
		return err
	}
	s.ledger.Open(s.Modes)
	s.afford(childRepairs, father.Modes)
	return nil
}

// stretch returns the one of a few random parts of the lists in which the mother's plan gains
// most on the father's. The idea is that of the peak crossover of V. Valls, F. Ballestín and
// S. Quintanilla, "A hybrid genetic algorithm for the resource-constrained project scheduling
// problem", European Journal of Operational Research 185 (2008), 495–508.
func (s *search) stretch() (from, to int) {
	most := math.Inf(-1)
	for range stretches {
		a, b := s.rng.IntN(s.m.Len()), s.rng.IntN(s.m.Len())
		a, b = min(a, b), max(a, b)
		if gain := s.leads[1][b] - s.leads[1][a] - (s.leads[0][b] - s.leads[0][a]); gain > most {
			from, to, most = a, b+1, gain
		}
	}
	return from, to
}

// measureLead sets, for each position of a plan's list, the periods by which the plan is then
// ahead of one that does its work at an even pace. It must follow the making of that list.
func (s *search) measureLead(leads []float64, order []int, x *Individual) {
	pace, done := float64(x.Makespan)/max(math.SmallestNonzeroFloat32, x.cost), 0.0
	for at, j := range order {
		done += s.costs[j][x.Modes[j]]
		leads[at] = done*pace - float64(s.keys[j])
	}
}
