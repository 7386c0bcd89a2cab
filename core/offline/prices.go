package offline

import (
	"math/bits"
	"slices"

	"flowtime/core/model"
)

// prices is a Lagrangian bound. Machine time is sold at a rate that varies over
// time, and each job, ignoring the others, picks the start at which its flow time
// plus its rent is least. A real schedule rents at most m machines at once, so
//
//	OPT ≥ Σ least costs − the rent of m machines for all time,
//
// whatever the rates are. Costs are whole numbers of 1/scale ticks, so it is exact.
type prices struct {
	jobs  []model.Job
	m     int
	scale int64
	// Piece k lasts from times[k] to times[k+1]. The last piece is endless and free.
	times []model.Ticks
	rate  []int64 // by piece
	rent  []int64 // of one machine from times[0] to times[k]

	// What follows is for bounding a partial schedule; see tabulate.
	dips   [][]offer // by job: where its cost is least from there on
	future []int64   // by job: the sum of the least costs of this job and all later ones
}

// offer is a start for a job, and what it costs.
type offer struct {
	start model.Ticks
	cost  int64
	// The pieces in which the job starts and ends.
	first, last int32
}

// maxPricedJobs bounds the memory of prices, and the time that sorting them takes.
const maxPricedJobs = 10_000

// newPrices lays out pieces between the times that matter in an order's schedule,
// with all rates 0. It returns nil if costs could overflow.
func newPrices(jobs []model.Job, m int, order []int32) *prices {
	horizon := jobs[len(jobs)-1].Release
	for _, job := range jobs {
		horizon += job.Size
	}
	// A rate is at most n·scale, so no sum of costs passes (m+2)·n·scale·span.
	spare := 62 - bits.Len(uint((m+2)*len(jobs))) - bits.Len64(uint64(horizon-jobs[0].Release))
	if spare < 2 {
		return nil
	}
	p := &prices{jobs: jobs, m: m, scale: 1 << min(spare, 16)}
	p.times = append(make([]model.Ticks, 0, 3*len(jobs)+1), model.Never)
	free := make(freeTimes, m)
	for _, j := range order {
		job := jobs[j]
		p.times = append(p.times, job.Release, job.Release+job.Size, job.Release+free.place(job))
	}
	slices.Sort(p.times)
	p.times = slices.Compact(p.times)
	p.rate, p.rent = make([]int64, len(p.times)), make([]int64, len(p.times))
	return p
}

// priced is the number of pieces that may have a rate.
func (p *prices) priced() int { return len(p.times) - 2 }

func (p *prices) sumRent() {
	for k := 1; k < len(p.times); k++ {
		p.rent[k] = p.rent[k-1] + p.rate[k-1]*(p.times[k]-p.times[k-1])
	}
}

func (p *prices) pieceAt(t model.Ticks) int32 {
	k, size := 0, len(p.times)-1
	for size > 1 {
		half := size / 2
		if p.times[k+half] <= t {
			k += half
		}
		size -= half
	}
	return int32(k)
}

// rentUntil is the rent of one machine up to the time t in piece k.
func (p *prices) rentUntil(t model.Ticks, k int32) int64 {
	return p.rent[k] + p.rate[k]*(t-p.times[k])
}

func (p *prices) offerAt(job model.Job, start model.Ticks) offer {
	o := offer{start: start, first: p.pieceAt(start), last: p.pieceAt(start + job.Size)}
	o.cost = p.cost(job, o)
	return o
}

func (p *prices) cost(job model.Job, o offer) int64 {
	end := o.start + job.Size
	return p.scale*(end-job.Release) + p.rentUntil(end, o.last) - p.rentUntil(o.start, o.first)
}

// slope is how fast the cost grows as the start moves later.
func (p *prices) slope(o offer) int64 { return p.scale + p.rate[o.last] - p.rate[o.first] }

// next moves the job later until its start or its end enters a new piece. The
// cost is linear in between. The job must start in a priced piece.
func (p *prices) next(job model.Job, o offer) offer {
	toFirst, toLast := p.times[o.first+1]-o.start, p.times[o.last+1]-o.start-job.Size
	step := min(toFirst, toLast)
	o.start, o.cost = o.start+step, o.cost+step*p.slope(o)
	if step == toFirst {
		o.first++
	}
	if step == toLast {
		o.last++
	}
	return o
}

// cheapest is the job's best offer from o on, and the number of offers looked at.
func (p *prices) cheapest(job model.Job, o offer) (best offer, looked int) {
	best = o
	// Rent is never negative, so the flow time alone rules out the late starts.
	for priced := int32(p.priced()); o.first < priced && p.scale*(o.start+job.Size-job.Release) < best.cost; looked++ {
		if o = p.next(job, o); o.cost < best.cost {
			best = o
		}
	}
	return best, looked
}

// ticks rounds a cost up to a bound on flow time.
func (p *prices) ticks(cost int64) model.Total {
	return model.TotalOf((max(cost, 0) + p.scale - 1) >> bits.TrailingZeros64(uint64(p.scale)))
}

// tabulate prepares for remainder, and reports whether the meter let it finish.
func (p *prices) tabulate(work *meter) bool {
	n := len(p.jobs)
	p.dips, p.future = make([][]offer, n), make([]int64, n+1)
	var dips []offer
	for j := n - 1; j >= 0; j-- {
		job := p.jobs[j]
		dips = dips[:0]
		for o, falling := p.offerAt(job, job.Release), true; ; o = p.next(job, o) {
			rising := p.slope(o) >= 0
			if falling && rising {
				for len(dips) > 0 && dips[len(dips)-1].cost >= o.cost {
					dips = dips[:len(dips)-1]
				}
				dips = append(dips, o)
			}
			if falling = !rising; int(o.first) >= p.priced() {
				break
			}
			if !work.spend(1) {
				return false
			}
		}
		p.dips[j], p.future[j] = slices.Clone(dips), p.future[j+1]+dips[0].cost
	}
	return true
}

// remainder bounds the flow time of the waiting jobs and those numbered unreleased
// or higher, on machines that are busy until free.
func (p *prices) remainder(waiting []int32, unreleased int, free freeTimes) model.Total {
	total := p.future[unreleased]
	for _, t := range free {
		total -= p.rent[len(p.rent)-1] - p.rentUntil(t, p.pieceAt(t))
	}
	now := offer{start: free[0], first: p.pieceAt(free[0])}
	for _, j := range waiting {
		now.last = p.pieceAt(now.start + p.jobs[j].Size)
		least := p.cost(p.jobs[j], now)
		for _, dip := range p.dips[j] {
			if dip.start > now.start {
				least = min(least, dip.cost)
				break
			}
		}
		total += least
	}
	return p.ticks(total)
}
