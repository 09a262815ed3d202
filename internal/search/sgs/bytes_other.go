//go:build !amd64 || purego

package sgs

// Without a kernel other profiles are faster, so none of these is called.
const hasKernel = false

func fitBytes([]block, int, *byteJob) int   { panic("no kernel") }
func addBytes(*block, int, *byteJob, bool)  { panic("no kernel") }
func placeBytes([]block, int, *byteJob) int { panic("no kernel") }
