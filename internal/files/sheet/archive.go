package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/mrcpsp/mrcpsp"
)

const (
	// MaxUnpacked limits, in bytes, the XML of a workbook's visible sheets, text and styles. A cell
	// takes about 30, so this is near MaxCells.
	MaxUnpacked = 128 << 20
	// maxDepth bounds, with MaxCellBytes, what the XML decoder keeps in memory. A workbook nests
	// about ten elements.
	maxDepth = 64
)

// archive streams the XML parts of a workbook.
type archive struct {
	parts    map[string]*zip.File
	unpacked uint64
}

func openArchive(data []byte) (*archive, error) {
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	a := &archive{parts: map[string]*zip.File{}}
	for _, f := range z.File {
		a.parts[partKey(f.Name)] = f
	}
	return a, nil
}

func partKey(name string) string {
	return strings.ToLower(path.Clean("/" + strings.ReplaceAll(name, `\`, "/")))
}

// element is an XML element whose content has not been read yet.
type element struct {
	xml.StartElement
	decoder *xml.Decoder
}

// attr ignores namespaces, which differ between the strict and the usual form of xlsx.
func (e element) attr(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

func (e element) flag(name string) bool { return e.attr(name) == "1" || e.attr(name) == "true" }

// each calls visit for every element inside e, at any depth, that an earlier call has not read.
func (e element) each(visit func(element) error) error {
	for {
		token, err := e.decoder.Token()
		if err != nil {
			return err
		}
		switch t := token.(type) {
		case xml.StartElement:
			if err := visit(element{t, e.decoder}); err != nil {
				return err
			}
		case xml.EndElement:
			if t.Name == e.Name {
				return nil
			}
		}
	}
}

func (e element) text() (s string, err error) {
	err = e.decoder.DecodeElement(&s, &e.StartElement)
	return s, err
}

// each calls visit for the elements of a part. The size that the archive declares can be trusted,
// because archive/zip fails on a part that outgrows it.
func (a *archive) each(name string, visit func(element) error) error {
	f := a.parts[partKey(name)]
	if f == nil {
		return fmt.Errorf("it has no part %q", name)
	}
	if f.UncompressedSize64 > MaxUnpacked-a.unpacked {
		return fmt.Errorf("%w: it unpacks to more than %d MiB", mrcpsp.ErrTooLarge, MaxUnpacked>>20)
	}
	a.unpacked += f.UncompressedSize64
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer r.Close() //nolint:errcheck // it was only read
	// A part is UTF-8, or UTF-16 with a byte-order mark, whatever it declares.
	tokens := &boundedTokens{input: io.LimitedReader{R: transform.NewReader(r, unicode.BOMOverride(transform.Nop))}}
	tokens.decoder = xml.NewDecoder(&tokens.input)
	tokens.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	if err := (element{decoder: xml.NewTokenDecoder(tokens)}).each(visit); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

// relation links a part to another, of a kind such as "styles".
type relation struct{ id, kind, part string }

func (a *archive) relations(part string) ([]relation, error) {
	var found []relation
	folder, file := path.Split(part)
	err := a.each(folder+"_rels/"+file+".rels", func(e element) error {
		if len(found) == MaxColumns {
			return tooLarge(MaxColumns, "parts")
		}
		target := e.attr("Target")
		if !path.IsAbs(target) {
			target = folder + target
		}
		found = append(found, relation{e.attr("Id"), path.Base(e.attr("Type")), target})
		return nil
	})
	return found, err
}

// boundedTokens enforces maxDepth and MaxCellBytes. The decoder that reads from it matches the tags.
type boundedTokens struct {
	input   io.LimitedReader
	decoder *xml.Decoder
	depth   int
}

func (b *boundedTokens) Token() (xml.Token, error) {
	b.input.N = MaxCellBytes
	token, err := b.decoder.RawToken()
	switch token.(type) {
	case xml.StartElement:
		b.depth++
	case xml.EndElement:
		b.depth--
	}
	switch {
	case b.input.N == 0:
		return nil, tooLarge(MaxCellBytes, "bytes in one tag or text")
	case b.depth > maxDepth:
		return nil, tooLarge(maxDepth, "levels of XML")
	}
	return token, err
}
