package mrcpsp

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// team returns a project of Ana, who knows Go and SQL, Ben, who knows Go, and Cy.
func team(activities ...Activity) *Instance {
	return &Instance{Activities: activities, Resources: []Resource{
		{ID: "ana", Capacity: new(1), Skills: []string{"go", "sql"}},
		{ID: "ben", Capacity: new(1), Skills: []string{"go"}},
		{ID: "cy", Capacity: new(1)},
	}}
}

func needing(id string, duration int, needs ...Need) Activity {
	return Activity{ID: id, Modes: []Mode{{Duration: duration, Needs: needs}}}
}

func by(ids ...string) Staff { return NewStaff(ids) }

var (
	anyGo    = Need{Skill: "go"}
	anySQL   = Need{Skill: "sql"}
	benOrCy  = Need{Of: []string{"ben", "cy"}}
	goAuthor = Need{Skill: "go", Same: "author"}
)

func TestStaffKeepsAnyID(t *testing.T) {
	lists := [][]string{{`a"],[`, "ü\n", "\xff"}, {}, {""}}
	if got := NewStaff(lists...).Lists(); !slices.EqualFunc(got, lists, slices.Equal) {
		t.Errorf("got %q", got)
	}
	want := Assignment{ID: "a", Staff: NewStaff([]string{"ana", "ben"}, []string{"cy"})}
	text, err := json.Marshal(want)
	if err != nil || !strings.Contains(string(text), `[["ana","ben"],["cy"]]`) {
		t.Fatalf("got %s, %v", text, err)
	}
	var got Assignment
	if err := json.Unmarshal(text, &got); err != nil || got != want {
		t.Errorf("got %+v, %v", got, err)
	}
}

func TestBadNeeds(t *testing.T) {
	for want, a := range map[string]Activity{
		`skill "sqk", which nobody has`:   needing("api", 1, Need{Skill: "sqk"}),
		"has both the skill":              needing("api", 1, Need{Skill: "go", Of: []string{"cy"}}),
		"has neither":                     needing("api", 1, Need{Count: 2}),
		`"dee", which is not a resource`:  needing("api", 1, Need{Of: []string{"cy", "dee"}}),
		`lists "cy" twice`:                needing("api", 1, Need{Of: []string{"cy", "cy"}}),
		"a need's count":                  needing("api", 1, Need{Skill: "go", Count: -1}),
		`and that of activity "first"`:    needing("api", 1, Need{Skill: "go", Count: 2, Same: "author"}),
		"nobody can fill two places":      needing("api", 1, goAuthor, goAuthor),
		fmt.Sprint(MaxNeeds):              needing("api", 1, slices.Repeat([]Need{anyGo}, MaxNeeds+1)...),
		"has cy, who is no candidate for": with(needing("api", 1, anyGo), func(a *Activity) { a.FixedStaff = by("cy") }),
		"has 2 for the need of 1 × go": with(needing("api", 1, anyGo),
			func(a *Activity) { a.Actual = &Actual{Staff: by("ana", "ben")} }),
	} {
		err := team(needing("first", 1, goAuthor), a).Validate()
		if got := fmt.Sprint(err); !strings.Contains(got, want) || !strings.Contains(got, `"api"`) {
			t.Errorf("got %v, want api and %q", err, want)
		}
	}
}

func TestTooFewCandidatesAreNamed(t *testing.T) {
	for want, needs := range map[string][]Need{
		"3 × go, and for 3 places has only ana and ben":             {{Skill: "go", Count: 3}},
		"2 × go and 1 × sql, and for 3 places has only ana and ben": {{Skill: "go", Count: 2}, anySQL, {Of: []string{"cy"}}},
		"has no candidate with enough capacity":                     {{Skill: "go", Units: 2}},
	} {
		res := solve(t, team(needing("api", 1, needs...)))
		if res.Status != Infeasible || !strings.HasPrefix(res.Reason, "api") || !strings.Contains(res.Reason, want) {
			t.Errorf("got %v: %s, want %q", res.Status, res.Reason, want)
		}
	}
}

