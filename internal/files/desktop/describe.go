package desktop

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/lower"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/stated"
	"github.com/mrcpsp/mrcpsp/internal/files/timeline"
	"github.com/mrcpsp/mrcpsp/internal/worktime"
)

// daysAfter is how far beyond the plan's end its calendars are described, to leave room for delays.
const daysAfter = 2 * 365

// Placed is an activity of a schedule, as people are shown it.
type Placed struct {
	Mode              int
	Staff             mrcpsp.Staff
	Start, Finish     time.Time
	Started, Finished bool
}

type describer struct {
	*lower.Project
	file      *File
	placed    []Placed
	index     map[string]int
	last      plan.Day
	worktimes *Worktimes
	cyclic    map[LinkIndex]bool
	// calendars has a key for each set of worktimes, their IDs joined.
	calendars map[string]*Calendar
}

// Describe returns any scheduled project in the terms of these applications. Its timeline must be dated.
// Each activity has the mode that it is placed in, and names its worktime unless that is the project's.
func Describe(p *lower.Project, placed []Placed, log *plan.Log) *File {
	d := &describer{Project: p, file: &File{Tasks: map[string]*Task{}}, placed: placed, index: map[string]int{}}
	for j, a := range p.Instance.Activities {
		d.index[a.ID], d.last = j, max(d.last, plan.DayOf(placed[j].Finish))
		if !p.Helpers[a.ID] && (placed[j].Finish.Year() > lastYear || placed[j].Start.Year() < firstYear) {
			log.Failf(0, "%s is outside the years %d to %d", stated.Label(a.ID, a.Name), firstYear, lastYear)
			return nil
		}
	}
	whole := &d.file.Plan
	d.cyclic = CyclicLinks(p.Instance)
	d.worktimes, d.calendars = NewWorktimes(whole, log), map[string]*Calendar{}
	whole.Name, whole.Start, whole.DayMinutes = p.Instance.Name, d.start(0), p.Timeline.PerDay()*p.Timeline.Minutes()
	whole.Worktime = d.calendar(p.Instance.CostWorktime).Worktime()
	if p.Instance.Now > 0 || p.HasNow {
		whole.Now = d.start(p.Instance.Now)
	}
	for _, r := range p.Instance.Resources {
		if r.ID != p.HelperResource {
			whole.Resources = append(whole.Resources, d.resource(r))
		}
	}
	lines := p.Lines()
	for _, line := range lines {
		a := plan.Activity{ID: line.ID, Name: line.Name, Summary: line.Summary}
		if line.Parent >= 0 {
			a.Parent = lines[line.Parent].ID
		}
		d.file.Tasks[a.ID] = &Task{Priority: NormalPriority}
		if !line.Summary {
			d.activity(&a, d.index[line.ID])
		} else if j, found := d.index[line.Due]; found && p.Instance.Activities[j].Due != nil {
			a.Deadline = d.finish(*p.Instance.Activities[j].Due)
		}
		whole.Activities = append(whole.Activities, a)
	}
	return d.file
}

// OnWeekdays returns a timeline with the periods of an undated one, laid over weekdays from a date.
func OnWeekdays(undated *timeline.Timeline, start plan.Day) *timeline.Timeline {
	c, day := Standard(), undated.PerDay()*undated.Minutes()
	for weekday := time.Monday; weekday <= time.Friday && day != timeline.Length(plan.StandardDay()); weekday++ {
		from := min(plan.StandardDay()[0].From, plan.MinutesPerDay-day)
		c.Week[weekday] = []plan.Shift{{From: from, To: from + day}}
	}
	return timeline.New(timeline.Needs{
		Start: timeline.Midnight(start), Own: timeline.NewCalendar(c.Worktime()),
		DayMinutes: day, Lengths: int64(undated.Minutes()),
	})
}

func (d *describer) start(period int) plan.Time {
	return plan.MomentOf(d.Timeline.Start(period).Time())
}
func (d *describer) finish(period int) plan.Time {
	return plan.MomentOf(d.Timeline.Finish(period).Time())
}

