package desktop

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// tolerance is the excess that counts as none, since files round their units: three thirds are one.
const tolerance = 1e-4

// Overload describes the stretches of time in which a resource has more work than it can do.
type Overload struct {
	// Resource is the resource's ID.
	Resource string
	// From and To are the stretch with the greatest excess, in which the load is Peak against Limit.
	From, To    time.Time
	Peak, Limit float64
	// Spans counts the separate stretches.
	Spans int
	// Tasks are the IDs of the tasks in the worst stretch.
	Tasks []string
}

// use is a task's demand for a resource.
type use struct {
	span
	id     string
	amount float64
}

// StoredOverloads returns the overloads in the dates that the file holds.
func (p *Project) StoredOverloads() (found []Overload) {
	summaries := map[string]span{}
	for id, t := range p.file.Tasks {
		summaries[id] = span{p.period(t.Start), p.period(t.Finish)}
	}
	uses := p.uses(p.storedDates(), summaries)
	for _, r := range p.file.Plan.Resources {
		if o, _ := p.overload(r, uses[r.ID]); o.Spans > 0 {
			found = append(found, o)
		}
	}
	return found
}

// Peaks returns, for each resource's ID, the highest load in a schedule from now on. It counts the
// file's own assignments, of which the instance leaves out some and cuts others.
func (p *Project) Peaks(s mrcpsp.Schedule) map[string]float64 {
	dates := p.datesOf(s)
	peaks, uses := map[string]float64{}, p.uses(dates, p.outlineSpans(dates))
	for _, r := range p.draft.Resources {
		_, peaks[r.ID] = p.overload(r, uses[r.ID])
	}
	return peaks
}

func (p *Project) storedDates() []span {
	dates := make([]span, len(p.nodes))
	for j, n := range p.nodes {
		dates[j] = n.early
		if n.Start.IsSet() && n.Finish.IsSet() {
			dates[j] = span{p.period(n.Start), p.period(n.Finish)}
		}
	}
	return dates
}

// uses returns, for each resource's ID, what the file assigns of it to the nodes and the summaries.
func (p *Project) uses(dates []span, summaries map[string]span) map[string][]use {
	uses, activities := map[string][]use{}, p.file.Plan.Activities
	for j, n := range p.nodes {
		p.addUses(uses, n.ID, n.calendar, dates[j], activities[p.draft.index[n.ID]].Modes[0].Demands)
	}
	for _, a := range activities {
		p.addUses(uses, a.ID, p.calendar, summaries[a.ID], p.file.Tasks[a.ID].Assigned)
	}
	return uses
}

// addUses adds a task's demands from now on, from its first working minute to its last.
func (p *Project) addUses(uses map[string][]use, id string, c *worktime.Calendar, s span, demands []plan.Demand) {
	start := max(s.start, p.Instance.Now)
	worked := c.Worked(start, s.finish)
	if worked <= 0 {
		return
	}
	for _, d := range demands {
		uses[d.Resource] = append(uses[d.Resource], use{span{c.Next(start), c.Finish(start, worked)}, id, d.Amount})
	}
}

// overload also returns the highest load. A resource without a limit has neither.
func (p *Project) overload(r plan.Resource, uses []use) (o Overload, peak float64) {
	if r.Capacity == nil {
		return o, 0
	}
	type event struct {
		time        int
		load, limit float64
	}
	var events []event
	for _, u := range uses {
		events = append(events, event{time: u.start, load: u.amount}, event{time: u.finish, load: -u.amount})
	}
	for _, c := range r.Calendar {
		more := c.Capacity - *r.Capacity
		events = append(events, event{time: p.period(c.From), limit: more}, event{time: p.period(c.To), limit: -more})
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.time, b.time) })
	o.Resource = r.ID
	load, limit, over, worst := 0.0, *r.Capacity, false, 0
	for i, e := range events {
		load, limit = load+e.load, limit+e.limit
		if i+1 == len(events) || events[i+1].time == e.time {
			continue
		}
		peak = max(peak, tidy(load))
		excess := load - limit
		if excess > tolerance && !over {
			o.Spans++
		}
		over = excess > tolerance
		if excess > o.Peak-o.Limit+tolerance {
			o.Peak, o.Limit, worst = tidy(load), tidy(limit), e.time
			o.From, o.To = p.time(e.time), p.time(events[i+1].time)
		}
	}
	for _, u := range uses {
		if u.start <= worst && worst < u.finish {
			o.Tasks = append(o.Tasks, u.id)
		}
	}
	return o, peak
}

// tidy rounds away what adding and subtracting leaves in the last bits.
func tidy(x float64) float64 { return max(0, math.Round(x*1e6)/1e6) }
