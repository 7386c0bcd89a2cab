package heap

import "iter"

// runLength is how many loose items a Queue holds before it sorts them into a run.
const runLength = 4096

// Queue is a priority queue that stays fast with millions of items, where a binary
// heap misses the cache at every level. It keeps most of them in sorted runs, of
// which only the heads are in its heap. Its zero value is empty.
type Queue struct {
	heap   Min
	runs   [][]Item // what follows each head
	heads  int      // in the heap
	behind int      // items in runs
	spare  []Item   // room for makeRun to work in
}

// Len counts the items.
func (q *Queue) Len() int { return len(q.heap) + q.behind }

// Empty reports whether there are no items.
func (q *Queue) Empty() bool { return len(q.heap) == 0 }

// Least returns the least item. The queue must not be empty.
func (q *Queue) Least() Item { return q.heap[0] }

// Push adds an item.
func (q *Queue) Push(key int64, id int32) {
	q.heap = append(q.heap, Item{})
	q.heap.raise(Item{Key: key, ID: id})
	if len(q.heap)-q.heads == runLength {
		q.makeRun()
	}
}

// Pop removes and returns the least item. The queue must not be empty.
func (q *Queue) Pop() Item {
	least := q.heap[0]
	if least.run != 0 {
		q.advance(&q.runs[least.run-1])
		return least
	}
	items, last := q.heap, len(q.heap)-1
	if q.heap = items[:last]; last > 0 {
		q.heap.replaceLeast(items[last])
	}
	return least
}

// advance replaces the least item, which heads this run, with the next one.
func (q *Queue) advance(run *[]Item) {
	if len(*run) == 0 {
		*run = nil
		q.heads--
		q.heap.Pop()
		return
	}
	q.heap.replaceLeast((*run)[0])
	*run = (*run)[1:]
	q.behind--
}

// makeRun sorts the loose items into a new run.
func (q *Queue) makeRun() {
	run, heads := make([]Item, 0, runLength), q.spare[:0]
	for len(q.heap) > 0 {
		item := q.heap.Pop()
		if item.run == 0 {
			item.run = int32(len(q.runs) + 1)
			if run = append(run, item); len(run) > 1 {
				continue
			}
		}
		heads = append(heads, item)
	}
	q.heap, q.spare = append(q.heap, heads...), heads // sorted, and so a heap
	q.runs = append(q.runs, run[1:])
	q.heads++
	q.behind += len(run) - 1
}

// All yields the items in no particular order.
func (q *Queue) All() iter.Seq[Item] {
	return func(yield func(Item) bool) {
		for _, items := range append([][]Item{q.heap}, q.runs...) {
			for _, item := range items {
				if !yield(item) {
					return
				}
			}
		}
	}
}
