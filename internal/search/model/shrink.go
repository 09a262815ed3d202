package model

import "slices"

// Shrink cuts down a list of limits that clash. It offers drop half of them at a time, then a
// quarter, down to single ones, and removes each group that drop reports the clash can do without.
func Shrink[T any](limits []T, drop func(group []T) bool) []T {
	for size := (len(limits) + 1) / 2; size > 0; size /= 2 {
		for i := 0; i+size <= len(limits) && size < len(limits); {
			if drop(limits[i : i+size]) {
				limits = slices.Delete(limits, i, i+size)
			} else {
				i += size
			}
		}
	}
	return limits
}
