package policy

import (
	"flowtime/core/internal/heap"
	"flowtime/core/sim"
)

// jobQueue returns an empty queue of jobs. The shop looks up each job that starts,
// which in a long backlog misses the cache. Looking up many at once, a little
// earlier, lets those misses overlap.
func jobQueue(shop *sim.Shop) heap.Queue {
	var sum int64 // it only keeps the compiler from dropping the loads
	return heap.Queue{Ahead: func(items []heap.Item) {
		for _, item := range items {
			sum += shop.Size(item.ID) + int64(shop.Class(item.ID))
		}
	}}
}

// queues holds the waiting jobs of a policy that partitions them, smallest first.
type queues struct {
	shop         *sim.Shop
	small        heap.Queue // small jobs and proxies
	large        heap.Min   // may hold jobs that have since become proxies, but never on top
	largeWaiting int
}

func newQueues(shop *sim.Shop) queues { return queues{shop: shop, small: jobQueue(shop)} }

func (q *queues) addSmall(job int32) { q.small.Push(q.shop.Size(job), job) }

// takeSmall removes and returns the smallest waiting job that is treated as small.
func (q *queues) takeSmall() int32 { return q.small.Pop().ID }

func (q *queues) addLarge(job int32) {
	q.large.Push(q.shop.Size(job), job)
	q.largeWaiting++
}

// addProxy moves a job that has just become a proxy from the large jobs to the small.
func (q *queues) addProxy(job int32) {
	q.largeWaiting--
	q.dropProxied()
	q.addSmall(job)
}

// largeIsSmallest reports whether the smallest waiting job is large. A small job wins a tie.
func (q *queues) largeIsSmallest() bool {
	return len(q.large) > 0 && (q.small.Empty() || q.large[0].Key < q.small.Least().Key)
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
