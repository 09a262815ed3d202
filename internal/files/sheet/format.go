package sheet

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/nfp"
)

// display is what a number format makes of a number.
type display uint8

const (
	asNumber display = iota
	asDate
	asDateAndTime
	asClock   // hours and minutes of one day
	asHours   // hours and minutes that run past 24, as in [h]:mm
	asSeconds // any other time
	// asDateOrClock is a date in some East Asian languages, and a time in others.
	asDateOrClock
)

// numberFormat is a cell's number format, as far as it bears on what the cell means.
type numberFormat struct {
	display display
	// tokens lay out a positive number. They are nil where it is shown plainly.
	tokens []nfp.Token
}

// longestFormat is the most characters that Excel allows in a number format.
const longestFormat = 255

// builtInCodes holds those of the formats that a workbook need not spell out
// which lay out a number. Those from 59 are Thai.
var builtInCodes = map[int]string{
	2: "0.00", 3: "#,##0", 4: "#,##0.00", 9: "0%", 10: "0.00%", 37: "#,##0", 38: "#,##0", 39: "#,##0.00",
	40: "#,##0.00", 60: "0.00", 61: "#,##0", 62: "#,##0.00", 67: "0%", 68: "0.00%",
}

// builtInFormat knows the dates and times among them too. Those from 27 to 36 and from 50 to 58 are
// East Asian.
func builtInFormat(id int) numberFormat {
	switch id {
	case 22, 77:
		return numberFormat{display: asDateAndTime}
	case 18, 19, 20, 21, 32, 33, 75, 76:
		return numberFormat{display: asClock}
	case 46, 79:
		return numberFormat{display: asHours}
	case 45, 47, 78, 80:
		return numberFormat{display: asSeconds}
	case 34, 35, 52, 53, 55, 56:
		return numberFormat{display: asDateOrClock}
	case 14, 15, 16, 17, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 81:
		return numberFormat{display: asDate}
	}
	return customFormat(builtInCodes[id])
}

// literals matches the parts of a number format that are shown as they are, or set a colour or a
// locale. It leaves [h], [mm] and the like, which are elapsed time.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^hms\]][^\]]*\]|\[magenta\]`)

func customFormat(code string) numberFormat {
	letters := literals.ReplaceAllString(strings.ToLower(code), "")
	isDate := strings.ContainsAny(letters, "yd") || strings.Contains(letters, "mmm")
	hasHours := strings.Contains(letters, "h")
	switch {
	case isDate && hasHours:
		return numberFormat{display: asDateAndTime}
	case isDate:
		return numberFormat{display: asDate}
	case strings.Contains(letters, "[h"):
		return numberFormat{display: asHours}
	case hasHours:
		return numberFormat{display: asClock}
	case strings.ContainsAny(letters, "ms"):
		return numberFormat{display: asSeconds}
	case len(code) > longestFormat:
		return numberFormat{}
	}
	parser := nfp.NumberFormatParser()
	if sections := parser.Parse(code); len(sections) > 0 {
		return numberFormat{tokens: sections[0].Items}
	}
	return numberFormat{}
}

// plain writes a number with the digits that a spreadsheet keeps.
func plain(x float64) string { return strconv.FormatFloat(x, 'g', digits, 64) }

// show lays out a number as its cell does, or returns "" if it cannot. Unlike a spreadsheet it never
// rounds, since two ids would then become one.
func (f numberFormat) show(x float64) string {
	if f.tokens == nil || x < 0 || math.IsInf(x, 0) || math.IsNaN(x) {
		return ""
	}
	// The pattern has a byte that XML cannot hold for each place of a digit, and for the point.
	const optional, required, point = "\x01", "\x02", "\x03"
	pattern, grouped := "", false
	for _, token := range f.tokens {
		switch token.TType {
		case nfp.TokenTypeZeroPlaceHolder:
			pattern += strings.Repeat(required, len(token.TValue))
		case nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder:
			pattern += strings.Repeat(optional, len(token.TValue))
		case nfp.TokenTypeGeneral:
			pattern += required
		case nfp.TokenTypeDecimalPoint:
			pattern += point
		case nfp.TokenTypeThousandsSeparator:
			grouped = true
		case nfp.TokenTypePercent:
			pattern, x = pattern+"%", x*100
		case nfp.TokenTypeLiteral:
			pattern += token.TValue
		case nfp.TokenTypeFraction, nfp.TokenTypeExponential, nfp.TokenTypeCondition:
			return ""
		}
	}
	first, last := strings.IndexAny(pattern, optional+required), strings.LastIndexAny(pattern, optional+required+point)
	if first < 0 {
		return ""
	}
	if at := strings.Index(pattern, point); at >= 0 {
		first = min(first, at)
	}
	wholePlaces, fractionPlaces, _ := strings.Cut(pattern[first:last+1], point)
	x, _ = strconv.ParseFloat(plain(x), 64)
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	whole = strings.TrimPrefix(whole, "0")
	whole = strings.Repeat("0", max(0, strings.Count(wholePlaces, required)-len(whole))) + whole
	fraction += strings.Repeat("0", max(0, strings.Count(fractionPlaces, required)-len(fraction)))
	if grouped {
		whole = inThousands(whole)
	}
	if fraction != "" {
		fraction = "." + fraction
	}
	return trim(pattern[:first] + interleave(whole, wholePlaces, optional+required) + fraction + pattern[last+1:])
}

func inThousands(digits string) string {
	for at := len(digits) - 3; at > 0; at -= 3 {
		digits = digits[:at] + "," + digits[at:]
	}
	return digits
}

// interleave fills the places of a pattern such as 00-00 from the right. Digits left over go in front.
func interleave(digits, pattern, places string) string {
	filled := ""
	for i := len(pattern) - 1; i >= 0; i-- {
		if !strings.Contains(places, pattern[i:i+1]) {
			filled = pattern[i:i+1] + filled
		} else if last := len(digits) - 1; last >= 0 {
			digits, filled = digits[:last], digits[last:]+filled
		}
	}
	return digits + filled
}
