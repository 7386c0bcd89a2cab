package bench

import "flowtime/core/model"

// bareNSJF returns each job's start under NSJF. It has no events, interfaces or
// checks, and does not even say which machine runs a job. Its two binary heaps are
// its own, so that tuning the simulator does not move the yardstick.
func bareNSJF(in *model.Instance) []model.Ticks {
	jobs, starts := in.Jobs, make([]model.Ticks, len(in.Jobs))
	var waiting jobHeap
	free := make(timeHeap, in.Machines)
	var now model.Ticks
	for next := 0; next < len(jobs) || len(waiting) > 0; {
		now = max(now, free[0])
		if len(waiting) == 0 {
			now = max(now, jobs[next].Release)
		}
		for ; next < len(jobs) && jobs[next].Release <= now; next++ {
			waiting.push(sizedJob{jobs[next].Size, next})
		}
		job := waiting.pop()
		starts[job.number] = now
		free.replaceEarliest(now + job.size)
	}
	return starts
}

// timeHeap holds the time at which each machine becomes free.
type timeHeap []model.Ticks

func (h timeHeap) replaceEarliest(t model.Ticks) {
	i := 0
	for child := 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1] < h[child] {
			child++
		}
		if t <= h[child] {
			break
		}
		h[i] = h[child]
	}
	h[i] = t
}

type sizedJob struct {
	size   model.Ticks
	number int
}

func (a sizedJob) before(b sizedJob) bool {
	return a.size < b.size || a.size == b.size && a.number < b.number
}

type jobHeap []sizedJob

func (h *jobHeap) push(job sizedJob) {
	*h = append(*h, job)
	jobs, i := *h, len(*h)-1
	for ; i > 0 && job.before(jobs[(i-1)/2]); i = (i - 1) / 2 {
		jobs[i] = jobs[(i-1)/2]
	}
	jobs[i] = job
}

func (h *jobHeap) pop() sizedJob {
	jobs, last := *h, len(*h)-1
	smallest, i := jobs[0], 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && jobs[child+1].before(jobs[child]) {
			child++
		}
		if !jobs[child].before(jobs[last]) {
			break
		}
		jobs[i] = jobs[child]
	}
	jobs[i], *h = jobs[last], jobs[:last]
	return smallest
}
