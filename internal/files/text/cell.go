package text

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// Cell returns a user's text as the value of a CSV field. Text that a spreadsheet would run as a
// formula gets an apostrophe in front. Quoting is left to encoding/csv.
func Cell(s string) string {
	if isFormula(s) {
		return "'" + s
	}
	return s
}

// FromCell undoes Cell.
func FromCell(s string) string {
	if rest, ok := strings.CutPrefix(s, "'"); ok && isFormula(rest) {
		return rest
	}
	return s
}

// isFormula looks past spaces, which a spreadsheet may trim, and past apostrophes, so that Cell can
// be undone. East Asian spreadsheets also take the full-width signs.
func isFormula(s string) bool {
	first, _ := utf8.DecodeRuneInString(
		strings.TrimLeftFunc(s, func(r rune) bool { return r == '\'' || unicode.IsSpace(r) }),
	)
	return strings.ContainsRune("=+-@＝＋－＠", first)
}
