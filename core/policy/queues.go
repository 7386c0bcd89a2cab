package policy

import (
	"flowtime/core/internal/heap"
	"flowtime/core/sim"
)

// queues holds the waiting jobs of a policy that partitions them, smallest first.
type queues struct {
	shop         *sim.Shop
	small        heap.Min // small jobs and proxies
	large        heap.Min // may hold jobs that have since become proxies, but never on top
	largeWaiting int
}

// add queues a waiting job under its class.
func (q *queues) add(job int32) {
	switch q.shop.Class(job) {
	case sim.Large:
		q.large.Push(q.shop.Size(job), job)
		q.largeWaiting++
	case sim.Proxy:
		q.largeWaiting--
		q.dropProxied()
		fallthrough
	default:
		q.small.Push(q.shop.Size(job), job)
	}
}

// largeIsSmallest reports whether the smallest waiting job is large. A small job wins a tie.
func (q *queues) largeIsSmallest() bool {
	return len(q.large) > 0 && (len(q.small) == 0 || q.large[0].Key < q.small[0].Key)
}

// takeLarge removes and returns the smallest waiting large job.
func (q *queues) takeLarge() int32 {
	job := q.large.Pop().ID
	q.largeWaiting--
	q.dropProxied()
	return job
}

func (q *queues) dropProxied() {
	for len(q.large) > 0 && q.shop.Class(q.large[0].ID) != sim.Large {
		q.large.Pop()
	}
}
