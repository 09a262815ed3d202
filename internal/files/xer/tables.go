package xer

import (
	"bytes"
	"slices"
	"strings"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/desktop"
	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// MaxColumns limits a table. Primavera's widest has under a hundred.
const MaxColumns = 1_000

// used are the tables that bear on the plan.
var used = strings.Fields("PROJECT SCHEDOPTIONS CALENDAR PROJWBS RSRC RSRCRATE TASK TASKPRED TASKRSRC PROJCOST")

// document is an XER file. Its text is not decoded, but for UTF-16, as the file does not name its code page.
type document struct {
	text   desktop.Text
	tables map[string][]*record
	// records holds every %F and %R record of the tables in use, in order.
	records []*record
	ended   bool
}

// record is a row of a table, or its heading.
type record struct {
	// heading is the record of the names of its columns.
	heading *record
	// cells begin with %R or %F.
	cells []string
	line  int
	// from and to are its place in the text, without the line end.
	from, to int
	changed  bool
}

// parse splits a file into its tables. A line that begins with no mark continues the record before it.
func parse(data []byte, log *plan.Log) *document {
	d := &document{text: desktop.Widen(data), tables: map[string][]*record{}}
	var table string
	var heading, last *record
	text, line := d.text.Bytes, 0
	for from := 0; from < len(text) && !d.ended && !log.Failed(); {
		to, next := lineEnd(text, from)
		line++
		mark, rest, _ := bytes.Cut(text[from:to], []byte("\t"))
		switch mark := string(bytes.TrimRight(mark, " \x00\x1a")); {
		case mark == "%E":
			d.ended = true
		case mark == "%T":
			table, heading, last = string(bytes.TrimSpace(rest)), nil, nil
		case !slices.Contains(used, table):
		case mark == "%F":
			heading = &record{line: line, from: from, to: to}
			d.records, last = append(d.records, heading), nil
		case mark == "%R" && heading == nil:
			log.Failf(plan.Pos(line), "table %s has a row before its %%F line of column names", table)
		case mark == "%R":
			last = &record{heading: heading, line: line, from: from, to: to}
			d.records, d.tables[table] = append(d.records, last), append(d.tables[table], last)
		case last != nil && len(bytes.TrimSpace(text[from:to])) > 0:
			last.to = to
		}
		from = next
	}
	for _, r := range d.records {
		r.split(text, log)
	}
	return d
}

// lineEnd returns where the line at an offset ends, and where the next begins.
func lineEnd(text []byte, from int) (to, next int) {
	length := bytes.IndexAny(text[from:], "\r\n")
	if length < 0 {
		return len(text), len(text)
	}
	to, next = from+length, from+length+1
	for _, ending := range []string{"\r\n", "\r\r\n"} {
		if bytes.HasPrefix(text[to:], []byte(ending)) {
			next = to + len(ending)
		}
	}
	return to, next
}

func (r *record) split(text []byte, log *plan.Log) {
	r.cells = strings.SplitN(string(text[r.from:r.to]), "\t", MaxColumns+2)
	if len(r.cells) > MaxColumns+1 {
		log.Failf(r.pos(), "%w: a table may have %d columns", mrcpsp.ErrTooLarge, MaxColumns)
	}
	if r.heading == nil || len(r.cells) <= len(r.heading.cells) {
		return
	}
	if strings.TrimSpace(strings.Join(r.cells[len(r.heading.cells):], "")) != "" {
		log.Failf(r.pos(), "the row has %d cells for %d columns", len(r.cells)-1, len(r.heading.cells)-1)
	}
}

func (r *record) pos() plan.Pos { return plan.Pos(r.line) }

func (r *record) column(name string) int {
	return slices.IndexFunc(r.heading.cells, func(cell string) bool { return strings.TrimSpace(cell) == name })
}

// get returns a cell without space around it. It is empty if the record is nil or has no such cell.
func (r *record) get(name string) string {
	if r == nil {
		return ""
	}
	if i := r.column(name); i >= 0 && i < len(r.cells) {
		return strings.TrimSpace(r.cells[i])
	}
	return ""
}

// set changes a cell, and adds the column if the table lacks it.
func (r *record) set(name, value string) {
	if r.get(name) == value {
		return
	}
	if r.column(name) < 0 {
		r.heading.cells, r.heading.changed = append(r.heading.cells, name), true
	}
	r.fill()
	r.cells[r.column(name)], r.changed = value, true
}

// fill gives a row a cell for each column.
func (r *record) fill() {
	r.cells = append(r.cells, make([]string, max(0, len(r.heading.cells)-len(r.cells)))...)
}

// bytes returns the file with the records that have changed.
func (d *document) bytes() ([]byte, error) {
	var out []byte
	done := 0
	for _, r := range d.records {
		if r.heading != nil && r.heading.changed {
			r.fill()
			r.changed = true
		}
		if r.changed {
			out = append(append(out, d.text.Bytes[done:r.from]...), strings.Join(r.cells, "\t")...)
			done = r.to
		}
	}
	return d.text.Encode(append(out, d.text.Bytes[done:]...))
}

// byKey returns the rows of a table by the cell in one column.
func (d *document) byKey(table, column string) map[string][]*record {
	rows := map[string][]*record{}
	for _, r := range d.tables[table] {
		rows[r.get(column)] = append(rows[r.get(column)], r)
	}
	return rows
}

// byID is byKey for a column whose cells are unique.
func (d *document) byID(table, column string) map[string]*record {
	rows := map[string]*record{}
	for _, r := range d.tables[table] {
		rows[r.get(column)] = r
	}
	return rows
}
