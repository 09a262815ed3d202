package slack

import (
	"slices"
	"sort"
)

// blockSize balances the steps read within a block against the blocks passed over: with it, both
// are a few hundred at most for ten thousand activities. A block splits at twice this size.
const blockSize = 32

// profile is a resource's free capacity from time 0 on. Its steps are kept in blocks, so that a
// long change or search passes over most of them, and a new step moves few others.
type profile []block

type block struct {
	steps  []level
	offset int // to be added to every step, and to least
	least  int
}

// level holds until the next one.
type level struct{ at, free int }

// newProfile needs at least one step.
func newProfile(load []Step) profile {
	var p profile
	for chunk := range slices.Chunk(load, blockSize) {
		steps := make([]level, len(chunk), 2*blockSize)
		for i, s := range chunk {
			steps[i] = level{s.From, s.Capacity - s.Used}
		}
		p = append(p, block{steps: steps, least: leastFree(steps)})
	}
	return p
}

func leastFree(steps []level) int {
	least := steps[0].free
	for _, s := range steps {
		least = min(least, s.free)
	}
	return least
}

// locate returns the block and the step that hold at time t.
func (p profile) locate(t int) (b, i int) {
	b = sort.Search(len(p), func(b int) bool { return p[b].steps[0].at > t }) - 1
	steps := p[b].steps
	return b, sort.Search(len(steps), func(i int) bool { return steps[i].at > t }) - 1
}

// firstShort returns the first time in [from, to) with less than amount free, or else to.
func (p profile) firstShort(from, to, amount int) int {
	for b, i := p.locate(from); b < len(p) && p[b].steps[i].at < to; b, i = b+1, 0 {
		need := amount - p[b].offset
		if p[b].least >= need {
			continue
		}
		for _, s := range p[b].steps[i:] {
			if s.free < need {
				return min(max(s.at, from), to)
			}
		}
	}
	return to
}

// add changes the free capacity in [from, to).
func (p *profile) add(from, to, amount int) {
	p.cut(to)
	for b, i := p.cut(from); b < len(*p) && (*p)[b].steps[i].at < to; b, i = b+1, 0 {
		block := &(*p)[b]
		if i == 0 && block.steps[len(block.steps)-1].at < to {
			block.offset += amount
			continue
		}
		for k := i; k < len(block.steps) && block.steps[k].at < to; k++ {
			block.steps[k].free += amount
		}
		block.least = leastFree(block.steps)
	}
}

// cut makes a step begin at t, and returns its place.
func (p *profile) cut(t int) (b, i int) {
	b, i = p.locate(t)
	old := &(*p)[b]
	if old.steps[i].at == t {
		return b, i
	}
	old.steps = slices.Insert(old.steps, i+1, level{t, old.steps[i].free})
	if len(old.steps) < 2*blockSize {
		return b, i + 1
	}
	upper := append(make([]level, 0, 2*blockSize), old.steps[blockSize:]...)
	old.steps = old.steps[:blockSize]
	old.least = leastFree(old.steps)
	*p = slices.Insert(*p, b+1, block{steps: upper, offset: old.offset, least: leastFree(upper)})
	return p.locate(t)
}
