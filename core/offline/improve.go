package offline

import (
	"slices"

	"flowtime/core/model"
)

// effort is how hard to try on a block. Each level costs a few times the one before.
type effort int

var PR, WB = 16, 2

func (e effort) passes() int { return 1 << min(e, 10) }

func (e effort) priceRounds() int { return PR << min(e, 8) }

func (e effort) width() int { return WB << (2 * min(e-1, 12)) }

// improver works on one block at a time, as an instance of its own, and reuses its memory.
type improver struct {
	jobs []model.Job
	m    int

	best  []int32 // with jobs numbered from the block's first
	upper model.Total

	local  localSearch
	search search
	list   lister
	kicks  uint64
}

// improve returns a better order for the block, good until the next call, or nil.
// It tells raised of each better lower bound.
func (p *improver) improve(in *model.Instance, order []int32, b block, e effort, work *meter, raised func(model.Total)) []int32 {
	n := len(order)
	p.jobs, p.m, p.upper = in.Jobs[b.lo:b.hi], min(in.Machines, n), b.upper
	p.best = resized(p.best, n)
	for i, j := range order {
		p.best[i] = j - int32(b.lo)
	}
	lower := b.lower
	open := func(bound model.Total) bool {
		if less(lower, bound) {
			lower = bound
			raised(bound)
		}
		return lower != p.upper && work.spend(0)
	}

	p.polish(p.best, e.passes(), work)
	if e > 0 && open(lower) {
		p.prove(e, work, open)
	}
	if e > 2 && open(lower) {
		p.shake(e.passes(), work)
	}
	if p.upper == b.upper {
		return nil
	}
	for i := range p.best {
		p.best[i] += int32(b.lo)
	}
	return p.best
}

// prove prices the block and searches it, as far as its size allows. It reports
// each bound to open, which says whether to go on.
func (p *improver) prove(e effort, work *meter, open func(model.Total) bool) {
	n := len(p.jobs)
	var prices *prices
	if p.m > 1 && n > unpricedJobs && n <= maxPricedJobs {
		prices = newPrices(p.jobs, p.m, p.best)
		work.spend(n * (3*heapSteps + p.m/2))
	}
	if prices != nil && !open(prices.tune(p.best, p.upper, e.priceRounds(), work)) {
		return
	}
	if n > maxSearchedJobs || !p.search.load(p.jobs, p.m, prices, work) {
		return
	}
	order, lower := p.search.run(min(e.width(), maxWidth(n, p.m)), p.upper)
	if order != nil {
		p.offer(order, nil)
	}
	open(lower)
}

// unpricedJobs is the size up to which a block is searched faster than it is priced.
const unpricedJobs = 12

// offer keeps an order if it is the best so far.
func (p *improver) offer(order []int32, work *meter) {
	p.list.reset(p.m)
	if p.list.placeAll(p.jobs, order, work) && less(p.list.flow, p.upper) {
		copy(p.best, order)
		p.upper = p.list.flow
	}
}

// polish offers an order once the local search has improved it.
func (p *improver) polish(order []int32, passes int, work *meter) {
	if p.local.improve(p.jobs, p.m, order, passes, work) {
		p.offer(order, nil)
	}
}

// shake leaves a local optimum: it swaps a few nearby jobs and polishes the result.
func (p *improver) shake(times int, work *meter) {
	n := len(p.jobs)
	if n > maxPricedJobs {
		return
	}
	trial := slices.Clone(p.best)
	for ; times > 0 && work.spend(n); times-- {
		copy(trial, p.best)
		at := p.draw(n)
		for range 3 {
			i, k := min(at+p.draw(8), n-1), min(at+p.draw(8), n-1)
			trial[i], trial[k] = trial[k], trial[i]
		}
		p.polish(trial, 4, work)
	}
}

// draw returns a number below n from a fixed sequence.
func (p *improver) draw(n int) int {
	p.kicks++
	return int(scramble(p.kicks) % uint64(n))
}
