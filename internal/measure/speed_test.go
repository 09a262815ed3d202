package measure

import (
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/search/modeltest"
	"github.com/mrcpsp/mrcpsp/internal/search/sgs"
	"github.com/mrcpsp/mrcpsp/internal/search/worker"
)

// Each benchmark times two things side by side, and reports their ratio.

func timed(f func()) float64 {
	began := time.Now()
	f()
	return time.Since(began).Seconds()
}

// randomLists returns the model of a project that has no features, and 1,000 of its chromosomes.
func randomLists(b *testing.B, inst *mrcpsp.Instance) (m *model.Model, lists []model.Chromosome) {
	p, err := mrcpsp.NewProblem(inst)
	if err != nil {
		b.Fatal(err)
	}
	m = new(model.Model)
	for _, r := range inst.Resources {
		if r.Capacity != nil { // the sets list these first
			m.Renewables = append(m.Renewables, model.Renewable{Steps: []model.Step{{Capacity: *r.Capacity}}})
		}
	}
	for j, from := range inst.Activities {
		a := modeltest.Job(from.ID, 0, 0, p.Predecessors(j)...)
		a.Modes, a.Usable = make([]model.Mode, len(from.Modes)), p.Modes(j)
		for i := range a.Modes {
			a.Modes[i].Duration = p.Duration(j, i)
			for k, units := range p.Uses(j, i) {
				a.Modes[i].Uses = append(a.Modes[i].Uses, model.Amount{Resource: k, Units: units})
			}
		}
		m.Activities = append(m.Activities, a)
	}
	m.Connect()
	for rng := seeded(1); len(lists) < 1000; {
		c, err := p.Sample(mrcpsp.LFT(), rng)
		if err != nil {
			b.Fatal(err)
		}
		lists = append(lists, model.Chromosome(c))
	}
	return m, lists
}

func decodeAll(decode func(model.Chromosome) []int, lists []model.Chromosome, count int) float64 {
	return timed(func() {
		for i := range count {
			decode(lists[i%len(lists)])
		}
	})
}

func BenchmarkDecoder(b *testing.B) {
	for _, set := range []string{"j30", "mmlib100", "sm120"} {
		b.Run(set, func(b *testing.B) {
			var plain, fast float64
			for b.Loop() {
				for _, e := range sample(b, set, 30) {
					m, lists := randomLists(b, e.inst)
					plain += decodeAll(modeltest.NewTextbook(m).Decode, lists, len(lists))
					d := sgs.New(m, worker.Idle())
					fast += decodeAll(func(c model.Chromosome) []int {
						d.Decode(c.Order, c.Modes, nil, 0)
						return d.Starts
					}, lists, len(lists))
				}
			}
			b.ReportMetric(plain/fast, "x-faster")
		})
	}
}

// Only solves that spend their whole budget count, since the others would flatter the ratio.
func BenchmarkSolveAgainstTextbook(b *testing.B) {
	var plain, whole float64
	for b.Loop() {
		for _, e := range sample(b, "j30", 60) {
			if res := solve(b, e.inst); res.Stop == mrcpsp.StopSchedules {
				m, lists := randomLists(b, e.inst)
				plain += decodeAll(modeltest.NewTextbook(m).Decode, lists, 5000)
				whole += res.Elapsed.Seconds()
			}
		}
	}
	b.ReportMetric(whole/plain, "x-time")
}

func forPresets(b *testing.B, f func(b *testing.B, preset mrcpsp.Option)) {
	for _, preset := range []mrcpsp.Preset{mrcpsp.Paper, mrcpsp.Best} {
		b.Run(string(preset), func(b *testing.B) { f(b, mrcpsp.WithPreset(preset)) })
	}
}

