package worktime

import (
	"cmp"
	"slices"
	"sync"
	"sync/atomic"
)

// Unions joins calendars while a search runs. Unlike a Set it is safe for concurrent use, and forgets
// what it has made before that takes much memory. The zero value is ready.
type Unions struct {
	made      sync.Map // from a pair of calendars to their union
	stretches atomic.Int64
}

// never has no working period.
var never, _ = New([]Break{{To: 1, Every: 1}})

// Of returns the calendar that has the breaks of both. Unless they are Joinable, it may never work.
func (u *Unions) Of(a, b *Calendar) *Calendar {
	if a == nil || b == nil || a == b {
		return cmp.Or(a, b)
	}
	if union, known := u.made.Load([2]*Calendar{a, b}); known {
		return union.(*Calendar)
	}
	union, err := New(slices.Concat(a.breaks, b.breaks))
	if err != nil {
		union = never
	}
	const overhead = 32 // a calendar's fixed size, in stretches
	if u.stretches.Add(int64(overhead+union.Size())) > MostBreaks {
		u.made.Clear()
		u.stretches.Store(0)
	}
	u.made.Store([2]*Calendar{a, b}, union)
	return union
}

// Joinable reports whether the union of any few of some calendars is sure not to be too intricate. It
// also returns the periods after which all of them repeat together.
func Joinable(calendars []*Calendar, few int) (cycle int, ok bool) {
	calendars = slices.DeleteFunc(slices.Clone(calendars), func(c *Calendar) bool { return c == nil })
	repeats := func(b Break) bool { return b.Every > b.To-b.From }
	start, cycle := 0, 1
	for _, c := range calendars {
		for _, b := range c.breaks {
			if start = max(start, b.To); repeats(b) {
				cycle = LCM(cycle, b.Every)
			}
		}
	}
	var counts []float64
	for _, c := range calendars {
		count := float64(len(c.breaks))
		for _, b := range c.breaks {
			if repeats(b) {
				count += float64((start + cycle - b.From) / b.Every)
			}
		}
		counts = append(counts, count)
	}
	slices.Sort(counts)
	total := 0.0
	for _, count := range counts[max(0, len(counts)-few):] {
		total += count
	}
	return cycle, cycle < Forever/2 && total <= MostBreaks
}
