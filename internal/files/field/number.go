package field

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/width"

	"github.com/mrcpsp/mrcpsp"
	"github.com/mrcpsp/mrcpsp/internal/files/sheet"
)

// ErrNotNumber is the error for text that is no number at all, as against a doubtful or a huge one.
var ErrNotNumber = errors.New("is not a number: write one such as 12 or 0.5")

var (
	errFraction = errors.New("is not a whole number")
	errNegative = errors.New("must not be negative")
	errHuge     = fmt.Errorf("is %w: no number may be past %d", mrcpsp.ErrTooLarge, mrcpsp.MaxValue)

	// Dashes turns a minus sign and long dashes into hyphens.
	Dashes = strings.NewReplacer("−", "-", "–", "-", "—", "-")
	// Ambiguous matches a number whose only mark may stand for thousands or for decimals, and captures
	// the mark and the digits after it.
	Ambiguous = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}([.,])(\d{3})$`)

	plainNumber = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)
	// grouped captures the whole part, the mark between its groups, and the rest. Groups of two are Indian.
	grouped = regexp.MustCompile(`^([+-]?[1-9]\d{0,2}(?:([,.' ’])\d{3})+|[+-]?[1-9]\d?(?:,\d\d)+(,)\d{3})([.,]\d+)?$`)
)

// Bare removes a currency sign, and turns full-width digits, fixed spaces and dashes into ASCII.
func Bare(s string) string {
	return strings.Trim(Dashes.Replace(strings.Join(strings.Fields(width.Fold.String(s)), " ")), " $€£¥₹₩₽")
}

// ParseNumber reads a number as people and spreadsheets write it. A lone comma or point before
// three digits is taken only if it is the given mark for thousands.
func ParseNumber(v sheet.Value, thousands string) (float64, error) {
	s := v.Text
	if n, err := strconv.Atoi(s); err == nil && -mrcpsp.MaxValue <= n && n <= mrcpsp.MaxValue {
		return float64(n), nil
	}
	switch {
	case v.Kind == sheet.Date:
		return 0, errors.New("is a date: format the cell as a number, and type the number again")
	case len(s) > LongestTyped:
		return 0, ErrNotNumber
	case v.Kind == sheet.Text:
		s = Bare(s)
		if m := Ambiguous.FindStringSubmatch(s); m != nil && m[1] != thousands {
			return 0, fmt.Errorf("may have thousands or decimals: write %s or %s0", strings.ReplaceAll(s, m[1], ""), s)
		}
		if m := grouped.FindStringSubmatch(s); m != nil && !strings.HasPrefix(m[4], cmp.Or(m[2], m[3])) {
			s = strings.ReplaceAll(m[1], cmp.Or(m[2], m[3]), "") + m[4]
		}
		s = strings.Replace(s, ",", ".", 1)
	}
	if !plainNumber.MatchString(s) {
		return 0, ErrNotNumber
	}
	x, err := strconv.ParseFloat(s, 64)
	if err != nil || math.Abs(x) > mrcpsp.MaxValue {
		return 0, errHuge
	}
	return cmp.Or(x, 0), nil // -0 becomes 0
}

// Whole reads a field that must hold a whole number.
func (r *Reader) Whole(f Field) int {
	x, err := ParseNumber(r.Usable(f), r.Thousands)
	if x != math.Trunc(x) {
		err = errFraction
	}
	r.Check(f, err)
	return int(x)
}

// Amount reads a number that must not be negative. It may be a percentage: 50% is 0.5.
func (r *Reader) Amount(f Field) float64 {
	v := r.Usable(f)
	digits, isPercent := strings.CutSuffix(v.Text, "%")
	v.Text = digits
	x, err := ParseNumber(v, r.Thousands)
	r.Check(f, err)
	if x < 0 {
		r.Check(f, errNegative)
	}
	if isPercent {
		return x / 100
	}
	return x
}

// ModeIndex reads a mode's number, which files count from 1.
func (r *Reader) ModeIndex(f Field) int {
	n := r.Whole(f)
	if n < 1 {
		r.Check(f, errors.New("is not a mode: they count from 1"))
	}
	return n - 1
}
