package offline

import "flowtime/core/model"

// stretch sums up a part of one machine's schedule.
type stretch struct {
	idle, busy model.Ticks
	jobs       int64
	idleAfter  model.Total // summed over the jobs: the idle time from each to the stretch's end
}

// then is a followed by b.
func (a stretch) then(b stretch) stretch {
	return stretch{a.idle + b.idle, a.busy + b.busy, a.jobs + b.jobs,
		a.idleAfter.Add(model.Product(a.jobs, b.idle)).Add(b.idleAfter)}
}

// idleTree is one machine's schedule as a treap in time order. A node is an idle
// gap and then jobs back to back. A position is the idle time since time 0, and
// nil is a machine that is always idle.
type idleTree struct {
	left, right *idleTree
	priority    uint64
	gap, busy   model.Ticks
	jobs        int64
	subtree     stretch
}

func (t *idleTree) all() stretch {
	if t == nil {
		return stretch{}
	}
	return t.subtree
}

// head is the subtree up to the end of its root's jobs.
func (t *idleTree) head() stretch {
	return t.left.all().then(stretch{idle: t.gap, busy: t.busy, jobs: t.jobs})
}

func (t *idleTree) resum() *idleTree {
	t.subtree = t.head().then(t.right.all())
	return t
}

// position is the idle time before the time at.
func (t *idleTree) position(at model.Ticks) model.Ticks {
	var idle model.Ticks
	for t != nil {
		left := t.left.all()
		if at < left.idle+left.busy {
			t = t.left
			continue
		}
		at -= left.idle + left.busy
		if at < t.gap+t.busy {
			return idle + left.idle + min(at, t.gap)
		}
		at, idle, t = at-t.gap-t.busy, idle+left.idle+t.gap, t.right
	}
	return idle + at
}

// upTo is the stretch from time 0 to the first time at a position.
func (t *idleTree) upTo(position model.Ticks) stretch {
	var before stretch
	for t != nil {
		if before.idle+t.left.all().idle+t.gap < position {
			before, t = before.then(t.head()), t.right
		} else {
			t = t.left
		}
	}
	return before.then(stretch{idle: position - before.idle})
}

// insert adds a job at a position. It uses up the next size of idle time, so the
// jobs that it overlaps join its node.
func (t *idleTree) insert(position, size model.Ticks, priority uint64) *idleTree {
	before, rest := t.split(position)
	gap := position - before.all().idle
	overlapped, after := rest.split(gap + size)
	pushed := overlapped.all()
	after.shortenFirstGap(gap + size - pushed.idle)
	node := &idleTree{priority: priority, gap: gap, busy: size + pushed.busy, jobs: 1 + pushed.jobs}
	return before.join(node.resum()).join(after)
}

// split parts the jobs before a position from the rest.
func (t *idleTree) split(position model.Ticks) (before, rest *idleTree) {
	if t == nil {
		return nil, nil
	}
	if own := t.left.all().idle + t.gap; own < position {
		t.right, rest = t.right.split(position - own)
		return t.resum(), rest
	}
	before, t.left = t.left.split(position)
	return before, t.resum()
}

func (t *idleTree) join(later *idleTree) *idleTree {
	switch {
	case t == nil:
		return later
	case later == nil:
		return t
	case t.priority > later.priority:
		t.right = t.right.join(later)
		return t.resum()
	}
	later.left = t.join(later.left)
	return later.resum()
}

func (t *idleTree) shortenFirstGap(by model.Ticks) {
	if t == nil {
		return
	}
	if t.left == nil {
		t.gap -= by
	}
	t.left.shortenFirstGap(by)
	t.resum()
}

// idleTreesOf turns a schedule, in order of starting, into a tree for each machine.
func idleTreesOf(schedule model.Schedule, machines int) []*idleTree {
	lines := make([]*idleTree, machines)
	last := make([]*idleTree, machines) // the node that is still growing
	free := make([]model.Ticks, machines)
	flush := func(machine int) {
		if last[machine] != nil {
			lines[machine] = lines[machine].join(last[machine].resum())
		}
	}
	for _, run := range schedule {
		machine := int(run.Machine)
		if last[machine] == nil || run.Start > free[machine] {
			flush(machine)
			last[machine] = &idleTree{priority: scramble(uint64(run.Job)), gap: run.Start - free[machine]}
		}
		last[machine].busy += run.End - run.Start
		last[machine].jobs++
		free[machine] = run.End
	}
	for machine := range lines {
		flush(machine)
	}
	return lines
}
