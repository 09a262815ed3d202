package sheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/mrcpsp/mrcpsp"
)

// ReadXLSX returns the visible sheets of a workbook, in order.
//
// It streams the XML itself, since neither of excelize's ways to read (in v2.11.1) will do for a
// user's file. Its row iterator ends without an error at damaged XML or a part in UTF-16, and cannot
// tell a date from a number. Its cell functions build the whole grid: 625 MiB for 200 cells in column XFD.
func ReadXLSX(data []byte) ([]Sheet, error) {
	sheets, err := new(workbook).read(data)
	if err != nil && !errors.Is(err, mrcpsp.ErrTooLarge) {
		return nil, fmt.Errorf("it is damaged or is no xlsx workbook, so save it again as xlsx or CSV: %w", err)
	}
	return sheets, err
}

// workbook holds what the cells of all sheets refer to.
type workbook struct {
	*archive
	date1904 bool
	// stale is set by programs that write formulas without calculating them.
	stale       bool
	strings     []string
	styles      []style
	cells, text int
}

func (b *workbook) read(data []byte) (sheets []Sheet, err error) {
	b.archive, err = openArchive(data)
	if err != nil {
		return nil, err
	}
	relations, err := b.relations("")
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(relations, func(r relation) bool { return r.kind == "officeDocument" })
	if i < 0 {
		return nil, errors.New("it holds no document")
	}
	book := relations[i].part
	relations, err = b.relations(book)
	if err != nil {
		return nil, err
	}
	worksheets := map[string]string{}
	for _, r := range relations {
		switch r.kind {
		case "worksheet":
			worksheets[r.id] = r.part
		case "sharedStrings":
			err = b.readStrings(r.part)
		case "styles":
			err = b.readStyles(r.part)
		}
		if err != nil {
			return nil, err
		}
	}
	var parts []string
	err = b.each(book, func(e element) error {
		switch e.Name.Local {
		case "workbookPr":
			b.date1904 = b.date1904 || e.flag("date1904") // an extension has an element of the same name
		case "calcPr":
			b.stale = e.flag("fullCalcOnLoad")
		case "sheet":
			part, ok := worksheets[e.attr("id")]
			if ok && e.attr("state") != "hidden" && e.attr("state") != "veryHidden" {
				sheets, parts = append(sheets, Sheet{Name: unescape(e.attr("name"))}), append(parts, part)
				delete(worksheets, e.attr("id"))
			}
		}
		return nil
	})
	for i := 0; i < len(sheets) && err == nil; i++ {
		sheets[i].Rows, err = b.readRows(parts[i])
	}
	return sheets, err
}

func (b *workbook) readStrings(part string) error {
	return b.each(part, func(e element) error {
		if e.Name.Local != "si" {
			return nil
		}
		if len(b.strings) == MaxCells {
			return tooLarge(MaxCells, "cells")
		}
		s, err := richText(e)
		b.strings = append(b.strings, s)
		return err
	})
}

// escaped matches how xlsx writes characters that XML cannot hold, as UTF-16.
var escaped = regexp.MustCompile(`(?:_x[0-9A-Fa-f]{4}_)+`)

// richText joins the runs of a text, without the pronunciation that Japanese Excel keeps beside them.
func richText(e element) (string, error) {
	var all strings.Builder
	err := e.each(func(e element) error {
		switch e.Name.Local {
		case "rPh":
			return e.decoder.Skip()
		case "t":
			s, err := e.text()
			all.WriteString(s)
			return err
		}
		return nil
	})
	return unescape(all.String()), err
}

func unescape(s string) string {
	if !strings.Contains(s, "_x") {
		return s
	}
	return escaped.ReplaceAllStringFunc(s, func(codes string) string {
		var units []uint16
		for code := range strings.SplitSeq(codes[len("_x"):len(codes)-1], "__x") {
			unit, _ := strconv.ParseUint(code, 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// style is what bears on a cell's meaning in its format.
type style struct {
	numberFormat
	indent int
}

// maxStyles is far more formats than the 65,490 that Excel allows, since other programs write more.
const maxStyles = 1 << 20

func (b *workbook) readStyles(part string) error {
	formats := map[int]numberFormat{}
	return b.each(part, func(list element) error {
		if list.Name.Local != "numFmts" && list.Name.Local != "cellXfs" {
			return nil
		}
		return list.each(func(e element) error {
			id, _ := strconv.Atoi(e.attr("numFmtId")) // absent means 0, the general format
			switch {
			case len(b.styles) == maxStyles:
				return tooLarge(maxStyles, "cell formats")
			case len(formats) == MaxColumns:
				return tooLarge(MaxColumns, "number formats")
			case e.Name.Local == "numFmt":
				formats[id] = customFormat(e.attr("formatCode"))
			case e.Name.Local == "xf":
				if _, known := formats[id]; !known {
					formats[id] = builtInFormat(id)
				}
				b.styles = append(b.styles, style{numberFormat: formats[id]})
			case e.Name.Local == "alignment" && len(b.styles) > 0:
				indent, _ := strconv.ParseUint(e.attr("indent"), 10, 8)
				b.styles[len(b.styles)-1].indent = int(indent) * IndentWidth
			}
			return nil
		})
	})
}
