package desktop

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
)

// Text is the content of a file as UTF-8, with line ends and any byte-order mark as they were, so that
// what is not edited can be written back unchanged.
type Text struct {
	Bytes    []byte
	encoding encoding.Encoding // nil for UTF-8
}

// ByteOrderMark may begin a Text.
const ByteOrderMark = "\uFEFF"

// Widen decodes UTF-16, which shows itself by a mark or a zero byte, and leaves anything else as it is.
func Widen(data []byte) Text {
	var order unicode.Endianness
	switch {
	case len(data) < 2:
		return Text{Bytes: data}
	case data[0] == 0xff && data[1] == 0xfe, data[0] != 0 && data[1] == 0:
		order = unicode.LittleEndian
	case data[0] == 0xfe && data[1] == 0xff, data[0] == 0 && data[1] != 0:
		order = unicode.BigEndian
	default:
		return Text{Bytes: data}
	}
	wide := unicode.UTF16(order, unicode.IgnoreBOM)
	decoded, _ := wide.NewDecoder().Bytes(data) // the decoder replaces what is invalid
	return Text{Bytes: decoded, encoding: wide}
}

// Decode is Widen, after which text that is not UTF-8 is taken to be in the named encoding. Where
// that is unnamed, or said to be UTF-8, it is taken to be Windows-1252, and guessed is true.
func Decode(data []byte, name string) (text Text, guessed bool, err error) {
	text = Widen(data)
	if utf8.Valid(text.Bytes) {
		return text, false, nil
	}
	if bytes.HasPrefix(data, []byte(ByteOrderMark)) {
		return text, false, errors.New("the file is marked as UTF-8, but is not: save it again")
	}
	text.encoding, err = htmlindex.Get(name)
	if err != nil && name != "" {
		return text, false, fmt.Errorf("the encoding %.40q is not known: save the file as UTF-8", name)
	}
	if err != nil || text.encoding == unicode.UTF8 {
		text.encoding, guessed = charmap.Windows1252, true
	}
	text.Bytes, err = text.encoding.NewDecoder().Bytes(data)
	return text, guessed, err
}

// Encode returns edited text in the encoding that t had.
func (t Text) Encode(edited []byte) ([]byte, error) {
	if t.encoding == nil {
		return edited, nil
	}
	return encoding.ReplaceUnsupported(t.encoding.NewEncoder()).Bytes(edited)
}
