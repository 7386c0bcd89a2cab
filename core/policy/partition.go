package policy

import (
	"math"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
	"flowtime/core/sim"
)

// partition sorts arrivals into small and large jobs (§3.1).
type partition struct {
	shop    *sim.Shop
	ell     int
	active  heap.Min    // A as (size, −job), so that its weakest member is on top
	weakest int32       // that member once A is full, and sim.None until then
	bar     model.Ticks // its size, and 0 until then
	volume  model.Ticks // P, which only smallByVolume keeps
}

func newPartition(shop *sim.Shop, config Config) partition {
	return partition{shop: shop, weakest: sim.None, ell: activeLimit(config.N, shop.Machines())}
}

// activeLimit is ℓ = ⌊√(nm)⌋.
func activeLimit(n, m int) int { return isqrt(int64(n) * int64(m)) }

// isqrt is ⌊√x⌋. It is exact below 2⁵², where no square root rounds up to a whole number.
func isqrt(x int64) int { return int(math.Sqrt(float64(x))) }

// smallByRank is the test of Algorithm 1. A job that fails it must be admitted.
func (p *partition) smallByRank(job int32) bool {
	small := p.shop.Size(job) <= p.bar
	if small {
		p.shop.By(outranked.with(int(p.weakest))).Classify(job, sim.Small)
	}
	return small
}

// smallByVolume is the test of Algorithm 3, p·ℓ ≤ 4P. A job that fails it must be admitted.
func (p *partition) smallByVolume(job int32) bool {
	size := p.shop.Size(job)
	p.volume = addVolume(p.shop, p.volume, size)
	small := uint64(size) <= 4*uint64(p.volume)/uint64(p.ell)
	if small {
		p.shop.By(withinCutoff.with(sim.None)).Classify(job, sim.Small)
	}
	return small
}

// addVolume adds a size to P and keeps P within MaxTime, so that 4P fits a uint64.
func addVolume(shop *sim.Shop, volume, size model.Ticks) model.Ticks {
	if volume+size > model.MaxTime {
		shop.Fail(model.ErrTimeRange)
		return volume
	}
	return volume + size
}

// admit puts a job into A by the rule that it passed, and returns the job that retires to make room, or sim.None.
func (p *partition) admit(job int32, passed countRule) int32 {
	retired := p.weakest
	p.shop.By(passed.with(int(retired))).Classify(job, sim.Large)
	if retired != sim.None {
		p.active.Pop()
		if machine, waiting := p.shop.Where(retired); waiting {
			p.shop.By(retiresWaiting.with(int(job))).Reclassify(sim.MakeProxy, retired, sim.Proxy, sim.None)
		} else {
			p.shop.By(retiresStarted.with(int(job))).Reclassify(sim.Commit, retired, sim.Committed, machine)
		}
	}
	p.active.Push(p.shop.Size(job), -job)
	if len(p.active) == p.ell {
		p.weakest, p.bar = -p.active[0].ID, p.active[0].Key
	}
	return retired
}

// proxied reports whether the job that admit returned has become a proxy.
func (p *partition) proxied(retired int32) bool {
	return retired != sim.None && p.shop.Class(retired) == sim.Proxy
}
