package project

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/mrcpsp/mrcpsp"
)

func TestCalendarAgreesWithCountingDays(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		start := day("1969-11-01").AddDate(0, 0, rng.IntN(100))
		var workdays []time.Weekday
		for range 1 + rng.IntN(7) {
			workdays = append(workdays, time.Weekday(rng.IntN(7)))
		}
		var holidays []time.Time
		for range rng.IntN(20) {
			holidays = append(holidays, start.AddDate(0, 0, rng.IntN(50)-10))
		}
		c, period := must(NewCalendar(start, workdays, holidays)), 0
		for offset := -12; offset < 50; offset++ {
			date := start.AddDate(0, 0, offset)
			if got := c.Period(date); got != period {
				t.Fatalf("%+v: Period(%v) = %d, want %d", c, date, got, period)
			}
			if offset >= 0 && slices.Contains(workdays, date.Weekday()) && !slices.ContainsFunc(holidays, date.Equal) {
				if got := c.Date(period); !got.Equal(date) {
					t.Fatalf("%+v: Date(%d) = %v, want %v", c, period, got, date)
				}
				period++
			}
			if got := c.Deadline(date); got != period {
				t.Fatalf("%+v: Deadline(%v) = %d, want %d", c, date, got, period)
			}
		}
	}
}

func TestCalendarEdges(t *testing.T) {
	east, west := time.FixedZone("", 14*3600), time.FixedZone("", -12*3600)
	c := must(NewCalendar(time.Date(2027, 3, 1, 0, 30, 0, 0, east), nil, nil))
	if got := c.Deadline(time.Date(2027, 3, 4, 23, 30, 0, 0, west)); got != 4 {
		t.Errorf("the time zones moved a deadline to %d", got)
	}
	for period, want := range map[int]string{-1: "2027-03-01", 5: "2027-03-08", math.MaxInt: "9999-12-31"} {
		if got := c.Date(period); !got.Equal(day(want)) {
			t.Errorf("Date(%d) = %v, want %s", period, got, want)
		}
	}
	if _, err := NewCalendar(day("2027-03-01"), []time.Weekday{7}, nil); err == nil {
		t.Error("an eighth day of the week passed")
	}
	if _, err := NewCalendar(day("9999-12-31").AddDate(0, 0, 1), nil, nil); err == nil {
		t.Error("the year 10000 passed")
	}
}

func TestDates(t *testing.T) {
	c := must(NewCalendar(day("2027-03-01"), nil, nil))
	for _, test := range []struct {
		activity      mrcpsp.Activity
		start, finish int
		first, last   string
	}{
		{mrcpsp.Activity{}, 3, 6, "2027-03-04", "2027-03-08"},
		{mrcpsp.Activity{}, 0, 0, "2027-03-01", "2027-03-01"},
		{mrcpsp.Activity{}, 5, 5, "2027-03-05", "2027-03-05"},
		{mrcpsp.Activity{Release: 5}, 5, 5, "2027-03-08", "2027-03-08"},
		{mrcpsp.Activity{FixedStart: new(5)}, 5, 5, "2027-03-08", "2027-03-08"},
	} {
		first, last := c.Dates(&test.activity, mrcpsp.Assignment{Start: test.start, Finish: test.finish})
		if !first.Equal(day(test.first)) || !last.Equal(day(test.last)) {
			t.Errorf("%+v: got %v to %v", test, first, last)
		}
	}
}

func TestDatesOnDaysOff(t *testing.T) {
	a := must(readString(activity(`"release": "2027-03-06", "deadline": "2027-03-14"`))).Instance.Activities[0]
	if a.Release != 5 || *a.Deadline != 10 {
		t.Errorf("a Saturday's release is %d and a Sunday's deadline %d, want 5 and 10", a.Release, *a.Deadline)
	}
}
