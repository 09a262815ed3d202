package field

import (
	"fmt"
	"strings"
	"testing"

	"github.com/mrcpsp/mrcpsp/internal/files/plan"
)

// table maps what should be read, or "!" and a part of the error, to its spellings.
type table map[string][]string

func (cases table) check(t *testing.T, read func(r *Reader, f Field) string) {
	t.Helper()
	for want, spellings := range cases {
		for _, s := range spellings {
			r := &Reader{Log: new(plan.Log), Thousands: ","}
			got := read(r, Field{Value: Words(s)})
			cause, wantsError := strings.CutPrefix(want, "!")
			if r.Failed() {
				got = r.Err.Error()
			}
			if r.Failed() != wantsError || wantsError && !strings.Contains(got, cause) || !wantsError && got != want {
				t.Errorf("%q: got %s, want %s", s, got, want)
			}
		}
	}
}

func TestAmounts(t *testing.T) {
	table{
		"12": {"12", "+12", "１２", "12.0", "12,00", "12."},
		"1500": {
			"1.5E+03", "1,500", "1,500.00", "1.500,00", "1\u202f500", "1'500", "£1,500", "1500 €",
		},
		"1500000":                {"1.500.000", "15,00,000"},
		"0.5":                    {"0.5", "0,5", ".5", "0,500", "50%", "50 %"},
		"!thousands or decimals": {"1.500", "2.000"},
		"!too large":             {"1e400"},
		"!negative":              {"−3"},
		"!not a number": {
			"", "NaN", "0x10", "1_000", "1/2", "1,500.000,0", "1.500.00", "1 2", "(5)", "2²", "1½",
		},
	}.check(t, func(r *Reader, f Field) string { return plan.FormatNumber(r.Amount(f)) })
}

func TestDurations(t *testing.T) {
	table{
		"3": {
			"3",
			"3d",
			"3 days?",
			"3 working days",
			"3 Tage",
			"3 t?",
			"3 jours",
			"3j",
			"3 días",
			"3 dias úteis",
			"P3D",
			"~3",
		},
		"0.5":    {"0.5", "0,5 Tage"},
		"4h":     {"4h", "4 hrs", "4 Std.", "4 heures", "4 horas", "PT4H"},
		"90min":  {"90 min", "90m", "1h30", "1:30", "1 hr 30 min", "PT1H30M0S"},
		"2w":     {"2 wks", "2 Wochen", "2 sem.", "2 semanas"},
		"1mo":    {"1 mon", "1 mois", "1 mes", "1 Monat"},
		"3ed":    {"3ed", "3 edays", "3 calendar days", "3 fTage", "3 joursé", "3 díast", "3 diasd"},
		"!not a": {"", "soon", "3 s", "3 ms", "3 man-days", "3-5 days", "50%", "2²", "1½"},
	}.check(t, func(r *Reader, f Field) string { return r.Duration(f).String() })
}

func TestDates(t *testing.T) {
	table{
		"2027-03-26": {
			"2027-03-26", "2027-3-26", "2027/03/26", "2027.03.26", "2027. 3. 26.", "2027年3月26日", "26.03.2027",
			"26/03/2027", "26-03-2027", "3/26/2027", "3/26/27", "Fri 3/26/27", "26 Mar 2027", "26-Mar-27",
			"26th March 2027", "Mar 26, 2027", "Friday, March 26, 2027", "2027-03-26 00:00:00", "Mar 26 '27",
			"2027-03-26T00:00:00.000Z", "Fr 26.03.27", "26. März 2027", "ven. 26/03/27", "26 de marzo de 2027",
			"Sex 26/03/27", "26 Março 2027",
		},
		"2027-03-26T17:00": {"3/26/2027 5:00 PM", "26 mars 2027 17:00", "26/03/2027 5:00 p. m."},
		"2027-04-03": {
			"03.04.2027",
			"3 April 2027",
			"Apr. 3, 2027",
			"Sat 03/04/27",
			"sáb 03/04/27",
			"Sat 4/3/27",
		},
		"2027-03-03":   {"03/03/2027"},
		"!may be":      {"03/04/2027", "3-4-27"},
		"!time zone":   {"2027-03-25T23:00:00Z"},
		"!as a number": {"46472"},
		"!is not a date": {
			"", "soon", "2027-02-29", "13/13/2027", "26 March", "Mar 2027", "03.26.2027", "by 26 Mar 2027", "1/2/3",
			"1 jui 2027",
		},
	}.check(t, func(r *Reader, f Field) string { return r.Date(f).String() })
}

func TestDateOrder(t *testing.T) {
	for s, want := range map[string]DateOrder{
		"26/03/2027": DayFirst, "3/26/27 8:00": MonthFirst, "Thu 3/4/27": MonthFirst, "3/4/27": UnknownOrder,
		"2027-03-26": UnknownOrder,
	} {
		if got := OrderOf(s); got != want {
			t.Errorf("%q has the order %d, want %d", s, got, want)
		}
	}
	for order, want := range map[DateOrder]string{DayFirst: "2027-04-03", MonthFirst: "2027-03-04"} {
		if got, err := order.ParseTime("03/04/2027"); err != nil || got.String() != want {
			t.Errorf("got %v and %v, want %s", got, err, want)
		}
	}
}

func TestRangesOfDates(t *testing.T) {
	table{
		"2027-12-24 to 2027-12-31": {
			"2027-12-24 - 2027-12-31", "2027-12-24..2027-12-31", "2027-12-24/2027-12-31", "24-31 Dec 2027",
			"24.12.2027 bis 31.12.2027", "12/24/2027–12/31/2027",
		},
		"2027-12-24":   {"24 Dec 2027"},
		"!ends before": {"2027-12-31 to 2027-12-24"},
		"!may be":      {"01/12/2027 - 02/12/2027"},
	}.check(t, func(r *Reader, f Field) string { return r.Dates(f).String() })
}

func TestWeekdaysAndShifts(t *testing.T) {
	table{
		"[Mon Tue Wed Sat]": {"Mon-Wed, Sat", "sat; monday to wednesday", "Mo-Mi Sa", "lun, mar, mié, sáb"},
		"[Mon Sun]":         {"Sun-Mon", "Sunday and Monday"},
		"!not a day":        {"", "M", "weekdays"},
	}.check(t, func(r *Reader, f Field) string { return fmt.Sprint(WeekdayNames(r.AppendWeekdays(nil, f))) })
	table{
		"[08:00-12:00 13:00-17:00]": {"08:00-12:00, 13:00-17:00", "8am-12pm; 1pm to 5pm"},
		"[22:00-06:00]":             {"22:00-06:00"},
		"!afternoon or at night":    {"9-5"},
		"!not a range":              {"8", "08:00-25:00"},
	}.check(t, func(r *Reader, f Field) string { return fmt.Sprint(r.Shifts(f)) })
}

func FuzzValues(f *testing.F) {
	for _, seed := range []string{"1,500.5", "2 edays", "Fri 3/26/27 5:00 PM", "24-31 Dec 2027"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, s string) {
		if d, err := ParseDuration(Words(s), ","); err == nil && !d.IsNumber() {
			again, err := ParseDuration(DurationValue(d), ",")
			if err == nil && again != d {
				t.Errorf("%v reads back as %v", d, again)
			}
		}
		if dates, err := DayFirst.ParseDates(s); err == nil {
			again, err := UnknownOrder.ParseDates(dates.String())
			if err != nil || again != dates {
				t.Errorf("%v reads back as %v, %v", dates, again, err)
			}
		}
	})
}
