package offline

import (
	"flowtime/core/internal/heap"
	"flowtime/core/model"
)

// greedyOrder gives each machine that falls free the smallest waiting job, which
// is nsjf. With foresight it takes the job with the least start plus completion
// instead, and so stays idle for a small job that is about to arrive.
func greedyOrder(in *model.Instance, foresight bool) []int32 {
	jobs := in.Jobs
	order := make([]int32, 0, len(jobs))
	taken := make([]bool, len(jobs))
	l := lister{machines: in.Machines}
	var waiting, coming heap.Min // by size, and by 2·release + size
	var now model.Ticks
	for released, foreseen := 0, 0; len(order) < len(jobs); {
		if len(l.free) == in.Machines {
			now = max(now, l.free[0].Key)
		}
		for ; released < len(jobs) && (jobs[released].Release <= now || len(waiting) == 0); released++ {
			if !taken[released] {
				now = max(now, jobs[released].Release)
				waiting.Push(jobs[released].Size, int32(released))
			}
		}
		// Only a job released before now + size/2 can beat the smallest waiting one.
		score := 2*now + waiting[0].Key
		for foreseen = max(foreseen, released); foresight && foreseen < len(jobs) && 2*jobs[foreseen].Release < score; foreseen++ {
			coming.Push(2*jobs[foreseen].Release+jobs[foreseen].Size, int32(foreseen))
		}
		for len(coming) > 0 && int(coming[0].ID) < released {
			coming.Pop()
		}
		from := &waiting
		if len(coming) > 0 && coming[0].Key < score {
			from = &coming
		}
		j := from.Pop().ID
		taken[j], order = true, append(order, j)
		l.place(jobs[j])
	}
	return order
}

// srptOrder lists the jobs as the fast machine completes them, which puts a
// large job behind a whole swarm of small ones.
func srptOrder(in *model.Instance) []int32 {
	order := make([]int32, 0, len(in.Jobs))
	new(fastMachine).srpt(in.Jobs, in.Machines, nil, func(job int32) { order = append(order, job) })
	return order
}

// firstOrder is the best of the greedy orders and those of the known schedules.
func firstOrder(in *model.Instance, known []model.Schedule) []int32 {
	var best []int32
	var least model.Total
	var l lister
	consider := func(order []int32) {
		l.reset(in.Machines)
		l.placeAll(in.Jobs, order, nil)
		if best == nil || less(l.flow, least) {
			best, least = order, l.flow
		}
	}
	consider(greedyOrder(in, false))
	consider(greedyOrder(in, true))
	consider(srptOrder(in))
	for _, schedule := range known {
		if order, ok := orderOf(schedule, len(in.Jobs), nil); ok {
			consider(order)
		}
	}
	return best
}
