package bench

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/mrcpsp/mrcpsp/internal/files/text"
	"github.com/mrcpsp/mrcpsp/psplib"
)

// csvRow holds a row's cells by their headings, which are in lower case.
type csvRow map[string]string

// csvTable reads a CSV file with a row for each instance, as a spreadsheet may have saved it.
type csvTable struct {
	// required lists the columns that it must have besides "instance".
	required []string
	each     func(csvRow) error

	heading []string
	seen    map[string]bool
}

// csvHeading finds the heading, below any title, and the separator beside its instance column.
var csvHeading = regexp.MustCompile(`(?im)^(?:.*([,;\t|]))?[ \x{a0}"]*instance[ \x{a0}"]*(?:([,;\t|])|$)`)

func (t *csvTable) readFile(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	return t.read(f, path)
}

// read hands over each row. Its errors are of type *psplib.ParseError.
func (t *csvTable) read(r io.Reader, name string) error {
	fail := func(line int, err error) error { return &psplib.ParseError{Name: name, Line: line, Err: err} }
	data, err := text.ReadAll(r)
	if err != nil {
		return fail(0, err)
	}
	content, _, err := text.Decode(data)
	if err != nil {
		return fail(0, err)
	}
	at := csvHeading.FindStringSubmatchIndex(content)
	if at == nil || max(at[2], at[4]) < 0 {
		return fail(0, fmt.Errorf("there is no heading with the columns instance, %s", strings.Join(t.required, ", ")))
	}
	above := strings.Count(content[:at[0]], "\n")
	rows := csv.NewReader(strings.NewReader(content[at[0]:]))
	rows.Comma, rows.FieldsPerRecord = rune(content[max(at[2], at[4])]), -1
	rows.TrimLeadingSpace = rows.Comma != '\t'
	for {
		cells, err := rows.Read()
		if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return fail(above+bad.StartLine, bad.Err)
		} else if err != nil {
			return nil
		}
		if err := t.add(cells); err != nil {
			line, _ := rows.FieldPos(0)
			return fail(above+line, err)
		}
	}
}

func (t *csvTable) add(cells []string) error {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
	}
	switch {
	case t.heading == nil:
		return t.setHeading(cells)
	case strings.Join(cells, "") == "" || slices.EqualFunc(cells, t.heading, strings.EqualFold):
		return nil
	case len(cells) < len(t.heading) || strings.Join(cells[len(t.heading):], "") != "":
		return fmt.Errorf("the row has %d cells, and the heading %d", len(cells), len(t.heading))
	}
	row := csvRow{}
	for i, title := range t.heading {
		row[title] = cells[i]
	}
	key := strings.ToLower(row["instance"])
	if t.seen[key] {
		return fmt.Errorf("%.60q is listed twice", row["instance"])
	}
	t.seen[key] = true
	return t.each(row)
}

func (t *csvTable) setHeading(cells []string) error {
	for i, cell := range cells {
		cells[i] = strings.ReplaceAll(strings.ToLower(cell), " ", "_")
	}
	for _, title := range append([]string{"instance"}, t.required...) {
		if i := slices.Index(cells, title); i < 0 || slices.Contains(cells[i+1:], title) {
			return fmt.Errorf("the heading needs exactly one column %q", title)
		}
	}
	for cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	t.heading, t.seen = cells, map[string]bool{}
	return nil
}
