package psplib

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/mrcpsp/mrcpsp"
)

func generate(t testing.TB, g Generator) *mrcpsp.Instance {
	t.Helper()
	inst, err := g.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return inst
}

// inARow runs the activities one after another in their last modes.
func inARow(inst *mrcpsp.Instance) mrcpsp.Schedule {
	var s mrcpsp.Schedule
	for _, a := range inst.Activities {
		m := len(a.Modes) - 1
		s.Activities = append(s.Activities,
			mrcpsp.Assignment{ID: a.ID, Mode: m, Start: s.Makespan, Finish: s.Makespan + a.Modes[m].Duration})
		s.Makespan += a.Modes[m].Duration
	}
	return s
}

func TestGeneratedProjectsHaveAScheduleAndReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	share := func() float64 { return float64(rng.IntN(5)) / 4 }
	for range 200 {
		g := Generator{
			Activities:       1 + rng.IntN(25),
			Modes:            1 + rng.IntN(4),
			Renewable:        rng.IntN(12),
			Nonrenewable:     rng.IntN(4),
			Complexity:       maxComplexity * share(),
			ResourceFactor:   share(),
			ResourceStrength: share(),
			BudgetStrength:   share(),
			Seed:             rng.Uint64(),
		}
		inst := generate(t, g)
		if err := mrcpsp.Verify(inst, inARow(inst)); err != nil || len(inst.Activities) != g.Activities+2 {
			t.Fatalf("%+v: %d activities, error %v", g, len(inst.Activities), err)
		}
		if diff := cmp.Diff(inst, read(t, write(t, inst))); diff != "" {
			t.Fatalf("%+v: %s", g, diff)
		}
	}
}

func TestFullStrengthAllowsTheEarliestStarts(t *testing.T) {
	g := DefaultGenerator()
	g.ResourceStrength, g.BudgetStrength = 1, 1
	inst := generate(t, g)
	var s mrcpsp.Schedule
	for j, start := range newNetwork(inst).earliestStarts() {
		a := inst.Activities[j]
		s.Activities, s.Makespan = append(s.Activities,
			mrcpsp.Assignment{ID: a.ID, Start: start, Finish: start + a.Modes[0].Duration}), start
	}
	if err := mrcpsp.Verify(inst, s); err != nil {
		t.Error(err)
	}
	*inst.Resources[0].Capacity--
	if mrcpsp.Verify(inst, s) == nil {
		t.Error("the capacity is above the peak")
	}
}

func TestALargeProjectMeetsItsFactorAndComplexity(t *testing.T) {
	g := DefaultGenerator()
	g.Activities, g.Renewable, g.Nonrenewable, g.ResourceFactor = 10_000, 100, 0, 0.035
	inst := generate(t, g)
	var links, demands float64
	for _, a := range inst.Activities {
		links += float64(len(a.After))
		for _, mode := range a.Modes {
			demands += float64(len(mode.Demands))
		}
	}
	if got := links / 10_002; math.Abs(got-g.Complexity) > 0.001 {
		t.Errorf("got %v links a job, want %v", got, g.Complexity)
	}
	if got := demands / 30_000; math.Abs(got-3.5) > 0.02 {
		t.Errorf("a mode uses %v resources, want 3.5", got)
	}
}

func TestTheSampleIsTheDefaultProject(t *testing.T) {
	g, sample := DefaultGenerator(), read(t, contents(t, "../samples/generated.mm"))
	if diff := cmp.Diff(sample, generate(t, g)); diff != "" {
		t.Error(diff)
	}
	if g.Seed++; cmp.Equal(sample, generate(t, g)) {
		t.Error("another seed gives the same project")
	}
}

func TestGenerateRefusesBadSettings(t *testing.T) {
	for want, change := range map[string]func(*Generator){
		"activities is 0":           func(g *Generator) { g.Activities = 0 },
		"modes is 101":              func(g *Generator) { g.Modes = 101 },
		" renewable resources is -": func(g *Generator) { g.Renewable = -1 },
		"of resources is 1002":      func(g *Generator) { g.Nonrenewable = 1000 },
		"complexity is 6":           func(g *Generator) { g.Complexity = 6 },
		"factor is NaN":             func(g *Generator) { g.ResourceFactor = math.NaN() },
		"resource strength is 2":    func(g *Generator) { g.ResourceStrength = 2 },
		"budget strength is -1":     func(g *Generator) { g.BudgetStrength = -1 },
		"all modes times":           func(g *Generator) { g.Activities, g.Modes, g.Renewable = 90_000, 100, 900 },
	} {
		g := DefaultGenerator()
		change(&g)
		if _, err := g.Generate(); !errors.Is(err, mrcpsp.ErrInvalidOption) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, size := range []int{1_000, 10_000, 99_000} {
		b.Run(fmt.Sprint(size), func(b *testing.B) {
			g := DefaultGenerator()
			g.Activities = size
			for b.Loop() {
				generate(b, g)
			}
		})
	}
}
