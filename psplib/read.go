package psplib

import (
	"cmp"
	"errors"
	"io"
	"os"
	"strconv"
	"strings"

	"github.com/mrcpsp/mrcpsp"
)

// ReadFile is [Read] for the file at path.
func ReadFile(path string) (*mrcpsp.Instance, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	return Read(f, path)
}

// Read reads a PSPLIB, MMLIB, Patterson or ProGen/max instance, which it tells apart by content.
// The name is used only in errors. It returns a valid instance or a *[ParseError].
//
// A PSPLIB file's release date becomes every activity's Release. Its horizon, due date, tardiness
// cost and MPM time limit no schedule, and are passed over. A file of several projects is refused.
//
// Each arc of a ProGen/max file becomes a start-to-start link, whose lag may be negative.
func Read(r io.Reader, name string) (*mrcpsp.Instance, error) {
	s, err := newScanner(r, name)
	if err != nil {
		return nil, err
	}
	p := &parser{scanner: s, inst: &mrcpsp.Instance{}, firstJob: 1}
	switch {
	case !s.atNumber() || strings.Contains(strings.ToLower(s.rest), "precedence"):
		err = p.psplib()
	case strings.Contains(s.rest, "["):
		err = p.progenMax()
	default:
		err = p.patterson()
	}
	if err != nil {
		return nil, err
	}
	return p.finish()
}

// parser builds an instance, and remembers the line that each part of it came from.
type parser struct {
	*scanner
	inst *mrcpsp.Instance
	// jobCount is the file's own claim, which sizes nothing.
	jobCount      int
	firstJob      int
	jobs          []job
	links         int64
	resourcesLine int
}

// job holds what the file says of an activity besides its modes.
type job struct {
	successors []int // job numbers
	lags       []int // from start to start, in a ProGen/max file
	modeCount  int
	line       int
	modeLines  []int
}

// fits checks the numbers of jobs and resources against the limits.
func (p *parser) fits(resources int64) error {
	return cmp.Or(
		p.atMost("jobs", int64(p.jobCount), mrcpsp.MaxActivities),
		p.atMost("resources", resources, mrcpsp.MaxResources),
		p.atMost("demands", int64(p.jobCount)*resources, mrcpsp.MaxTableSize))
}

// addJob adds the next job, whose successors stand on the current line.
func (p *parser) addJob(modeCount int, successors []int) error {
	number, last := p.firstJob+len(p.jobs), p.firstJob+p.jobCount-1
	for _, successor := range successors {
		if successor < p.firstJob || successor > last {
			return p.errorf("job %d has the successor %d, but the jobs are %d to %d",
				number, successor, p.firstJob, last)
		}
	}
	p.jobs = append(p.jobs, job{successors: successors, modeCount: modeCount, line: p.line})
	p.inst.Activities = append(p.inst.Activities, mrcpsp.Activity{ID: strconv.Itoa(number)})
	p.links += int64(len(successors))
	return p.atMost("links", p.links, mrcpsp.MaxLinks)
}

// addMode gives the job at index j a mode, with a demand for each of the instance's resources.
func (p *parser) addMode(j, duration int, demands []int) {
	mode := mrcpsp.Mode{Duration: duration}
	for k, demand := range demands {
		setDemand(&mode, p.inst.Resources[k].ID, demand)
	}
	p.inst.Activities[j].Modes = append(p.inst.Activities[j].Modes, mode)
	p.jobs[j].modeLines = append(p.jobs[j].modeLines, p.line)
}

// setDemand leaves out a demand of zero, so that memory follows use and not the table's width.
func setDemand(mode *mrcpsp.Mode, resource string, demand int) {
	if demand == 0 {
		return
	}
	if mode.Demands == nil {
		mode.Demands = map[string]int{}
	}
	mode.Demands[resource] = demand
}

// finish turns successors into links, and validates.
func (p *parser) finish() (*mrcpsp.Instance, error) {
	activities := p.inst.Activities
	for j, job := range p.jobs {
		for i, successor := range job.successors {
			after := &activities[successor-p.firstJob].After
			if n := len(*after); n > 0 && (*after)[n-1].ID == activities[j].ID {
				p.line = job.line
				return nil, p.errorf("job %d has the successor %d twice", p.firstJob+j, successor)
			}
			link := mrcpsp.Link{ID: activities[j].ID}
			if job.lags != nil {
				link.Type, link.Lag = mrcpsp.StartToStart, job.lags[i]
			}
			*after = append(*after, link)
		}
	}
	p.openZeroCycles()
	if defect, ok := errors.AsType[*mrcpsp.InstanceError](p.inst.Validate()); ok {
		return nil, &ParseError{Name: p.name, Line: p.lineOf(defect), Err: defect}
	}
	return p.inst, nil
}

func (p *parser) lineOf(defect *mrcpsp.InstanceError) int {
	switch {
	case defect.Link >= 0: // a link is written on its predecessor's line
		predecessor, _ := strconv.Atoi(p.inst.Activities[defect.Activity].After[defect.Link].ID)
		return p.jobs[predecessor-p.firstJob].line
	case defect.Activity >= 0:
		return p.jobs[defect.Activity].modeLines[max(0, defect.Mode)]
	}
	return p.resourcesLine
}
