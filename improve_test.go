package mrcpsp

import (
	"errors"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
)

var builtInImprovers = map[string]Improver{"justification": Justification(), "left shift": MultiModeLeftShift()}

// improved decodes c, and applies an improver as the search does. It returns nil if c is not valid.
func improved(t *testing.T, p *Problem, c Chromosome, op Improver) *model.Plan {
	t.Helper()
	e, err := p.Evaluate(c)
	if err != nil || !e.Feasible() {
		return nil
	}
	plan := new(model.Plan)
	plan.Set(new(p.decoder.Plan(c.Modes)))
	plan.Value = e.Value
	if err := newCompleteSchedule(p).improve(op, c, plan); err != nil {
		t.Fatal(err)
	}
	return plan
}

// tinyProblems yields projects with worktimes, lags, pins, costs and progress, each with some chromosomes.
func tinyProblems(t *testing.T, seeds uint64) iter.Seq2[*Problem, Chromosome] {
	return func(yield func(*Problem, Chromosome) bool) {
		for seed := range seeds {
			inst, rng := anyProject(seed), seeded(seed)
			if inst.Validate() != nil {
				continue
			}
			if seed%4 == 1 {
				inst = underWay(t, inst, rng)
			}
			p := problem(t, inst)
			for range 3 {
				if c, _ := p.Sample(RAN(), rng); !yield(p, c) {
					return
				}
			}
		}
	}
}

func TestImproversKeepAPlanValidAndNoWorse(t *testing.T) {
	for name, op := range builtInImprovers {
		gains, met := 0, model.Features(0)
		for p, c := range tinyProblems(t, 1500) {
			before, _ := p.Evaluate(c)
			// The search undoes a worse outcome, so look at what the improver itself leaves too.
			plan := improved(t, p, c, ImproverFunc(func(p *Problem, c Chromosome, s *CompleteSchedule, rng *rand.Rand) {
				op.Improve(p, c, s, rng)
				if err := Verify(p.inst, scheduleOf(p.m, s.editor.Plan())); err != nil ||
					s.Evaluation().Makespan > before.Makespan {
					t.Fatalf("%s: %v, and %+v after %+v", name, err, s.Evaluation(), before)
				}
			}))
			if plan == nil {
				continue
			}
			s := scheduleOf(p.m, plan)
			value := map[Goal]int{GoalMakespan: s.Makespan, GoalCost: p.inst.Cost(s).Total()}[p.inst.Goal]
			if err := Verify(p.inst, s); err != nil || float64(value) != plan.Value || plan.Value > before.Value {
				t.Fatalf("%s: %v: the value was %v, is %v, and is said to be %v", name, err, before.Value, value, plan.Value)
			}
			if met |= p.m.Features; plan.Value < before.Value {
				gains++
			}
		}
		if missed := model.AllFeatures &^ met; gains < 100 || missed != model.CustomObjective {
			t.Errorf("%s gained %d times, and never met %v", name, gains, missed)
		}
	}
}

func TestEarliestAndLatestAgainstVerify(t *testing.T) {
	rng, found := seeded(1), 0
	for p, c := range tinyProblems(t, 600) {
		improved(t, p, c, ImproverFunc(func(p *Problem, _ Chromosome, s *CompleteSchedule, _ *rand.Rand) {
			for range 6 {
				j, from, by := rng.IntN(p.Len()), rng.IntN(6)-2, min(s.end, rng.IntN(30)-1)
				mode := pick(p.Modes(j), rng)
				if mode != s.At(j).Mode && p.m.Mode(j, mode).Staffing != nil { // its staff is a guess, so there may be other starts
					if start, ok := s.Latest(j, mode, from, by); ok {
						s.Shift(j, mode, start)
						if err := Verify(p.inst, scheduleOf(p.m, s.editor.Plan())); err != nil || s.At(j).Finish > by {
							t.Fatalf("%+v, by %d: %v", s.At(j), by, err)
						}
					}
					continue
				}
				var starts []int
				for start := max(0, from); s.editor.Mode(j, mode).Finish(start) <= by; start++ {
					plan := s.editor.Plan()
					if mode != plan.Modes[j] && plan.Staff != nil {
						plan.Staff[j] = nil
					}
					if plan.Modes[j], plan.Starts[j] = mode, start; Verify(p.inst, scheduleOf(p.m, plan)) == nil {
						starts = append(starts, start)
					}
				}
				first, early := s.Earliest(j, mode, from, by)
				last, late := s.Latest(j, mode, from, by)
				if early != late || early != (starts != nil) || early && (first != starts[0] || last != slices.Max(starts)) {
					t.Fatalf("%+v: %d, %v and %d, %v, but the starts are %v", s.At(j), first, early, last, late, starts)
				}
				if early {
					s.Shift(j, mode, pick(starts, rng))
					found++
				}
			}
		}))
	}
	if found < 500 {
		t.Errorf("only %d questions had an answer", found)
	}
}

