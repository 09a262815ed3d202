package bench

import (
	"slices"

	"github.com/mrcpsp/mrcpsp"
)

// criticalPath is the literature's yardstick: the makespan of a valid instance with unlimited
// resources and the modes that suit it best. It is 0 where the literature has none: for a project
// with worktimes or progress, or with lags that cannot all hold.
func criticalPath(inst *mrcpsp.Instance) int {
	if len(inst.Worktimes) > 0 || inst.Now > 0 {
		return 0
	}
	into := eventGraph(inst)
	times := make([]int64, len(into))
	for j, a := range inst.Activities {
		times[startEvent(j)] = int64(a.Release)
	}
	// Each pass takes an event after those that lead to it, so only cycles need more than a few.
	order := postorder(into)
	for range len(order) + 1 {
		changed := false
		for _, event := range order {
			for _, a := range into[event] {
				if t := times[a.from] + a.length; t > times[event] {
					times[event], changed = t, true
				}
			}
		}
		if !changed {
			return int(slices.Max(append(times, 0)))
		}
	}
	return 0
}

// arc says that an event comes at least length after another.
type arc struct {
	from   int
	length int64
}

func startEvent(j int) int  { return 2 * j }
func finishEvent(j int) int { return 2*j + 1 }

// eventGraph returns the arcs into each start and finish.
func eventGraph(inst *mrcpsp.Instance) [][]arc {
	index := make(map[string]int, len(inst.Activities))
	for j, a := range inst.Activities {
		index[a.ID] = j
	}
	into := make([][]arc, 2*len(inst.Activities))
	add := func(from, to, length int) { into[to] = append(into[to], arc{from, int64(length)}) }
	for j, a := range inst.Activities {
		shortest, longest := a.Modes[0].Duration, 0
		for _, mode := range a.Modes {
			shortest, longest = min(shortest, mode.Duration), max(longest, mode.Duration)
		}
		add(startEvent(j), finishEvent(j), shortest)
		add(finishEvent(j), startEvent(j), -longest)
		for _, link := range a.After {
			from, to := finishEvent(index[link.ID]), startEvent(j)
			if link.Type == mrcpsp.StartToStart || link.Type == mrcpsp.StartToFinish {
				from = startEvent(index[link.ID])
			}
			if link.Type == mrcpsp.FinishToFinish || link.Type == mrcpsp.StartToFinish {
				to = finishEvent(j)
			}
			add(from, to, link.Lag)
			if link.MaxLag != nil {
				add(to, from, -*link.MaxLag)
			}
		}
	}
	return into
}

// postorder lists each activity's start and finish after those of its predecessors, as far as cycles allow.
func postorder(into [][]arc) []int {
	order, seen := make([]int, 0, len(into)), make([]bool, len(into)/2)
	var visit func(j int)
	visit = func(j int) {
		if seen[j] {
			return
		}
		seen[j] = true
		for _, a := range slices.Concat(into[startEvent(j)], into[finishEvent(j)]) {
			visit(a.from / 2)
		}
		order = append(order, startEvent(j), finishEvent(j))
	}
	for j := range seen {
		visit(j)
	}
	return order
}
