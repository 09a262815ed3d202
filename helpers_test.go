package mrcpsp

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

func solve(t testing.TB, inst *Instance, options ...Option) Result {
	t.Helper()
	res, err := newSolver(t, options...).Solve(t.Context(), inst)
	if err != nil {
		t.Fatal(err)
	}
	return res
}

func newSolver(t testing.TB, options ...Option) *Solver {
	t.Helper()
	solver, err := NewSolver(options...)
	if err != nil {
		t.Fatal(err)
	}
	return solver
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// untimed returns a result without the one field that differs from run to run.
func untimed(res Result) Result {
	res.Elapsed = 0
	return res
}

// job returns an activity with one mode, which needs so much of the resource "crew".
func job(id string, duration, crew int, after ...string) Activity {
	a := Activity{ID: id, Modes: []Mode{{Duration: duration}}, After: After(after...)}
	if crew > 0 {
		a.Modes[0].Demands = map[string]int{"crew": crew}
	}
	return a
}

func with(a Activity, change func(*Activity)) Activity {
	change(&a)
	return a
}

func crewed(capacity int, activities ...Activity) *Instance {
	return &Instance{Resources: []Resource{{ID: "crew", Capacity: &capacity}}, Activities: activities}
}

// tinyProject returns up to six activities, in random order, with every feature if rich.
func tinyProject(rng *rand.Rand, rich bool) *Instance {
	sometimes := func(odds int) bool { return rich && rng.IntN(odds) == 0 }
	n := 1 + rng.IntN(6)
	inst := &Instance{Resources: []Resource{
		{ID: "crew", Capacity: new(2 + rng.IntN(3))},
		{ID: "cash", Budget: new(n + rng.IntN(3*n))},
		{ID: "fuel", Capacity: new(2 + rng.IntN(3)), Budget: new(n + rng.IntN(2*n))},
	}}
	for _, k := range []int{0, 2} {
		for from := rng.IntN(4); sometimes(2) && from < 8; from += rng.IntN(3) {
			to := from + 1 + rng.IntN(3)
			inst.Resources[k].Calendar = append(inst.Resources[k].Calendar, CapacityRange{from, to, rng.IntN(6)})
			from = to
		}
	}
	for j := range n {
		a := Activity{ID: fmt.Sprint("a", j)}
		for range 1 + rng.IntN(3) {
			a.Modes = append(
				a.Modes,
				Mode{Duration: rng.IntN(4), Demands: map[string]int{"crew": rng.IntN(4), "cash": rng.IntN(4), "fuel": rng.IntN(3)}},
			)
		}
		for i := range j {
			for rng.IntN(4) == 0 {
				link := Link{ID: inst.Activities[i].ID}
				if sometimes(2) {
					link.Type, link.Lag = LinkType(rng.IntN(4)), rng.IntN(6)-3
				}
				a.After = append(a.After, link)
			}
		}
		if sometimes(5) {
			a.Release = rng.IntN(4)
		}
		if sometimes(5) {
			a.Deadline = new(2 + rng.IntN(9))
		}
		if sometimes(8) {
			a.FixedMode = new(rng.IntN(len(a.Modes)))
		}
		if sometimes(10) {
			a.FixedStart = new(rng.IntN(7))
		}
		inst.Activities = append(inst.Activities, a)
	}
	rng.Shuffle(n, func(i, j int) { inst.Activities[i], inst.Activities[j] = inst.Activities[j], inst.Activities[i] })
	return inst
}

// midProject returns n activities with three modes that trade time against crews and cash.
func midProject(rng *rand.Rand, n int) *Instance {
	inst := &Instance{
		Resources: []Resource{
			{ID: "crew", Capacity: new(13)},
			{ID: "rig", Capacity: new(14)},
			{ID: "cash", Budget: new(5 * n)},
		},
	}
	for j := range n {
		a := Activity{ID: fmt.Sprint("a", j)}
		for m := range 3 {
			a.Modes = append(a.Modes, Mode{Duration: 1 + 3*m + rng.IntN(4),
				Demands: map[string]int{"crew": 7 - 3*m + rng.IntN(4), "rig": 1 + rng.IntN(9), "cash": 7 - 3*m + rng.IntN(4)}})
		}
		for i := 0; i < 2 && j > 4; i++ {
			a.After = append(a.After, Link{ID: fmt.Sprint("a", rng.IntN(j))})
		}
		inst.Activities = append(inst.Activities, a)
	}
	return inst
}

// withTime adds worktimes, maximum lags and cycles to a tiny project.
func withTime(inst *Instance, rng *rand.Rand) *Instance {
	ids := []string{"", "", "week", "shift", "leave"}
	from := rng.IntN(6)
	inst.Worktimes = []Worktime{
		{"week", []Break{{From: from, To: from + 2, Every: 6}}},
		{"shift", []Break{{From: 1 + rng.IntN(2), To: 3, Every: 3 + rng.IntN(2)}, {From: 4, To: 5}}},
		{"leave", []Break{{From: 1 + from, To: 2 + from + rng.IntN(4)}}},
	}
	inst.Resources[rng.IntN(3)].Worktime = ids[rng.IntN(5)]
	index := inst.activityIndex()
	for j := range inst.Activities {
		a := &inst.Activities[j]
		a.Worktime = ids[rng.IntN(5)]
		if a.Deadline != nil {
			*a.Deadline += 6
		}
		for l := range a.After {
			link, pred := &a.After[l], &inst.Activities[index[a.After[l].ID]]
			link.Worktime = ids[rng.IntN(5)]
			switch rng.IntN(8) {
			case 0, 1:
				link.MaxLag = new(link.Lag + rng.IntN(4))
			case 2:
				pred.After = append(pred.After, Link{ID: a.ID, Type: LinkType(rng.IntN(4)), Lag: -3 - rng.IntN(6)})
			}
		}
	}
	return inst
}

// withCosts makes a tiny project one of the cost objective.
func withCosts(inst *Instance, rng *rand.Rand) *Instance {
	inst.Goal, inst.Overhead = GoalCost, rng.IntN(2)*rng.IntN(9)
	inst.Resources[0].Rate, inst.Resources[1].Price, inst.Resources[2].Price = rng.IntN(3), rng.IntN(4), rng.IntN(2)
	if len(inst.Worktimes) > 0 && rng.IntN(3) == 0 {
		inst.CostWorktime = "week"
	}
	for j := range inst.Activities {
		if a := &inst.Activities[j]; rng.IntN(2) == 0 {
			a.Due, a.LateCost = new(rng.IntN(9)), 1+rng.IntN(9)
		}
	}
	if last := len(inst.Activities) - 1; last > 0 {
		inst.Activities[last].Modes[0].Billed = last % 3
	}
	return inst
}

// withNeeds gives a tiny project a few people, some of them alike, and has most of its modes need some.
func withNeeds(inst *Instance, rng *rand.Rand) *Instance {
	skills, ids := []string{"go", "sql"}, []string{"ana", "ben", "cy", "dee"}[:3+rng.IntN(2)]
	for i, id := range ids {
		r := Resource{ID: id, Capacity: new(1 + rng.IntN(5)/3)}
		r.Skills = [][]string{skills, skills[:1], skills[1:]}[rng.IntN(3)*min(i, 1)]
		switch rng.IntN(14) {
		case 0:
			r.Budget = new(rng.IntN(4))
		case 1:
			r.Calendar = []CapacityRange{{1 + i, 4 + i, rng.IntN(3)}}
		case 2:
			r.Capacity, r.Price = nil, 1
		}
		if len(inst.Worktimes) > 0 && rng.IntN(2) == 0 {
			r.Worktime = inst.Worktimes[rng.IntN(len(inst.Worktimes))].ID
		}
		r.Rate = rng.IntN(2) * rng.IntN(4)
		if i > 0 && rng.IntN(3) == 0 {
			r = inst.Resources[len(inst.Resources)-1]
			r.ID = id
		}
		inst.Resources = append(inst.Resources, r)
	}
	labels := []string{"", "", "", "", "lead", "second"}[:4+rng.IntN(3)]
	for j := range inst.Activities {
		a := &inst.Activities[j]
		for m := range a.Modes {
			mode := &a.Modes[m]
			for i := range (rng.IntN(6) + 2) / 3 {
				need := Need{Skill: skills[rng.IntN(2)], Units: rng.IntN(11) / 5, Same: labels[rng.IntN(len(labels))]}
				if rng.IntN(3) == 0 {
					need.Skill, need.Of = "", []string{ids[rng.IntN(2)], append(ids[2:len(ids):len(ids)], "crew")[rng.IntN(2)]}
				}
				if i > 0 && need.Same == mode.Needs[0].Same {
					need.Same = ""
				}
				if need.Same == "" && need.Of == nil {
					need.Count = rng.IntN(3)
				}
				mode.Needs = append(mode.Needs, need)
			}
			if rng.IntN(12) == 0 {
				mode.Demands[ids[0]] = 1
			}
		}
		if rng.IntN(10) == 0 {
			a.FixedStaff = someStaff(inst, &a.Modes[valueOr(a.FixedMode, 0)], rng)
		}
	}
	return inst
}

func someStaff(inst *Instance, mode *Mode, rng *rand.Rand) Staff {
	r, ranks := inst.roll(), rng.Perm(len(inst.Resources))
	return r.anyStaff(mode, nil, func(k int) int { return ranks[k] })
}

// withProgress lets some of a tiny project have happened, whatever its limits say.
func withProgress(inst *Instance, rng *rand.Rand) *Instance {
	inst.Now = rng.IntN(6)
	for j := range inst.Activities {
		a := &inst.Activities[j]
		if rng.IntN(3) > 0 {
			continue
		}
		a.Actual = &Actual{Start: rng.IntN(inst.Now + 1), Mode: new(rng.IntN(len(a.Modes)))}
		if mode := &a.Modes[*a.Actual.Mode]; len(mode.Needs) > 0 {
			if a.Actual.Staff = someStaff(inst, mode, rng); a.Actual.Staff == "" {
				a.Actual = nil
				continue
			}
		}
		switch rng.IntN(3) {
		case 0:
			a.Actual.Finish = new(a.Actual.Start + rng.IntN(inst.Now-a.Actual.Start+1))
		case 1:
			a.Actual.Remaining = new(rng.IntN(4))
		}
	}
	return inst
}

// anyProject returns a tiny project that mixes features as its seed says.
func anyProject(seed uint64) *Instance {
	rng := seeded(seed)
	inst := tinyProject(rng, seed%5 != 0)
	if seed%3 != 0 {
		withTime(inst, rng)
	}
	if seed%2 != 0 {
		withCosts(inst, rng)
	}
	if seed%11 < 4 {
		withNeeds(inst, rng)
	}
	return inst
}

// underWay lets part of a valid plan have happened, if there is one. Some work is not going as planned.
func underWay(t testing.TB, inst *Instance, rng *rand.Rand) *Instance {
	plan, ok := anyPlan(t, inst, rng)
	if !ok {
		return inst
	}
	inst = at(rng.IntN(plan.Makespan+1), inst).Follow(plan)
	for _, a := range inst.Activities {
		if a.Actual != nil {
			a.Actual.Mode = new(a.actualMode())
			if a.Actual.Finish == nil && rng.IntN(2) == 0 {
				a.Actual.Remaining = new(rng.IntN(5))
			}
		}
	}
	return inst
}

// pricedProject is a midProject under the cost objective.
func pricedProject(rng *rand.Rand, n int) *Instance {
	inst := midProject(rng, n)
	inst.Goal, inst.Overhead, inst.Resources[2].Price = GoalCost, 10, 4
	for j := 0; j < n; j += 5 {
		inst.Activities[j].Due, inst.Activities[j].LateCost = new(2*j), 3
	}
	return inst
}

// anyPlan returns a valid schedule in random modes, often with idle time, if it can find one.
func anyPlan(t testing.TB, inst *Instance, rng *rand.Rand) (Schedule, bool) {
	t.Helper()
	for range 4 {
		narrow := inst.Clone()
		for j := range narrow.Activities {
			a := &narrow.Activities[j]
			if a.FixedMode == nil && a.FixedStaff == "" && a.Actual == nil && rng.IntN(3) > 0 {
				a.FixedMode = new(rng.IntN(len(a.Modes)))
			}
			a.Release += rng.IntN(2) * rng.IntN(5)
		}
		res := solve(t, narrow, WithSchedules(20), WithSeed(rng.Uint64()))
		if res.Status.Solved() && Verify(inst, res.Schedule) == nil {
			return res.Schedule, true
		}
	}
	return Schedule{}, false
}
