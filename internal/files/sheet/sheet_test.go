package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/unicode"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/text"
)

// cells maps each cell's name to its value.
func cells(s Sheet) map[string]Value {
	all := map[string]Value{}
	for _, row := range s.Rows {
		for _, c := range row.Cells {
			all[row.CellName(c.Column)] = c.Value
		}
	}
	return all
}

func typed(column int, s string) Cell {
	trimmed := strings.TrimLeft(s, " ")
	return Cell{Value: Value{Text: trimmed}, Column: column, Indent: len(s) - len(trimmed)}
}

const typedCSV = "sep=,\n a , \"b,\"\"c\"\"\n\" ,\n\n6\" pipe,\"Big\" pour,'=1"

func TestReadCSV(t *testing.T) {
	want := Sheet{Separator: ',', Rows: []Row{
		{Number: 1, Line: 2, Fields: 3, Cells: []Cell{typed(0, " a"), typed(1, `b,"c"`)}},
		{Number: 3, Line: 5, Fields: 3, Cells: []Cell{typed(0, `6" pipe`), typed(1, `"Big" pour`), typed(2, "=1")}},
	}}
	got, err := ReadCSV(typedCSV, ',')
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
}

// FuzzReadCSV checks that whatever encoding/csv takes for RFC 4180 reads the same here.
func FuzzReadCSV(f *testing.F) {
	for _, seed := range []string{typedCSV, "a,\"b\nc\",\"\"\"\"\n,,d", "\"a\nb,\"c\""} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		sheet, err := ReadCSV(s, ',')
		strict := csv.NewReader(strings.NewReader(s))
		strict.FieldsPerRecord = -1
		records, strictErr := strict.ReadAll()
		if strictErr != nil || strings.ContainsAny(s, "\r=") || errors.Is(err, mrcpsp.ErrTooLarge) {
			return
		}
		var want, got []Cell
		for _, record := range records {
			for column, field := range record {
				if field = text.FromCell(trim(field)); field != "" {
					want = append(want, typed(column, field))
				}
			}
		}
		for _, row := range sheet.Rows {
			for _, c := range row.Cells {
				got = append(got, typed(c.Column, c.Text))
			}
		}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%v (-want +got):\n%s", err, diff)
		}
	})
}

// book zips a workbook of one sheet around the XML that differs between tests.
func book(t testing.TB, properties, worksheet string) []byte {
	return zipped(t, parts(properties, worksheet))
}

