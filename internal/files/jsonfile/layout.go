package jsonfile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/mrcpsp/mrcpsp/internal/files/plan"
	"github.com/mrcpsp/mrcpsp/internal/files/sheet"
)

// Object is a JSON object being written. Files are laid out by hand, with a line for each mode or
// assignment, because encoding/json gives either one line in all or one for every number.
type Object struct {
	text []byte
	// ends holds where each member ends in text.
	ends []int
}

// Add adds a member whose value is JSON, unless that is empty.
func (o *Object) Add(key, value string) {
	if value == "" {
		return
	}
	if o.text == nil {
		const lineBytes, lineMembers = 192, 12 // room for the line of an assignment
		o.text, o.ends = make([]byte, 0, lineBytes), make([]int, 0, lineMembers)
	} else {
		o.text = append(o.text, ", "...)
	}
	o.text = append(append(appendQuoted(o.text, key), ": "...), value...)
	o.ends = append(o.ends, len(o.text))
}

// Text adds a string, unless it is empty.
func (o *Object) Text(key, s string) {
	if s != "" {
		o.Add(key, Quote(s))
	}
}

// Int adds a whole number.
func (o *Object) Int(key string, n int) { o.Add(key, strconv.Itoa(n)) }

// Number adds a number, unless it is nil.
func (o *Object) Number(key string, x *float64) {
	if x != nil {
		o.Add(key, plan.FormatNumber(*x))
	}
}

// Value adds a number or a string, unless it is empty.
func (o *Object) Value(key string, v sheet.Value) {
	if v.Kind == sheet.Number {
		o.Add(key, v.Text)
	} else {
		o.Text(key, v.Text)
	}
}

// Line returns the object on one line, or "" if it has no members.
func (o *Object) Line() string {
	if o.text == nil {
		return ""
	}
	return "{" + string(o.text) + "}"
}

// Lines returns the object with a line for each member.
func (o *Object) Lines() string {
	members, start := make([]string, len(o.ends)), 0
	for i, end := range o.ends {
		members[i], start = string(o.text[start:end]), end+len(", ")
	}
	return block('{', members, '}')
}

// List returns a list on one line.
func List(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

// ListLines returns a list with a line for each item.
func ListLines(items []string) string { return block('[', items, ']') }

func block(opening byte, items []string, closing byte) string {
	const margin = "\n  "
	var b strings.Builder
	size := 0
	for _, item := range items {
		size += len(item) + len(margin)*(1+strings.Count(item, "\n")) + 1
	}
	b.Grow(size + len("{\n}"))
	b.WriteByte(opening)
	for i, item := range items {
		if i > 0 {
			b.WriteByte(',')
		}
		for line := range strings.SplitSeq(item, "\n") {
			b.WriteString(margin)
			b.WriteString(line)
		}
	}
	if len(items) > 0 {
		b.WriteByte('\n')
	}
	b.WriteByte(closing)
	return b.String()
}

// Each encodes every item of a list.
func Each[T any](items []T, encode func(T) string) []string {
	encoded := make([]string, len(items))
	for i, item := range items {
		encoded[i] = encode(item)
	}
	return encoded
}

// Quote returns a JSON string. It also escapes what would act on a terminal or end a page's script.
func Quote(s string) string { return string(appendQuoted(make([]byte, 0, 64), s)) }

func appendQuoted(out []byte, s string) []byte {
	out = append(out, '"')
	for _, r := range s {
		switch {
		case r == '"', r == '\\':
			out = append(out, '\\', byte(r))
		case r == '\n':
			out = append(out, `\n`...)
		case unicode.IsControl(r), r == '<', r == '\u2028', r == '\u2029':
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return append(out, '"')
}
