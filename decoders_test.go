package mrcpsp

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/testdiff"
)

// textbookParallel goes through time, and starts whatever can start, in the order of the list.
func textbookParallel(p *Problem, c Chromosome) []int {
	starts, finishes := slices.Repeat([]int{-1}, p.Len()), slices.Repeat([]int{none}, p.Len())
	for now := 0; slices.Contains(starts, -1); now++ {
		for _, j := range c.Order {
			load := map[int]int{}
			for i := range starts {
				for k, demand := range p.Uses(i, c.Modes[i]) {
					if i == j || starts[i] >= 0 && finishes[i] > now {
						load[k] += demand
					}
				}
			}
			ready := starts[j] < 0 && !slices.ContainsFunc(p.Predecessors(j), func(i int) bool {
				return finishes[i] > now
			})
			for k, demand := range load {
				ready = ready && demand <= *p.Instance().Resources[k].Capacity
			}
			if ready {
				starts[j], finishes[j] = now, now+p.Duration(j, c.Modes[j])
			}
		}
	}
	return starts
}

func TestParallelDecoderAgainstTextbook(t *testing.T) {
	for seed := range uint64(40) {
		rng := seeded(seed)
		p := problem(t, midProject(rng, 1+rng.IntN(25)))
		p.scheme = ParallelDecoder()
		for range 2 {
			c, _ := p.Sample(RAN(), rng)
			if _, err := p.Evaluate(c); err != nil || !slices.Equal(p.Starts(), textbookParallel(p, c)) {
				t.Fatalf("seed %d: %v: the starts are %v, want %v", seed, err, p.Starts(), textbookParallel(p, c))
			}
		}
	}
}

func TestBackwardDecoderIsTheForwardOneOnTheReversedProject(t *testing.T) {
	for seed := range uint64(60) {
		rng := seeded(seed)
		inst := midProject(rng, 1+rng.IntN(25))
		reversed, index := inst.Clone(), inst.activityIndex()
		for j := range reversed.Activities {
			reversed.Activities[j].After = nil
		}
		for _, a := range inst.Activities {
			for _, l := range a.After {
				pred := &reversed.Activities[index[l.ID]]
				pred.After = append(pred.After, Link{ID: a.ID})
			}
		}
		p, q := problem(t, inst), problem(t, reversed)
		q.scheme = []Decoder{SerialDecoder(), ParallelDecoder(), EarliestFinishDecoder()}[seed%3]
		p.scheme = BackwardDecoder(q.scheme)
		c, _ := p.Sample(RAN(), rng)
		mirrored := c.Clone()
		slices.Reverse(mirrored.Order)
		got, err := p.Evaluate(c)
		want, _ := q.Evaluate(mirrored)
		if err != nil || got != want || !slices.Equal(c.Modes, mirrored.Modes) || p.w.Placed != q.w.Placed {
			t.Fatalf("seed %d: %v: %+v for %d, want %+v for %d", seed, err, got, p.w.Placed, want, q.w.Placed)
		}
		for j, start := range q.Starts() {
			if p.Starts()[j] != want.Makespan-q.Finish(j, c.Modes[j], start) {
				t.Fatalf("seed %d: the starts are %v, and from the end %v", seed, p.Starts(), q.Starts())
			}
		}
	}
}

func TestBackwardDecoderPaysForASecondPassUnderDates(t *testing.T) {
	inst := midProject(seeded(1), 20)
	inst.Activities[3].Release = 4
	p := problem(t, inst)
	p.scheme = BackwardDecoder(SerialDecoder())
	c, _ := p.Sample(RAN(), seeded(1))
	if e, err := p.Evaluate(c); err != nil || e.Lateness != 0 || p.Starts()[3] < 4 || p.w.Placed != 2*20 {
		t.Errorf("%v, %+v, %d start times", err, e, p.w.Placed)
	}
}

func TestEarliestFinishDecoder(t *testing.T) {
	ways := []Mode{
		{Duration: 5, Demands: map[string]int{"crew": 1}},
		{Duration: 3, Demands: map[string]int{"crew": 2}},
		{Duration: 1, Demands: map[string]int{"crew": 2, "cash": 1}},
	}
	inst := crewed(3, Activity{ID: "a", Modes: ways}, Activity{ID: "b", Modes: ways}, Activity{ID: "c", Modes: ways})
	inst.Resources = append(inst.Resources, Resource{ID: "cash", Budget: new(1)})
	p, c := problem(t, inst), Chromosome{[]int{0, 1, 2}, []int{0, 0, 0}}
	p.scheme = EarliestFinishDecoder()
	// a takes the cash, b ends at 4 by waiting for it, and c would end at 7 by waiting for b. The mode
	// that b and c cannot afford is not tried.
	e, err := p.Evaluate(c)
	if err != nil || e != (Evaluation{Makespan: 5, Value: 5}) || !slices.Equal(c.Modes, []int{2, 1, 0}) ||
		!slices.Equal(p.Starts(), []int{0, 1, 0}) || p.w.Placed != 3+2+2 {
		t.Errorf("%v, %+v, modes %v, starts %v, for %d start times", err, e, c.Modes, p.Starts(), p.w.Placed)
	}
	if res := solve(t, inst, WithDecoder(p.scheme), WithSchedules(1)); !res.Status.Solved() || res.Schedules != 1 {
		t.Errorf("with one schedule: %+v", res)
	}
}

