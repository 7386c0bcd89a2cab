package offline

import (
	"slices"

	"flowtime/core/model"
)

// effort is how hard to try on a block. Each level costs a few times the one before.
type effort int

func (e effort) passes() int { return 1 << min(e, 10) }

func (e effort) priceRounds() int { return 16 << min(e, 7) }

// width is that of the search, which begins at level 1.
func (e effort) width() int { return 2 << (2 * min(e, 12)) }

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

	prices, bound := p.price(e.priceRounds(), work)
	if open(bound) {
		p.polish(p.best, e.passes(), work)
	}
	if e > 0 && open(lower) {
		open(p.branch(e.width(), prices, work))
	}
	// Where the search cannot grow, only chance finds anything new.
	if e > 1 && (n > maxSearchedJobs || e.width() >= maxWidth(n, p.m)) && open(lower) {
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

// price returns tuned prices and their bound, or nil and 0. On one machine they
// are seldom better than SRPT.
func (p *improver) price(rounds int, work *meter) (*prices, model.Total) {
	n := len(p.jobs)
	if p.m == 1 || n <= unpricedJobs || n > maxPricedJobs {
		return nil, model.Total{}
	}
	prices := newPrices(p.jobs, p.m, p.best)
	if !work.spend(n*(3*heapSteps+p.m/2)) || prices == nil {
		return nil, model.Total{}
	}
	return prices, prices.tune(p.best, p.upper, rounds, work)
}

// branch searches the block, if its size allows, and returns a lower bound.
func (p *improver) branch(width int, prices *prices, work *meter) model.Total {
	n := len(p.jobs)
	if n > maxSearchedJobs || !p.search.load(p.jobs, p.m, prices, work) {
		return model.Total{}
	}
	order, lower := p.search.run(min(width, maxWidth(n, p.m)), p.upper)
	if order != nil {
		p.offer(order, work)
	}
	return lower
}

// unpricedJobs is the size up to which a block is searched faster than it is priced.
const unpricedJobs = 12

// offer keeps an order if it is the best so far.
func (p *improver) offer(order []int32, work *meter) {
	p.list.reset(p.m)
	if p.list.placeAll(p.jobs, order, work); less(p.list.flow, p.upper) {
		copy(p.best, order)
		p.upper = p.list.flow
	}
}

// polish offers an order once the local search has improved it.
func (p *improver) polish(order []int32, passes int, work *meter) {
	if p.local.improve(p.jobs, p.m, order, passes, work) {
		p.offer(order, work)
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