// calendar returns the hours that the named worktimes have in common. Its week is the commonest one.
func (d *describer) calendar(ids ...string) *Calendar {
	key := strings.Join(ids, "\x00")
	if d.calendars[key] != nil {
		return d.calendars[key]
	}
	var breaks []mrcpsp.Break
	for _, w := range d.Instance.Worktimes {
		if slices.Contains(ids, w.ID) {
			breaks = append(breaks, w.Breaks...)
		}
	}
	periods, _ := worktime.New(breaks) // the instance is valid
	works := func(period int) bool { return periods.Worked(period, period+1) > 0 }
	c := &Calendar{Days: map[plan.Day][]plan.Shift{}}
	var counts [7]map[string]int
	for day := d.Timeline.Start(0).Day(); day <= d.last+daysAfter; day++ {
		hours, weekday := d.Timeline.Hours(day, works), day.Weekday()
		if counts[weekday] == nil {
			counts[weekday] = map[string]int{}
		}
		c.Days[day] = hours
		counts[weekday][fmt.Sprint(hours)]++
		if counts[weekday][fmt.Sprint(hours)] > counts[weekday][fmt.Sprint(c.Week[weekday])] {
			c.Week[weekday] = hours
		}
	}
	d.calendars[key] = c
	return c
}

// worktimeID returns the plan's worktime for a calendar, which is empty for the project's own.
func (d *describer) worktimeID(c *Calendar) string {
	if d.worktimes.first(c) == d.worktimes.first(d.calendar(d.Instance.CostWorktime)) {
		return ""
	}
	return d.worktimes.ID(c)
}

func (d *describer) resource(r mrcpsp.Resource) plan.Resource {
	perUnit := 1 / d.Amount(r.ID, 1)
	described := plan.Resource{
		ID: r.ID, Name: d.ResourceNames[r.ID],
		Price: d.Cost(r.Price) * perUnit, Rate: d.Cost(r.Rate) * perUnit * float64(d.Timeline.PerDay()),
	}
	if r.Capacity != nil {
		described.Capacity = new(d.Amount(r.ID, *r.Capacity))
	}
	for _, c := range r.Calendar {
		described.Calendar = append(described.Calendar,
			plan.Range{From: d.start(c.From), To: d.start(c.To), Capacity: d.Amount(r.ID, c.Capacity)})
	}
	if r.Worktime != "" {
		described.Worktime = d.worktimeID(d.calendar(r.Worktime))
	}
	return described
}

func (d *describer) activity(a *plan.Activity, j int) {
	source, at, t := &d.Instance.Activities[j], d.placed[j], d.file.Tasks[a.ID]
	var mode plan.Mode
	worktimes, demands := []string{source.Worktime}, source.Modes[at.Mode].With(at.Staff).Demands
	for _, r := range d.Instance.Resources {
		if units := demands[r.ID]; units > 0 && r.ID != d.HelperResource {
			mode.Demands = append(mode.Demands, plan.Demand{Resource: r.ID, Amount: d.Amount(r.ID, units)})
			worktimes = append(worktimes, r.Worktime)
		}
	}
	slices.Sort(worktimes)
	calendar := d.calendar(slices.Compact(worktimes)...)
	if at.Start.Equal(at.Finish) {
		calendar = d.calendar(d.Instance.CostWorktime)
		if calendar.Minutes(at.Start.Add(-time.Minute), at.Start.Add(time.Minute)) == 0 {
			calendar = d.calendar() // a milestone outside its calendar's hours would move into them
		}
	}
	mode.Duration = Minutes(float64(calendar.Minutes(at.Start, at.Finish)), false)
	a.Name, a.Modes, a.Worktime = source.Name, []plan.Mode{mode}, d.worktimeID(calendar)
	t.Start, t.Finish = plan.MomentOf(at.Start), plan.MomentOf(at.Finish)
	for _, link := range d.linksOf(j) {
		// Project has one link for a pair. The dates that are held make up for any other.
		if !slices.ContainsFunc(a.After, func(l plan.Link) bool { return l.ID == link.ID }) {
			a.After = append(a.After, d.link(link, at, calendar))
		}
	}
	switch {
	case at.Finished:
		t.Progress = &Progress{Start: t.Start, Finish: t.Finish}
	case at.Started:
		remaining := calendar.Minutes(cmp.Or(d.file.Plan.Now, t.Start).Time(), at.Finish)
		t.Progress = &Progress{Start: t.Start, Remaining: min(remaining, int(mode.Duration.Value))}
		if now := d.file.Plan.Now; now.IsSet() && now.Time().After(at.Start) {
			t.Progress.Resume = now
		}
	case source.FixedStart != nil:
		t.Constraints = []Constraint{{Date: t.Start, NotBefore: true, NotAfter: true}}
	case source.Release > d.Instance.Now && !d.start(source.Release).Time().After(at.Start):
		t.Constraints = []Constraint{{Date: d.start(source.Release), NotBefore: true}}
	}
	if latest := cmp.Or(source.Due, source.Deadline); latest != nil {
		a.Deadline = d.finish(*latest)
	}
}

