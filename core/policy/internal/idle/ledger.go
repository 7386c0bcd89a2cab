package idle

import (
	"sort"

	"flowtime/core/model"
)

// state is how far a large job has come.
type state uint8

const (
	gathering state = iota
	inserted
	started
	withdrawn
)

type entry struct {
	mark   model.Ticks // it is due at this plus the inserted sizes in the slots before it
	size   model.Ticks
	job, w int32
	state  state
}

// span sums up a range of slots as if nothing came before them.
type span struct {
	inserted model.Ticks // the total size of the inserted and started jobs
	due      model.Ticks // the earliest among the gathering jobs, or model.Never
}

// after is when a span's first job is due, given the span on its left.
func (s span) after(left span) model.Ticks {
	return min(s.due, model.Never-left.inserted) + left.inserted
}

func join(left, right span) span {
	return span{left.inserted + right.inserted, min(left.due, right.after(left))}
}

// ledger holds a machine's large jobs in arrival order, under a segment tree that
// finds the next one due. Every operation takes logarithmic time, amortised.
type ledger struct {
	entries []entry
	tree    []span      // node i has children 2i and 2i+1; the second half are the slots
	dropped model.Ticks // the total size of the started jobs that compact has removed
}

func (l *ledger) due() model.Ticks {
	if len(l.tree) == 0 {
		return model.Never
	}
	return l.tree[1].due
}

func (l *ledger) inserted() model.Ticks { return l.dropped + l.tree[1].inserted }

// next returns the slot of the job that is due first. Of equals it picks the latest
// to arrive, which Algorithm 10 inserts last and so in front of the others.
func (l *ledger) next() int {
	node, slots := 1, len(l.tree)/2
	for node < slots {
		node *= 2
		if left, right := l.tree[node], l.tree[node+1]; right.after(left) <= left.due {
			node++
		}
	}
	return node - slots
}

func (l *ledger) find(job int32) int {
	return sort.Search(len(l.entries), func(slot int) bool { return l.entries[slot].job >= job })
}

// add appends a job that is due at mark plus all the sizes inserted before it.
func (l *ledger) add(job, w int32, size, mark model.Ticks) {
	if len(l.entries) == len(l.tree)/2 {
		l.compact()
	}
	l.entries = append(l.entries, entry{mark: mark + l.dropped, size: size, job: job, w: w})
	l.set(len(l.entries)-1, gathering)
}

func (l *ledger) set(slot int, s state) {
	l.entries[slot].state = s
	node, sum := len(l.tree)/2+slot, l.entries[slot].span()
	for ; node > 1 && l.tree[node] != sum; node /= 2 {
		l.tree[node] = sum
		sum = join(l.tree[node&^1], l.tree[node|1])
	}
	l.tree[node] = sum
}

func (e *entry) span() span {
	switch e.state {
	case gathering:
		return span{0, e.mark}
	case withdrawn:
		return span{0, model.Never}
	}
	return span{e.size, model.Never}
}

// compact drops the jobs that can no longer change, and leaves at least half the slots free.
func (l *ledger) compact() {
	kept := l.entries[:0]
	var dropped model.Ticks
	for _, e := range l.entries {
		switch e.state {
		case started:
			dropped += e.size
		case gathering, inserted:
			e.mark += dropped
			kept = append(kept, e)
		}
	}
	l.entries, l.dropped = kept, l.dropped+dropped

	slots := len(l.tree) / 2
	if 2*len(kept) >= slots {
		slots = max(4, 2*slots)
		l.entries = append(make([]entry, 0, slots), kept...)
		l.tree = make([]span, 2*slots)
	}
	for slot := range slots {
		l.tree[slots+slot] = span{0, model.Never}
		if slot < len(kept) {
			l.tree[slots+slot] = kept[slot].span()
		}
	}
	for node := slots - 1; node > 0; node-- {
		l.tree[node] = join(l.tree[2*node], l.tree[2*node+1])
	}
}
