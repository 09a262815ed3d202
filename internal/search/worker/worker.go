package worker

import (
	"context"
	"math"
	"math/rand/v2"
	"time"
)

const (
	// Unlimited is the allowance of a search that only time can end.
	Unlimited = math.MaxInt64 / 2
	// pollEvery is the work, in placements or steps of like cost, between looks at the clock.
	// A look then costs under 1% of the time, and comes many times a millisecond.
	pollEvery = 4096
	// A search with both limits is paced by its schedules alone, and so repeats exactly, unless
	// time runs ahead of them by this share.
	timeLead = 0.2
	// Operators are slow if the calls between two polls take slowCalls, and are then watched for
	// watchedCalls. Polling after callsPerPoll quick ones costs under 1% of the time.
	slowCalls, watchedCalls, callsPerPoll = time.Millisecond, 256, 32
)

// Effort is what a search has spent.
type Effort struct {
	// Placed counts start times placed. Whoever places one adds to it, after asking Afford.
	Placed int64
	// Candidates counts the lists that were tried, whether decoded or ruled out before.
	Candidates int64
}

// Add adds other to e.
func (e *Effort) Add(other Effort) {
	e.Placed += other.Placed
	e.Candidates += other.Candidates
}

// Worker is one goroutine's part of a search: its generator, its allowance and what it knows.
type Worker struct {
	Findings
	Effort
	ID   int
	Rand *rand.Rand

	clock     *Clock
	allowance int64
	stopped   bool
	untilPoll int
	calls     int64
	polled    time.Duration
	pool      *pool
	nextMeet  int64
	_         [64]byte // two workers' counters must not share a cache line
}

// NewWorker returns a worker that is on its own.
func NewWorker(clock *Clock, allowance int64, known *Findings, rng *rand.Rand) *Worker {
	w := &Worker{Findings: NewFindings(), Rand: rng, clock: clock, allowance: allowance}
	w.Learn(known)
	return w
}

// Idle returns a worker that never stops and has no generator, for work outside a search.
func Idle() *Worker {
	return NewWorker(NewClock(context.Background(), 0), Unlimited, new(NewFindings()), nil)
}

// Afford reports whether the search may go on with a step that places up to so many start times.
// Once it has said no, the worker is Done.
func (w *Worker) Afford(placements int) bool {
	if w.Placed+int64(placements) > w.allowance {
		w.stopped = true
	}
	if w.pool != nil && w.Placed >= w.nextMeet && !w.stopped {
		w.pool.meet(w)
	}
	return w.Tick(placements)
}

// Tick notes work of about the cost of so many placements, and reports whether to go on.
func (w *Worker) Tick(work int) bool {
	w.untilPoll -= work
	if w.untilPoll < 0 {
		w.Poll()
	}
	return !w.Done()
}

// Called notes a call of an operator, whose cost is unknown. It polls after each at first and
// whenever one has lately been slow, and otherwise after a batch of them.
func (w *Worker) Called() {
	w.calls++
	if w.calls > watchedCalls && w.calls%callsPerPoll != 0 {
		return
	}
	now := w.clock.Elapsed()
	if now-w.polled > slowCalls {
		w.calls = 0
	}
	w.polled = now
	w.Poll()
}

// Stop ends this worker's part of the search.
func (w *Worker) Stop() { w.stopped = true }

// Poll looks at the clock and the other workers now.
func (w *Worker) Poll() {
	w.untilPoll = pollEvery
	if w.clock.Expired() || w.pool != nil && !w.pool.poll(w) {
		w.stopped = true
	}
}

// Done reports whether the worker must return.
func (w *Worker) Done() bool { return w.stopped || w.Settled() }

// Left returns the placements that the worker may still make.
func (w *Worker) Left() int64 { return w.allowance - w.Placed }

// Timed reports whether only time limits the worker, so that it need not repeat exactly.
func (w *Worker) Timed() bool { return w.allowance == Unlimited }

// Clock returns the search's clock.
func (w *Worker) Clock() *Clock { return w.clock }

// Progress returns the share of the search that is over, from 0 to 1.
func (w *Worker) Progress() float64 {
	if w.Timed() {
		return w.clock.Used()
	}
	return max(float64(w.Placed)/float64(max(1, w.allowance)), (w.clock.Used()-timeLead)/(1-timeLead))
}

// Report calls f while no other worker is in a Report, with the placements of all workers as
// of each worker's last one.
func (w *Worker) Report(f func(placed int64)) {
	if w.pool == nil {
		f(w.Placed)
	} else {
		w.pool.report(w, f)
	}
	w.Poll()
}
