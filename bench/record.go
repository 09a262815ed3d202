package bench

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/psplib"
)

// Record is the outcome of one run, and one line of a records file.
type Record struct {
	// Set, Instance, Config, Budget and Seed name the run. Instance is the Case.Name.
	Set      string `json:"set"`
	Instance string `json:"instance"`
	Config   string `json:"config"`
	Budget   Budget `json:"budget"`
	Seed     uint64 `json:"seed"`
	Workers  int    `json:"workers"`

	// Status, Makespan, LowerBound, Schedules, Candidates and Seconds are from the mrcpsp.Result.
	Status     mrcpsp.Status `json:"status"`
	Makespan   int           `json:"makespan"`
	LowerBound int           `json:"lower_bound"`
	Schedules  int           `json:"schedules"`
	Candidates int           `json:"candidates,omitzero"`
	Seconds    float64       `json:"seconds"`

	// Goal is that of the instance. Cost, which is the total, and CostBound are from the mrcpsp.Result.
	Goal      mrcpsp.Goal `json:"objective,omitzero"`
	Cost      int         `json:"cost,omitzero"`
	CostBound int         `json:"cost_bound,omitzero"`
	// OwnObjective says that the configuration has mrcpsp.WithObjective, and Value is then what that gave.
	OwnObjective bool    `json:"own_objective,omitzero"`
	Value        float64 `json:"value,omitzero"`

	// CriticalPath is the makespan with unlimited resources and the shortest modes. It is 0 for a
	// project with worktimes or progress.
	CriticalPath int `json:"critical_path"`
	// BestKnown is the Case.BestKnown.
	BestKnown int `json:"best_known,omitzero"`

	// Fingerprint is a hash of how the configuration searches two fixed projects, so it changes with
	// the options and with the operators' code. It never repeats if the options hold a time limit:
	// for a study that resumes, give that as a Budget.
	Fingerprint string `json:"fingerprint"`
	// Digest is a hash of the instance.
	Digest string `json:"digest"`
	// Version is that of the record's format. Records of the first format have none.
	Version int `json:"version,omitzero"`
}

// recordVersion is the second format, which came with a new count of schedules.
const recordVersion = 2

// goalValue is what the instance's goal minimises.
func (r Record) goalValue() float64 {
	if r.Goal == mrcpsp.GoalCost {
		return float64(r.Cost)
	}
	return float64(r.Makespan)
}

// value is what the run minimised.
func (r Record) value() float64 {
	if r.OwnObjective {
		return r.Value
	}
	return r.goalValue()
}

// runKey names a run.
type runKey struct {
	set, instance, config string
	budget                Budget
	seed                  uint64
}

func (r Record) key() runKey { return runKey{r.Set, r.Instance, r.Config, r.Budget, r.Seed} }

func (k runKey) String() string {
	return fmt.Sprintf("%q on %q (set %q, seed %d, budget %v)", k.config, k.instance, k.set, k.seed, k.budget)
}

// WriteRecords writes records as JSON Lines.
func WriteRecords(w io.Writer, records []Record) error {
	lines := json.NewEncoder(w) // one Write for each line, so that appends do not interleave
	for _, r := range records {
		if err := lines.Encode(r); err != nil {
			return err
		}
	}
	return nil
}

// ReadRecords reads a records file, passing over a last line that was cut short. The name is used
// only in errors, which are of type *psplib.ParseError.
func ReadRecords(r io.Reader, name string) ([]Record, error) {
	var records []Record
	_, err := scanRecords(r, name, func(r Record) error {
		records = append(records, r)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return records, nil
}

func readRecordsFile(path string, each func(Record) error) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	_, err = scanRecords(f, path, each)
	return err
}

// maxLine is hundreds of times a record's length.
const maxLine = 1 << 16

// scanRecords hands each record over, and returns what follows the last line end.
func scanRecords(r io.Reader, name string, each func(Record) error) (tail []byte, err error) {
	lines := bufio.NewReaderSize(r, maxLine)
	for number := 1; ; number++ {
		line, readErr := lines.ReadSlice('\n')
		last := errors.Is(readErr, io.EOF)
		content := bytes.TrimSpace(bytes.TrimPrefix(line, []byte("\uFEFF")))
		switch {
		case errors.Is(readErr, bufio.ErrBufferFull):
			err = fmt.Errorf("%w: the line is past the limit of %d bytes", mrcpsp.ErrTooLarge, maxLine)
		case readErr != nil && !last:
			err = readErr
		case len(content) > 0 && (!last || !isTorn(line)):
			err = parseRecord(content, each)
		}
		if err != nil {
			return nil, &psplib.ParseError{Name: name, Line: number, Err: err}
		}
		if last {
			return line, nil
		}
	}
}

func parseRecord(line []byte, each func(Record) error) error {
	r := Record{Status: -1, Makespan: -1}
	if err := json.Unmarshal(line, &r); err != nil {
		return fmt.Errorf("not a record in UTF-8 JSON: %w", err)
	}
	if r.Config == "" || r.Status < 0 || r.Makespan < 0 {
		return errors.New("not a record: it needs a config, a status and a makespan")
	}
	return each(r)
}

// isTorn recognises the start of one of our lines, and so never the end of some other file.
func isTorn(line []byte) bool {
	start := []byte(`{"set":`)
	return bytes.HasPrefix(line, start[:min(len(line), len(start))]) && !json.Valid(line)
}

// journal is a records file that is open for appending.
type journal struct{ *os.File }

// openJournal hands over the records that the file holds, and makes sure that the next starts a line.
func openJournal(path string, each func(Record) error) (journal, error) {
	f, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return journal{}, err
	}
	j := journal{f}
	if err := j.resume(each); err != nil {
		return journal{}, cmp.Or(err, f.Close())
	}
	return j, nil
}

func (j journal) resume(each func(Record) error) error {
	info, err := j.Stat()
	if err != nil || !info.Mode().IsRegular() { // a pipe or a terminal has no past to read
		return err
	}
	tail, err := scanRecords(j, j.Name(), each)
	switch {
	case err != nil || len(tail) == 0:
	case isTorn(tail):
		// Windows cannot truncate through an appending handle.
		err = os.Truncate(j.Name(), info.Size()-int64(len(tail)))
	default:
		_, err = j.WriteString("\n")
	}
	return err
}

func (j journal) add(r Record) error { return WriteRecords(j, []Record{r}) }
