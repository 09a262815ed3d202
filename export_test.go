package mrcpsp

// FastDecoder returns the default decoder of p, without the checks of Evaluate, for benchmarks.
func FastDecoder(p *Problem) func(Chromosome) []int {
	return func(c Chromosome) []int {
		p.decoder.Decode(c.Order, c.Modes, nil, 0)
		return p.decoder.Starts
	}
}

// MidProject and Seeded let the external tests use the internal ones' generators.
var MidProject, Seeded = midProject, seeded
