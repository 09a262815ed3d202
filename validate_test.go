package mrcpsp

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/testdiff"
)

func kitchen() *Instance {
	return &Instance{
		Resources: []Resource{
			{ID: "crew", Capacity: new(2), Calendar: []CapacityRange{{8, 9, 0}}},
			{ID: "cash", Budget: new(5)},
		},
		Activities: []Activity{
			{ID: "strip", Modes: []Mode{{Duration: 2, Demands: map[string]int{"crew": 2}}}, FixedStart: new(0)},
			{
				ID:       "wire",
				After:    After("strip"),
				Deadline: new(7),
				Modes: []Mode{
					{Duration: 3, Demands: map[string]int{"crew": 1}},
					{Duration: 3, Demands: map[string]int{"cash": 9}},
				},
			},
			{
				ID:        "paint",
				After:     []Link{{ID: "wire", Type: FinishToFinish, Lag: 1}},
				Release:   4,
				FixedMode: new(0),
				Modes:     []Mode{{Duration: 1, Demands: map[string]int{"crew": 2}}, {Duration: 1}},
			},
		},
	}
}

func TestValidate(t *testing.T) {
	for _, c := range []struct {
		want  string
		spoil func(*Instance)
	}{
		{`activity "strip": the id is used twice`, func(k *Instance) { k.Activities[2].ID = "strip" }},
		{`activity number 1 has no id`, func(k *Instance) { k.Activities[0].ID = "" }},
		{`activity "wire": it has no mode`, func(k *Instance) { k.Activities[1].Modes = nil }},
		{`"wire", mode 2: the duration is -1`, func(k *Instance) { k.Activities[1].Modes[1].Duration = -1 }},
		{`demands "crwe", which is not a resource (did you mean "crew"?)`,
			func(k *Instance) { k.Activities[0].Modes[0].Demands["crwe"] = 1 }},
		{`the demand for "crew" is -2`, func(k *Instance) { k.Activities[0].Modes[0].Demands["crew"] = -2 }},
		{`after "strp", which is not an activity (did you mean "strip"?)`,
			func(k *Instance) { k.Activities[1].After = After("strp") }},
		{`cycle: strip → wire → paint → strip`, func(k *Instance) { k.Activities[0].After = After("paint") }},
		{`cycle: wire → wire`, func(k *Instance) { k.Activities[1].After = After("wire") }},
		{`unknown type 7`, func(k *Instance) { k.Activities[1].After[0].Type = 7 }},
		{`fixed to mode 3, and its modes are 1 to 2`, func(k *Instance) { k.Activities[2].FixedMode = new(2) }},
		{`resource "cash": it needs a capacity, a budget or both`, func(k *Instance) { k.Resources[1].Budget = nil }},
		{`resource "cash": a calendar needs a usual capacity`,
			func(k *Instance) { k.Resources[1].Calendar = k.Resources[0].Calendar }},
		{`from 5 to 9 and from 8 to 9 overlap`,
			func(k *Instance) { k.Resources[0].Calendar = []CapacityRange{{8, 9, 0}, {5, 9, 1}} }},
		{`from 8 to 8 is empty`, func(k *Instance) { k.Resources[0].Calendar[0].To = 8 }},
		{`the size of a lag is`, func(k *Instance) { k.Activities[1].After[0].Lag = math.MinInt }},
		{`the budget is`, func(k *Instance) { k.Resources[1].Budget = new(MaxValue + 1) }},
		{`"wire": the time that the activities up to this one would take`,
			func(k *Instance) { k.Activities[1].Modes[0].Duration = MaxValue }},
		{`"crew": the sum of the activities' largest demands`,
			func(k *Instance) { k.Activities[0].Modes[0].Demands["crew"] = MaxValue }},
		{`the number of activities is 100001, past the limit of 100000`,
			func(k *Instance) { k.Activities = make([]Activity, MaxActivities+1) }},
		{`the number of modes is 101`, func(k *Instance) { k.Activities[0].Modes = make([]Mode, MaxModes+1) }},
		{`the number of resources is 1001`, func(k *Instance) { k.Resources = make([]Resource, MaxResources+1) }},
		{`the number of links is`, func(k *Instance) { k.Activities[0].After = make([]Link, MaxLinks) }},
		{`the number of calendar ranges is`,
			func(k *Instance) { k.Resources[1].Calendar = make([]CapacityRange, MaxCalendarRanges) }},
		{`worktime "w": it never works`,
			func(k *Instance) { k.Worktimes = []Worktime{{"w", []Break{{0, 3, 5}, {3, 5, 5}}}} }},
		{`the break from 3 to 3 is empty`, func(k *Instance) { k.Worktimes = []Worktime{{"w", []Break{{3, 3, 0}}}} }},
		{`worktime "w": its breaks are past the limit`,
			func(k *Instance) { k.Worktimes = []Worktime{{"w", []Break{{0, 1, 2}, {1e8, 1e8 + 1, 0}}}} }},
		{`"week" is not a worktime`, func(k *Instance) { k.Resources[0].Worktime = "week" }},
		{`worktime "w" never works after 4`, func(k *Instance) {
			k.Worktimes, k.Activities[1].After[0].Worktime = []Worktime{{"w", []Break{{4, 5, 1}}}}, "w"
		}},
		{`a maximum lag of -1, below its minimum of 0`, func(k *Instance) { k.Activities[1].After[0].MaxLag = new(-1) }},
		{`its actual start, 3, is after now, 0`, func(k *Instance) { k.Activities[0].Actual = &Actual{Start: 3} }},
		{`its actual finish, 3, is after now, 0`, func(k *Instance) { k.Activities[0].Actual = &Actual{Finish: new(3)} }},
		{`its actual mode is 8`, func(k *Instance) { k.Activities[0].Actual = &Actual{Mode: new(7)} }},
		{`its due date needs a late_cost`, func(k *Instance) { k.Goal, k.Activities[0].Due = GoalCost, new(3) }},
		{`resource "cash": the price is -1`, func(k *Instance) { k.Resources[1].Price = -1 }},
		{`a plan could cost`, func(k *Instance) { k.Overhead = MaxValue }},
	} {
		inst := kitchen()
		c.spoil(inst)
		_, err := new(Solver).Solve(t.Context(), inst)
		if !errors.Is(err, ErrInvalidInstance) || !strings.Contains(err.Error(), c.want) ||
			errors.Is(err, ErrTooLarge) != strings.Contains(err.Error(), "past the limit") {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
	if err := (*Instance)(nil).Validate(); !errors.Is(err, ErrInvalidInstance) {
		t.Error(err)
	}
}

func TestVerify(t *testing.T) {
	put := func(j, mode, start, finish int) func(*Schedule) {
		return func(s *Schedule) {
			s.Activities[j] = Assignment{s.Activities[j].ID, mode, start, finish, s.Activities[j].Staff}
			s.Makespan = max(s.Activities[1].Finish, s.Activities[2].Finish)
		}
	}
	for _, c := range []struct {
		spoil func(*Schedule)
		want  []string
	}{
		{func(*Schedule) {}, nil},
		{func(s *Schedule) { s.Activities[2].ID = "wire" }, []string{"wire is scheduled twice", "paint is not scheduled"}},
		{func(s *Schedule) { s.Activities = append(s.Activities, Assignment{ID: "x"}) },
			[]string{"x is not an activity of the project"}},
		{func(s *Schedule) { s.Makespan = 5 }, []string{"the makespan is given as 5, but the last activity finishes at 6"}},
		{put(1, 2, 2, 5), []string{"wire has no mode 3"}},
		{put(1, 1, 2, 5), []string{"cash is overspent by 4: 9 of a budget of 5"}},
		{put(2, 1, 5, 6), []string{"paint runs in mode 2, but is fixed to mode 1"}},
		{put(2, 0, 8, 9), []string{"crew is overloaded by 2 from 8 to 9: 2 needed of a capacity of 0"}},
		{put(0, 0, 1, 3), []string{"strip starts at 1, but is fixed to start at 0",
			"wire starts at 2, 1 before its FS+0 link from strip allows",
			"crew is overloaded by 1 from 2 to 3: 3 needed of a capacity of 2"}},
		{put(2, 0, 3, 4), []string{"paint starts at 3, 1 before its release at 4",
			"paint finishes at 4, 2 before its FF+1 link from wire allows",
			"crew is overloaded by 1 from 3 to 4: 3 needed of a capacity of 2"}},
		{put(1, 0, 9, 12), []string{"wire finishes at 12, 5 past its deadline of 7",
			"paint finishes at 6, 7 before its FF+1 link from wire allows"}},
	} {
		s := Schedule{6, []Assignment{{"strip", 0, 0, 2, ""}, {"wire", 0, 2, 5, ""}, {"paint", 0, 5, 6, ""}}}
		c.spoil(&s)
		var got []string
		if err := Verify(kitchen(), s); err != nil {
			e, ok := errors.AsType[*ScheduleError](err)
			if !ok || !errors.Is(err, ErrInvalidSchedule) {
				t.Fatal(err)
			}
			got = e.Violations
		}
		if diff := testdiff.Diff(c.want, got); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	}
}

func TestSerialSGS(t *testing.T) {
	// The last activity of the list fills the gap that the second has left.
	inst := crewed(1, job("a", 2, 0), job("b", 2, 1, "a"), job("c", 2, 1))
	got, err := SerialSGS(inst, Chromosome{[]int{0, 1, 2}, []int{0, 0, 0}})
	want := Schedule{4, []Assignment{{"a", 0, 0, 2, ""}, {"b", 0, 2, 4, ""}, {"c", 0, 0, 2, ""}}}
	if diff := testdiff.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
	for _, broken := range []Chromosome{
		{}, {[]int{1, 0, 2}, []int{0, 0, 0}}, {[]int{0, 1, 3}, []int{0, 0, 0}}, {[]int{0, 1, 2}, []int{0, -1, 0}},
	} {
		if _, err := SerialSGS(inst, broken); !errors.Is(err, ErrInvalidChromosome) {
			t.Errorf("%v: %v", broken, err)
		}
	}
}