// linksOf returns an activity's links but for the cyclic, with those from a helper replaced by the helper's own.
func (d *describer) linksOf(j int) (links []mrcpsp.Link) {
	for l, link := range d.Instance.Activities[j].After {
		switch {
		case d.cyclic[LinkIndex{j, l}]:
		case !d.Helpers[link.ID]:
			links = append(links, link)
		default:
			for _, through := range d.linksOf(d.index[link.ID]) {
				through.Type = plan.LinkType(plan.FromStart(through.Type), plan.ToFinish(link.Type))
				links = append(links, through)
			}
		}
	}
	return links
}

// LinkIndex is the place of a link in an instance.
type LinkIndex struct{ Activity, Link int }

// CyclicLinks returns the links with a negative lag that lie on a cycle. The applications refuse cycles,
// and a valid instance has none without those links.
func CyclicLinks(inst *mrcpsp.Instance) map[LinkIndex]bool {
	index, cyclic := map[string]int{}, map[LinkIndex]bool{}
	for j, a := range inst.Activities {
		index[a.ID] = j
	}
	// This is Tarjan's search for strongly connected components. While an activity is on the stack, low is
	// the least depth there that it leads back to. Its component is complete once low is negative.
	var stack []int
	low := make([]int, len(inst.Activities))
	var visit func(j int) int
	visit = func(j int) int {
		if low[j] != 0 {
			return low[j]
		}
		stack = append(stack, j)
		depth := len(stack)
		low[j] = depth
		for l, link := range inst.Activities[j].After {
			if back := visit(index[link.ID]); back > 0 {
				if low[j] = min(low[j], back); link.Lag < 0 {
					cyclic[LinkIndex{j, l}] = true
				}
			}
		}
		if low[j] == depth {
			for _, i := range stack[depth-1:] {
				low[i] = -1
			}
			stack = stack[:depth-1]
		}
		return low[j]
	}
	for j := range low {
		visit(j)
	}
	return cyclic
}

// link describes a link into an activity. The applications count a lag in the activity's calendar, so
// one that would be longer there than the schedule allows is shortened.
func (d *describer) link(link mrcpsp.Link, at Placed, calendar *Calendar) plan.Link {
	before := d.placed[d.index[link.ID]]
	from, to := before.Finish, at.Start
	if plan.FromStart(link.Type) {
		from = before.Start
	}
	if plan.ToFinish(link.Type) {
		to = at.Finish
	}
	lag, room := float64(link.Lag)*float64(d.Timeline.Minutes()), calendar.Minutes(from, to)-calendar.Minutes(to, from)
	elapsed := link.Lag != 0 && link.Worktime == "" && !d.Timeline.Skips()
	if elapsed {
		room = int(to.Sub(from).Minutes())
	}
	if elapsed && !d.Timeline.ByClock() {
		lag = float64(link.Lag/d.Timeline.PerDay()) * plan.MinutesPerDay
	}
	if !at.Started {
		lag = min(lag, float64(room))
	}
	return plan.Link{ID: link.ID, Type: link.Type, Lag: Minutes(lag, elapsed)}
}
