package plan

import (
	"cmp"
	"fmt"
)

// Pos is a place in a file, which the Log's Locate explains. The zero Pos is the file as a whole.
type Pos int64

// ParseError is a defect in a file, with its place as far as that is known.
type ParseError struct {
	// Name is the file's name, as given to the reader.
	Name string
	// Line counts from 1 in a text file, and Column counts characters from 1 in JSON.
	// Each is 0 where it does not apply.
	Line, Column int
	// Sheet is the name of a workbook's sheet, and Cell a name such as D5 in any sheet.
	Sheet, Cell string
	// Err is the cause.
	Err error
}

// Error names the place and the cause, as in "plan.csv:5: cell D5: duration: …".
func (e *ParseError) Error() string {
	s := e.Name
	for _, n := range []int{e.Line, e.Column} {
		if n > 0 {
			s += fmt.Sprintf(":%d", n)
		}
	}
	if e.Sheet != "" {
		s += fmt.Sprintf(": sheet %.40q", e.Sheet)
	}
	if e.Cell != "" {
		s += ": cell " + e.Cell
	}
	return fmt.Sprintf("%s: %v", s, e.Err)
}

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Err }

// maxWarnings keeps a fault that repeats on every row from burying the result.
const maxWarnings = 20

// Log collects what a reader and the lowering have to say about one file. It keeps the first error,
// so that only loops need to check for one.
type Log struct {
	File string
	// Locate returns a ParseError that lacks only its Name and Err. If it is nil, a Pos is a line.
	Locate   func(Pos) ParseError
	Err      *ParseError
	Warnings []string

	full bool
}

// Failed reports whether there has been an error.
func (l *Log) Failed() bool { return l.Err != nil }

// Fail records an error, unless there is one already.
func (l *Log) Fail(pos Pos, cause error) {
	if l.Err == nil {
		l.Err = l.describe(pos, cause)
	}
}

// FailLine is Fail for a line that has no Pos.
func (l *Log) FailLine(line int, cause error) {
	l.Err = cmp.Or(l.Err, &ParseError{Name: l.File, Line: line, Err: cause})
}

// Failf is Fail with a cause made by fmt.Errorf.
func (l *Log) Failf(pos Pos, format string, args ...any) {
	if l.Err == nil {
		l.Fail(pos, fmt.Errorf(format, args...))
	}
}

// Warnf records a warning. One about the file as a whole is never left out.
func (l *Log) Warnf(pos Pos, format string, args ...any) {
	switch {
	case pos == 0, len(l.Warnings) < maxWarnings:
		l.Warnings = append(l.Warnings, l.describe(pos, fmt.Errorf(format, args...)).Error())
	case !l.full:
		l.full = true
		l.Warnings = append(l.Warnings, l.File+": further warnings are left out")
	}
}

func (l *Log) describe(pos Pos, cause error) *ParseError {
	e := ParseError{Line: int(pos)}
	if pos != 0 && l.Locate != nil {
		e = l.Locate(pos)
	}
	e.Name, e.Err = l.File, cause
	return &e
}
