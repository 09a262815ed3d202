package psplib

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/mrcpsp/mrcpsp"
)

// The titles of a PSPLIB file's sections.
const (
	projectTitle      = "PROJECT INFORMATION"
	precedenceTitle   = "PRECEDENCE RELATIONS"
	requestsTitle     = "REQUESTS/DURATIONS"
	availabilityTitle = "RESOURCEAVAILABILITIES"
)

// The keys of the header's "key : value" lines.
const (
	baseDataKey = "file with basedata"
	projectsKey = "projects"
	jobsKey     = "jobs (incl. supersource/sink )"
)

// letters reduces a title or key to what the dialects agree on.
func letters(s string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, s)
}

// psplib reads the sections of a PSPLIB or MMLIB file.
func (p *parser) psplib() error {
	if err := p.header(); err != nil {
		return err
	}
	release, err := p.project()
	if err != nil {
		return err
	}
	for _, section := range []func() error{p.precedence, p.requests, p.availabilities} {
		if err := section(); err != nil {
			return err
		}
	}
	for j := range p.inst.Activities {
		p.inst.Activities[j].Release = release
	}
	if p.text != "" {
		return p.expected("the end of the file after the availabilities")
	}
	return nil
}

func (p *parser) atTitle(title string) bool { return letters(p.text) == letters(title) }

// header reads the counts of jobs and resources. It passes over lines that it does not know.
func (p *parser) header() error {
	var resources [kinds]int
	projects := 1
	counts := map[string]*int{letters(jobsKey): &p.jobCount, "jobs": &p.jobCount, projectsKey: &projects}
	for k := range kinds {
		counts[letters(k.String())] = &resources[k]
	}
	for ; p.text != "" && !p.atTitle(projectTitle) && !p.atTitle(precedenceTitle); p.next() {
		if p.jobCount == 0 && p.atSolutionsHeading() {
			return p.errorf("this is a list of solutions, not an instance")
		}
		key, value, _ := strings.Cut(p.text, ":")
		key, value = letters(key), strings.TrimSpace(value)
		if key == letters(baseDataKey) && !p.guessed {
			p.inst.Name = nameIn(value)
		}
		if counts[key] == nil {
			continue
		}
		n, err := p.number(strings.TrimSpace(strings.TrimRight(value, "RNDrnd")))
		if err != nil {
			return err
		}
		if *counts[key] = n; projects != 1 {
			return p.unsupported(
				fmt.Sprintf("the file holds %d projects, and only a file of one can be read", projects),
			)
		}
		err = cmp.Or(
			p.atMost("jobs", int64(p.jobCount), mrcpsp.MaxActivities),
			p.atMost("resources", int64(resources[renewable]+resources[nonrenewable]+resources[doublyConstrained]),
				mrcpsp.MaxResources),
		)
		if err != nil {
			return err
		}
	}
	if p.jobCount == 0 {
		return p.errorf("not a whole PSPLIB, MMLIB, Patterson or ProGen/max file: no line %q gives a number of jobs",
			jobsKey+":")
	}
	for k, count := range resources {
		for i := range count {
			r := mrcpsp.Resource{ID: kind(k).id(i)}
			if kind(k) != nonrenewable {
				r.Capacity = new(0)
			}
			if kind(k) != renewable {
				r.Budget = new(0)
			}
			p.inst.Resources = append(p.inst.Resources, r)
		}
	}
	return nil
}

// nameIn returns the project's name from the base data line, where Write keeps it. ProGen puts
// its parameter file there, which names no project.
func nameIn(baseData string) string {
	if strings.HasSuffix(strings.ToLower(baseData), ".bas") {
		return ""
	}
	return baseData
}

// enter moves past a section's title, to the heading of its table.
func (p *parser) enter(title string) error {
	if !p.atTitle(title) {
		return p.expected("the section " + title)
	}
	p.next()
	return nil
}

// skipHeading moves past a heading that says nothing new, if there is one.
func (p *parser) skipHeading() {
	if !p.atNumber() {
		p.next()
	}
}

// row reads the current line as a row of a table.
func (p *parser) row(what string) ([]int, error) {
	if !p.atNumber() {
		return nil, p.expected(what)
	}
	return p.numbers()
}

// project returns the release date. MMLIB has no such section.
func (p *parser) project() (release int, err error) {
	const columns, releaseColumn = 6, 2
	if !p.atTitle(projectTitle) {
		return 0, nil
	}
	p.next()
	p.skipHeading()
	row := p.words(columns + 1)
	if !p.atNumber() || len(row) != columns {
		return 0, p.expected(fmt.Sprintf("the project's row of %d values", columns))
	}
	if word := row[releaseColumn]; letters(word) != "na" { // as some files made by hand have it
		if release, err = p.number(word); err != nil {
			return 0, err
		}
	}
	if p.next(); p.atNumber() {
		return 0, p.unsupported("the file holds a second project, and only a file of one can be read")
	}
	return release, nil
}

