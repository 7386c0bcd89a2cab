package offline

import "flowtime/core/model"

// tuner looks for the rates that give the highest bound. It raises the rate where
// jobs ask for more than m machines and lowers it elsewhere: a subgradient ascent
// with momentum.
//
// Floats only propose rates, and the bound is then computed in integers. Products
// are converted explicitly, which forbids fused operations that vary by platform.
type tuner struct {
	*prices
	earliest []offer   // by job: the start on release
	demand   []float64 // by piece: the mean number of jobs that chose to run in it
	entering []int32   // by piece: the change in the number of jobs that span all of it
}

// The ascent's settings, chosen by trial on Poisson workloads. A step is a share
// of the one that would close the gap, and that share shrinks from round to round.
const (
	momentum  = 0.75
	firstStep = 2.5
	lastStep  = 0.05
)

// tune sets the rates, given an order with flow time upper, and returns their bound.
func (p *prices) tune(order []int32, upper model.Total, rounds int, work *meter) model.Total {
	t := tuner{p, make([]offer, len(p.jobs)), make([]float64, len(p.times)), make([]int32, len(p.times))}
	for j, job := range p.jobs {
		t.earliest[j] = p.offerAt(job, job.Release)
		work.spend(heapSteps)
	}
	rates, direction := t.firstRates(order, work), make([]float64, p.priced())
	var best int64
	bestRates := make([]int64, len(p.rate))
	target, ceiling := float64(upper.Float()*float64(p.scale)), float64(len(p.jobs))*float64(p.scale)
	for round := 0; round < rounds && less(p.ticks(best), upper); round++ {
		for k := range rates {
			p.rate[k] = int64(rates[k])
		}
		value, ok := t.evaluate(work)
		if !ok {
			break
		}
		if value > best {
			best = value
			copy(bestRates, p.rate)
		}
		var norm float64
		for k := range direction {
			excess := t.demand[k] - float64(p.m)
			direction[k] = float64(momentum*direction[k]) + float64((1-momentum)*excess)
			if rates[k] > 0 || excess > 0 {
				norm += float64(float64(excess*excess) * t.length(k))
			}
		}
		if norm == 0 {
			break
		}
		left := float64(rounds-round) / float64(rounds)
		step := (lastStep + float64(left*(firstStep-lastStep))) * (target - float64(best)) / norm
		for k := range rates {
			rates[k] = min(max(rates[k]+float64(step*direction[k]), 0), ceiling)
		}
	}
	p.rate = bestRates
	p.sumRent()
	return p.ticks(best)
}

func (t *tuner) length(piece int) float64 { return float64(t.times[piece+1] - t.times[piece]) }

// firstRates charges for the jobs that wait in the order's schedule, since
// taking a machine away delays them.
func (t *tuner) firstRates(order []int32, work *meter) []float64 {
	free := make(freeTimes, t.m)
	for _, j := range order {
		job := t.jobs[j]
		t.entering[t.earliest[j].first]++
		t.entering[t.pieceAt(job.Release+free.place(job)-job.Size)]--
		work.spend(heapSteps + t.m/2)
	}
	rates := make([]float64, t.priced())
	var waiting int64
	for k := range rates {
		waiting += int64(t.entering[k])
		rates[k] = float64(waiting * t.scale / int64(t.m))
	}
	return rates
}

// evaluate returns the bound at the current rates, in 1/scale ticks, and fills in demand.
func (t *tuner) evaluate(work *meter) (value int64, ok bool) {
	t.sumRent()
	clear(t.demand)
	clear(t.entering)
	value = -int64(t.m) * t.rent[len(t.rent)-1]
	for j, job := range t.jobs {
		o := t.earliest[j]
		o.cost = t.cost(job, o)
		o, looked := t.cheapest(job, o)
		if !work.spend(4 + looked) {
			return 0, false
		}
		value += o.cost
		t.entering[o.first]++
		t.entering[o.last]--
		t.demand[o.first] -= float64(o.start - t.times[o.first])
		t.demand[o.last] += float64(o.start + job.Size - t.times[o.last])
	}
	var spanning int32
	for k := range t.priced() {
		spanning += t.entering[k]
		t.demand[k] = t.demand[k]/t.length(k) + float64(spanning)
	}
	return value, work.spend(2 * len(t.times))
}
