package bench

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/mrcpsp/mrcpsp"
)

// Report is the summary of a study.
type Report struct {
	// Rows has one for each set, budget and configuration, in the order that the records first name them.
	Rows []Row
	// Comparisons tests each configuration against the first, on each set and at each budget.
	Comparisons []Comparison
}

// Row is the literature's figures for one configuration on one set at one budget.
type Row struct {
	Set    string
	Budget Budget
	Config string
	// Instances and Runs count what was tried.
	Instances, Runs int
	// Unsolved counts the runs without a schedule, and Infeasible those of them that proved that
	// there is none. Proved counts the runs that proved their schedule optimal.
	Unsolved, Infeasible, Proved int
	// AboveBestKnown and AboveCriticalPath are the percentages by which the runs with a schedule
	// exceed these. The best known value is the optimum wherever that is known. Under the cost
	// objective only the first applies, and under a caller's own objective neither does.
	AboveBestKnown, AboveCriticalPath Estimate
	// AtBestKnown is the percentage of runs, solved or not, that reach the best known value.
	// Like AboveBestKnown, it covers only instances that have one.
	AtBestKnown Estimate
	// Seconds is the wall time of a run.
	Seconds Estimate
	// Value is the cost, or what a caller's own objective gave. It leaves out runs for the makespan.
	Value Estimate
	// Schedules and Candidates are the effort of a run, as in mrcpsp.Result. Candidates leaves out
	// the runs that count none.
	Schedules, Candidates Estimate
}

// NewReport summarises the records of one study. The first record's configuration is the baseline.
func NewReport(records []Record) Report {
	var report Report
	isBaseline := func(runs []Record) bool { return runs[0].Config == records[0].Config }
	for _, set := range groupBy(records, func(r Record) string { return r.Set }) {
		for _, budget := range groupBy(set, func(r Record) Budget { return r.Budget }) {
			configs := groupBy(budget, func(r Record) string { return r.Config })
			baseline := slices.IndexFunc(configs, isBaseline)
			for i, runs := range configs {
				report.Rows = append(report.Rows, summarise(runs))
				if baseline >= 0 && i != baseline {
					report.Comparisons = append(report.Comparisons, compare(runs, configs[baseline]))
				}
			}
		}
	}
	holm(report.Comparisons)
	return report
}

// groupBy returns the groups in the order of their first items.
func groupBy[T any, K comparable](items []T, key func(T) K) [][]T {
	var groups [][]T
	index := map[K]int{}
	for _, item := range items {
		i, seen := index[key(item)]
		if !seen {
			i, groups = len(groups), append(groups, nil)
			index[key(item)] = i
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}

func byInstance(runs []Record) [][]Record {
	return groupBy(runs, func(r Record) string { return r.Instance })
}

// A measure takes a figure from a run, or NaN if the run has none.
type measure func(Record) float64

// bestKnown and criticalPath are the yardsticks for what a run minimised, or 0.
func (r Record) bestKnown() float64 {
	if r.OwnObjective {
		return 0
	}
	return float64(r.BestKnown)
}

func (r Record) criticalPath() float64 {
	if r.OwnObjective || r.Goal != mrcpsp.GoalMakespan {
		return 0
	}
	return float64(r.CriticalPath)
}

func above(r Record, yardstick float64) float64 {
	if !r.Status.Solved() || yardstick <= 0 {
		return math.NaN()
	}
	return 100 * (r.value()/yardstick - 1)
}

func aboveBestKnown(r Record) float64    { return above(r, r.bestKnown()) }
func aboveCriticalPath(r Record) float64 { return above(r, r.criticalPath()) }

func atBestKnown(r Record) float64 {
	switch {
	case r.bestKnown() <= 0:
		return math.NaN()
	case r.Status.Solved() && r.value() <= r.bestKnown():
		return 100
	}
	return 0
}

func otherThanMakespan(r Record) float64 {
	if !r.Status.Solved() || r.Goal == mrcpsp.GoalMakespan && !r.OwnObjective {
		return math.NaN()
	}
	return r.value()
}

func candidates(r Record) float64 {
	if r.Candidates == 0 {
		return math.NaN()
	}
	return float64(r.Candidates)
}

// over averages the measure within each instance, and then across them.
func (m measure) over(instances [][]Record) Estimate {
	var means []float64
	for _, runs := range instances {
		var values []float64
		for _, r := range runs {
			if value := m(r); !math.IsNaN(value) {
				values = append(values, value)
			}
		}
		if len(values) > 0 {
			means = append(means, stat.Mean(values, nil))
		}
	}
	return estimate(means)
}

func summarise(runs []Record) Row {
	instances := byInstance(runs)
	row := Row{
		Set: runs[0].Set, Budget: runs[0].Budget, Config: runs[0].Config, Instances: len(instances), Runs: len(runs),
		Value:             measure(otherThanMakespan).over(instances),
		Schedules:         measure(func(r Record) float64 { return float64(r.Schedules) }).over(instances),
		Candidates:        measure(candidates).over(instances),
		AboveBestKnown:    measure(aboveBestKnown).over(instances),
		AboveCriticalPath: measure(aboveCriticalPath).over(instances),
		AtBestKnown:       measure(atBestKnown).over(instances),
		Seconds:           measure(func(r Record) float64 { return r.Seconds }).over(instances),
	}
	for _, r := range runs {
		switch r.Status {
		case mrcpsp.Optimal:
			row.Proved++
		case mrcpsp.Infeasible:
			row.Infeasible++
			row.Unsolved++
		case mrcpsp.Unknown:
			row.Unsolved++
		}
	}
	return row
}
