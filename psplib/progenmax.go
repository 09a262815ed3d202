package psplib

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/mrcpsp/mrcpsp"
)

// progenMax reads ProGen/max's format. Its first line counts the real jobs and the resources of each
// kind. Then come a row of successors and lags for each job, a row with each job's duration and demands,
// and the limits. Jobs count from 0, which is the source.
func (p *parser) progenMax() error {
	counts, err := p.numbers()
	switch {
	case err != nil:
		return err
	case len(counts) < 2 || len(counts) > 1+int(kinds):
		return p.expected("the numbers of jobs and of renewable, nonrenewable and doubly constrained resources")
	}
	counts = append(counts, 0, 0)
	renewables, resources := counts[1], int64(counts[1])+int64(counts[2])
	if counts[3] > 0 {
		return p.unsupported("a ProGen/max file with doubly constrained resources")
	}
	p.firstJob, p.jobCount = 0, counts[0]+2
	if err := p.fits(resources); err != nil {
		return err
	}
	for k := range int(resources) {
		r := mrcpsp.Resource{ID: renewable.id(k), Capacity: new(0)}
		if k >= renewables {
			r = mrcpsp.Resource{ID: nonrenewable.id(k - renewables), Budget: new(0)}
		}
		p.inst.Resources = append(p.inst.Resources, r)
	}
	for _, readRow := range []func(int) error{p.arcs, p.demands} {
		for j := range p.jobCount {
			p.next()
			if err := readRow(j); err != nil {
				return err
			}
		}
	}
	return p.progenMaxLimits()
}

// arcs reads a row such as "3 1 2 7 9 [4] [-2]": the job, its number of modes and of successors, the
// successors, and the least time from its start to each one's start.
func (p *parser) arcs(j int) error {
	what := fmt.Sprintf("the successors of job %d", j)
	numbers, lags, _ := strings.Cut(p.text, "[")
	row, err := p.numbersOf(numbers)
	switch {
	case err != nil:
		return err
	case len(row) < 3 || row[0] != j:
		return p.expected(what)
	case row[1] != 1:
		return p.unsupported(
			fmt.Sprintf("job %d has %d modes, and only single-mode ProGen/max files are read", j, row[1]),
		)
	case row[2] != len(row)-3:
		return p.errorf("job %d has %d successors, but lists %d", j, row[2], len(row)-3)
	case row[2] != strings.Count(p.text, "["):
		return p.errorf("job %d has %d successors, but %d lags", j, row[2], strings.Count(p.text, "["))
	}
	if err := p.addJob(1, row[3:]); err != nil || row[2] == 0 {
		return err
	}
	for item := range strings.SplitSeq(lags, "[") {
		word, closed := strings.CutSuffix(strings.TrimSpace(item), "]")
		if !closed {
			return p.errorf("%s is not a lag in brackets", excerpt("["+item))
		}
		lag, err := p.signed(strings.TrimSpace(word))
		if err != nil {
			return err
		}
		p.jobs[j].lags = append(p.jobs[j].lags, lag)
	}
	return nil
}

func (p *parser) demands(j int) error {
	row, err := p.numbers()
	switch {
	case err != nil:
		return err
	case len(row) != 3+len(p.inst.Resources) || row[0] != j || row[1] != 1:
		return p.expected(fmt.Sprintf("job %d with mode 1, a duration and %d demands", j, len(p.inst.Resources)))
	}
	p.addMode(j, row[2], row[3:])
	return nil
}

func (p *parser) progenMaxLimits() error {
	p.next()
	row, err := p.numbers()
	switch {
	case err != nil:
		return err
	case len(row) != len(p.inst.Resources):
		return p.expected(fmt.Sprintf("the limits of %d resources", len(p.inst.Resources)))
	}
	for k, r := range p.inst.Resources {
		*cmp.Or(r.Capacity, r.Budget) = row[k]
	}
	p.resourcesLine = p.line
	p.next()
	if p.text != "" {
		return p.expected("the end of the file after the limits")
	}
	return nil
}

// openZeroCycles restates each cycle of zero lags, which makes its jobs start together and is no
// valid cycle of links. The link that closes it becomes a maximum lag of 0 in the other direction,
// whose minimum of 0 the rest of the cycle implies.
func (p *parser) openZeroCycles() {
	const unseen, onPath, done = 0, 1, 2
	activities, state := p.inst.Activities, make([]int, len(p.jobs))
	var closing [][2]int
	var visit func(j int)
	visit = func(j int) {
		state[j] = onPath
		for i, lag := range p.jobs[j].lags {
			switch successor := p.jobs[j].successors[i]; {
			case lag != 0 || successor == j:
			case state[successor] == unseen:
				visit(successor)
			case state[successor] == onPath:
				closing = append(closing, [2]int{j, successor})
			}
		}
		state[j] = done
	}
	for j := range p.jobs {
		if state[j] == unseen {
			visit(j)
		}
	}
	for _, arc := range closing {
		last, first := &activities[arc[0]], &activities[arc[1]]
		first.After = slices.DeleteFunc(first.After, func(l mrcpsp.Link) bool { return l.ID == last.ID })
		link := mrcpsp.Link{ID: first.ID, Type: mrcpsp.StartToStart}
		if !slices.Contains(last.After, link) {
			last.After = append(last.After, link)
		}
		last.After[slices.Index(last.After, link)].MaxLag = new(0)
	}
}
