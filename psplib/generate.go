package psplib

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/mrcpsp/mrcpsp"
)

// Generator makes random projects in the manner of ProGen (Kolisch, Sprecher and Drexl, 1995),
// though not the same ones. Start from [DefaultGenerator].
//
// Durations and demands run from 1 to 10. An activity's modes go from shortest to longest, and a
// longer mode needs no more of a resource that a shorter one uses. Unlike ProGen's, every project
// has a schedule: the limits always allow each activity its last mode.
type Generator struct {
	// Activities counts the real activities. A dummy source and sink are added.
	Activities int
	// Modes is the number of modes of each real activity.
	Modes int
	// Renewable and Nonrenewable count the resources of each kind.
	Renewable, Nonrenewable int
	// Complexity, from 0 to 5, is the number of links for each job to aim at. No link is implied by
	// others, so a small project may have fewer. Connecting the jobs takes about 1.4, whatever is asked.
	Complexity float64
	// ResourceFactor, from 0 to 1, is the share of the resources of each kind that a mode uses on
	// average. A mode uses at least one of each kind.
	ResourceFactor float64
	// ResourceStrength, from 0 to 1, sets the capacities. At 0 the last modes just fit one at a time.
	// At 1 every activity can start at its earliest in its shortest mode.
	ResourceStrength float64
	// BudgetStrength, from 0 to 1, sets the budgets. At 0 they just pay for the last modes. At 1 they
	// pay for any choice of modes.
	BudgetStrength float64
	// Seed selects the project. Equal generators make equal projects.
	Seed uint64
}

// DefaultGenerator returns settings within the range of PSPLIB's multi-mode J30 set.
func DefaultGenerator() Generator {
	return Generator{
		Activities: 30, Modes: 3, Renewable: 2, Nonrenewable: 2,
		Complexity: 1.8, ResourceFactor: 0.75, ResourceStrength: 0.5, BudgetStrength: 0.5, Seed: 1,
	}
}

const (
	// largestDraw is the longest duration and the largest demand, as in PSPLIB.
	largestDraw = 10
	// maxComplexity keeps the largest project well within mrcpsp.MaxLinks.
	maxComplexity = 5
	// layerWidth times the root of the size is a layer's mean width. It makes 30 activities about
	// seven deep.
	layerWidth = 0.8
	// triesPerLink ends the search for new links in a network that is nearly full.
	triesPerLink = 10
)

// Generate returns the project, in time close to linear in its size. An error names a field that
// is out of range, and matches mrcpsp.ErrInvalidOption.
func (g Generator) Generate() (*mrcpsp.Instance, error) {
	if err := g.check(); err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(g.Seed, 0))
	net := g.network(rng)
	renewables, nonrenewables := ids(renewable, g.Renewable), ids(nonrenewable, g.Nonrenewable)
	pools := [][]string{slices.Clone(renewables), slices.Clone(nonrenewables)}
	for j := range net {
		net[j].modes = g.modes(pools, rng)
	}
	net = net.withSource().withSink()

	inst := &mrcpsp.Instance{Resources: slices.Concat(g.capacities(net, renewables), g.budgets(net, nonrenewables))}
	inst.Activities = make([]mrcpsp.Activity, len(net))
	for j, job := range net {
		a := &inst.Activities[j]
		a.ID, a.Modes = strconv.Itoa(j+1), job.modes
		for _, successor := range job.successors {
			inst.Activities[successor].After = append(inst.Activities[successor].After, mrcpsp.Link{ID: a.ID})
		}
	}
	return inst, nil
}

func (g Generator) check() error {
	err := cmp.Or(
		within("the number of activities", g.Activities, 1, mrcpsp.MaxActivities-2),
		within("the number of modes", g.Modes, 1, mrcpsp.MaxModes),
		within("the number of renewable resources", g.Renewable, 0, mrcpsp.MaxResources),
		within("the number of nonrenewable resources", g.Nonrenewable, 0, mrcpsp.MaxResources),
		within("the number of resources", g.Renewable+g.Nonrenewable, 0, mrcpsp.MaxResources),
		within("the complexity", g.Complexity, 0, maxComplexity),
		within("the resource factor", g.ResourceFactor, 0, 1),
		within("the resource strength", g.ResourceStrength, 0, 1),
		within("the budget strength", g.BudgetStrength, 0, 1))
	table := (int64(g.Activities)*int64(g.Modes) + 2) * int64(max(1, g.Renewable+g.Nonrenewable))
	return cmp.Or(err, within("the number of all modes times the number of resources", table, 1, mrcpsp.MaxTableSize))
}

func within[T int | int64 | float64](what string, value, low, high T) error {
	if low <= value && value <= high {
		return nil
	}
	return fmt.Errorf("%w: %s is %v, and must be from %v to %v", mrcpsp.ErrInvalidOption, what, value, low, high)
}

