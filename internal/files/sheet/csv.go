package sheet

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/mrcpsp/mrcpsp/internal/files/text"
)

// Separators holds the characters that may separate the fields of a CSV file, the most usual first.
const Separators = ",;\t|"

// SyntaxError is a defect in a CSV file.
type SyntaxError struct {
	Line int
	Err  error
}

func (e *SyntaxError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }

// Unwrap returns the cause.
func (e *SyntaxError) Unwrap() error { return e.Err }

// ReadCSV splits decoded text into cells. Its errors are of type *SyntaxError.
//
// It reads RFC 4180 and what people type besides: spaces around a quoted field, and quotes inside
// a plain one. The mode in which encoding/csv takes those also lets a quote that was never closed
// swallow the rows below it without a word.
func ReadCSV(s string, separator byte) (Sheet, error) {
	scan := scanner{rest: s, separator: separator, line: 1}
	if first, rest, _ := strings.Cut(s, "\n"); strings.EqualFold(first, "sep="+string(separator)) {
		scan.rest, scan.line = rest, 2 // Excel's hint, which it does not show as a row
	}
	sheet := Sheet{Separator: separator}
	for number, cells := 1, 0; scan.rest != ""; number++ {
		row := Row{Number: number, Line: scan.line}
		err := scan.row(&row)
		cells += row.Fields
		if cells > MaxCells {
			err = tooLarge(MaxCells, "cells")
		} else if number > MaxRows {
			err = tooLarge(MaxRows, "rows")
		}
		if err != nil {
			return Sheet{}, &SyntaxError{row.Line, err}
		}
		if len(row.Cells) > 0 {
			sheet.Rows = append(sheet.Rows, row)
		}
	}
	return sheet, nil
}

type scanner struct {
	rest      string
	separator byte
	line      int
}

func (s *scanner) row(row *Row) error {
	for more := true; more; row.Fields++ {
		if row.Fields == MaxColumns {
			return tooLarge(MaxColumns, "columns")
		}
		field, length, err := s.field()
		if err != nil {
			return err
		} else if length > MaxCellBytes {
			return tooLarge(MaxCellBytes, "bytes in one cell")
		}
		if cell := textCell(field); cell.Text != "" {
			cell.Text, cell.Column = text.FromCell(cell.Text), row.Fields
			row.Cells = append(row.Cells, cell)
		}
		more = length < len(s.rest) && s.rest[length] == s.separator
		length = min(length+1, len(s.rest))
		s.line += strings.Count(s.rest[:length], "\n")
		s.rest = s.rest[length:]
	}
	return nil
}

// field returns the next field, and its length in the file up to its separator or line end.
func (s *scanner) field() (field string, length int, err error) {
	length = s.fieldEnd(0)
	if !strings.HasPrefix(trim(s.rest[:length]), `"`) {
		return s.rest[:length], length, nil
	}
	start := strings.IndexByte(s.rest, '"') + 1
	for end := start; end < len(s.rest); end++ {
		if s.rest[end] != '"' {
			continue
		}
		if strings.HasPrefix(s.rest[end:], `""`) {
			end++
			continue
		}
		if after := s.fieldEnd(end); trim(s.rest[end+1:after]) == "" {
			return strings.ReplaceAll(s.rest[start:end], `""`, `"`), after, nil
		}
		if end < length { // only its first words are quoted, as in: "Big" pour
			return s.rest[:length], length, nil
		}
		break
	}
	return "", 0, errOpenQuote
}

var errOpenQuote = errors.New(
	`a cell starts with a quote and does not end with one: close it, and double any quote inside it ("")`)

func (s *scanner) fieldEnd(i int) int {
	for i < len(s.rest) && s.rest[i] != s.separator && s.rest[i] != '\n' {
		i++
	}
	return i
}

// WriteCSV writes rows, of which the shorter are padded, so that a spreadsheet shows Text as text.
// Excel takes a file for UTF-8 only if it has a byte-order mark, which trips some scripts, so only
// a file that needs the mark gets it.
func WriteCSV(w io.Writer, rows [][]Value) error {
	var buffer bytes.Buffer
	out, record := csv.NewWriter(&buffer), make([]string, width(rows))
	for _, row := range rows {
		clear(record)
		for i, v := range row {
			record[i] = v.Text
			if v.Kind == Text {
				record[i] = text.Cell(v.Text)
			}
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	data := buffer.Bytes()
	if utf8.RuneCount(data) < len(data) {
		data = slices.Concat([]byte("\ufeff"), data)
	}
	_, err := w.Write(data)
	return err
}

func width(rows [][]Value) int {
	most := 0
	for _, row := range rows {
		most = max(most, len(row))
	}
	return most
}
