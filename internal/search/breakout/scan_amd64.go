//go:build !purego

package breakout

import "golang.org/x/sys/cpu"

func (s *scan) cheapest(l *loads, o *option, first, starts, noiseAt int32) (at, least int32) {
	if !cpu.X86.HasAVX2 {
		return s.cheapestPlain(l, o, first, starts, noiseAt)
	}
	key := cheapestAVX2(s, &l.cells[first], l.stride, o.uses, int(o.duration), int(starts), &s.noise[noiseAt])
	return int32(key), int32(key >> 32)
}

// cheapestAVX2 is cheapestPlain, eight periods at a time. It returns the cost above the start.
//
//go:noescape
func cheapestAVX2(s *scan, cells *int32, stride int, uses []use, duration, starts int, noise *int32) int64
