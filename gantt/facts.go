package gantt

import (
	"fmt"
	"slices"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/listing"
	"github.com/mrcpsp/mrcpsp/project"
)

// facts returns the lines below the title, less those that do not apply.
func (p *plan) facts(r mrcpsp.Result) [][]string {
	lines := [][]string{p.timeFacts(r), p.progressFacts(), p.costFacts(r)}
	return slices.DeleteFunc(lines, func(line []string) bool { return len(line) == 0 })
}

func (p *plan) timeFacts(r mrcpsp.Result) []string {
	all := listing.Count(p.report.Rows, func(project.Row) bool { return true })
	facts := []string{count(all, "activity", "activities"), "makespan " + p.axis.length(p.report.Days)}
	switch makespan := r.Schedule.Makespan; {
	case !p.report.Finish.IsZero():
		facts = append(facts, p.axis.shown(p.report.Start)+" to "+p.axis.shown(p.report.Finish))
	case p.axis.dated(makespan-1) && all > 0:
		facts = append(facts, p.axis.start(0)+" to "+p.axis.finish(makespan))
	}
	if r.Goal == mrcpsp.GoalMakespan {
		facts = append(facts, proof(r, r.LowerBound > 0, p.axis.length(p.report.BoundDays))...)
	}
	return facts
}

// proof says how good the plan is known to be, if anything is known.
func proof(r mrcpsp.Result, bounded bool, bound string) []string {
	switch {
	case r.Status == mrcpsp.Optimal:
		return []string{"proved optimal"}
	case bounded && !r.OwnObjective:
		return []string{fmt.Sprintf("lower bound %s (gap %.1f%%)", bound, 100*r.Gap())}
	}
	return nil
}

func (p *plan) progressFacts() (facts []string) {
	if p.inst.Now > 0 {
		facts = append(facts, "as of "+p.axis.start(p.inst.Now))
	}
	done := listing.Count(p.report.Rows, func(r project.Row) bool { return r.Progress == project.Done })
	underWay := listing.Count(p.report.Rows, func(r project.Row) bool { return r.Progress == project.UnderWay })
	if done+underWay > 0 {
		facts = append(facts, number(done)+" done", number(underWay)+" under way")
	}
	if late := listing.Count(p.report.Rows, listing.IsLate); late > 0 {
		facts = append(facts, number(late)+" late")
	}
	return facts
}

func (p *plan) costFacts(r mrcpsp.Result) []string {
	cost := p.report.Cost
	if cost == nil {
		return nil
	}
	facts := []string{
		"cost " + money(cost.Total), "overhead " + money(cost.Overhead),
		"resources " + money(cost.Resources), "lateness " + money(cost.Lateness),
	}
	if r.Goal == mrcpsp.GoalCost {
		facts = append(facts, proof(r, cost.Bound > 0, money(cost.Bound))...)
	}
	return facts
}
