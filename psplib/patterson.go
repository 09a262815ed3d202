package psplib

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"

	"github.com/mrcpsp/mrcpsp"
)

// patterson reads the numbers of jobs and of resources, the capacities, and for each job its
// duration, demands, number of successors and successors. A job starts on a new line and may run
// over several, so a number too many or too few is caught instead of shifting all that follows.
func (p *parser) patterson() error {
	counts, err := p.take(2, "the numbers of jobs and resources")
	if err != nil {
		return err
	}
	p.jobCount = counts[0]
	resources := counts[1]
	err = cmp.Or(p.endLine("the numbers of jobs and resources"), p.fits(int64(resources)))
	if err != nil {
		return err
	}
	capacities, err := p.take(resources, "the capacities")
	if err = cmp.Or(err, p.endLine("the capacities")); err != nil {
		return err
	}
	p.resourcesLine = p.line
	for k, capacity := range capacities {
		p.inst.Resources = append(p.inst.Resources, mrcpsp.Resource{ID: renewable.id(k), Capacity: new(capacity)})
	}
	for j := range p.jobCount {
		if err := p.pattersonJob(j); err != nil {
			return err
		}
	}
	p.next()
	if p.text != "" {
		return p.expected(fmt.Sprintf("the end of the file after %d jobs", p.jobCount))
	}
	return nil
}

func (p *parser) pattersonJob(j int) error {
	what := fmt.Sprintf("job %d of %d", j+1, p.jobCount)
	row, err := p.take(len(p.inst.Resources)+2, what)
	if err != nil {
		return err
	}
	duration, demands, count := row[0], row[1:len(row)-1], row[len(row)-1]
	if count >= p.jobCount {
		return p.errorf("%s cannot have %d successors", what, count)
	}
	successors, err := p.take(count, what)
	if err = cmp.Or(err, p.endLine(what), p.addJob(1, successors)); err != nil {
		return err
	}
	p.addMode(j, duration, demands)
	return nil
}

// take removes count numbers from the current line and as many more lines as they run over.
func (s *scanner) take(count int, what string) ([]int, error) {
	var row []int
	for range count {
		if s.text == "" {
			s.next()
		}
		if s.text == "" {
			return nil, s.expected("the end of " + what)
		}
		end := strings.IndexFunc(s.text, unicode.IsSpace)
		if end < 0 {
			end = len(s.text)
		}
		n, err := s.number(s.text[:end])
		if err != nil {
			return nil, err
		}
		row, s.text = append(row, n), strings.TrimSpace(s.text[end:])
	}
	return row, nil
}

// endLine checks that take has left nothing of the current line.
func (s *scanner) endLine(what string) error {
	if s.text != "" {
		return s.errorf("%s is left over after %s: this line or the one before has a number too many or too few",
			excerpt(s.text), what)
	}
	return nil
}
