package model_test

import (
	"maps"
	"math/bits"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
)

const everyProject model.Features = 0

// fieldsOf holds the fields that say what a project is, under the feature that they belong to.
var fieldsOf = map[model.Features]string{
	everyProject: `Model.Activities Model.Renewables Model.Budgets Activity.Modes Activity.Usable Activity.In
		Mode.Duration Mode.Uses Mode.Spends Amount.Resource Amount.Units Link.Other Renewable.Steps Step.Capacity
		Budget.Limit`,
	model.CapacityChanges: "Step.From",
	model.Worktimes:       "Mode.Calendar Link.Calendar",
	model.Releases:        "Activity.Release",
	model.Deadlines:       "Activity.Deadline",
	model.Pins:            "Activity.Pin",
	model.Progress:        "Activity.Begun",
	model.Lags:            "Link.Lag Link.FromStart Link.ToFinish",
	model.BackLinks:       "Activity.BackIn Link.Maximum",
	model.Costs:           "Model.Objective Objective.Kind Objective.Overhead Objective.Calendar Mode.Cost",
	model.DueDates:        "Objective.Dues Due.Activity Due.Time Due.Cost",
	model.CustomObjective: "Objective.Function",
	model.Needs: `Mode.Staffing Staffing.Needs Staffing.Candidates Staffing.Billed Staffing.Least Need.Count Need.Units
		Candidate.Resource Candidate.Needs Renewable.Price Renewable.Rate`,
	model.Needs | model.Worktimes: "Renewable.Calendar",
}

// No plan depends on the labels or on waived links, and Connect works out the derived fields.
const (
	labels = `Activity.ID Activity.Fixed Activity.Staff Need.Name Link.Index Renewable.ID Renewable.Source
		Budget.ID Budget.Source`
	waived = "Activity.Waived"
	// A part keeps the staff that these apply to, and so has no need of them.
	ties    = "Need.Same Renewable.Budget"
	derived = `Model.Order Model.Peaks Model.Horizon Model.Latest Model.Features
		Activity.Out Activity.BackOut Activity.Preds Activity.Succs`
)

func TestEveryFieldBelongsToAFeature(t *testing.T) {
	listed := strings.Fields(
		strings.Join(append(slices.Collect(maps.Values(fieldsOf)), labels, waived, ties, derived), " "))
	modeltest.Fields(new(model.Model), func(name string, _ reflect.Value) {
		if !slices.Contains(listed, name) {
			t.Errorf("%s belongs to no feature, so no method or transform says what it does about it", name)
		}
	})
	if names := strings.Split(model.AllFeatures.String(), "|"); len(names) != bits.OnesCount(uint(model.AllFeatures)) {
		t.Errorf("only these features have a name: %v", names)
	}
}

// contents is what some models have between them.
type contents struct {
	features model.Features
	fields   []string // those that are not zero
}

func (c *contents) add(m *model.Model) {
	c.features |= m.Features
	modeltest.Fields(m, func(name string, field reflect.Value) {
		if !field.IsZero() && !slices.Contains(c.fields, name) {
			c.fields = append(c.fields, name)
		}
	})
}

// whole returns the window that holds all of m.
func whole(m *model.Model) *model.Window {
	w := &model.Window{End: m.Horizon, Spare: func(int, int) int { return 0 }}
	for _, j := range m.Order {
		w.Members = append(w.Members, model.Booking{Activity: j, Mode: m.Activities[j].Usable[0]})
	}
	return w
}