func ids(k kind, count int) []string {
	list := make([]string, count)
	for i := range list {
		list[i] = k.id(i)
	}
	return list
}

// network lays the real activities out in layers and links only neighbouring layers, so that no
// link is implied by others without the quadratic search that ProGen makes for them.
func (g Generator) network(rng *rand.Rand) network {
	width := int(math.Round(layerWidth * math.Sqrt(float64(g.Activities))))
	firsts := []int{0} // layer l is the jobs from firsts[l] up to firsts[l+1]
	for end := 0; end < g.Activities; {
		end = min(g.Activities, end+(width+1)/2+rng.IntN(width+1))
		firsts = append(firsts, end)
	}
	layers := len(firsts) - 1
	pick := func(l int) int { return firsts[l] + rng.IntN(firsts[l+1]-firsts[l]) }

	net := make(network, g.Activities)
	links := firsts[1] + g.Activities - firsts[layers-1] // those that the dummies will have
	link := func(i, j int) {
		if net.link(i, j) {
			links++
		}
	}
	for l := 1; l < layers; l++ {
		for j := firsts[l]; j < firsts[l+1]; j++ {
			link(pick(l-1), j)
		}
		for i := firsts[l-1]; i < firsts[l]; i++ {
			if len(net[i].successors) == 0 {
				link(i, pick(l))
			}
		}
	}
	want := int(math.Round(g.Complexity * float64(g.Activities+2)))
	for tries := triesPerLink * want; layers > 1 && links < want && tries > 0; tries-- {
		l := rng.IntN(layers - 1)
		link(pick(l), pick(l+1))
	}
	return net
}

// modes draws one activity's modes. It shuffles the pools, which hold each kind's resource IDs.
func (g Generator) modes(pools [][]string, rng *rand.Rand) []mrcpsp.Mode {
	ascending := func() []int {
		draws := make([]int, g.Modes)
		for i := range draws {
			draws[i] = 1 + rng.IntN(largestDraw)
		}
		slices.Sort(draws)
		return draws
	}
	modes := make([]mrcpsp.Mode, g.Modes)
	levels := map[string][]int{}
	for m, duration := range ascending() {
		modes[m].Duration = duration
		for _, pool := range pools {
			// Rounding at random meets the factor on average. The conversion forbids a fused
			// multiply-add, which only some processors have.
			used := int(float64(g.ResourceFactor*float64(len(pool))) + rng.Float64())
			for i := range min(max(used, 1), len(pool)) {
				k := i + rng.IntN(len(pool)-i)
				pool[i], pool[k] = pool[k], pool[i]
				if levels[pool[i]] == nil {
					levels[pool[i]] = ascending()
				}
				setDemand(&modes[m], pool[i], levels[pool[i]][g.Modes-1-m])
			}
		}
	}
	return modes
}

// capacities go from the largest demand of a last mode to the peak of the earliest start schedule.
func (g Generator) capacities(net network, ids []string) []mrcpsp.Resource {
	starts := net.earliestStarts()
	least, loads := map[string]int{}, map[string][]int{}
	for _, id := range ids {
		loads[id] = make([]int, starts[len(net)-1])
	}
	for j, job := range net {
		for id, demand := range job.modes[len(job.modes)-1].Demands {
			least[id] = max(least[id], demand)
		}
		for id, demand := range job.modes[0].Demands {
			for t := starts[j]; loads[id] != nil && t < starts[j]+job.modes[0].Duration; t++ {
				loads[id][t] += demand
			}
		}
	}
	var resources []mrcpsp.Resource
	for _, id := range ids {
		resources = append(resources,
			mrcpsp.Resource{ID: id, Capacity: between(least[id], slices.Max(loads[id]), g.ResourceStrength)})
	}
	return resources
}

// budgets go from what the last modes spend to what the dearest would.
func (g Generator) budgets(net network, ids []string) []mrcpsp.Resource {
	least, most, dearest := map[string]int{}, map[string]int{}, map[string]int{}
	for _, job := range net {
		for id, demand := range job.modes[len(job.modes)-1].Demands {
			least[id] += demand
		}
		for _, mode := range job.modes {
			for id, demand := range mode.Demands {
				dearest[id] = max(dearest[id], demand)
			}
		}
		for id, demand := range dearest {
			most[id] += demand
		}
		clear(dearest)
	}
	var resources []mrcpsp.Resource
	for _, id := range ids {
		resources = append(resources, mrcpsp.Resource{ID: id, Budget: between(least[id], most[id], g.BudgetStrength)})
	}
	return resources
}

func between(least, most int, strength float64) *int {
	return new(least + int(math.Round(strength*float64(max(0, most-least)))))
}
