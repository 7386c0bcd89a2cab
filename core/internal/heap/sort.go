package heap

import (
	"cmp"
	"slices"
)

const digitBits = 11

// sorted orders items as a run with the given number, and may reuse their memory.
// It is a radix sort, so a million jobs that arrive together cost linear time.
func sorted(items []Item, run int32) []Item {
	low, high, byID := items[0].Key, items[0].Key, true
	for i := range items {
		items[i].run = run
		low, high = min(low, items[i].Key), max(high, items[i].Key)
		byID = byID && (i == 0 || items[i-1].ID <= items[i].ID)
	}
	if !byID {
		slices.SortFunc(items, func(a, b Item) int { return cmp.Compare(a.ID, b.ID) })
	}
	var spare []Item
	for shift := 0; uint64(high-low)>>shift != 0; shift += digitBits {
		if spare == nil {
			spare = make([]Item, len(items))
		}
		digit := func(item Item) uint64 { return uint64(item.Key-low) >> shift % (1 << digitBits) }
		var next [1 << digitBits]int
		for _, item := range items {
			next[digit(item)]++
		}
		before := 0
		for d, count := range next {
			next[d], before = before, before+count
		}
		for _, item := range items {
			spare[next[digit(item)]] = item
			next[digit(item)]++
		}
		items, spare = spare, items
	}
	return items
}