func TestVerifyChecksWhoDoesIt(t *testing.T) {
	inst := team(needing("a", 2, goAuthor), needing("b", 2, goAuthor), needing("c", 2, anyGo, benOrCy))
	for want, change := range map[string]func(a []Assignment){
		"<nil>":                            func([]Assignment) {},
		"a has nobody for its need of go":  func(a []Assignment) { a[0].Staff = "" },
		"has cy, who is no candidate":      func(a []Assignment) { a[0].Staff, a[1].Staff = by("cy"), by("cy") },
		`"dee", which is not a resource`:   func(a []Assignment) { a[0].Staff = by("dee") },
		"a has ana and b has ben":          func(a []Assignment) { a[1].Staff = by("ben") },
		"a list for each of the mode's":    func(a []Assignment) { a[2].Staff = by("ben", "cy") },
		"has ben in two places":            func(a []Assignment) { a[2].Staff = NewStaff([]string{"ben"}, []string{"ben"}) },
		"ana is over":                      func(a []Assignment) { a[2].Staff = NewStaff([]string{"ana"}, []string{"cy"}) },
		"is ana, which is no list of list": func(a []Assignment) { a[0].Staff = "ana" },
	} {
		s := Schedule{Makespan: 4, Activities: []Assignment{
			{ID: "a", Finish: 2, Staff: by("ana")}, {ID: "b", Start: 2, Finish: 4, Staff: by("ana")},
			{ID: "c", Finish: 2, Staff: NewStaff([]string{"ben"}, []string{"cy"})},
		}}
		change(s.Activities)
		if err := Verify(inst, s); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestEveryPresetChoosesWho(t *testing.T) {
	away := team(needing("a", 3, anyGo))
	away.Worktimes, away.Resources[1].Worktime = []Worktime{{"leave", []Break{{From: 1, To: 9}}}}, "leave"
	cheap := team(needing("a", 3, anyGo))
	cheap.Goal, cheap.Resources[0].Rate, cheap.Resources[1].Rate = GoalCost, 5, 7
	tied := team(needing("a", 3, goAuthor), needing("b", 2, Need{Skill: "sql", Same: "author"}))
	for name, c := range map[string]struct {
		inst     *Instance
		makespan int
		first    Staff
	}{
		"the specialist is spared": {team(needing("a", 3, anyGo), needing("b", 3, anySQL)), 3, by("ben")},
		"the same author":          {tied, 5, by("ana")},
		"leave is avoided":         {away, 3, by("ana")},
		"the lower rate":           {cheap, 3, by("ana")},
	} {
		for _, preset := range []Preset{Paper, Literal, Best} {
			s := solve(t, c.inst, WithPreset(preset)).Schedule
			if err := Verify(c.inst, s); err != nil || s.Makespan != c.makespan || s.Activities[0].Staff != c.first {
				t.Errorf("%s, %s: got %+v, %v", name, preset, s, err)
			}
		}
	}
}

func TestAnUpdateKeepsPeopleUnlessAChangeGains(t *testing.T) {
	inst := team(needing("begun", 4, anyGo), needing("next", 2, benOrCy), needing("last", 3, benOrCy))
	inst.Activities[1].Release, inst.Activities[2].Release = 4, 4
	for _, staff := range [][3]string{{"ana", "ben", "cy"}, {"ben", "cy", "ben"}} {
		plan := Schedule{Makespan: 7, Activities: []Assignment{
			{ID: "begun", Finish: 4, Staff: by(staff[0])},
			{ID: "next", Start: 4, Finish: 6, Staff: by(staff[1])}, {ID: "last", Start: 4, Finish: 7, Staff: by(staff[2])},
		}}
		for _, preset := range []Preset{Paper, Best} {
			now := at(1, inst).Follow(plan)
			got := solve(t, now, WithPreset(preset), WithInitialSchedule(plan)).Schedule
			if !slices.Equal(got.Activities, plan.Activities) {
				t.Errorf("%s: %+v became %+v", preset, plan, got)
			}
			// With one person on both, a change saves two periods.
			slow := Schedule{Makespan: 9, Activities: slices.Clone(plan.Activities)}
			slow.Activities[2] = Assignment{ID: "last", Start: 6, Finish: 9, Staff: by(staff[1])}
			got = solve(t, now, WithPreset(preset), WithInitialSchedule(slow)).Schedule
			if got.Makespan != 7 || got.Activities[0] != plan.Activities[0] {
				t.Errorf("%s: %+v became %+v", preset, slow, got)
			}
		}
	}
}

func TestWorkUnderWayWithoutStaffIsSupposedAloud(t *testing.T) {
	inst := team(with(needing("a", 4, anyGo), func(a *Activity) { a.Actual = &Actual{} }), needing("b", 2, anyGo))
	inst.Now = 1
	s := solve(t, inst).Schedule
	if got := fmt.Sprint(Warnings(inst, s)); s.Makespan != 4 || !strings.Contains(got, "a is under way, but") {
		t.Errorf("got %+v and %s", s, got)
	}
}

// Cy is supposed to have done the first job, as Ana cannot. The last to start decides who goes on.
func TestTheSameAsWhoeverBeganLast(t *testing.T) {
	begun := func(start int, staff Staff) func(*Activity) {
		return func(a *Activity) { a.Actual = &Actual{Start: start, Finish: new(start + 1), Staff: staff} }
	}
	inst := at(2, team(
		with(needing("first", 1, Need{Of: []string{"cy"}, Same: "author"}), begun(0, "")),
		with(needing("second", 1, goAuthor), begun(1, by("ana"))),
		needing("third", 1, Need{Of: []string{"cy", "ana"}, Same: "author"})))
	if got := solve(t, inst).Schedule.Activities; got[0].Staff != by("cy") || got[2].Staff != by("ana") {
		t.Errorf("got %v, want cy first and ana last", got)
	}
}

// So large a project is improved a window at a time, around work that keeps its staff.
func TestManyActivitiesWithNeeds(t *testing.T) {
	rng := seeded(1)
	inst := &Instance{Worktimes: []Worktime{{"leave", []Break{{From: 40, To: 60}}}}}
	for k := range 70 {
		skills := []string{fmt.Sprint(k % 5), fmt.Sprint(rng.IntN(5))}
		inst.Resources = append(inst.Resources,
			Resource{ID: fmt.Sprint("p", k), Capacity: new(1), Skills: skills, Worktime: []string{"leave", "", ""}[k%3]})
	}
	for j := range 1200 {
		need := Need{Skill: fmt.Sprint(rng.IntN(5)), Count: 1 + rng.IntN(3)}
		if j%100 < 2 {
			need = Need{Skill: "0", Same: fmt.Sprint(j / 100)}
		}
		inst.Activities = append(inst.Activities, needing(fmt.Sprint(j), 1+rng.IntN(9), need))
		if j > 0 && j%3 == 0 {
			inst.Activities[j].After = After(fmt.Sprint(rng.IntN(j)))
		}
	}
	res := solve(t, inst, WithPreset(Best), WithSchedules(150), WithWorkers(1))
	if err := Verify(inst, res.Schedule); err != nil || res.Schedule.Makespan > res.LowerBound*11/10 {
		t.Errorf("got %d over a bound of %v, %v", res.Schedule.Makespan, res.LowerBound, err)
	}
}
