package sgs

import (
	"math"
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// A vector holds one resource's free capacity in blockSize periods, a byte for each.
const blockSize, blockResources = 32, 4

type block [blockResources][blockSize]uint8

// bytes is a profile for few resources, small capacities and short durations. A vector kernel
// tests a block of periods at once, so that most placements take no unpredictable branch.
type bytes struct {
	free, empty []block // the last two are spare, since the kernel takes two at a time
	touched     int     // no period from here on differs from empty
}

// byteJob is a mode as the kernel sees it.
type byteJob struct {
	units [blockResources]uint32 // in each of four bytes
	// Each shift at most doubles a run of open periods. Together they leave a bit where a whole run begins.
	shifts   [5]uint8
	duration uint8
}

// byteCovers[d] has d bytes of ones, with a block of zeros before them and at least one after.
//
//nolint:unused // The assembly reads it.
var byteCovers = func() (c [blockSize + 1][4 * blockSize]uint8) {
	for d := range c {
		for t := range d {
			c[d][blockSize+t] = math.MaxUint8
		}
	}
	return c
}()

func suitsBytes(m *model.Model, p *packing) bool {
	const byteWidth = 8
	return hasKernel && unbrokenRuns.Accepts(m) && len(p.lanes) <= blockResources &&
		!slices.ContainsFunc(p.lanes, func(l lane) bool { return l.width > byteWidth }) &&
		!slices.ContainsFunc(m.Activities, func(a model.Activity) bool {
			return slices.ContainsFunc(a.Modes, func(mode model.Mode) bool {
				return mode.Duration > blockSize && len(mode.Uses) > 0
			})
		})
}

func newBytes(m *model.Model) *bytes {
	b := &bytes{empty: make([]block, m.Horizon/blockSize+3)}
	for k, r := range m.Renewables {
		steps := r.Steps
		for t := range storedPeriods(m) {
			if len(steps) > 1 && steps[1].From == t {
				steps = steps[1:]
			}
			b.empty[t/blockSize][k][t%blockSize] = uint8(steps[0].Capacity)
		}
	}
	b.free = slices.Clone(b.empty)
	return b
}

// newByteJob returns a job of no use if the project does not suit bytes.
func newByteJob(mode *model.Mode) (j byteJob) {
	if len(mode.Uses) == 0 || mode.Duration > blockSize {
		return j
	}
	j.duration = uint8(mode.Duration)
	for _, use := range mode.Uses {
		j.units[use.Resource%blockResources] = uint32(use.Units) * 0x01010101
	}
	for i := range j.shifts {
		j.shifts[i] = uint8(max(0, min(1<<i, mode.Duration-1<<i)))
	}
	return j
}

func (b *bytes) reset() {
	copy(b.free[:b.touched/blockSize+1], b.empty)
	b.touched = 0
}

func (b *bytes) fit(start int, job *job) int {
	if start = fitBytes(b.free, start, &job.bytes); start < 0 {
		return model.Never
	}
	return start
}

func (b *bytes) clash(start, finish int, job *job) (from, to int) {
	if finish > (len(b.free)-1)*blockSize {
		return start, model.Never
	}
	for t := start; t < finish; t++ {
		for k, units := range job.bytes.units {
			if b.free[t/blockSize][k][t%blockSize] < uint8(units) {
				return t, t + 1
			}
		}
	}
	return 0, 0
}

func (*bytes) room(int, int, demand) (guards uint64, next int) { panic("the bytes refuse needs") }

func (b *bytes) take(start, finish int, job *job) {
	addBytes(&b.free[start/blockSize : start/blockSize+2][0], start%blockSize, &job.bytes, true)
	b.touched = max(b.touched, finish)
}

func (b *bytes) release(start, _ int, job *job) {
	addBytes(&b.free[start/blockSize : start/blockSize+2][0], start%blockSize, &job.bytes, false)
}

func (*bytes) settle() {}
