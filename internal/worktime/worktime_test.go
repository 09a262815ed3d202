package worktime

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"
)

func idle(breaks []Break, t int) bool {
	return slices.ContainsFunc(breaks, func(b Break) bool {
		return t >= b.From && (t < b.To || b.Every > 0 && (t-b.From)%b.Every < b.To-b.From)
	})
}

func TestAgainstCountingPeriods(t *testing.T) {
	const span = 1200
	stopped := 0
	for seed := range uint64(500) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var breaks []Break
		for range 1 + rng.IntN(3) {
			from := rng.IntN(12)
			breaks = append(breaks, Break{from, from + 1 + rng.IntN(4), rng.IntN(2) * rng.IntN(9)})
		}
		c, err := New(breaks)
		if err != nil {
			t.Fatal(err)
		}
		listed := make([]bool, span)
		for from, to := range c.Breaks(0, span) {
			for p := from; p < to; p++ {
				listed[p] = true
			}
		}
		if c.Until() < Forever {
			stopped++
		}
		count, longest := 0, c.Stretch(3)
		for p := range span {
			works := !idle(breaks, p)
			if listed[p] == works || works && p >= c.Until() {
				t.Fatalf("%v: period %d is listed as idle: %v; work stops at %d", breaks, p, listed[p], c.Until())
			}
			if p >= c.Until() {
				continue
			}
			if c.Count(p) != count || (c.Next(p) == p) != works || works && c.Reach(count+1) != p+1 {
				t.Fatalf("%v at %d: count %d, next %d, reach %d", breaks, p, c.Count(p), c.Next(p), c.Reach(count+1))
			}
			if p >= c.cycleStart && c.Finish(p, 3)-p > longest {
				t.Fatalf("%v: from %d, work takes more than %d", breaks, p, longest)
			}
			if works {
				count++
			}
		}
	}
	if stopped < 20 {
		t.Errorf("only %d calendars stop for good", stopped)
	}
}

func TestPatternsThatTakeTooLongToRepeat(t *testing.T) {
	for _, breaks := range [][]Break{
		{{0, 1, 9973}, {0, 1, 9967}, {0, 1, 9949}, {0, 1, 9941}, {0, 1, 9931}},
		{{0, 1, 2}, {1 << 28, 1<<28 + 1, 0}},
	} {
		if _, err := New(breaks); !errors.Is(err, ErrTooIntricate) {
			t.Errorf("%v: %v", breaks, err)
		}
	}
}
