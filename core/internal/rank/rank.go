// Package rank finds medians and percentiles without sorting.
package rank

import (
	"math/bits"
	"slices"
)

// Nth returns the value that sorting would put at index n. It reorders values so
// that none before that index is greater, and none after it is less.
func Nth(values []int64, n int) int64 {
	// Should the pivots be unlucky too often, sorting keeps the time to n log n.
	for tries := 2 * bits.Len(uint(len(values))); len(values) > 16 && tries > 0; tries-- {
		a, b, c := values[0], values[len(values)/2], values[len(values)-1]
		pivot := max(min(a, b), min(max(a, b), c))
		low, high := 0, len(values)-1
		for low <= high {
			for values[low] < pivot {
				low++
			}
			for values[high] > pivot {
				high--
			}
			if low <= high {
				values[low], values[high] = values[high], values[low]
				low, high = low+1, high-1
			}
		}
		switch {
		case n <= high:
			values = values[:high+1]
		case n >= low:
			values, n = values[low:], n-low
		default:
			return pivot
		}
	}
	slices.Sort(values)
	return values[n]
}

// Middles returns the two middle values, which are the same one if their number is odd. It reorders values.
func Middles(values []int64) (lower, upper int64) {
	lower = Nth(values, (len(values)-1)/2)
	return lower, slices.Min(values[len(values)/2:])
}
