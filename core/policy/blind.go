package policy

import (
	"fmt"
	"math"
	"math/bits"

	"flowtime/core/internal/bitset"
	"flowtime/core/internal/heap"
	"flowtime/core/model"
	"flowtime/core/sim"
)

var blindSpec = Spec{
	Name:          "restart-blind",
	Group:         Paper,
	Title:         "Kill-and-restart, n unknown",
	Source:        "§7, Algorithm 5",
	Summary:       "Kill-and-restart with a guess at the number of jobs, which doubles whenever it proves too low.",
	Guarantee:     "O(n^α/√m), α ≈ 0.618",
	GuaranteeFrom: 2,
	Discipline:    model.KillAndRestart,
	New: func(shop *sim.Shop, _ Config) sim.Policy {
		expectKills(shop)
		return &blind{shop: shop, guess: 1, ell: blindLimit(1, shop.Machines()), onLarge: bitset.New(shop.Machines())}
	},
	Role: splitRole,
	Rules: []string{
		ruleClassify:  "arrival: every job is large if size ≥ 4P/ℓ, else small",
		ruleDouble:    "more than N jobs so far: double N; ℓ = ⌊N^α·√m⌋",
		ruleSmallOnly: smallOnlyRule,
		ruleMixed:     mixedRule,
		ruleKillA:     "N doubled: kill large jobs on small-only machines",
		ruleKillB:     "over ℓ small jobs wait: kill every running large job",
	},
	Explain: explainBlind,
	Gauges:  blindGauges,
}

const (
	ruleDouble = ruleClassify + 1
	ruleKillA  = ruleMixed + 1
	ruleKillB  = ruleMixed + 2
)

// blind is Algorithm 5. A Kill carries φ, or 0 if it is of type A.
type blind struct {
	shop   *sim.Shop
	guess  int // N
	ell    int
	volume model.Ticks // P
	cutoff uint64      // ⌈4P/ℓ⌉, and at least 1
	// One queue serves both classes, since every small job is smaller than every large one.
	queue        heap.Queue
	large        heap.Min // the currently large jobs, and some that have completed
	largeWaiting int
	onLarge      bitset.Set // the machines that are running currently large jobs
}

// twoToAlpha is 2^α for α = (√5 − 1)/2.
const twoToAlpha = 1.5347822538264894107314308

// blindLimit is ℓ = ⌊N^α·√m⌋ for a power of two N. It avoids math.Pow, whose
// last digits differ between platforms.
func blindLimit(guess, m int) int {
	ell := math.Sqrt(float64(m))
	for ; guess > 1; guess /= 2 {
		ell *= twoToAlpha
	}
	return int(ell)
}

func (p *blind) Complete(_ int32, machine int) { p.onLarge.Remove(machine) }

func (p *blind) Arrive(job int32) {
	shop, size := p.shop, p.shop.Size(job)
	p.volume = addVolume(shop, p.volume, size)
	doubled := shop.Released() > p.guess
	if doubled {
		p.guess *= 2
		p.ell = blindLimit(p.guess, shop.Machines())
		shop.Record(sim.Double, sim.None, sim.None, int32(p.guess), int32(p.ell))
	}
	p.cutoff = 1 + (max(4*uint64(p.volume), 1)-1)/uint64(p.ell)

	p.queue.Push(size, job)
	if p.isLarge(size) {
		shop.Classify(job, sim.Large, 0, 0)
		p.large.Push(size, job)
		p.largeWaiting++
	} else {
		shop.Classify(job, sim.Small, 0, 0)
	}
	for len(p.large) > 0 && !p.isLarge(p.large[0].Key) {
		p.demote(p.large.Pop().ID)
	}

	if doubled {
		p.promoteAll()
		p.killLarge(firstMixed(shop.Machines()), 0)
	}
	if phi := p.queue.Len() - p.largeWaiting; phi > p.ell {
		p.killLarge(shop.Machines(), phi)
	}
}

// isLarge is the test p·ℓ ≥ 4P. At most ℓ/4 jobs pass it, so they are among the top ℓ.
func (p *blind) isLarge(size model.Ticks) bool { return uint64(size) >= p.cutoff }

func (p *blind) demote(job int32) {
	machine, waiting := p.shop.Where(job)
	switch {
	case waiting:
		p.largeWaiting--
	case machine != sim.None:
		p.onLarge.Remove(machine)
	default:
		return
	}
	p.shop.Reclassify(sim.Demote, job, sim.Small, machine, 0, 0)
}

