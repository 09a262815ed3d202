package best

import (
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

const (
	// Of the annealing moves, these shares justify and change a mode. The rest move two activities.
	justifyShare, modeShare = 0.1, 0.7
	// Of the mode changes, these shares change a second mode, and also move the activity.
	secondShare, insertShare = 0.2, 0.5
	// trialShare of the activities try another mode while a schedule is justified.
	trialShare = 0.3
	// patience is the periods by which an activity may finish later to save a unit of cost.
	patience = 10
)

// moveRepairs is the steps of repair that may follow an annealing move.
const moveRepairs = 3

// Trials place one activity at a time, and so cannot go back for a back link.
var modeTrials = model.Declare(model.Method{
	Name:    "trying modes while justifying",
	Handles: model.Calendars | model.Dates | model.Lags | model.Overtaking | model.Objectives | model.Needs,
	Refuses: model.BackLinks,
})

// justify packs the schedule toward its other end, which closes gaps and seldom makes it worse.
// On the way, the given share of the activities try another mode. A dated schedule goes there and back.
func (k *walker) justify(share float64) {
	if k.dated {
		k.extendMirror()
	}
	if k.turn(share) && k.dated {
		k.turn(share)
	}
}

// extendMirror makes sure that the mirror's time begins after the schedule has ended.
func (k *walker) extendMirror() {
	if k.makespan > k.end {
		const room = 4 // a quarter more, so that it is seldom made again
		k.end = k.makespan + k.makespan/room
		k.sides[backward] = newSide(k.m.Mirror(k.end), k.w)
	}
}

func (k *walker) turn(share float64) bool {
	n := k.m.Len()
	k.direction = forward + backward - k.direction
	plan := k.plan()
	k.list(k.Order, &plan)
	k.mayKeep(&plan)
	// A trial may place each activity twice.
	trials := share > 0 && len(k.flexible) > 0 && k.w.Left() >= 2*int64(n) && modeTrials.Accepts(k.sides[k.direction].m)
	held := k.dated && k.direction == backward
	if !trials && !held {
		return k.decode()
	}
	d, tries := k.sides[k.direction].decoder, n
	if trials {
		tries = 2 * n
	}
	if !d.Begin(k.Modes, tries) {
		return false
	}
	if held {
		k.m.Leeway(&plan, k.keys)
		for j, latest := range k.keys {
			d.Delay(j, k.end-latest)
		}
	}
	k.ledger.Open(k.Modes)
	k.w.Candidates++
	var whole bool
	switch {
	case !trials:
		whole = d.Extend(k.Order, k.Modes, nil, 0)
	case k.greed == always:
		whole = k.placeGreedily()
	default:
		whole = k.placeWithTrials(share)
	}
	if !whole {
		return false
	}
	k.accept(k.appraise(k.Modes, k.costOf(k.Modes)))
	return true
}

func (k *walker) placeWithTrials(share float64) bool {
	d := k.sides[k.direction].decoder
	for i, j := range k.Order {
		start := d.Try(j, k.Modes[j])
		if a := &k.m.Activities[j]; len(a.Usable) > 1 && a.Pin < 0 && k.rng.Float64() < share {
			start = k.tryAnotherMode(j, start)
		}
		d.Put(j, k.Modes[j], start)
		if !d.Pace(i) {
			return false
		}
	}
	return true
}

// tryAnotherMode gives activity j a random other mode if that keeps the budgets, disturbs nothing
// that is still to be placed, and is worth its finish. It returns the start of the mode that j has.
func (k *walker) tryAnotherMode(j, start int) int {
	a, d, mode := &k.sides[k.direction].m.Activities[j], k.sides[k.direction].decoder, k.Modes[j]
	other := a.Usable[k.rng.IntN(len(a.Usable)-1)]
	if other == mode {
		other = a.Usable[len(a.Usable)-1]
	}
	if start == model.Never {
		return start
	}
	due := a.Modes[mode].Finish(k.time(j))
	worth := float64(a.Modes[mode].Finish(start)) + patience*(k.costs[j][mode]-k.costs[j][other])
	latest := a.Modes[other].StartToEndBy(int(max(-1, math.Floor(min(float64(due), worth)))))
	if d.Ready(j, other) > latest {
		return start
	}
	k.ledger.Change(k.Modes, j, other)
	if k.ledger.Fits() {
		if t := d.Try(j, other); t <= latest {
			return t
		}
	}
	k.ledger.Change(k.Modes, j, mode)
	return start
}

func (k *walker) repair(modes []int, except, steps int) bool {
	return k.ledger.RepairCheaply(modes, except, steps, k.costs, k.rng)
}

func (k *walker) insert(order []int, at int) { k.sides[k.direction].lists.Insert(order, at, k.rng) }

// anneal tries so many moves. The threshold of each is drawn first, so that most are turned down
// by their critical path or part of the way through their decode.
func (k *walker) anneal(moves int, temperature float64) {
	for ; moves > 0 && k.w.Tick(k.m.Len()); moves-- {
		kind := k.rng.Float64()
		if kind < justifyShare {
			k.justify(trialShare)
			continue
		}
		k.trial.Set(k.Chromosome)
		k.ledger.Open(k.trial.Modes)
		cost := k.cost
		k.mayKeep(new(k.plan()))
		switch {
		case k.staffing != nil && k.rng.Float64() < staffShare && k.changeStaff():
		case kind < justifyShare+modeShare && len(k.flexible) > 0:
			if !k.changeMode() {
				continue
			}
			cost = k.costOf(k.trial.Modes)
		default:
			k.insert(k.trial.Order, k.rng.IntN(k.m.Len()))
			k.insert(k.trial.Order, k.rng.IntN(k.m.Len()))
		}
		k.try(cost, k.energy+temperature*k.rng.ExpFloat64())
	}
}

// try moves on to the trial, whose modes the ledger holds, if its energy is within the threshold.
func (k *walker) try(cost, threshold float64) {
	side, modes := &k.sides[k.direction], k.trial.Modes
	k.w.Candidates++
	cutoff, tails := k.m.Cutoff(modes, (threshold-cost)*k.periodValue+k.m.ModeCost(modes)), k.tails
	if cutoff >= k.m.Horizon {
		tails = nil
	} else if side.m.Tails(k.trial.Order, modes, tails, cutoff) > cutoff {
		return
	}
	if !side.decoder.Decode(k.trial.Order, modes, tails, cutoff) {
		return
	}
	if x := k.appraise(modes, cost); x.energy <= threshold {
		k.Chromosome, k.trial = k.trial, k.Chromosome
		k.accept(x)
	}
}

// changeMode changes a mode of the trial, and reports whether the budgets are kept as well as before.
func (k *walker) changeMode() bool {
	modes, before := k.trial.Modes, k.ledger.Overspend()
	j, mode := k.ledger.Draw(modes, k.rng)
	k.ledger.Change(modes, j, mode)
	if k.rng.Float64() < secondShare {
		second, mode := k.ledger.Draw(modes, k.rng)
		k.ledger.Change(modes, second, mode)
	}
	k.repair(modes, j, moveRepairs)
	if k.ledger.Overspend() > before {
		return false
	}
	if k.rng.Float64() < insertShare {
		k.insert(k.trial.Order, slices.Index(k.trial.Order, j))
	}
	return true
}
