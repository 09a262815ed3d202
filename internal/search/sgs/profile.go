package sgs

import (
	"slices"

	"github.com/mrcpsp/mrcpsp/internal/search/model"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// job is a mode as a profile sees it.
type job struct {
	duration int
	calendar *worktime.Calendar
	demands  []demand
	roster   *roster // nil if it has no needs
	bytes    byteJob
	rows     []int32 // for the sieve: the row of each resource that it uses

	// The first of them lie here, since a large project's decode is slowed by cache misses.
	nearDemands [1]demand
	nearRows    [4]int32
}

// profile is the free capacity of the renewable resources over time. Every job given to it has a
// duration and demands.
type profile interface {
	// reset frees everything.
	reset()
	// fit returns the first time from start at which a job that never pauses has room, or model.Never.
	fit(start int, job *job) int
	// clash returns some periods in which the job has no room, and which overlap the given ones.
	// Where there are none, to is 0.
	clash(start, finish int, job *job) (from, to int)
	// room returns the guards of a demand's lanes that have room throughout some periods. No start before
	// next gives any other lane room up to the finish.
	room(start, finish int, d demand) (guards uint64, next int)
	// take occupies room that fit has found, and release frees it again.
	take(start, finish int, job *job)
	release(start, finish int, job *job)
	// settle must follow a run of releases.
	settle()
}

const (
	// Past this many periods an activity, walking the periods costs more than searching the steps.
	periodsPerActivity = 40
	// spareHorizon lets a small project keep its periods in spite of a late release or calendar.
	spareHorizon = 400
	// mostCells keeps the periods of one decoder within 64 MB.
	mostCells = 1 << 22
	// The sieve pays for its upkeep once resources force a schedule this many periods long, and
	// make an activity wait for this many.
	sieveFrom, sieveWait = 600, 30
	// It beats even the bytes when activities wait this long.
	bytesWait = 1000
)

// The sieve and the bytes look for a run of as many periods as a duration, which a pause would lengthen.
// They know a mode's resources beforehand.
var unbrokenRuns = model.Declare(model.Method{
	Name:    "the sieve and the bytes",
	Handles: model.CapacityChanges,
	Ignores: model.Dates | model.Links | model.Objectives,
	Refuses: model.Worktimes | model.Needs,
})

// newProfile picks the profile that is fastest for m. All give the same answers within the horizon.
func newProfile(m *model.Model, p *packing) profile {
	if !suitsPeriods(m, p) {
		return newSteps(m, p)
	}
	length := busiest(m)
	var wait float64
	if unbrokenRuns.Accepts(m) && len(p.lanes)*levels*(m.Horizon/64) < mostCells && length > sieveFrom {
		wait = length * waitingShare(m)
	}
	switch {
	case wait < bytesWait && suitsBytes(m, p):
		return newBytes(m)
	case wait > sieveWait:
		return newSieve(m, p)
	}
	return newPeriods(m, p)
}

func suitsPeriods(m *model.Model, p *packing) bool {
	return m.Horizon <= periodsPerActivity*m.Len()+spareHorizon && m.Horizon <= mostCells/len(p.guards)
}

// busiest estimates the periods that the work on the scarcest resource takes.
func busiest(m *model.Model) float64 {
	work := make([]float64, len(m.Renewables))
	for j := range m.Activities {
		a := &m.Activities[j]
		for _, mode := range a.Usable {
			for _, use := range a.Modes[mode].Uses {
				work[use.Resource] += float64(a.Modes[mode].Duration) * float64(use.Units) / float64(len(a.Usable))
			}
		}
	}
	most := 0.0
	for k, r := range m.Renewables {
		most = max(most, work[k]/float64(max(1, r.Usual())))
	}
	return most
}

// waitingShare estimates the share of a crowded schedule for which an activity waits: those on
// the longest chain through it divide the whole between them.
func waitingShare(m *model.Model) (mean float64) {
	before, after := make([]int, m.Len()), make([]int, m.Len())
	for _, j := range m.Order {
		for _, i := range m.Activities[j].Preds {
			before[j] = max(before[j], before[i]+1)
		}
	}
	for _, j := range slices.Backward(m.Order) {
		for _, i := range m.Activities[j].Succs {
			after[j] = max(after[j], after[i]+1)
		}
		mean += 1 / float64(before[j]+1+after[j]) / float64(m.Len())
	}
	return mean
}

// firstRoom returns the first time from start at which any job can begin and has room, or model.Never.
func firstRoom(free profile, start int, job *job) int {
	for start < model.Never {
		done := job.calendar.Count(start)
		start = job.calendar.Reach(done+1) - 1
		_, to := free.clash(start, job.calendar.Reach(done+job.duration), job)
		if to == 0 {
			break
		}
		start = to
	}
	return start
}