// promoteAll looks at every unfinished job. Only a doubling can make a small job
// large, so all these passes together see fewer than 2n jobs.
func (p *blind) promoteAll() {
	for machine := range p.shop.Machines() {
		if run, busy := p.shop.Running(machine); busy && p.promote(run.Job, machine) {
			p.onLarge.Add(machine)
		}
	}
	for item := range p.queue.All() {
		if p.isLarge(item.Key) && p.promote(item.ID, sim.None) {
			p.largeWaiting++
		}
	}
}

// promote makes a job large if it has newly passed the test, and reports whether it had.
func (p *blind) promote(job int32, machine int) bool {
	size := p.shop.Size(job)
	if p.shop.Class(job) == sim.Large || !p.isLarge(size) {
		return false
	}
	p.large.Push(size, job)
	p.shop.Reclassify(sim.Promote, job, sim.Large, machine, 0, 0)
	return true
}

// killLarge kills the large jobs on the machines numbered below end.
func (p *blind) killLarge(end, phi int) {
	for machine := p.onLarge.Next(0); machine != sim.None && machine < end; machine = p.onLarge.Next(machine + 1) {
		p.onLarge.Remove(machine)
		job := p.shop.Kill(machine, int32(phi), 0)
		p.queue.Push(p.shop.Size(job), job)
		p.largeWaiting++
	}
}

func (p *blind) Fill() {
	for !p.queue.Empty() {
		from, large := 0, p.queue.Len() == p.largeWaiting
		if large {
			from = firstMixed(p.shop.Machines())
		}
		machine := p.shop.NextIdle(from)
		if machine == sim.None {
			return
		}
		startSmallest(p.shop, &p.queue, machine, 0)
		if large {
			p.largeWaiting--
			p.onLarge.Add(machine)
		}
	}
}

// guessAfter is N once that many jobs have arrived.
func guessAfter(arrived int32) int { return 1 << bits.Len32(uint32(max(arrived, 1)-1)) }

func blindGauges(dst []Gauge, at *Moment) []Gauge {
	guess := guessAfter(at.Arrived)
	ell := int64(blindLimit(guess, at.In.Machines))
	var phi int64
	if at.Running[sim.Large] > 0 {
		phi = int64(at.Waiting[sim.Small])
	}
	return append(dst,
		Gauge{Symbol: "N", Meaning: "guess at the number of jobs", Value: int64(guess)},
		Gauge{Symbol: "ℓ", Meaning: "small jobs that may wait", Value: ell},
		volumeGauge(at),
		Gauge{Symbol: "φ", Meaning: "small jobs waiting behind a large one", Value: phi, Limit: ell + 1, Trigger: true})
}

func explainBlind(at *Moment, e sim.Event) (string, int) {
	m := at.In.Machines
	ell := blindLimit(guessAfter(at.Arrived), m)
	relation := "under "
	if e.Class == sim.Large {
		relation = "at least "
	}
	switch e.Kind {
	case sim.Arrive:
		size := at.In.Jobs[e.Job].Size
		if size == 0 {
			return at.classified(e, "it takes no time"), ruleClassify
		}
		return at.classified(e, "that is "+relation+at.cutoff(at.Volume+size, blindLimit(guessAfter(at.Arrived+1), m))), ruleClassify
	case sim.Promote, sim.Demote:
		return fmt.Sprintf("%s becomes %s: its size %s is now %s%s.", at.job(e), e.Class, at.size(e), relation, at.cutoff(at.Volume, ell)), ruleClassify
	case sim.Double:
		return fmt.Sprintf("%d jobs have arrived, more than the guess of %d, so it doubles to N = %d and ℓ becomes %d.", at.Arrived, e.A/2, e.A, e.B), ruleDouble
	case sim.Kill:
		if e.A == 0 {
			return fmt.Sprintf("%s is killed on M%d: it became large when N doubled to %d, and M%[2]d is reserved for small jobs.",
				at.job(e), e.Machine+1, guessAfter(at.Arrived)), ruleKillA
		}
		return fmt.Sprintf("%s is killed on M%d: %d small jobs are waiting, more than ℓ = %d.", at.job(e), e.Machine+1, e.A, ell), ruleKillB
	case sim.Start, sim.Hold:
		return explainSplit(at, e)
	}
	return "", sim.None
}
