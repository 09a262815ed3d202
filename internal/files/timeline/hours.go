package timeline

import "github.com/mrcpsp/mrcpsp/internal/files/plan"

// Hours returns the hours of a day that belong to the periods for which works is true. It is the
// inverse of Breaks, for a dated timeline. Time before period 0 has no hours.
func (t *Timeline) Hours(d plan.Day, works func(period int) bool) []plan.Shift {
	var found hours
	count := t.axis.count(Midnight(d)) - t.first
	for _, s := range t.axis.on(d) {
		for from := s.From; from < s.To; {
			length := min(s.To-from, int(t.step-max(0, count)%t.step))
			if count < 0 {
				length = int(min(int64(s.To-from), -count))
			}
			switch last := len(found) - 1; {
			case count < 0 || !works(toPeriod(count/t.step)):
			case last >= 0 && found[last].To == from:
				found[last].To += length
			default:
				found = append(found, plan.Shift{From: from, To: from + length})
			}
			from, count = from+length, count+int64(length)
		}
	}
	return found
}
