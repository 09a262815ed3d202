package worktime

import "math/bits"

// index searches ascending numbers, none negative. A table of buckets leaves one or two to look at.
type index struct {
	values  []int
	buckets []int32 // the last position whose value is at most the bucket's least
	shift   uint
}

func newIndex(values []int) index {
	top := values[len(values)-1]
	x := index{values: values, shift: uint(bits.Len(uint(top / (4 * len(values)))))}
	at := 0
	for bucket := range top>>x.shift + 2 {
		for at+1 < len(values) && values[at+1] <= bucket<<x.shift {
			at++
		}
		x.buckets = append(x.buckets, int32(at))
	}
	return x
}

// last returns the last position whose value is at most v, which must lie within the values' range.
func (x *index) last(v int) int {
	bucket := v >> (x.shift & 63)
	low, high := int(x.buckets[bucket]), int(x.buckets[bucket+1])
	for low < high {
		if middle := (low + high + 1) >> 1; x.values[middle] <= v {
			low = middle
		} else {
			high = middle - 1
		}
	}
	return low
}