func BenchmarkWorkers(b *testing.B) {
	forPresets(b, func(b *testing.B, preset mrcpsp.Option) {
		var schedules [2]float64
		for b.Loop() {
			for seed := range uint64(4) {
				for i := range schedules {
					inst := midProject(seeded(seed), 100)
					res := solve(b, inst, preset, mrcpsp.WithTimeLimit(time.Second/2), mrcpsp.WithWorkers(i+1))
					schedules[i] += float64(res.Schedules) / res.Elapsed.Seconds()
				}
			}
		}
		b.ReportMetric(schedules[1]/schedules[0], "x-schedules")
	})
}

const magnification = 100_000

// magnified multiplies every number by 100,000, less a little so that no divisor is common.
// Every schedule of the original still fits, so its optimum is at most 100,000 times as long.
func magnified(inst *mrcpsp.Instance) *mrcpsp.Instance {
	rng, large := seeded(1), inst.Clone()
	for _, r := range large.Resources {
		for _, limit := range []*int{r.Capacity, r.Budget} {
			if limit != nil {
				*limit = *limit*magnification + rng.IntN(100)
			}
		}
	}
	for _, a := range large.Activities {
		for m := range a.Modes {
			mode := &a.Modes[m]
			mode.Duration = max(0, mode.Duration*magnification-rng.IntN(100))
			for _, r := range large.Resources {
				if units := mode.Demands[r.ID]; units > 0 {
					mode.Demands[r.ID] = units*magnification - rng.IntN(100)
				}
			}
		}
	}
	return large
}

// Only pairs in which the original spends its whole budget count: in large units a bound is
// rarely met to the last digit, so the search does not stop early.
func BenchmarkUnits(b *testing.B) {
	for _, set := range []string{"j30", "mmlib100", "sm120"} {
		b.Run(set, func(b *testing.B) {
			forPresets(b, func(b *testing.B, preset mrcpsp.Option) {
				var seconds, makespans [2]float64
				for b.Loop() {
					for _, e := range sample(b, set, 30) {
						if small := solve(b, e.inst, preset); small.Stop == mrcpsp.StopSchedules {
							for i, res := range []mrcpsp.Result{small, solve(b, magnified(e.inst), preset)} {
								seconds[i] += res.Elapsed.Seconds()
								makespans[i] += float64(res.Schedule.Makespan)
							}
						}
					}
				}
				b.ReportMetric(seconds[1]/seconds[0], "x-time")
				b.ReportMetric(makespans[1]/makespans[0]/magnification, "x-makespan")
			})
		})
	}
}

// calendarProject returns a project of about five years, with five worktimes that have weekends and
// leave. In minutes, a day is 1,440 periods, of which 8:00 to 12:00 and 13:00 to 17:00 are worked.
func calendarProject(seed uint64, minutes bool) (inst *mrcpsp.Instance, day int) {
	rng, day, worked := seeded(seed), 1, 1
	var nights []mrcpsp.Break
	if minutes {
		day, worked = 1440, 480
		nights = []mrcpsp.Break{{From: 0, To: 480, Every: day}, {From: 720, To: 780, Every: day},
			{From: 1020, To: day, Every: day}}
	}
	inst = midProject(rng, 100)
	for w, workdays := range []int{5, 5, 5, 4, 6} {
		breaks := append(slices.Clone(nights), mrcpsp.Break{From: workdays * day, To: 7 * day, Every: 7 * day})
		for from := rng.IntN(90); from < 7*365; from += 30 + rng.IntN(120) {
			breaks = append(breaks, mrcpsp.Break{From: from * day, To: (from + 1 + rng.IntN(10)) * day})
		}
		inst.Worktimes = append(inst.Worktimes, mrcpsp.Worktime{ID: fmt.Sprint(w), Breaks: breaks})
	}
	for j := range inst.Activities {
		a := &inst.Activities[j]
		a.Worktime = fmt.Sprint(rng.IntN(len(inst.Worktimes)))
		for m := range a.Modes {
			a.Modes[m].Duration = (8*a.Modes[m].Duration - rng.IntN(8)) * worked
		}
	}
	return inst, day
}

