// Package text is the one place where the bytes of a user's file become text, and where a user's
// text is made safe for a spreadsheet.
package text

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/mrcpsp/mrcpsp"
)

// MaxBytes limits a file. It leaves over 600 bytes for each of mrcpsp.MaxActivities.
const MaxBytes = 64 << 20

// ReadAll reads r to its end. Past MaxBytes it stops, with an error that matches mrcpsp.ErrTooLarge.
func ReadAll(r io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("%w: the file is past the limit of %d MiB", mrcpsp.ErrTooLarge, MaxBytes>>20)
	}
	return data, nil
}

// Decode returns data as UTF-8 with no byte-order mark and with "\n" for every line end. It reads
// UTF-8, UTF-16 and marked UTF-32. Other text does not say which code page it is in, so it is read
// as Windows-1252, with a warning. Neither the warning nor the error names the file.
func Decode(data []byte) (s, warning string, err error) {
	enc := wideEncoding(data)
	if enc == nil && !utf8.Valid(data) {
		line := firstLineNotUTF8(data)
		if bytes.HasPrefix(data, []byte(byteOrderMark)) {
			return "", "", fmt.Errorf("line %d is not UTF-8, though the file is marked as such: save it again as UTF-8",
				line)
		}
		data = fromWindows1252(data)
		warning = fmt.Sprintf(
			"line %d is not UTF-8, so the encoding is taken to be Windows-1252: "+
				"if names look wrong, save the file as UTF-8",
			line,
		)
	}
	if enc != nil {
		if data, err = enc.NewDecoder().Bytes(data); err != nil {
			return "", "", fmt.Errorf("decoding the text: %w", err)
		}
	}
	// DOS tools end a file with Ctrl-Z, and some exporters pad it with zeros.
	s = strings.TrimRight(strings.TrimLeft(string(data), byteOrderMark), "\x1a\x00")
	if before, _, found := strings.Cut(s, "\x00"); found {
		return "", "", fmt.Errorf("it is not a text file: line %d holds a NUL character", 1+strings.Count(before, "\n"))
	}
	if strings.Contains(s, "\r") {
		// "\r\r\n" is one line end that was converted for Windows twice.
		s = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(s)
	}
	return s, warning, nil
}

const byteOrderMark = "\uFEFF"

// wideEncoding recognises UTF-16 and UTF-32, and returns nil for anything else. Without a mark,
// UTF-16 shows itself by a zero byte in each of its first two characters, as every format that we
// read starts in ASCII.
func wideEncoding(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	zeros := func(i int) bool { return len(data) >= 4 && data[i] == 0 && data[i+2] == 0 && data[1-i] != 0 }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeros(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeros(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// fromWindows1252 keeps whatever is UTF-8 already, as in a file that was edited in two programs.
// Words in that code page hardly ever hold a pair of bytes that is valid UTF-8.
func fromWindows1252(data []byte) []byte {
	out := make([]byte, 0, len(data))
	for len(data) > 0 {
		r, size := utf8.DecodeRune(data)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(data[0])
		}
		out, data = utf8.AppendRune(out, r), data[size:]
	}
	return out
}

func firstLineNotUTF8(data []byte) int {
	number := 1
	for line := range bytes.Lines(data) {
		if !utf8.Valid(line) {
			break
		}
		number++
	}
	return number
}