func TestJustificationClosesAGap(t *testing.T) {
	// Listed first, the idle job takes the crew from the head of the chain, and not the gap in it.
	p := problem(t, crewed(1, job("idle", 2, 1), job("dig", 2, 1), job("dry", 2, 0, "dig"), job("pave", 2, 1, "dry")))
	c := Chromosome{[]int{0, 1, 2, 3}, make([]int, 4)}
	plan := improved(t, p, c, Justification())
	if plan.Makespan != 6 || !slices.Equal(plan.Starts, []int{2, 0, 2, 4}) || c.Order[0] != 1 || p.w.Placed != 3*4 {
		t.Errorf("%+v and %v, for %d start times", plan, c, p.w.Placed)
	}
}

func TestJustificationKeepsDueDatesThatCost(t *testing.T) {
	for goal, want := range map[Goal]int{GoalMakespan: 2, GoalCost: 0} {
		inst := crewed(1, job("urgent", 2, 1), job("dig", 2, 1), job("dry", 6, 0, "dig"))
		inst.Goal, inst.Overhead = goal, 9 // so a later urgent job would pay, and the search would not undo it
		inst.Activities[0].Due, inst.Activities[0].LateCost = new(2), 1
		plan := improved(t, problem(t, inst), Chromosome{[]int{0, 1, 2}, make([]int, 3)}, Justification())
		if plan.Starts[0] != want {
			t.Errorf("%v: %+v", goal, plan)
		}
	}
}

func TestShortcutsCutNoDecodeThatMayGetBetter(t *testing.T) {
	cuts := func(probe bool, options ...Option) (count int) {
		decoder := DecoderFunc(func(p *Problem, c Chromosome, s *PartialSchedule) {
			for _, j := range c.Order {
				if !s.Place(j) {
					count++
					return
				}
				if last := c.Order[p.Len()-1]; probe && j == c.Order[p.Len()-2] {
					s.EarliestIn(last, p.Modes(last)[0])
				}
			}
		})
		solve(t, midProject(seeded(1), 30), append(options, WithDecoder(decoder), WithAnnealing(false))...)
		return count
	}
	plain, improving, choosing := cuts(false), cuts(false, WithImprover(MultiModeLeftShift())), cuts(true)
	if plain == 0 || improving > 0 || choosing > 0 {
		t.Errorf("%d decodes are cut, %d before an improver, and %d that try modes", plain, improving, choosing)
	}
}

func TestMultiModeLeftShift(t *testing.T) {
	ways := []Mode{{Duration: 4, Demands: map[string]int{"crew": 1}}, {Duration: 2, Demands: map[string]int{"crew": 2}}}
	p := problem(t, crewed(2,
		Activity{ID: "a", Modes: ways}, job("b", 1, 1), Activity{ID: "c", Modes: ways, After: After("a")}))
	c := Chromosome{[]int{0, 1, 2}, make([]int, 3)}
	// a waits for b, which stays, and ends at 3 and not 4. Then c follows it in the short mode.
	plan := improved(t, p, c, MultiModeLeftShift())
	if !slices.Equal(plan.Starts, []int{1, 0, 3}) || !slices.Equal(c.Modes, []int{1, 0, 1}) || plan.Makespan != 5 {
		t.Errorf("%+v and %v", plan, c)
	}
}

func TestWhatTheSearchMakesOfAnImprover(t *testing.T) {
	inst := crewed(1, job("idle", 2, 1), job("dig", 2, 1), job("dry", 2, 0, "dig"))
	for name, x := range map[string]struct {
		improve  func(c Chromosome, s *CompleteSchedule)
		makespan int
		order    []int
	}{
		"nothing":     {func(Chromosome, *CompleteSchedule) {}, 6, []int{0, 1, 2}},
		"genes alone": {func(c Chromosome, _ *CompleteSchedule) { c.Move(0, 2) }, 4, []int{1, 2, 0}},
		"no inheritance": {func(c Chromosome, s *CompleteSchedule) {
			s.Decode(SerialDecoder(), Chromosome{[]int{1, 2, 0}, c.Modes})
		}, 4, []int{0, 1, 2}},
	} {
		c := Chromosome{[]int{0, 1, 2}, make([]int, 3)}
		op := ImproverFunc(func(_ *Problem, c Chromosome, s *CompleteSchedule, _ *rand.Rand) { x.improve(c, s) })
		if plan := improved(t, problem(t, inst), c, op); plan.Makespan != x.makespan || !slices.Equal(c.Order, x.order) {
			t.Errorf("%s: %+v and %v", name, plan, c)
		}
	}
	worsen := ImproverFunc(func(_ *Problem, c Chromosome, _ *CompleteSchedule, _ *rand.Rand) { c.Move(2, 0) })
	c := Chromosome{[]int{1, 2, 0}, make([]int, 3)}
	if plan := improved(t, problem(t, inst), c, worsen); plan.Makespan != 4 || !slices.Equal(c.Order, []int{1, 2, 0}) {
		t.Errorf("a worse outcome stays: %+v and %v", plan, c)
	}
}

