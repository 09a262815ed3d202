package mrcpsp

import (
	"errors"
	"math"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Evaluate decodes c with the solver's Decoder, which must not call it. It counts against the schedule
// budget, and the schedule is kept if it is the best so far. A decoder that chooses modes leaves them
// in c. The error matches ErrInvalidChromosome, is the decoder's *OperatorError, or is ErrStopped, upon
// which an operator should return and leave a valid chromosome.
func (p *Problem) Evaluate(c Chromosome) (Evaluation, error) { return p.evaluateWith(p.scheme, c) }

func (p *Problem) evaluateWith(scheme Decoder, c Chromosome) (Evaluation, error) {
	if err := p.Check(c); err != nil {
		return Evaluation{}, err
	}
	if p.bill.open {
		return Evaluation{}, errors.New("a Decoder must not call Evaluate")
	}
	p.w.Called()
	var e Evaluation
	ok, err := p.evaluate(scheme, c, anyValue, &e)
	if !ok && err == nil {
		err = ErrStopped
	}
	return e, err
}

// Starts returns each activity's start in the schedule of the Evaluate that an operator has just
// made. The next evaluation overwrites it.
func (p *Problem) Starts() []int { return p.decoder.Starts }

// Pay counts start times that a step is about to work out by its own means. As many as there are
// activities make a schedule. Pay reports false if the search has ended, or ends for want of that
// many; the step should then return, and leave a valid chromosome.
func (p *Problem) Pay(starts int) bool {
	p.w.Called()
	if !p.charge(max(0, starts)) {
		p.w.Stop()
		p.bill.refused = true
		return false
	}
	return true
}

// bill is the effort of a decode that is under way. A decode is one schedule, whatever the worker
// counts meanwhile, plus what is charged.
type bill struct {
	open    bool
	refused bool  // Pay has told the decoder to return
	placed  int64 // what the worker will have placed once the decode is over
}

// charge counts so many start times, unless the search has ended or the budget lacks them.
func (p *Problem) charge(starts int) bool {
	placed := &p.w.Placed
	if p.bill.open {
		placed = &p.bill.placed
	}
	if int64(starts) > p.w.Left()+p.w.Placed-*placed || !p.w.Tick(starts) {
		return false
	}
	*placed += int64(starts)
	return true
}

// anyValue is the limit that rules no candidate out.
var anyValue = math.Inf(1)

// mostRuledOut is the candidates in a row that bounds may rule out. The next is decoded, and so
// counts, since otherwise a schedule budget might never end.
const mostRuledOut = 50

// evaluate decodes a valid chromosome, which counts as one schedule, and fills in e if it gets to the
// end. Given a finite limit, it gives up as soon as c cannot be a valid schedule of that value or less,
// and if it can, before decoding.
func (p *Problem) evaluate(scheme Decoder, c Chromosome, limit float64, e *Evaluation) (ok bool, err error) {
	if !p.w.Afford(max(1, p.Len())) {
		return false, nil
	}
	p.w.Candidates++
	overspend, excess := p.overspend(c.Modes)
	tails, cutoff := []int(nil), model.Never
	if limit < anyValue && p.ruledOut < mostRuledOut {
		if cutoff = p.m.Cutoff(c.Modes, limit); cutoff < p.m.Horizon {
			tails = p.tails
		}
		if overspend > 0 ||
			tails != nil && (p.work.Exceeds(c.Modes, cutoff) || p.m.Tails(c.Order, c.Modes, tails, cutoff) > cutoff) {
			p.ruledOut++
			return false, nil
		}
	}
	*p.bill = bill{open: true, placed: p.w.Placed + int64(max(1, p.Len()))}
	ok, err = p.partial.build(scheme, c, tails, cutoff)
	p.w.Placed, p.bill.open, p.ruledOut = p.bill.placed, false, 0
	if !ok {
		return false, err
	}
	if p.choosesModes {
		overspend, excess = p.overspend(c.Modes)
	}
	e.Makespan, e.Lateness, e.Overspend, e.Excess = p.decoder.Makespan(), p.decoder.Lateness(), overspend, excess
	plan := p.decoder.Plan(c.Modes)
	e.Value = p.m.Value(&plan, e.feasible())
	plan.Value = e.Value
	p.w.Offer(&plan, worker.Miss(e.Overspend, e.Lateness, e.Makespan))
	return true, nil
}

// overspend returns an Evaluation's Overspend and Excess.
func (p *Problem) overspend(modes []int) (shares, units float64) {
	if shares = p.Overspend(modes); shares > 0 {
		units = p.ledger.Excess()
	}
	return shares, units
}
