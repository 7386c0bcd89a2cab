package policy

import (
	"math"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
	"flowtime/core/sim"
)

// partition sorts arrivals into small and large jobs (§3.1). Its Arrive events
// carry A's weakest member, if A was full, and its retirements carry the newcomer.
type partition struct {
	shop   *sim.Shop
	ell    int
	active heap.Min    // A as (size, −job), so that its weakest member is on top
	volume model.Ticks // P, which only byVolume keeps
}

func newPartition(shop *sim.Shop, config Config) partition {
	return partition{shop: shop, ell: activeLimit(config.N, shop.Machines())}
}

// activeLimit is ℓ = ⌊√(nm)⌋.
func activeLimit(n, m int) int { return isqrt(int64(n) * int64(m)) }

// isqrt is ⌊√x⌋. It is exact below 2⁵², where no square root rounds up to a whole number.
func isqrt(x int64) int { return int(math.Sqrt(float64(x))) }

// byRank is Algorithm 1. It returns the job's class, and the job that retired or sim.None.
func (p *partition) byRank(job int32) (class sim.Class, retired int32) {
	size := p.shop.Size(job)
	if size == 0 || p.full() && size <= p.active[0].Key {
		p.shop.Classify(job, sim.Small, p.weakest(), 0)
		return sim.Small, sim.None
	}
	return sim.Large, p.admit(job)
}

// byVolume is Algorithm 3. It returns what byRank does.
func (p *partition) byVolume(job int32) (class sim.Class, retired int32) {
	size := p.shop.Size(job)
	p.volume = addVolume(p.shop, p.volume, size)
	if uint64(size) <= 4*uint64(p.volume)/uint64(p.ell) {
		p.shop.Classify(job, sim.Small, sim.None, 0)
		return sim.Small, sim.None
	}
	return sim.Large, p.admit(job)
}

// addVolume adds a size to P and keeps P within MaxTime, so that 4P fits a uint64.
func addVolume(shop *sim.Shop, volume, size model.Ticks) model.Ticks {
	if volume+size > model.MaxTime {
		shop.Fail(model.ErrTimeRange)
		return volume
	}
	return volume + size
}

func (p *partition) full() bool { return len(p.active) == p.ell }

// weakest is the member of A that the next large job would retire, or sim.None.
func (p *partition) weakest() int32 {
	if !p.full() {
		return sim.None
	}
	return -p.active[0].ID
}

// admit puts a job into A and returns the job that retires to make room, or sim.None.
func (p *partition) admit(job int32) int32 {
	retired := p.weakest()
	p.shop.Classify(job, sim.Large, retired, 0)
	if retired != sim.None {
		p.active.Pop()
		if machine, waiting := p.shop.Where(retired); waiting {
			p.shop.Reclassify(sim.MakeProxy, retired, sim.Proxy, sim.None, job, 0)
		} else {
			p.shop.Reclassify(sim.Commit, retired, sim.Committed, machine, job, 0)
		}
	}
	p.active.Push(p.shop.Size(job), -job)
	return retired
}

// proxied reports whether a job that byRank or byVolume retired has become a proxy.
func (p *partition) proxied(retired int32) bool {
	return retired != sim.None && p.shop.Class(retired) == sim.Proxy
}
