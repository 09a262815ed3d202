//go:build !amd64 || purego

package breakout

func (s *scan) cheapest(l *loads, o *option, first, starts, noiseAt int32) (at, least int32) {
	return s.cheapestPlain(l, o, first, starts, noiseAt)
}