func (p *parser) precedence() error {
	if err := p.enter(precedenceTitle); err != nil {
		return err
	}
	var modes int64
	for p.skipHeading(); len(p.jobs) < p.jobCount; p.next() {
		number := len(p.jobs) + 1
		what := fmt.Sprintf("the successors of job %d of %d", number, p.jobCount)
		row, err := p.row(what)
		switch {
		case err != nil:
			return err
		case len(row) < 3 || row[0] != number:
			return p.expected(what)
		case row[1] == 0:
			return p.errorf("job %d has no mode", number)
		case row[2] != len(row)-3:
			return p.errorf("job %d is said to have %d successors, but lists %d", number, row[2], len(row)-3)
		}
		modes += int64(row[1])
		err = cmp.Or(
			p.atMost("modes", int64(row[1]), mrcpsp.MaxModes),
			p.atMost("demands", modes*int64(max(1, len(p.inst.Resources))), mrcpsp.MaxTableSize),
			p.addJob(row[1], row[3:]),
		)
		if err != nil {
			return err
		}
	}
	if p.atNumber() {
		return p.errorf("the header gives %d jobs, but more follow", p.jobCount)
	}
	return nil
}

// label matches a resource in a table's heading, as "R 1" or "R1".
var label = regexp.MustCompile(`(?i)([RND])[\s\p{Zs}]*(\d+)`)

// columns checks that a table's heading lists these resources, and moves past it.
func (p *parser) columns(want []string) error {
	if len(want) == 0 && (p.text == "" || p.atNumber()) {
		return nil
	}
	if p.text == "" || p.atNumber() {
		return p.expected("a heading that names the resources")
	}
	var got []string
	for _, match := range label.FindAllStringSubmatch(p.text, len(want)+1) {
		got = append(got, strings.ToUpper(match[1])+match[2])
	}
	if !slices.Equal(got, want) {
		var hint string
		if n := len(want); n > 1 && want[n-1] == want[n-2] {
			hint = ": a doubly constrained resource is listed twice, for its capacity and then its budget"
		}
		return p.errorf("the columns are %s, but the header's counts call for %s%s", excerpt(strings.Join(got, " ")),
			excerpt(strings.Join(want, " ")), hint)
	}
	p.next()
	return nil
}

func (p *parser) requests() error {
	if err := p.enter(requestsTitle); err != nil {
		return err
	}
	var ids []string
	for _, r := range p.inst.Resources {
		ids = append(ids, r.ID)
	}
	if err := p.columns(ids); err != nil {
		return err
	}
	for j := range p.jobs {
		for m := range p.jobs[j].modeCount {
			if err := p.request(j, m); err != nil {
				return err
			}
			p.next()
		}
	}
	if p.atNumber() {
		return p.errorf("the last job's last mode has been read, but more rows follow")
	}
	return nil
}

// request reads one mode's row. Only a job's first row has the job number.
func (p *parser) request(j, m int) error {
	what := fmt.Sprintf("mode %d of job %d", m+1, j+1)
	row, err := p.row(what)
	if err != nil {
		return err
	}
	lead, values := []int{j + 1, m + 1}, 1+len(p.inst.Resources)
	if m > 0 {
		lead = lead[1:]
	}
	if len(row) != len(lead)+values || !slices.Equal(row[:len(lead)], lead) {
		return p.expected(fmt.Sprintf("%s, with a duration and %d demands", what, values-1))
	}
	p.addMode(j, row[len(lead)], row[len(lead)+1:])
	return nil
}

func (p *parser) availabilities() error {
	if err := p.enter(availabilityTitle); err != nil {
		return err
	}
	ids, limits := limitsOf(p.inst.Resources)
	if err := p.columns(ids); err != nil || len(ids) == 0 {
		return err
	}
	row, err := p.row("the availabilities")
	switch {
	case err != nil:
		return err
	case len(row) != len(limits):
		return p.errorf("there are %d availabilities for %d columns", len(row), len(limits))
	case p.unended:
		return p.errorf("the file stops at the last availability, which may be cut short: if it is whole, end the line")
	}
	for i, limit := range limits {
		*limit = row[i]
	}
	p.resourcesLine = p.line
	p.next()
	return nil
}

// limitsOf lists the columns of the availabilities: each resource's capacity, then its budget.
func limitsOf(resources []mrcpsp.Resource) (ids []string, limits []*int) {
	for _, r := range resources {
		for _, limit := range []*int{r.Capacity, r.Budget} {
			if limit != nil {
				ids, limits = append(ids, r.ID), append(limits, limit)
			}
		}
	}
	return ids, limits
}
