package psplib

import (
	"io"
	"slices"
	"strings"
)

// Solution is a row of one of PSPLIB's solution lists.
type Solution struct {
	// Parameter and Instance number the file within its set: in J20, 10 and 3 are j2010_3.mm.
	Parameter, Instance int
	// Infeasible says that the list marks the instance as having no schedule.
	Infeasible bool
	// Makespan is optimal in a list named like j20opt.mm, and the best known in one named like
	// j30hrs.mm. It is 0 if Infeasible.
	Makespan int
}

// infeasibleMark is the makespan that the lists give an infeasible instance.
const infeasibleMark = 16384

// ReadSolutions reads a PSPLIB solution list, such as j20opt.mm or j30hrs.mm, in the file's order.
// The name is used only in errors, which are of type *[ParseError].
func ReadSolutions(r io.Reader, name string) ([]Solution, error) {
	s, err := newScanner(r, name)
	if err != nil {
		return nil, err
	}
	for s.text != "" && !s.atSolutionsHeading() {
		s.next()
	}
	if s.text == "" {
		return nil, s.expected(`the heading of a solution list, "Par Inst Makespan"`)
	}
	var list []Solution
	lines := map[[2]int]int{}
	for s.next(); s.text != "" || len(list) == 0; s.next() {
		row, err := s.solution()
		if err != nil {
			return nil, err
		}
		key := [2]int{row.Parameter, row.Instance}
		if first, twice := lines[key]; twice {
			return nil, s.errorf("parameter %d, instance %d is also on line %d", row.Parameter, row.Instance, first)
		}
		lines[key], list = s.line, append(list, row)
	}
	return list, nil
}

// atSolutionsHeading allows for the lists' spellings: "Par", "Parameter", and a misprint of it.
func (s *scanner) atSolutionsHeading() bool {
	return slices.EqualFunc(s.words(3), []string{"par", "inst", "makespan"}, func(word, start string) bool {
		return strings.HasPrefix(strings.ToLower(word), start)
	})
}

// solution reads the numbers that start a row. A time, or a date and an author, may follow.
func (s *scanner) solution() (Solution, error) {
	const columns = 3
	words := s.words(columns + 1)
	if len(words) < columns {
		return Solution{}, s.expected("a parameter, an instance and a makespan")
	}
	row, err := s.numbersIn(words[:columns])
	switch {
	case err != nil:
		return Solution{}, err
	case len(words) == columns && s.unended:
		return Solution{}, s.errorf(
			"the file stops at the last makespan, which may be cut short: if it is whole, end the line",
		)
	case row[2] == infeasibleMark:
		return Solution{Parameter: row[0], Instance: row[1], Infeasible: true}, nil
	}
	return Solution{Parameter: row[0], Instance: row[1], Makespan: row[2]}, nil
}
