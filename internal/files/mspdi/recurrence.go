package mspdi

import "time"

// The values of an exception's Type. Any other one means every day.
const (
	yearlyByDay       = 2
	yearlyByPosition  = 3
	monthlyByDay      = 4
	monthlyByPosition = 5
	weekly            = 6
	byDayCount        = 7
	byWeekdayCount    = 8
	lastExceptionType = 9
)

// lastPosition is the MonthPosition that follows first to fourth.
const lastPosition = 4

// recurrence says on which days of its period an exception falls. The fields are Project's own.
type recurrence struct {
	kind, period int
	// weekdays has a bit for each day, from Sunday.
	weekdays int
	// month counts from 0. An item is any day (0), a weekday (1), a weekend day (2), or Sunday (3) onward.
	month, monthDay, item, position int
}

func (r *reader) recurrence(e *element) recurrence {
	rule := recurrence{kind: r.code(e, "Type", lastExceptionType)}
	if rule.recurs() {
		const mostPeriod, allWeekdays = 10_000, 1<<7 - 1
		rule.period, rule.weekdays = max(1, r.code(e, "Period", mostPeriod)), r.code(e, "DaysOfWeek", allWeekdays)
		rule.month, rule.monthDay = r.code(e, "Month", 11), r.code(e, "MonthDay", 31)
		rule.item, rule.position = r.code(e, "MonthItem", 9), r.code(e, "MonthPosition", lastPosition)
	}
	return rule
}

func (r recurrence) recurs() bool { return r.kind >= yearlyByDay && r.kind <= byWeekdayCount }

// fallsOn reports whether the exception holds on a day, given the first day of its period.
func (r recurrence) fallsOn(day, first time.Time) bool {
	days := int(day.Sub(first).Hours() / 24)
	months := (day.Year()-first.Year())*12 + int(day.Month()-first.Month())
	inMonth := int(day.Month())-1 == r.month
	onMonthDay := day.Day() == min(r.monthDay, daysIn(day))
	switch r.kind {
	case yearlyByDay:
		return inMonth && onMonthDay
	case yearlyByPosition:
		return inMonth && r.atPosition(day)
	case monthlyByDay:
		return months%r.period == 0 && onMonthDay
	case monthlyByPosition:
		return months%r.period == 0 && r.atPosition(day)
	case weekly:
		return (days+int(first.Weekday()))/7%r.period == 0 && r.weekdays>>day.Weekday()&1 == 1
	case byDayCount:
		return days%r.period == 0
	case byWeekdayCount:
		return !isWeekend(day.Weekday()) && (weekdaysBefore(days+int(first.Weekday()))-
			weekdaysBefore(int(first.Weekday())))%r.period == 0
	}
	return true
}

// weekdaysBefore counts the days from Monday to Friday among so many that begin with a Sunday.
func weekdaysBefore(days int) int { return days/7*5 + max(0, days%7-1) }

func (r recurrence) atPosition(day time.Time) bool {
	var items []int
	for date := 1; date <= daysIn(day); date++ {
		if r.isItem((day.Weekday() + time.Weekday(5*7+date-day.Day())) % 7) {
			items = append(items, date)
		}
	}
	if r.position == lastPosition {
		return items[len(items)-1] == day.Day()
	}
	return items[r.position] == day.Day()
}

func (r recurrence) isItem(day time.Weekday) bool {
	switch r.item {
	case 0:
		return true
	case 1:
		return !isWeekend(day)
	case 2:
		return isWeekend(day)
	}
	return int(day) == r.item-3
}

func isWeekend(day time.Weekday) bool { return day == time.Saturday || day == time.Sunday }

// daysIn returns the length of the month that a day is in.
func daysIn(day time.Time) int {
	return time.Date(day.Year(), day.Month()+1, 0, 0, 0, 0, 0, time.UTC).Day()
}
