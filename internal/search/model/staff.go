package model

import (
	"cmp"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// MaxNeeds is the needs that a mode can have: one for each bit of Candidate.Needs.
const MaxNeeds = 64

// Staffing is what a mode leaves open. A staff closes it: a list of indices into Model.Renewables, with
// Count different ones for each need in turn. Each then acts as if the mode demanded it.
//
// The mode on its own is a relaxation of every staffed one: it uses, spends and costs no more, and pauses
// no more often. But it can be too short to reach a link into its finish.
type Staffing struct {
	Needs []Need
	// Candidates has each resource once, and first those that a plan can best spare.
	Candidates []Candidate
	// Billed is the periods for which a rate is paid.
	Billed int
	// Least is the part of the mode's Cost that stands for the staff. No staff costs less.
	Least int
}

// Need asks for Units from each of Count resources.
type Need struct {
	Name         string // for messages
	Count, Units int
	// Same numbers from 1 the sets of needs that get the same resources, or is 0.
	Same int
}

// Candidate is a renewable resource, with a bit for each need that it may fill.
type Candidate struct {
	Resource int
	Needs    uint64
}

// Places returns the length of a staff.
func (s *Staffing) Places() (places int) {
	for _, need := range s.Needs {
		places += need.Count
	}
	return places
}

// NeedAt returns the index of the need that a place of a staff belongs to.
func (s *Staffing) NeedAt(place int) (need int) {
	for place >= s.Needs[need].Count {
		place -= s.Needs[need].Count
		need++
	}
	return need
}

// Teams yields the index of each need, and its part of a staff. An empty staff has none.
func (s *Staffing) Teams(staff []int) func(yield func(int, []int) bool) {
	return func(yield func(int, []int) bool) {
		for i, at := 0, 0; at < len(staff) && yield(i, staff[at:at+s.Needs[i].Count]); i++ {
			at += s.Needs[i].Count
		}
	}
}

// Allows reports whether a resource is a candidate for a need.
func (s *Staffing) Allows(need, resource int) bool {
	return slices.ContainsFunc(s.Candidates, func(c Candidate) bool {
		return c.Resource == resource && c.Needs>>need&1 != 0
	})
}

// Only returns the needs with no other candidates than a staff.
func (s *Staffing) Only(staff []int) *Staffing {
	only := &Staffing{Needs: s.Needs, Billed: s.Billed, Least: s.Least}
	for place, k := range staff {
		only.Candidates = append(only.Candidates, Candidate{k, 1 << s.NeedAt(place)})
	}
	return only
}

// Tied reports whether some need must have the same resources as others.
func (s *Staffing) Tied() bool {
	return slices.ContainsFunc(s.Needs, func(n Need) bool { return n.Same > 0 })
}

// Wage returns what a resource costs in one place of a need.
func (m *Model) Wage(s *Staffing, need, resource int) int {
	r := &m.Renewables[resource]
	return s.Needs[need].Units * (r.Price + r.Rate*s.Billed)
}

// Surcharge returns what a staff adds to its mode's Cost.
func (m *Model) Surcharge(mode *Mode, staff []int) (cost int) {
	if len(staff) == 0 {
		return 0
	}
	for i, team := range mode.Staffing.Teams(staff) {
		for _, k := range team {
			cost += m.Wage(mode.Staffing, i, k)
		}
	}
	return cost - mode.Staffing.Least
}

// CalendarWith returns the calendar of a mode with some of its staff.
func (m *Model) CalendarWith(mode *Mode, staff ...int) *worktime.Calendar {
	calendar := mode.Calendar
	if mode.Duration > 0 && m.Has(Worktimes) {
		for _, k := range staff {
			calendar = m.unions.Of(calendar, m.Renewables[k].Calendar)
		}
	}
	return calendar
}

// Pauses reports whether some staff would add breaks to a mode.
func (m *Model) Pauses(mode *Mode) bool {
	return mode.Staffing != nil && mode.Duration > 0 && slices.ContainsFunc(mode.Staffing.Candidates,
		func(c Candidate) bool {
			calendar := m.Renewables[c.Resource].Calendar
			return calendar != nil && calendar != mode.Calendar
		})
}

// Spends reports whether some staff would spend a budget.
func (m *Model) Spends(s *Staffing) bool {
	return slices.ContainsFunc(s.Candidates, func(c Candidate) bool { return m.Renewables[c.Resource].Budget > 0 })
}

// Staffed returns a mode that demands its staff, and has no needs. Without a staff it returns the mode itself.
func (m *Model) Staffed(mode *Mode, staff []int) *Mode {
	if len(staff) == 0 {
		return mode
	}
	staffed := &Mode{
		Duration: mode.Duration, Calendar: m.CalendarWith(mode, staff...), Cost: mode.Cost + m.Surcharge(mode, staff),
		Uses: slices.Clone(mode.Uses), Spends: slices.Clone(mode.Spends),
	}
	for i, team := range mode.Staffing.Teams(staff) {
		for _, k := range team {
			units := mode.Staffing.Needs[i].Units
			if mode.Duration > 0 {
				staffed.Uses = addAmount(staffed.Uses, k, units)
			}
			if b := m.Renewables[k].Budget; b > 0 {
				staffed.Spends = addAmount(staffed.Spends, b-1, units)
			}
		}
	}
	return staffed
}

// WithStaff returns the project that has only the modes of a plan, each demanding its staff. One without
// needs is returned as it is.
func (m *Model) WithStaff(p *Plan) *Model {
	if !m.Has(Needs) {
		return m
	}
	staffed := m.Clone()
	for j, mode := range p.Modes {
		a := &staffed.Activities[j]
		a.Modes, a.Usable = make([]Mode, len(a.Modes)), []int{mode}
		a.Modes[mode] = *m.Staffed(m.Mode(j, mode), p.Staff[j])
	}
	staffed.Connect()
	return staffed
}

func addAmount(amounts []Amount, resource, units int) []Amount {
	at, has := slices.BinarySearchFunc(amounts, resource, func(a Amount, k int) int { return a.Resource - k })
	if !has {
		amounts = slices.Insert(amounts, at, Amount{Resource: resource})
	}
	amounts[at].Units += units
	return amounts
}

// Able returns those of a candidate's needs for which it is ever large enough.
func (m *Model) Able(mode *Mode, c Candidate) (needs uint64) {
	room := m.Peaks[c.Resource] - Units(mode.Uses, c.Resource)
	for i := range mode.Staffing.Needs {
		if mode.Duration == 0 || mode.Staffing.Needs[i].Units <= room {
			needs |= 1 << i
		}
	}
	return needs & c.Needs
}

// CanRun reports whether the capacities hold a mode on its own, with some staff.
func (m *Model) CanRun(mode *Mode) bool {
	if mode.Oversized(m.Peaks) >= 0 {
		return false
	}
	return mode.Staffing == nil || mode.Staffing.First(func(c Candidate) uint64 { return m.Able(mode, c) }) != nil
}

// Staffings yields each usable mode that has needs, with its activity.
func (m *Model) Staffings(yield func(*Activity, *Mode) bool) {
	for j := range m.Activities {
		a := &m.Activities[j]
		for _, i := range a.Usable {
			if a.Modes[i].Staffing != nil && !yield(a, &a.Modes[i]) {
				return
			}
		}
	}
}

// RankCandidates puts the candidates of a connected model in their order, with those of whom least is asked
// first. It supposes that each need's work falls evenly on its candidates.
func (m *Model) RankCandidates() {
	asked := make([]float64, len(m.Renewables))
	for a, mode := range m.Staffings {
		s := mode.Staffing
		for i, need := range s.Needs {
			able := 0.0
			for _, c := range s.Candidates {
				able += float64(c.Needs >> i & 1)
			}
			share := float64(need.Count) * float64(need.Units) * float64(mode.Duration) / max(1, able) / float64(len(a.Usable))
			for _, c := range s.Candidates {
				asked[c.Resource] += share * float64(c.Needs>>i&1)
			}
		}
	}
	for j := range m.Activities {
		a := &m.Activities[j]
		for _, i := range a.Usable {
			for _, use := range a.Modes[i].Uses {
				asked[use.Resource] += float64(use.Units) * float64(a.Modes[i].Duration) / float64(len(a.Usable))
			}
		}
	}
	for k, peak := range m.Peaks {
		asked[k] /= float64(max(1, peak))
	}
	ranked := map[*Candidate]bool{} // modes share their lists
	for _, mode := range m.Staffings {
		if list := mode.Staffing.Candidates; len(list) > 0 && !ranked[&list[0]] {
			ranked[&list[0]] = true
			slices.SortFunc(list, func(a, b Candidate) int {
				x, y := a.Resource, b.Resource
				return cmp.Or(cmp.Compare(asked[x], asked[y]), x-y)
			})
		}
	}
}
