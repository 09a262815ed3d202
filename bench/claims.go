package bench

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/mrcpsp/mrcpsp"
)

// Claim is a schedule that is said to beat a published makespan.
type Claim struct {
	// Instance is the name of the instance's file.
	Instance            string
	Published, Makespan int
	// Err says why the claim does not hold, and is nil if it does.
	Err error
}

// VerifyClaims checks each row of a CSV file against its instance in the folder dir. The columns are
// instance, published, makespan, modes and starts. The last two hold a number for each activity, in
// the instance's order and with spaces between them; modes count from 1.
//
// A claim holds if its schedule is valid, has the makespan claimed, and is shorter than the published
// one. The error is about a file that cannot be read or has no claims.
func VerifyClaims(path, dir string) ([]Claim, error) {
	files, _, err := survey(dir)
	if err != nil {
		return nil, err
	}
	var claims []Claim
	table := csvTable{required: []string{"published", "makespan", "modes", "starts"}}
	table.each = func(row csvRow) error {
		published, errPublished := row.whole("published")
		makespan, errMakespan := row.whole("makespan")
		modes, errModes := row.wholes("modes")
		starts, errStarts := row.wholes("starts")
		if err := cmp.Or(errPublished, errMakespan, errModes, errStarts); err != nil {
			return err
		}
		c := Claim{Instance: row["instance"], Published: published, Makespan: makespan}
		if name, present := files[strings.ToLower(c.Instance)]; present {
			c.Err = c.verify(filepath.Join(dir, name), modes, starts)
		} else {
			c.Err = fmt.Errorf("%s has no such file", dir)
		}
		claims = append(claims, c)
		return nil
	}
	if err := table.readFile(path); err != nil {
		return nil, err
	}
	if len(claims) == 0 {
		return nil, fmt.Errorf("%s holds no schedule", path)
	}
	return claims, nil
}

func (r csvRow) wholes(column string) ([]int, error) {
	var numbers []int
	for word := range strings.FieldsSeq(r[column]) {
		n, err := strconv.Atoi(word)
		if err != nil || n < 0 || n > mrcpsp.MaxValue {
			return nil, fmt.Errorf("%s: %.40q is not a whole number from 0 to %d", column, word, mrcpsp.MaxValue)
		}
		numbers = append(numbers, n)
	}
	return numbers, nil
}

func (c Claim) verify(path string, modes, starts []int) error {
	p, err := readProject(path)
	if err != nil {
		return err
	}
	inst := p.Instance
	if n := len(inst.Activities); len(modes) != n || len(starts) != n {
		return fmt.Errorf("there are %d modes and %d starts for %d activities", len(modes), len(starts), n)
	}
	var s mrcpsp.Schedule
	for j, a := range inst.Activities {
		mode := modes[j] - 1
		if mode < 0 || mode >= len(a.Modes) {
			return fmt.Errorf("activity %s has no mode %d", a.ID, modes[j])
		}
		at := mrcpsp.Assignment{ID: a.ID, Mode: mode, Start: starts[j], Finish: starts[j] + a.Modes[mode].Duration}
		s.Activities, s.Makespan = append(s.Activities, at), max(s.Makespan, at.Finish)
	}
	switch err := mrcpsp.Verify(inst, s); {
	case err != nil:
		return err
	case s.Makespan != c.Makespan:
		return fmt.Errorf("the makespan is %d, not %d", s.Makespan, c.Makespan)
	case s.Makespan >= c.Published:
		return fmt.Errorf("the makespan %d is not below the published %d", s.Makespan, c.Published)
	}
	return nil
}
