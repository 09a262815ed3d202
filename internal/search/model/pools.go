package model

import (
	"cmp"
	"maps"
	"slices"
)

const (
	// mostPools keeps the pools of four skills whole. More slow the exact search by more than they prune.
	mostPools = 32
	// mostTried is the pools among which those are chosen, and poolWork caps the words read to try them.
	mostTried, poolWork = 1000, 2_000_000
)

// A group is a set of renewable resources, as a string with a bit for each.
type group string

func (g group) has(k int) bool { return g[k/8]>>(k%8)&1 != 0 }

func (g group) within(other group) bool {
	for i := range len(g) {
		if g[i]&^other[i] != 0 {
			return false
		}
	}
	return true
}

// join returns the union of two groups, and whether they overlap.
func (g group) join(other group) (union group, overlap bool) {
	both := []byte(g)
	for i := range both {
		overlap = overlap || both[i]&other[i] != 0
		both[i] |= other[i]
	}
	return group(both), overlap
}

// groupsOf returns the candidates of each need.
func (m *Model) groupsOf(s *Staffing) (groups []group) {
	for i := range s.Needs {
		g := make([]byte, len(m.Renewables)/8+1)
		for _, c := range s.Candidates {
			g[c.Resource/8] |= byte(c.Needs>>i&1) << (c.Resource % 8)
		}
		groups = append(groups, group(g))
	}
	return groups
}

// WithPools returns the same project with more renewable resources, after its own. Each is a pool, the
// candidates of some needs together: it has the sum of their capacities, and is used by every need that
// has no candidate outside it. No valid plan overloads one, so bounds can count on them without knowing who
// does what. They are not enough, since a resource stays for the whole of an activity.
//
// The idea is that of K. Young, T. Feydy and A. Schutt, "Constraint programming applied to the multi-skill
// project scheduling problem", Principles and Practice of Constraint Programming (2017), 308–317.
func (m *Model) WithPools() *Model {
	if !m.Has(Needs) {
		return m
	}
	groups, work := map[*Staffing][]group{}, map[group]float64{}
	for a, mode := range m.Staffings {
		groups[mode.Staffing] = m.groupsOf(mode.Staffing)
		for i, need := range mode.Staffing.Needs {
			work[groups[mode.Staffing][i]] +=
				float64(need.Count) * float64(need.Units) * float64(mode.Duration) / float64(len(a.Usable))
		}
	}
	pooled, pools := m.Clone(), m.busiestPools(work)
	pooled.Peaks = slices.Clone(m.Peaks)
	for _, pool := range pools {
		r := m.pool(pool)
		pooled.Renewables, pooled.Peaks = append(pooled.Renewables, r), append(pooled.Peaks, r.peak())
	}
	for j := range pooled.Activities {
		a := &pooled.Activities[j]
		a.Modes = slices.Clone(a.Modes)
		for _, i := range a.Usable {
			mode := &a.Modes[i]
			uses := slices.Clip(mode.Uses)
			for p, pool := range pools {
				if units := pool.load(mode, groups[mode.Staffing]); units > 0 && mode.Duration > 0 {
					uses = append(uses, Amount{len(m.Renewables) + p, units})
				}
			}
			mode.Uses = uses
		}
	}
	return pooled
}

// load returns what a mode asks of a pool, given the candidates of its needs.
func (g group) load(mode *Mode, candidates []group) (units int) {
	for _, use := range mode.Uses {
		if g.has(use.Resource) {
			units = min(MaxValue, units+use.Units)
		}
	}
	for i, c := range candidates {
		if need := mode.Staffing.Needs[i]; c.within(g) {
			units = min(MaxValue, units+need.Count*need.Units)
		}
	}
	return units
}

// busiestPools joins groups that overlap, and returns those with most work for their capacity.
func (m *Model) busiestPools(work map[group]float64) []group {
	kinds := slices.Sorted(maps.Keys(work))
	slices.SortStableFunc(kinds, func(a, b group) int { return cmp.Compare(work[b], work[a]) })
	room := max(1, min(mostTried, poolWork/(1+len(kinds)*(1+len(m.Renewables)/8))))
	pools, busy := slices.Clone(kinds[:min(room, len(kinds))]), map[group]float64{}
	add := func(g group) {
		if !slices.Contains(pools, g) {
			pools = append(pools, g)
		}
	}
	if len(kinds) > 0 {
		all := kinds[0]
		for _, kind := range kinds {
			all, _ = all.join(kind)
		}
		add(all)
	}
	for i := 0; i < len(pools); i++ {
		var load, capacity float64
		for _, kind := range kinds {
			if kind.within(pools[i]) {
				load += work[kind]
			} else if union, overlap := pools[i].join(kind); overlap && len(pools) < room {
				add(union)
			}
		}
		for k, peak := range m.Peaks {
			if pools[i].has(k) {
				capacity += float64(peak)
			}
		}
		if capacity < MaxValue {
			busy[pools[i]] = load / max(1, capacity)
		}
	}
	pools = slices.DeleteFunc(pools, func(g group) bool { return busy[g] == 0 })
	slices.SortStableFunc(pools, func(a, b group) int { return cmp.Compare(busy[b], busy[a]) })
	return pools[:min(mostPools, len(pools))]
}

// pool returns the resource that has the capacity of a whole group.
func (m *Model) pool(g group) (r Renewable) {
	changes := map[int]int{0: 0}
	for k := range m.Renewables {
		if !g.has(k) {
			continue
		}
		before := 0
		for _, step := range m.Renewables[k].Steps {
			changes[step.From] += step.Capacity - before
			before = step.Capacity
		}
	}
	capacity := 0
	for _, t := range slices.Sorted(maps.Keys(changes)) {
		capacity += changes[t]
		r.Steps = append(r.Steps, Step{t, capacity})
	}
	return r
}
