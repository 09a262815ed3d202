package slack

import (
	"math/rand/v2"
	"testing"
)

func TestProfileAgreesWithAnArray(t *testing.T) {
	const periods = 20 * blockSize
	for seed := range uint64(50) {
		rng := rand.New(rand.NewPCG(seed, 1))
		load, plain := make([]Step, 1+rng.IntN(periods/2)), make([]int, periods)
		for i := range load {
			load[i] = Step{From: i, To: i + 1, Capacity: rng.IntN(9)}
		}
		for i := range plain {
			plain[i] = load[min(i, len(load)-1)].Capacity
		}
		p := newProfile(load)
		for range periods {
			from := rng.IntN(periods)
			to, amount := from+1+rng.IntN(periods-from), rng.IntN(7)-3
			need, want := plain[from]-rng.IntN(20)+1, from
			for want < to && plain[want] >= need {
				want++
			}
			if got := p.firstShort(from, to, need); got != want {
				t.Fatalf("seed %d: firstShort(%d, %d, %d) = %d, want %d", seed, from, to, need, got, want)
			}
			p.add(from, to, amount)
			for i := from; i < to; i++ {
				plain[i] += amount
			}
		}
	}
}
