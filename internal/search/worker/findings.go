package worker

import (
	"math"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

// Findings is what is known about a project.
type Findings struct {
	// Best is the valid plan of the least value, and among those the shortest. While there is none,
	// its value is infinite and its makespan model.Never.
	Best model.Plan
	// Bound is a proved lower bound on the value, and infinite if no valid plan exists.
	Bound float64
	// Closest is the invalid plan that missed its limits by least, and Miss by how much.
	Closest model.Plan
	Miss    float64
}

// NewFindings returns findings that hold no plan and no bound.
func NewFindings() Findings {
	return Findings{Best: model.Plan{Makespan: model.Never, Value: math.Inf(1)}, Bound: math.Inf(-1)}
}

// Solved reports whether there is a valid plan.
func (f *Findings) Solved() bool { return f.Best.Makespan < model.Never }

// Settled reports whether there is nothing left to find.
func (f *Findings) Settled() bool { return f.Best.Value <= f.Bound }

// Miss returns how far a plan is from valid, with its lateness as a share of its makespan.
func Miss(overspend, lateness float64, makespan int) float64 {
	return overspend + lateness/float64(max(1, makespan))
}

// Offer records a copy of a plan, which is valid if miss is 0.
func (f *Findings) Offer(p *model.Plan, miss float64) {
	switch {
	case miss == 0 && (p.Value < f.Best.Value || p.Value == f.Best.Value && p.Makespan < f.Best.Makespan):
		f.Best.Set(p)
	case miss > 0 && !f.Solved() && (f.Miss == 0 || miss < f.Miss):
		f.Closest.Set(p)
		f.Miss = miss
	}
}

// Learn adds what other knows. On a tie, f keeps its own plan.
func (f *Findings) Learn(other *Findings) {
	f.Bound = max(f.Bound, other.Bound)
	f.Offer(&other.Best, 0)
	if other.Miss > 0 {
		f.Offer(&other.Closest, other.Miss)
	}
}
