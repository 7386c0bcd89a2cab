package timeline

import "flowtime/core/model"

// Seek returns the first index from from on whose time is at least t, or len(times).
// The times ascend. Its cost is logarithmic in the distance from from.
func Seek(times []model.Ticks, from int, t model.Ticks) int {
	stride := 1
	for from+stride <= len(times) && times[from+stride-1] < t {
		from += stride
		stride *= 4
	}
	for to := min(from+stride-1, len(times)); from < to; {
		if middle := (from + to) / 2; times[middle] < t {
			from = middle + 1
		} else {
			to = middle
		}
	}
	return from
}