// BenchmarkMinutes solves 16 projects in days and in minutes, each with a seed of its own.
func BenchmarkMinutes(b *testing.B) {
	forPresets(b, func(b *testing.B, preset mrcpsp.Option) {
		const seeds = 16
		var seconds, days [2]float64
		for b.Loop() {
			for seed := range uint64(seeds) {
				for i := range days {
					inst, day := calendarProject(seed, i == 1)
					res := solve(b, inst, preset, mrcpsp.WithSeed(seed))
					seconds[i] += res.Elapsed.Seconds()
					days[i] += float64((res.Schedule.Makespan + day - 1) / day)
				}
			}
		}
		b.ReportMetric(seconds[1]/seconds[0], "x-time")
		b.ReportMetric(days[1]/days[0], "x-makespan")
		b.ReportMetric(days[0]/365/seeds/float64(b.N), "years")
	})
}

// spread gives a project so many renewable resources, of which each mode uses three.
func spread(inst *mrcpsp.Instance, resources int) *mrcpsp.Instance {
	rng := seeded(1)
	inst.Resources = inst.Resources[2:]
	for k := range resources {
		inst.Resources = append(inst.Resources, mrcpsp.Resource{ID: fmt.Sprint(k), Capacity: new(10 + 40/resources)})
	}
	for _, a := range inst.Activities {
		for m, mode := range a.Modes {
			a.Modes[m].Demands = map[string]int{"cash": mode.Demands["cash"]}
			for _, k := range rng.Perm(resources)[:3] {
				a.Modes[m].Demands[fmt.Sprint(k)] = mode.Demands["crew"]
			}
		}
	}
	return inst
}

// compare reports the second project's time and memory over the first's, for each schedule.
func compare(b *testing.B, first, second *mrcpsp.Instance) {
	forPresets(b, func(b *testing.B, preset mrcpsp.Option) {
		var seconds, bytes [2]float64
		var before, after runtime.MemStats
		for b.Loop() {
			// The first is solved before and after the second, so that a drift in the machine's speed cancels.
			for _, i := range []int{0, 0, 0, 1, 0, 0, 0} {
				inst, weight := []*mrcpsp.Instance{first, second}[i], []float64{1.0 / 6, 1}[i]
				runtime.ReadMemStats(&before)
				res := solve(b, inst, preset)
				runtime.ReadMemStats(&after)
				seconds[i] += weight * res.Elapsed.Seconds() / float64(res.Schedules)
				bytes[i] += weight * float64(after.TotalAlloc-before.TotalAlloc)
			}
		}
		b.ReportMetric(seconds[1]/seconds[0], "x-time")
		b.ReportMetric(bytes[1]/bytes[0], "x-memory")
	})
}

func BenchmarkResources(b *testing.B) {
	compare(b, spread(midProject(seeded(1), 200), 4), spread(midProject(seeded(1), 200), 100))
}

// staffed returns a project in which each activity needs three of so many people.
func staffed(people int) *mrcpsp.Instance {
	inst := midProject(seeded(1), 200)
	for k := range people {
		inst.Resources = append(inst.Resources,
			mrcpsp.Resource{ID: fmt.Sprint("p", k), Capacity: new(1), Skills: []string{"any"}})
	}
	for _, a := range inst.Activities {
		for m := range a.Modes {
			a.Modes[m].Needs = []mrcpsp.Need{{Skill: "any", Count: 3}}
		}
	}
	return inst
}

func BenchmarkCandidates(b *testing.B) { compare(b, staffed(10), staffed(200)) }

func BenchmarkActivities(b *testing.B) {
	b.Run("fixed capacities", func(b *testing.B) {
		compare(b, midProject(seeded(1), 300), midProject(seeded(1), 3000))
	})
	b.Run("generated", func(b *testing.B) { compare(b, generated(b, 300), generated(b, 3000)) })
}
