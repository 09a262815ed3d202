package text

import (
	"errors"
	"io"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/mrcpsp/mrcpsp"
)

var decodings = []struct{ name, data, want, warning, err string }{
	{name: "empty"},
	{name: "UTF-8", data: "é施\n", want: "é施\n"},
	{name: "marked UTF-8", data: "\xef\xbb\xbfid", want: "id"},
	{name: "UTF-16LE", data: "\xff\xfei\x00\xe9\x00\r\x00\n\x00", want: "ié\n"},
	{name: "UTF-16BE", data: "\xfe\xff\x00i\x65\xbd", want: "i施"},
	{name: "unmarked UTF-16LE", data: "i\x00d\x00", want: "id"},
	{name: "unmarked UTF-16BE", data: "\x00i\x00d", want: "id"},
	{name: "UTF-32LE", data: "\xff\xfe\x00\x00i\x00\x00\x00", want: "i"},
	{name: "UTF-32BE", data: "\x00\x00\xfe\xff\x00\x00\x00i", want: "i"},
	{name: "code page", data: "id\nB\xe9ton \x80", want: "id\nBéton €", warning: "line 2 is not UTF-8"},
	{name: "stray byte", data: "é\xe9", want: "éé", warning: "line 1 is not UTF-8"},
	{name: "line ends", data: "a\r\nb\rc\r\r\nd\n\x1a", want: "a\nb\nc\nd\n"},
	{name: "falsely marked", data: "\xef\xbb\xbfa\n\n\xe9", err: "line 3 is not UTF-8"},
	{name: "binary", data: "\x7fELF\x02\x00\x00\x01", err: "not a text file"},
}

func TestDecode(t *testing.T) {
	for _, c := range decodings {
		got, warning, err := Decode([]byte(c.data))
		if got != c.want || (warning == "") != (c.warning == "") || !strings.Contains(warning, c.warning) {
			t.Errorf("%s: got %q with warning %q, want %q with %q", c.name, got, warning, c.want, c.warning)
		}
		if (err == nil) != (c.err == "") || err != nil && !strings.Contains(err.Error(), c.err) {
			t.Errorf("%s: got error %v, want %q", c.name, err, c.err)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, c := range decodings {
		f.Add([]byte(c.data))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if s, _, _ := Decode(data); !utf8.ValidString(s) || strings.ContainsAny(s, "\r\x00") {
			t.Errorf("Decode returned %q", s)
		}
	})
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestReadAllStopsAtTheLimit(t *testing.T) {
	if data, err := ReadAll(io.LimitReader(endless{}, MaxBytes)); err != nil || len(data) != MaxBytes {
		t.Errorf("at the limit: got %d bytes and %v", len(data), err)
	}
	if _, err := ReadAll(endless{}); !errors.Is(err, mrcpsp.ErrTooLarge) {
		t.Errorf("past the limit: got %v", err)
	}
}

func TestCell(t *testing.T) {
	for s, want := range map[string]string{
		"": "", "R&D": "R&D", "'tis": "'tis", "a=b": "a=b", "施工": "施工",
		"=1+2": "'=1+2", "+1": "'+1", "-x": "'-x", "@sum": "'@sum", "\t=1": "'\t=1", "'=1": "''=1", "＝1": "'＝1",
	} {
		if got := Cell(s); got != want || FromCell(got) != s {
			t.Errorf("Cell(%q) = %q, which reads back as %q; want %q", s, got, FromCell(got), want)
		}
	}
}
