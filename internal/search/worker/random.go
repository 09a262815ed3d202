package worker

import (
	"math/rand/v2"

	pcg "golang.org/x/exp/rand" //nolint:staticcheck // deprecated upstream, so confined to this file
)

// NewRand returns one of a seed's independent generators.
func NewRand(seed uint64, stream int) *rand.Rand {
	// An odd constant near 2^64 divided by the golden ratio keeps the streams of near seeds apart.
	const spread = 0x9e3779b97f4a7c15
	source := &struct {
		pcg.PCGSource
		_ [112]byte // two workers' generators must not share a cache line
	}{}
	source.Seed(seed + uint64(stream)*spread)
	return rand.New(&source.PCGSource)
}