// A decoder of random modes and delays, some far past the horizon, must be told the truth about its schedule.
func TestPlaceIn(t *testing.T) {
	valid := 0
	for seed := range uint64(1500) {
		inst, rng := anyProject(seed), seeded(seed)
		if seed%4 == 0 {
			withProgress(inst, rng)
		}
		if inst.Validate() != nil {
			continue
		}
		p, floors := problem(t, inst), make([]int, len(inst.Activities))
		p.scheme = DecoderFunc(func(p *Problem, c Chromosome, s *PartialSchedule) {
			for _, j := range c.Order {
				mode := c.Modes[j]
				if floors[j] = 0; p.m.Activities[j].Pin < 0 {
					mode, floors[j] = pick(p.Modes(j), rng), []int{0, 0, 0, 0, -5, 2, 7, 1000}[rng.IntN(8)]
				}
				s.PlaceIn(j, mode, floors[j])
			}
		})
		for range 5 {
			c, _ := p.Sample(RAN(), rng)
			e, err := p.Evaluate(c)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if defect := Verify(inst, scheduleOf(p.m, new(p.decoder.Plan(c.Modes)))); e.Feasible() && defect != nil {
				t.Fatalf("seed %d: %+v, but %v", seed, e, defect)
			} else if e.Feasible() {
				valid++
			}
			for j, floor := range floors {
				if p.Starts()[j] < floor {
					t.Fatalf("seed %d: starts %v, from %v", seed, p.Starts(), floors)
				}
			}
		}
	}
	if valid < 1000 {
		t.Errorf("only %d schedules were valid", valid)
	}
}

func TestPlaceInKeepsAMaximumLagInTheNewMode(t *testing.T) {
	// a may end at most a period before b starts. The links form a cycle, and so put no order on the list.
	inst := crewed(2,
		Activity{ID: "a", Modes: []Mode{{Duration: 6}, {Duration: 1, Demands: map[string]int{"crew": 1}}}},
		with(job("b", 1, 1), func(a *Activity) { a.Release = 6 }))
	inst.Activities[0].After = []Link{{ID: "b", Type: StartToFinish, Lag: -1}}
	inst.Activities[1].After = []Link{{ID: "a", Type: StartToStart, Lag: -20}}
	p, c := problem(t, inst), Chromosome{[]int{1, 0}, []int{0, 0}}
	p.scheme = DecoderFunc(func(_ *Problem, _ Chromosome, s *PartialSchedule) {
		s.PlaceIn(1, 0, 9)
		s.PlaceIn(0, 1, 0)
	})
	if e, err := p.Evaluate(c); err != nil || !e.Feasible() || !slices.Equal(p.Starts(), []int{7, 9}) {
		t.Errorf("%v, %+v, %v", err, e, p.Starts())
	}
}

func TestAFixedStartKeepsItsMode(t *testing.T) {
	inst := midProject(seeded(1), 8)
	inst.Activities[0].FixedStart = new(2)
	other := DecoderFunc(func(p *Problem, c Chromosome, s *PartialSchedule) {
		mode := p.Modes(0)[(slices.Index(p.Modes(0), c.Modes[0])+1)%len(p.Modes(0))]
		if _, ok := s.EarliestIn(0, mode); ok {
			t.Error("another mode has room")
		}
		s.PlaceIn(0, mode, 0)
	})
	_, err := newSolver(t, WithDecoder(other)).Solve(t.Context(), inst)
	if _, ok := errors.AsType[*OperatorError](err); !ok {
		t.Errorf("got %v", err)
	}
}

// Solve verifies its result, so an invalid one is an error.
func TestDecodersAndImproversMixOnAnyProject(t *testing.T) {
	delay := DecoderFunc(func(_ *Problem, c Chromosome, s *PartialSchedule) {
		for at, j := range c.Order {
			s.PlaceIn(j, c.Modes[j], []int{0, 3, 0, 100_000, 0, MaxValue / 1000}[(at+j+c.Modes[j])%6])
		}
	})
	decoders := []Decoder{delay, BackwardDecoder(delay), BackwardDecoder(ParallelDecoder()), EarliestFinishDecoder(),
		BackwardDecoder(BackwardDecoder(EarliestFinishDecoder()))}
	justInTime := ObjectiveFunc(func(s Schedule) (value float64) {
		for _, a := range s.Activities {
			value += math.Abs(float64(a.Finish - 9))
		}
		return value
	})
	for seed := range uint64(1500) {
		inst := anyProject(seed)
		if seed%4 == 0 {
			withProgress(inst, seeded(seed))
		}
		if inst.Validate() != nil {
			continue
		}
		options := []Option{WithDecoder(decoders[seed/7%5]), WithSchedules(60), WithPopulationSize(4)}
		if seed%11 < 6 {
			options = append(options, WithImprover(Justification(), MultiModeLeftShift()))
		}
		if seed%13 < 4 {
			options = append(options, WithObjective(justInTime))
		}
		if res, err := newSolver(t, options...).Solve(t.Context(), inst); err != nil || res.Schedules > 60 {
			t.Fatalf("seed %d: %v after %d schedules", seed, err, res.Schedules)
		}
	}
}

func TestWorkersWithImproversRepeat(t *testing.T) {
	inst, options := midProject(seeded(1), 40), []Option{WithWorkers(3), WithSchedules(900),
		WithImprover(Justification()), WithDecoder(BackwardDecoder(EarliestFinishDecoder()))}
	want := untimed(solve(t, inst, options...))
	for range 3 {
		if diff := testdiff.Diff(want, untimed(solve(t, inst, options...))); diff != "" || want.Schedules > 900 {
			t.Fatalf("%d schedules: %s", want.Schedules, diff)
		}
	}
}
