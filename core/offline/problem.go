package offline

import (
	"cmp"
	"math/bits"
	"slices"

	"flowtime/core/model"
)

// problem is one block's jobs, indexed for the search: which may start next in a
// partial schedule, and how much flow time is still to come.
type problem struct {
	jobs   []model.Job
	m      int
	prices *prices // may be nil
	work   *meter

	words    int
	bySize   []int32       // jobs by size, then by number
	rank     []int32       // the inverse of bySize
	released []uint64      // words for each k: the jobs numbered below k, by rank
	future   []model.Total // by k: a bound for the jobs numbered k or higher, on their own

	completions []model.Ticks // from the last call of srpt, until it ran out of work
	queue       []model.Ticks
	spare       freeTimes
}

// backlog is the jobs that remain in a partial schedule, as the first free machine sees them.
type backlog struct {
	waiting    []int32 // the released ones, by size
	unreleased int     // all jobs with this number or a higher one
}

// load indexes the jobs, and reports whether the meter let it finish.
func (p *problem) load(jobs []model.Job, m int, prices *prices, work *meter) bool {
	n := len(jobs)
	p.jobs, p.m, p.prices, p.work, p.words = jobs, m, prices, work, (n+63)/64
	p.bySize, p.rank, p.spare = resized(p.bySize, n), resized(p.rank, n), resized(p.spare, m)
	for j := range p.bySize {
		p.bySize[j] = int32(j)
	}
	slices.SortFunc(p.bySize, func(a, b int32) int {
		return cmp.Or(cmp.Compare(jobs[a].Size, jobs[b].Size), cmp.Compare(a, b))
	})
	for rank, j := range p.bySize {
		p.rank[j] = int32(rank)
	}
	p.released = resized(p.released, (n+1)*p.words)
	clear(p.releasedBelow(0))
	for j := range jobs {
		copy(p.releasedBelow(j+1), p.releasedBelow(j))
		p.flip(p.releasedBelow(j+1), int32(j))
	}
	p.future = resized(p.future, n+1)
	p.future[n] = model.Total{}
	for j := n - 1; j >= 0 && work.spend(2*heapSteps+p.words); j-- {
		if m == 1 {
			p.future[j] = p.srpt(backlog{[]int32{int32(j)}, j + 1}, jobs[j].Release)
		} else {
			p.future[j] = plus(p.future[j+1], jobs[j].Size)
		}
	}
	return work.spend(0) && (prices == nil || prices.tabulate(work))
}

func (p *problem) releasedBelow(k int) []uint64 { return p.released[k*p.words : (k+1)*p.words] }

func (p *problem) flip(set []uint64, j int32) { set[p.rank[j]>>6] ^= 1 << (p.rank[j] & 63) }

// releasedBy counts the jobs released by time t, given that there are at least known.
func (p *problem) releasedBy(t model.Ticks, known int) int {
	for known < len(p.jobs) && p.jobs[known].Release <= t {
		known++
	}
	return known
}

// survey fills in b, given that at least known jobs are released by now.
func (p *problem) survey(b *backlog, remaining []uint64, now model.Ticks, known int) {
	b.waiting, b.unreleased = b.waiting[:0], p.releasedBy(now, known)
	for w, released := range p.releasedBelow(b.unreleased) {
		for word := released & remaining[w]; word != 0; word &= word - 1 {
			b.waiting = append(b.waiting, p.bySize[w*64+bits.TrailingZeros64(word)])
		}
	}
	p.work.spend(2 + p.words + (len(b.waiting)+b.unreleased-known)/2)
}

// settle rounds the free times up as far as makes no difference, so that more
// states compare. The i-th machine is not needed before the i-th of the remaining
// jobs is released, nor ever if there is no such job.
func (p *problem) settle(free freeTimes, placed, known int) {
	released := p.releasedBy(free[0], known)
	for i := released - placed; i < len(free); i++ {
		if j := placed + i; j < len(p.jobs) {
			free[i] = max(free[i], p.jobs[j].Release)
		} else {
			free[i] = model.MaxTime
		}
	}
}

// choices appends the jobs that may start next on a machine that is free from
// now. Some best completion of the partial schedule begins with one of them.
func (p *problem) choices(dst []int32, b backlog, now model.Ticks) []int32 {
	// With nothing left to arrive, shortest first is optimal. A job of size 0 delays nobody.
	smallest := p.jobs[b.waiting[0]].Size
	if b.unreleased == len(p.jobs) || smallest == 0 {
		return append(dst, b.waiting[0])
	}
	// Of waiting jobs that are equally large, one stands for all.
	for i, j := range b.waiting {
		if i == 0 || p.jobs[j].Size > p.jobs[b.waiting[i-1]].Size {
			dst = append(dst, j)
		}
	}
	// The machine never idles for so long that another job would have fitted.
	firstEnd := now + smallest
	for j := b.unreleased; j < len(p.jobs) && p.jobs[j].Release < firstEnd; j++ {
		job := p.jobs[j]
		end := job.Release + job.Size
		firstEnd = min(firstEnd, end)
		// Nor for a job if one at least as large would end no later: they could trade places.
		if !slices.ContainsFunc(dst, func(i int32) bool {
			return p.jobs[i].Size >= job.Size && max(now, p.jobs[i].Release)+p.jobs[i].Size <= end
		}) {
			dst = append(dst, int32(j))
		}
		p.work.spend(1 + len(dst)/2)
	}
	return dst
}

// remainder is a lower bound on the flow time of a backlog. It may stop short at enough.
func (p *problem) remainder(b backlog, free freeTimes, enough model.Total) model.Total {
	var bound model.Total
	if p.prices != nil {
		p.work.spend(4 * (len(b.waiting) + p.m))
		if bound = p.prices.remainder(b.waiting, b.unreleased, free); !less(bound, enough) {
			return bound
		}
	}
	if p.m == 1 {
		return larger(bound, p.srpt(b, free[0]))
	}
	// The waiting jobs go shortest first, and the later ones are given machines of their own.
	apart := p.future[b.unreleased]
	copy(p.spare, free)
	for _, j := range b.waiting {
		apart = plus(apart, p.spare.place(p.jobs[j]))
	}
	p.work.spend(len(b.waiting) * (1 + p.m/2))
	return larger(bound, apart)
}

// srpt is the least flow time of a backlog on one preemptive machine that is free from now.
func (p *problem) srpt(b backlog, now model.Ticks) model.Total {
	var flow model.Total
	queue := p.queue[:0] // the work left in each job, the least last
	for _, j := range slices.Backward(b.waiting) {
		queue = append(queue, p.jobs[j].Size)
		flow = plus(flow, now-p.jobs[j].Release)
	}
	steps := len(queue)
	p.completions = p.completions[:0]
	for j := b.unreleased; ; j++ {
		arrives := model.Never
		if j < len(p.jobs) {
			arrives = p.jobs[j].Release
		}
		for len(queue) > 0 && now < arrives {
			last := len(queue) - 1
			done := min(queue[last], arrives-now)
			flow, now = flow.Add(model.Product(done, int64(len(queue)))), now+done
			if queue[last] -= done; queue[last] == 0 {
				queue, p.completions = queue[:last], append(p.completions, now)
			}
		}
		if len(queue) == 0 {
			p.queue = queue
			p.work.spend(steps)
			return flow.Add(p.future[j])
		}
		size, i := p.jobs[j].Size, len(queue)
		for queue = append(queue, size); i > 0 && queue[i-1] < size; i-- {
			queue[i] = queue[i-1]
		}
		queue[i] = size
		steps += 4 + (len(queue)-i)/4
	}
}
