package suggest

import (
	"fmt"
	"slices"
	"strings"
)

// Path joins steps with arrows, leaving out the middle of a path too long to read.
func Path(steps []string) string {
	const ends = 15
	if len(steps) > 2*ends+1 {
		middle := fmt.Sprintf("… %d more …", len(steps)-2*ends)
		steps = slices.Concat(steps[:ends], []string{middle}, steps[len(steps)-ends:])
	}
	return strings.Join(steps, " → ")
}

// List joins items with commas and "and", and only counts those past the first dozen.
func List(items []string) string {
	const shown = 12
	if more := len(items) - shown; more > 1 {
		items = append(items[:shown:shown], fmt.Sprintf("%d more", more))
	}
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}
