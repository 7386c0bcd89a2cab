package offline

import "flowtime/core/model"

// search is a breadth-first branch and bound over the order in which jobs start.
// Layer k holds the partial schedules of k jobs that no other dominates. A layer
// that is too wide keeps those with the least bounds, and the least bound given
// up is remembered, so a narrow search still certifies something and one that
// gives up nothing is exact.
type search struct {
	problem
	current, next layer
	trail         []move // the last move of each node that was expanded

	width   int
	upper   model.Total // only schedules that beat this are of interest
	dropped model.Total // the least bound of any node given up

	parent, child backlog
	choice        []int32
	history       []model.Ticks
	remaining     []uint64
	free          freeTimes
}

// Limits on the search, which bound its memory.
const (
	maxSearchedJobs = 2048
	maxLayerBytes   = 16 << 20
	maxTrail        = 2 << 20
)

// maxWidth is the widest layer that fits. While it is built it is twice as wide.
func maxWidth(n, m int) int { return maxLayerBytes / (2 * (nodeBytes + 8*((n+63)/64+m))) }

// run searches the loaded problem for an order with a flow time below upper. It
// returns that order or nil, and a lower bound that holds even if the meter stopped it.
func (s *search) run(width int, upper model.Total) (order []int32, lower model.Total) {
	n := len(s.jobs)
	s.upper, s.dropped, s.trail = upper, unbounded, s.trail[:0]
	s.remaining, s.free = resized(s.remaining, s.words), resized(s.free, s.m)
	clear(s.free)
	s.settle(s.free, 0, 0)
	s.current.reset(s.words, s.m, 1)
	s.current.add(node{last: move{after: -1, free: s.free[0]}}, s.releasedBelow(n), s.free)

	for placed := range n {
		// No layer takes so much of the trail that the later ones go short.
		s.width = max(1, min(width, (maxTrail-len(s.trail))/(1+(n-placed)/2)))
		s.next.reset(s.words, s.m, len(s.current.nodes))
		for i := range s.current.nodes {
			if !s.expand(i, placed) {
				return nil, lower
			}
		}
		s.trim()
		s.current, s.next = s.next, s.current
		least, best := upper, -1
		for i := range s.current.nodes {
			if bound := s.current.nodes[i].bound; less(bound, least) {
				least, best = bound, i
			}
		}
		lower = larger(lower, smaller(least, s.dropped))
		if best < 0 {
			break
		}
		if placed+1 == n {
			order = make([]int32, n)
			for i, last := n-1, s.current.nodes[best].last; i >= 0; i, last = i-1, s.trail[last.after] {
				order[i] = last.job
			}
		}
	}
	return order, lower
}

func (s *search) trim() { s.dropped = smaller(s.dropped, s.next.trim(s.width, s.work)) }

// expand adds the children of a node to the next layer, and reports whether to go on.
func (s *search) expand(i, placed int) bool {
	parent, remaining, free := &s.current.nodes[i], s.current.remainingOf(i), s.current.freeOf(i)
	s.trail = append(s.trail, parent.last)
	s.survey(&s.parent, remaining, free[0], placed)
	s.choice = s.choices(s.choice[:0], s.parent, free[0])
	if s.m == 1 {
		s.recall(parent.last)
	}
	for _, j := range s.choice {
		if !s.work.spend(6 + s.m + s.words) {
			return false
		}
		job := s.jobs[j]
		start := max(free[0], job.Release)
		if s.m == 1 && s.credit(job, start, 0) > 0 {
			continue
		}
		// Jobs are placed in order of start, so no later one starts before this one.
		for machine, t := range free {
			s.free[machine] = max(t, start)
		}
		s.free.occupy(start + job.Size)
		s.settle(s.free, placed+1, s.parent.unreleased)
		copy(s.remaining, remaining)
		s.flip(s.remaining, j)
		s.admit(node{
			flow:  plus(parent.flow, start+job.Size-job.Release),
			bound: parent.bound,
			hash:  parent.hash ^ scramble(uint64(j)),
			last:  move{int32(len(s.trail) - 1), j, s.free[0]},
		}, len(s.jobs)-placed-1)
	}
	return true
}

// admit adds the child that s.remaining and s.free describe, unless it cannot win.
func (s *search) admit(child node, left int) {
	if !less(child.flow, s.upper) || s.next.dominated(&child, s.remaining, s.free, int64(left), s.work) {
		return
	}
	s.survey(&s.child, s.remaining, s.free[0], s.parent.unreleased)
	rest := s.remainder(s.child, s.free, s.upper.Sub(child.flow))
	if child.bound = larger(child.bound, child.flow.Add(rest)); !less(child.bound, s.upper) {
		return
	}
	if s.m == 1 && s.overdue() {
		return
	}
	s.next.add(child, s.remaining, s.free)
	if len(s.next.nodes) >= 2*s.width+16 {
		s.trim()
	}
}
