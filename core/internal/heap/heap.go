// Package heap is a binary min-heap of (key, id) pairs. It is not generic, so
// that comparisons compile to two integer tests.
package heap

// Item is ordered by Key, then by ID.
type Item struct {
	Key int64
	ID  int32
}

// Less reports whether a comes before b.
func (a Item) Less(b Item) bool { return a.Key < b.Key || a.Key == b.Key && a.ID < b.ID }

// Min is a heap whose least item is at index 0. Its zero value is empty.
type Min []Item

// Push adds an item.
func (h *Min) Push(key int64, id int32) {
	item := Item{key, id}
	items := append(*h, item)
	i := len(items) - 1
	for i > 0 && item.Less(items[(i-1)/2]) {
		items[i] = items[(i-1)/2]
		i = (i - 1) / 2
	}
	items[i] = item
	*h = items
}

// Pop removes and returns the least item. The heap must not be empty.
func (h *Min) Pop() Item {
	items := *h
	least, last := items[0], items[len(items)-1]
	items = items[:len(items)-1]
	*h = items
	if len(items) == 0 {
		return least
	}
	i := 0
	for child := 1; child < len(items); child = 2*i + 1 {
		if child+1 < len(items) && items[child+1].Less(items[child]) {
			child++
		}
		if !items[child].Less(last) {
			break
		}
		items[i] = items[child]
		i = child
	}
	items[i] = last
	return least
}
