package budget

import (
	"math"
	"math/rand/v2"
)

// rounding is a change in overspend too small to be anything but floating-point error.
const rounding = 1e-15

// helps reports whether giving activity j another mode would lower the overspend.
func (l *Ledger) helps(modes []int, j, mode int) bool {
	old := modes[j]
	change := l.Change(modes, j, mode)
	l.Change(modes, j, old)
	return change < -rounding
}

// Repair makes up to so many random mode changes, keeping those that do not raise the overspend,
// until the budgets fit. It leaves activity except alone, and reports whether they fit.
func (l *Ledger) Repair(modes []int, except, tries int, rng *rand.Rand) bool {
	for ; tries > 0 && !l.Fits() && len(l.flexible) > 0; tries-- {
		j, mode := l.Draw(modes, rng)
		if old := modes[j]; j != except && l.Change(modes, j, mode) > rounding {
			l.Change(modes, j, old)
		}
	}
	return l.Fits()
}

// Draw returns a random activity that has a choice, and a usable mode other than its present one.
// There must be such an activity.
func (l *Ledger) Draw(modes []int, rng *rand.Rand) (j, mode int) {
	bits := rng.Uint64() // each half picks from a range far too small to show a bias
	j = l.flexible[(bits>>32)*uint64(len(l.flexible))>>32]
	usable := l.m.Activities[j].Usable
	if mode = usable[(bits&(1<<32-1))*uint64(len(usable)-1)>>32]; mode == modes[j] {
		mode = usable[len(usable)-1]
	}
	return j, mode
}

// Each step of RepairCheaply takes the cheapest of so many changes that help, out of so many draws.
const repairChoices, repairDraws = 3, 12

// RepairCheaply is Repair for a search that knows what each activity's modes cost it. It makes up
// to so many changes, each of which lowers the overspend.
func (l *Ledger) RepairCheaply(modes []int, except, steps int, costs [][]float64, rng *rand.Rand) bool {
	for ; steps > 0 && len(l.flexible) > 0 && !l.Fits(); steps-- {
		chosen, chosenMode, least := -1, 0, math.Inf(1)
		for draws, found := 0, 0; draws < repairDraws && found < repairChoices; draws++ {
			j, mode := l.Draw(modes, rng)
			if j == except || !l.helps(modes, j, mode) {
				continue
			}
			found++
			if cost := costs[j][mode] - costs[j][modes[j]]; cost < least {
				chosen, chosenMode, least = j, mode, cost
			}
		}
		if chosen >= 0 {
			l.Change(modes, chosen, chosenMode)
		}
	}
	return l.Fits()
}