func parts(properties, worksheet string) map[string]string {
	return map[string]string{
		"_rels/.rels": `<Relationships>
			<Relationship Type="x/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook xmlns:r="r">` + properties + `
			<sheets><sheet name="Plan" r:id="1"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="1" Type="x/worksheet" Target="/xl/Sheet.xml"/>
			<Relationship Type="x/styles" Target="styles.xml"/>
			<Relationship Type="x/sharedStrings" Target="strings.xml"/></Relationships>`,
		"xl/strings.xml": `<sst><si><r><t>施</t></r><r><t>工_x000A_a </t></r><rPh><t>セコウ</t></rPh></si>
			<si><t>` + strings.Repeat("x", 1<<14) + `</t></si></sst>`,
		"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-809]dd\ mmm;@"/>
			<numFmt numFmtId="165" formatCode="[Red]0 &quot;days&quot;"/></numFmts>
			<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
			<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="165"/><xf numFmtId="46"/>
			<xf numFmtId="22"/><xf numFmtId="75"/><xf numFmtId="55"/><xf numFmtId="80"/>
			<xf numFmtId="2"><alignment indent="2"/></xf></cellXfs></styleSheet>`,
		"xl/sheet.xml": "<worksheet>" + worksheet + "</worksheet>",
	}
}

func zipped(t testing.TB, parts map[string]string) []byte {
	var file bytes.Buffer
	z := zip.NewWriter(&file)
	for name, content := range parts {
		w, err := z.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = io.WriteString(w, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := z.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

// 35981 and 34519 are 5 July 1998 in the 1900 and the 1904 date system.
var values = []struct {
	properties, cell string
	kind             Kind
	text             string
}{
	{"", `<c><v>2.9999999999999996</v></c>`, Number, "3"},
	{"", `<c><v>1.1000000000000001</v></c>`, Number, "1.1"},
	{"", `<c s="3"><v>4</v></c>`, Number, "4"},
	{"", `<c s="1"><v>35981</v></c>`, Date, "1998-07-05"},
	{"", `<c s="2"><v>35981.7</v></c>`, Date, "1998-07-05"},
	{`<workbookPr date1904="true"/><extLst><workbookPr/></extLst>`, `<c s="1"><v>34519</v></c>`, Date, "1998-07-05"},
	{"", `<c t="d"><v>1998-07-05T00:00:00Z</v></c>`, Date, "1998-07-05"},
	{"", `<c t="s"><v>0</v></c>`, Text, "施工\na"},
	{"", `<c t="inlineStr"><is><t>'=1</t></is></c>`, Text, "'=1"},
	{"", `<c t="b"><v>1</v></c>`, Text, "TRUE"},
	{"", `<c><f>1-1</f><v>0</v></c>`, Number, "0"},
	{"", `<c t="str"><f>""</f><v></v></c>`, Text, ""},
	{"", `<c><f>1+1</f><v/></c>`, Unusable, "never calculated"},
	{`<calcPr fullCalcOnLoad="1"/>`, `<c><f>1+1</f><v>0</v></c>`, Unusable, "never calculated"},
	{"", `<c t="e"><v>#REF!</v></c>`, Unusable, "#REF!"},
	{"", `<c t="str"><f>A1</f><v>1_x000D_&#10;2_xD83D__xDE00__x005F_x0041_</v></c>`, Text, "1\r\n2😀_x0041_"},
	{"", `<c s="4"><v>1.0625</v></c>`, Text, "25:30"},
	{"", `<c s="5"><v>35981.541666666664</v></c>`, Date, "1998-07-05T13:00"},
	{"", `<c s="5"><v>35981</v></c>`, Date, "1998-07-05"},
	{"", `<c s="5" t="d"><v>1998-07-05T13:00:00</v></c>`, Date, "1998-07-05T13:00"},
	{"", `<c s="6"><v>0.25</v></c>`, Text, "6:00"},
	{"", `<c s="6"><v>35981.25</v></c>`, Unusable, "a time"},
	{"", `<c s="7"><v>0.25</v></c>`, Text, "6:00"},
	{"", `<c s="7"><v>35981</v></c>`, Date, "1998-07-05"},
	{"", `<c s="8"><v>35981</v></c>`, Unusable, "a time"},
	{"", `<c s="1"><v>0.5</v></c>`, Unusable, "a time"},
}

func TestCellValues(t *testing.T) {
	for _, test := range values {
		sheets, err := ReadXLSX(book(t, test.properties, "<row>"+test.cell+"</row>"))
		if err != nil {
			t.Fatalf("%s: %v", test.cell, err)
		}
		got := cells(sheets[0])["A1"]
		if got.Kind != test.kind ||
			got.Text != test.text && (test.kind != Unusable || !strings.Contains(got.Text, test.text)) {
			t.Errorf("%s: got %+v, want %q", test.cell, got, test.text)
		}
	}
}

func TestNumbersAsTheyAreShown(t *testing.T) {
	for _, test := range []struct {
		code string
		x    float64
		want string
	}{
		{"0.00", 1.1, "1.10"},
		{"0000", 10, "0010"},
		{"00", 123, "123"},
		{`"A"000`, 7, "A007"},
		{`\T\-0`, 7, "T-7"},
		{"00-00", 102, "01-02"},
		{`0\.0\.0`, 123, "1.2.3"},
		{"#,##0.00;[Red](#,##0.00)", 1234567.5, "1,234,567.50"},
		{"0%", 0.07, "7%"},
		{"0.0#", 2, "2.0"},
		{"0", 1.25, "1.25"},
		{`0 "hrs"`, 4, "4 hrs"},
		{`General" wks"`, 1.5, "1.5 wks"},
		{"0.00E+00", 1500, ""},
		{"# ?/?", 1.5, ""},
		{"@", 3, ""},
	} {
		if got := customFormat(test.code).show(test.x); got != test.want {
			t.Errorf("%v in the format %s is %q, want %q", test.x, test.code, got, test.want)
		}
	}
}

func FuzzNumberFormat(f *testing.F) {
	f.Add(`[Red]"A"#,##0.0#%;(0)`, 12.5)
	f.Fuzz(func(t *testing.T, code string, x float64) {
		if shown := customFormat(code).show(x); shown != trim(shown) {
			t.Errorf("%q has outer spaces", shown)
		}
	})
}

func TestLayoutOfARow(t *testing.T) {
	sheets, err := ReadXLSX(book(t, "", `<row outlineLevel="2"><c s="9"><v>1.1</v></c><c t="str"><v>  a</v></c></row>`))
	want := Row{Number: 1, Group: 2, Cells: []Cell{
		{Value: Value{"1.1", Number}, Indent: 2 * IndentWidth, Formatted: "1.10"}, typed(1, "  a")}}
	if diff := cmp.Diff([]Sheet{{Name: "Plan", Rows: []Row{want}}}, sheets); err != nil || diff != "" {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
}

func TestPartsInUTF16(t *testing.T) {
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		all := parts("", `<row><c t="s"><v>0</v></c></row>`)
		for name, part := range all {
			encoder := unicode.UTF16(order, unicode.UseBOM).NewEncoder()
			all[name], _ = encoder.String(`<?xml version="1.0" encoding="UTF-16"?>` + part)
		}
		sheets, err := ReadXLSX(zipped(t, all))
		if err != nil || cells(sheets[0])["A1"].Text != "施工\na" {
			t.Errorf("got %v, %v", sheets, err)
		}
	}
}

const merged = `<row r="2"><c r="B2" t="str"><v>a</v></c><c r="D2"><v>7</v></c></row><row><c r="D3"><v>9</v></c></row>
	<mergeCell ref="B2:C3"/><mergeCell ref="D2:E1048576"/>`

func TestMergedCells(t *testing.T) {
	sheets, err := ReadXLSX(book(t, "", merged))
	if err != nil {
		t.Fatal(err)
	}
	a, seven := Value{Text: "a"}, Value{"7", Number}
	if diff := cmp.Diff(
		map[string]Value{"B2": a, "B3": a, "D2": seven, "E2": seven, "D3": seven, "E3": seven},
		cells(sheets[0]),
	); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestDamagedWorkbooks(t *testing.T) {
	for _, worksheet := range []string{
		`<row><c><v>1</v></row>`, `<row r="2"/><row r="2"/>`,
		`<row><c r="B1"/><c r="A1"/></row>`, `<row><c r="ZZZZ1"/></row>`,
		`<row><c t="s"><v>2</v></c></row>`, `<row><c><v>x</v></c></row>`, `<mergeCell ref="A"/>`, `<row><!--`,
	} {
		if _, err := ReadXLSX(book(t, "", worksheet)); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("%s: got %v", worksheet, err)
		}
	}
}

func TestWorkbookLimits(t *testing.T) {
	var bomb bytes.Buffer
	z := zip.NewWriter(&bomb)
	_, err := z.CreateRaw(
		&zip.FileHeader{Name: "_rels/.rels", Method: zip.Deflate, UncompressedSize64: MaxUnpacked + 1},
	)
	if err := errors.Join(err, z.Close()); err != nil {
		t.Fatal(err)
	}
	for want, file := range map[string][]byte{
		"unpacks":       bomb.Bytes(),
		"rows":          book(t, "", `<row r="1048577"/>`),
		"columns":       book(t, "", `<row><c r="XFD1"/><c/></row>`),
		"levels":        book(t, "", strings.Repeat("<a>", maxDepth)),
		"one tag":       book(t, "", "<a"+strings.Repeat(` b=""`, MaxCellBytes/4)+"/>"),
		"bytes of text": book(t, "", strings.Repeat(`<row><c t="s"><v>1</v></c></row>`, text.MaxBytes>>14+1)),
	} {
		if _, err := ReadXLSX(file); !errors.Is(err, mrcpsp.ErrTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", want, err)
		}
	}
}

// FuzzWorksheet changes the XML inside the archive, where a change to the file's bytes seldom gets.
func FuzzWorksheet(f *testing.F) {
	f.Add("", merged)
	for _, test := range values {
		f.Add(test.properties, "<row>"+test.cell+"</row>")
	}
	f.Fuzz(func(t *testing.T, properties, worksheet string) {
		sheets, _ := ReadXLSX(book(t, properties, worksheet))
		for _, sheet := range sheets {
			for _, row := range sheet.Rows {
				for _, c := range row.Cells {
					if c.Text == "" || row.At(c.Column) != c || row.CellName(c.Column) == "" {
						t.Fatalf("a cell is empty or out of place in %+v", row)
					}
				}
			}
		}
	})
}

func TestExcelizeReadsWhatIsWritten(t *testing.T) {
	var file bytes.Buffer
	if err := WriteXLSX(
		&file,
		[][]Value{{{Text: "id"}}, {{Text: "=1+2"}, {}, {"1500", Number}, {"2027-03-01", Date}}},
	); err != nil {
		t.Fatal(err)
	}
	f, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	got, err := f.GetRows("Sheet1")
	if diff := cmp.Diff([][]string{{"id"}, {"=1+2", "", "1500", "2027-03-01"}}, got); err != nil || diff != "" {
		t.Errorf("%v (-want +got):\n%s", err, diff)
	}
	if formula, err := f.GetCellFormula("Sheet1", "A2"); formula != "" || err != nil {
		t.Errorf("text became the formula %q (%v)", formula, err)
	}
}
