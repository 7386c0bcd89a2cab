package idle

// queue is a first-in, first-out list that reuses its memory.
type queue struct {
	items []ready
	head  int
}

func (q *queue) empty() bool { return q.head == len(q.items) }

func (q *queue) front() *ready { return &q.items[q.head] }

func (q *queue) push(item ready) {
	if len(q.items) == cap(q.items) {
		q.makeRoom()
	}
	q.items = append(q.items, item)
}

// makeRoom moves the items to the front of an array that they at most half fill.
func (q *queue) makeRoom() {
	live, array := q.items[q.head:], q.items[:0]
	if 2*len(live) >= cap(array) {
		array = make([]ready, 0, max(8, 2*cap(array)))
	}
	array = append(array, live...)
	q.items, q.head = array, 0
}

func (q *queue) pop() *ready {
	q.head++
	return &q.items[q.head-1]
}

func (q *queue) popBack() ready {
	last := q.items[len(q.items)-1]
	q.items = q.items[:len(q.items)-1]
	return last
}
