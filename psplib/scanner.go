package psplib

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/text"
)

// ParseError is a defect in a file.
type ParseError struct {
	// Name is the file's name, as given to the reader.
	Name string
	// Line counts from 1. It is 0 if the defect is not on one line.
	Line int
	// Err is the cause. It may be a *mrcpsp.InstanceError, or match mrcpsp.ErrTooLarge or
	// errors.ErrUnsupported.
	Err error
}

// Error returns "name:line: cause".
func (e *ParseError) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.Name, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.Name, e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Err }

// scanner walks a file's lines, passing over blank ones and rules.
type scanner struct {
	name string
	// text is the current line without its margins, or "" past the last one.
	text string
	// line is the current line's number, or past the last one, the last one's.
	line int
	// unended says that the file stops in the current line, with not even a space after it.
	unended bool
	// guessed says that the file is in an unknown code page, so only its ASCII can be trusted.
	guessed bool

	rest string
	read int
}

func newScanner(r io.Reader, name string) (*scanner, error) {
	data, err := text.ReadAll(r)
	if err != nil {
		return nil, &ParseError{Name: name, Err: err}
	}
	content, warning, err := text.Decode(data)
	if err != nil {
		return nil, &ParseError{Name: name, Err: err}
	}
	s := &scanner{name: name, rest: content, guessed: warning != ""}
	s.next()
	if s.text == "" {
		return nil, s.errorf("the file is empty")
	}
	return s, nil
}

func (s *scanner) next() {
	for s.text = ""; s.text == "" && s.rest != ""; {
		line, rest, ended := strings.Cut(s.rest, "\n")
		s.rest = rest
		s.read++
		if trimmed := strings.TrimSpace(line); strings.Trim(trimmed, "*-= ") != "" {
			s.text, s.line, s.unended = trimmed, s.read, !ended && strings.HasSuffix(line, trimmed)
		}
	}
}

// atNumber reports whether the current line starts like a row of numbers.
func (s *scanner) atNumber() bool {
	digits := strings.TrimLeft(s.text, "+-")
	return digits != "" && '0' <= digits[0] && digits[0] <= '9'
}

func (s *scanner) errorf(format string, args ...any) error {
	return &ParseError{Name: s.name, Line: s.line, Err: fmt.Errorf(format, args...)}
}

// expected reports that the current line, or the end of the file, stands where something else should.
func (s *scanner) expected(what string) error {
	if s.text == "" {
		return s.errorf("the file ends before %s", what)
	}
	return s.errorf("expected %s, found %s", what, excerpt(s.text))
}

// number reads a word of the current line as a whole number that is not negative.
func (s *scanner) number(word string) (int, error) {
	n, err := s.signed(word)
	if n < 0 {
		return 0, s.errorf("%s must not be negative", excerpt(word))
	}
	return n, err
}

func (s *scanner) signed(word string) (int, error) {
	n, err := strconv.ParseInt(strings.Replace(word, "−", "-", 1), 10, 64)
	switch {
	case n > mrcpsp.MaxValue || n < -mrcpsp.MaxValue:
		return 0, s.errorf("%w: %s is past the limit of %d", mrcpsp.ErrTooLarge, excerpt(word), mrcpsp.MaxValue)
	case err != nil:
		return 0, s.errorf("%s is not a whole number", excerpt(word))
	}
	return int(n), nil
}

// words returns the current line's first words, no more than limit.
func (s *scanner) words(limit int) []string { return firstWords(s.text, limit) }

func firstWords(text string, limit int) []string {
	var words []string
	for word := range strings.FieldsSeq(text) {
		words = append(words, word)
		if len(words) == limit {
			break
		}
	}
	return words
}

// numbers reads the whole of the current line as numbers.
func (s *scanner) numbers() ([]int, error) { return s.numbersOf(s.text) }

func (s *scanner) numbersOf(text string) ([]int, error) {
	const widest = mrcpsp.MaxActivities + 3 // a job that every other one follows
	words := firstWords(text, widest+1)
	if len(words) > widest {
		return nil, s.errorf("%w: the row has more than %d numbers", mrcpsp.ErrTooLarge, widest)
	}
	return s.numbersIn(words)
}

func (s *scanner) numbersIn(words []string) (row []int, err error) {
	row = make([]int, len(words))
	for i, word := range words {
		row[i], err = s.number(word)
		if err != nil {
			return nil, err
		}
	}
	return row, nil
}

// atMost checks a count against its limit, before anything of that size is built.
func (s *scanner) atMost(what string, count, limit int64) error {
	if count > limit {
		return s.errorf("%w: %d %s, past the limit of %d", mrcpsp.ErrTooLarge, count, what, limit)
	}
	return nil
}

func (s *scanner) unsupported(why string) error {
	return s.errorf("%w: %s", errors.ErrUnsupported, why)
}

// excerpt quotes the start of a piece of the file, for a message.
func excerpt(s string) string {
	const shown = 40
	if len(s) > shown {
		s = strings.ToValidUTF8(s[:shown], "") + "…"
	}
	return strconv.Quote(s)
}
