package desktop

import (
	"slices"

	"github.com/mrcpsp/mrcpsp"
)

// profile is a step function of time from 0: amounts[i] holds from times[i] to the next of the times.
type profile struct{ times, amounts []int }

func capacityOf(r mrcpsp.Resource) *profile {
	p := &profile{times: []int{0}, amounts: []int{*r.Capacity}}
	for _, c := range r.Calendar {
		p.add(span{c.From, c.To}, c.Capacity-*r.Capacity)
	}
	return p
}

// step returns the index of the step that holds t.
func (p *profile) step(t int) int {
	i, exact := slices.BinarySearch(p.times, t)
	if exact {
		return i
	}
	return i - 1
}

// split makes a step begin at t, and returns its index.
func (p *profile) split(t int) int {
	i := p.step(t)
	if p.times[i] == t {
		return i
	}
	p.times, p.amounts = slices.Insert(p.times, i+1, t), slices.Insert(p.amounts, i+1, p.amounts[i])
	return i + 1
}

func (p *profile) add(s span, amount int) {
	first := p.split(s.start)
	for i, end := first, p.split(s.finish); i < end; i++ {
		p.amounts[i] += amount
	}
}

// shortUntil returns the end of the last step within s that has less than is needed, or 0 if none has.
// The last step of all counts as having enough.
func (p *profile) shortUntil(s span, need int) int {
	for i := min(p.step(s.finish-1), len(p.times)-2); i >= 0 && p.times[i+1] > s.start; i-- {
		if p.amounts[i] < need {
			return p.times[i+1]
		}
	}
	return 0
}

// free is what is left of each resource that has a capacity.
type free map[string]*profile

func freeOf(resources []mrcpsp.Resource) free {
	f := free{}
	for _, r := range resources {
		if r.Capacity != nil {
			f[r.ID] = capacityOf(r)
		}
	}
	return f
}

func (f free) take(n *node, s span) { f.add(n, s, -1) }

// add adds a multiple of the node's demands.
func (f free) add(n *node, s span, times int) {
	for id, amount := range n.Modes[0].Demands {
		if f[id] != nil {
			f[id].add(s, times*amount)
		}
	}
}

// shortUntil returns the last time within s at which a resource stops being short for the node, and
// that resource, or of several the least ID. The time is 0 if none is short.
func (f free) shortUntil(n *node, s span) (until int, resource string) {
	for id, demand := range n.Modes[0].Demands {
		if f[id] == nil || s.start >= s.finish {
			continue
		}
		if t := f[id].shortUntil(s, demand); t > until || t == until && id < resource {
			until, resource = t, id
		}
	}
	return until, resource
}
