//go:build !purego

package sgs

import "golang.org/x/sys/cpu"

var hasKernel = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// fitBytes returns the first time from start at which a job has room, or -1.
//
//go:noescape
func fitBytes(free []block, start int, job *byteJob) int

// addBytes takes or frees a job's room, from an offset in one block on into the next.
//
//go:noescape
func addBytes(first *block, offset int, job *byteJob, take bool)

// placeBytes is fitBytes, and takes the room that it finds.
//
//go:noescape
func placeBytes(free []block, start int, job *byteJob) int