// A feature that modeltest.Mixed never makes fails here too, since no search would be tested on it.
func TestTransformsKeepWhatTheyHandle(t *testing.T) {
	for name, transform := range map[string]func(*model.Model) *model.Model{
		"Mirror":       func(m *model.Model) *model.Model { return m.Mirror(m.Horizon) },
		"Coarse":       func(m *model.Model) *model.Model { return m.Coarse(2) },
		"Part":         func(m *model.Model) *model.Model { part, _ := m.Part(whole(m)); return part },
		"WithProgress": func(m *model.Model) *model.Model { return m.WithProgress(0, nil) },
	} {
		method := model.Methods[slices.IndexFunc(model.Methods, func(d model.Method) bool { return d.Name == name })]
		var results contents
		for seed := range 160 {
			m := modeltest.Mixed(seed, 12)
			switch seed % 5 {
			case 0:
				m = m.WithProgress(1, []model.Fact{{Finish: 2}})
			case 2:
				modeltest.AddNeeds(m, modeltest.Rand(seed))
			case 1:
				m.Minimise(func(p model.Plan) float64 { return float64(p.Starts[0]) })
			}
			if method.Accepts(m) {
				results.add(transform(m))
			} else if !panics(func() { transform(m) }) {
				t.Errorf("%s took a model with %v", name, m.Features&method.Refuses)
			}
		}
		if results.features != method.Handles {
			t.Errorf("the results of %s have %v, and it handles %v", name, results.features, method.Handles)
		}
		for feature, fields := range fieldsOf {
			for _, field := range strings.Fields(fields) {
				if feature&method.Handles == feature && !slices.Contains(results.fields, field) {
					t.Errorf("no result of %s has %s", name, field)
				}
			}
		}
	}
}

func panics(f func()) (did bool) {
	defer func() { did = recover() != nil }()
	f()
	return false
}

func TestConnectFindsEachFeature(t *testing.T) {
	for want, change := range map[model.Features]func(m *model.Model, b *model.Activity){
		0: func(m *model.Model, _ *model.Activity) { m.Objective.Dues = []model.Due{{Cost: 1}} },
		model.CapacityChanges: func(m *model.Model, _ *model.Activity) {
			m.Renewables[0].Steps = []model.Step{{Capacity: 1}, {From: 4, Capacity: 2}}
		},
		model.Worktimes:               func(_ *model.Model, b *model.Activity) { b.Modes[0].Calendar = modeltest.Week() },
		model.Releases:                func(_ *model.Model, b *model.Activity) { b.Release = 1 },
		model.Deadlines:               func(_ *model.Model, b *model.Activity) { b.Deadline = 0 },
		model.Pins:                    func(_ *model.Model, b *model.Activity) { b.Pin = 0 },
		model.Pins | model.Progress:   func(_ *model.Model, b *model.Activity) { b.Pin, b.Begun = 0, true },
		model.Lags:                    func(_ *model.Model, b *model.Activity) { b.In[0].Lag = -3 },
		model.Lags | model.Overtaking: func(_ *model.Model, b *model.Activity) { b.In[0].Lag = -4 },
		model.BackLinks | model.Overtaking: func(m *model.Model, _ *model.Activity) {
			m.Activities[0].In = []model.Link{{Other: 1, Lag: -9}}
		},
		model.Costs: func(m *model.Model, _ *model.Activity) { m.Objective.Kind = model.Cost },
		model.Costs | model.DueDates: func(m *model.Model, _ *model.Activity) {
			m.Objective = model.Objective{Kind: model.Cost, Dues: []model.Due{{Cost: 1}}}
		},
		model.CustomObjective: func(m *model.Model, _ *model.Activity) { m.Objective.Kind = model.Custom },
		model.Needs:           func(_ *model.Model, b *model.Activity) { b.Modes[0].Staffing = new(model.Staffing) },
	} {
		m := modeltest.Crewed(1, modeltest.Job("a", 3, 1), modeltest.Job("b", 2, 1, 0))
		change(m, &m.Activities[1])
		if m.Connect(); m.Features != want {
			t.Errorf("found %q, want %q", m.Features, want)
		}
	}
}

func TestAFeatureThatAMethodDoesNotNameIsRefused(t *testing.T) {
	method := model.Method{Handles: model.Lags, Ignores: model.Costs, Refuses: model.Pins}
	for features, want := range map[model.Features]bool{
		0: true, model.Lags | model.Costs: true, model.Lags | model.Pins: false, model.Releases: false,
	} {
		if got := method.Accepts(&model.Model{Features: features}); got != want {
			t.Errorf("%q: accepted is %v", features, got)
		}
	}
}