// The steps keep their own count of the start times that they were given.
func TestTheBudgetHoldsAllThatStepsWorkOut(t *testing.T) {
	const n = 30
	inst := midProject(seeded(2), n)
	inst.Resources = inst.Resources[:2] // without cash no mode is refused, and none is cheaper
	for _, a := range inst.Activities {
		for _, mode := range a.Modes {
			delete(mode.Demands, "cash")
		}
	}
	for _, budget := range []int{1, 2, 3, 7, 50, 333} {
		starts := 0
		decoder := DecoderFunc(func(p *Problem, c Chromosome, s *PartialSchedule) {
			starts += n
			for _, j := range c.Order {
				if _, ok := s.EarliestIn(j, p.Modes(j)[0]); ok && p.Modes(j)[0] != c.Modes[j] {
					starts++
				}
				s.Place(j)
			}
		})
		improver := ImproverFunc(func(p *Problem, c Chromosome, s *CompleteSchedule, _ *rand.Rand) {
			for j := range n {
				if _, ok := s.Latest(j, c.Modes[j], 0, s.At(j).Finish); ok {
					starts++
				}
			}
			if s.Decode(BackwardDecoder(decoder), c); p.Pay(7) {
				starts += 7
			}
		})
		res := solve(t, inst, WithDecoder(decoder), WithImprover(improver), WithSchedules(budget))
		if budget > 1 {
			starts += n // the last pass, which starts all work as early as it can
		}
		if res.Schedules != (starts+n-1)/n || starts > budget*n || starts <= (budget-1)*n || !res.Status.Solved() {
			t.Errorf("%d schedules of %d, for %d start times: %v", res.Schedules, budget, starts, res.Status)
		}
	}
}

func TestStepsThatRunUntilTheSearchEnds(t *testing.T) {
	inst := midProject(seeded(2), 30)
	greedy := ImproverFunc(func(p *Problem, c Chromosome, s *CompleteSchedule, rng *rand.Rand) {
		for p.Pay(0) {
			Justification().Improve(p, c, s, rng)
		}
	})
	plain, res := solve(t, inst, WithSchedules(1)), solve(t, inst, WithImprover(greedy), WithSchedules(40))
	if res.Schedules > 40 || res.Candidates != 1 || res.Schedule.Makespan >= plain.Schedule.Makespan {
		t.Errorf("%+v, and %d without the improver", res, plain.Schedule.Makespan)
	}
	dear := DecoderFunc(func(p *Problem, c Chromosome, s *PartialSchedule) {
		if p.Pay(3 * p.Len()) {
			s.Place(c.Order...)
		}
	})
	if res = solve(t, inst, WithDecoder(dear), WithSchedules(7)); res.Schedules != 4+1 || !res.Status.Solved() {
		t.Errorf("a decoder that cannot pay: %+v", res)
	}
}

func TestAnImproverThatIsCutShortLeavesNoWorkWaiting(t *testing.T) {
	for budget := 2; budget < 9; budget++ {
		inst := pricedProject(seeded(uint64(budget)), 30)
		res := solve(t, inst, WithImprover(Justification()), WithSchedules(budget))
		early, err := LeftShift(inst, res.Schedule)
		if err != nil || !slices.Equal(early.Activities, res.Schedule.Activities) {
			t.Errorf("%d schedules: %v, or work waits in %v", budget, err, res.Schedule)
		}
	}
}

func TestJustificationHelpsTheDefault(t *testing.T) {
	var without, with int
	for seed := range uint64(6) {
		inst := midProject(seeded(seed), 80)
		without += solve(t, inst, WithSchedules(1000)).Schedule.Makespan
		with += solve(t, inst, WithSchedules(1000), WithImprover(Justification())).Schedule.Makespan
	}
	if with >= without {
		t.Errorf("the makespans come to %d with it, and %d without", with, without)
	}
}

func TestBestRefusesStepsThatItLacks(t *testing.T) {
	for _, o := range []Option{
		WithImprover(Justification()), WithConstruction(SinglePass(LFT())),
		WithDistinctParents(true), WithCloneRemoval(false),
	} {
		if _, err := NewSolver(WithPreset(Best), o); !errors.Is(err, ErrInvalidOption) {
			t.Errorf("%s: %v", o.name, err)
		}
	}
}
