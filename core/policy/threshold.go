package policy

import (
	"errors"
	"fmt"

	"flowtime/core/sim"
)

var thresholdSpec = Spec{
	Name:          "threshold",
	Group:         Paper,
	Title:         "Reserved machine",
	Source:        "§5",
	Summary:       "One machine is kept for large jobs, and others help it only when many of them wait.",
	Guarantee:     "O(n/m² + √(n/m)·log m)",
	GuaranteeFrom: 2,
	Refuse: func(m int) error {
		if m == 1 {
			return errors.New("the reserved-machine policy, threshold, needs at least 2 machines: it keeps one for large jobs, so small jobs would have none")
		}
		return nil
	},
	New: func(shop *sim.Shop, config Config) sim.Policy {
		return &threshold{shop: shop, n: config.N, partition: newPartition(shop, config), queues: queues{shop: shop}}
	},
	Role: func(machine, _ int) string {
		if machine == largeOnly {
			return "large-only"
		}
		return "mixed"
	},
	Rules: []string{
		ruleClassify:  rankRule,
		ruleRetire:    retireRule,
		ruleLargeOnly: "idle large-only machine: start the smallest large job",
		ruleGamma:     "k large jobs wait: γ(k) = min(⌊k/√(n/m)⌋, ⌈m/2⌉)",
		ruleHelp:      "idle mixed, under γ(k) on large: start the smallest job",
		ruleNoHelp:    "idle mixed, otherwise: start the smallest small job",
	},
	Explain: explainThreshold,
	Gauges: func(dst []Gauge, at *Moment) []Gauge {
		return append(activeGauges(dst, at),
			Gauge{Symbol: "k", Meaning: "large jobs waiting", Value: int64(at.Waiting[sim.Large])},
			Gauge{Symbol: "γ(k)", Meaning: "mixed machines allowed on large jobs", Value: int64(at.gamma())})
	},
}

const (
	ruleLargeOnly = partitionRules + iota
	ruleGamma
	ruleHelp
	ruleNoHelp
)

// largeOnly is the reserved machine. All the others are Mixed.
const largeOnly = 0

// threshold is the deterministic non-preemptive algorithm of §5. A Start on a
// Mixed machine carries the number of helpers before it.
type threshold struct {
	shop      *sim.Shop
	n         int
	partition partition
	queues    queues
	helpers   int // Mixed machines that are running large jobs, committed ones included
}

// gamma is γ(k): how many Mixed machines may run large jobs while k of them wait.
func gamma(k, n, m int) int {
	return min(isqrt(int64(k)*int64(k)*int64(m)/int64(n)), (m+1)/2)
}

// mayHelp is helpers < γ(k), without the square root.
func (p *threshold) mayHelp() bool {
	k, m, wanted := int64(p.queues.largeWaiting), int64(p.shop.Machines()), int64(p.helpers+1)
	return wanted <= (m+1)/2 && wanted*wanted*int64(p.n) <= k*k*m
}

func (p *threshold) Complete(job int32, machine int) {
	if class := p.shop.Class(job); machine != largeOnly && (class == sim.Large || class == sim.Committed) {
		p.helpers--
	}
}

func (p *threshold) Arrive(job int32) {
	if p.partition.smallByRank(job) {
		p.queues.small.Push(p.shop.Size(job), job)
		return
	}
	if retired := p.partition.admit(job); p.partition.proxied(retired) {
		p.queues.addProxy(retired)
	}
	p.queues.addLarge(job)
}

func (p *threshold) Fill() {
	shop, q := p.shop, &p.queues
	if q.largeWaiting > 0 && shop.NextIdle(largeOnly) == largeOnly {
		shop.Start(q.takeLarge(), largeOnly, 0, 0)
	}
	for machine := shop.NextIdle(largeOnly + 1); machine != sim.None; machine = shop.NextIdle(machine + 1) {
		switch {
		case q.largeIsSmallest() && p.mayHelp():
			shop.Start(q.takeLarge(), machine, int32(p.helpers), 0)
			p.helpers++
		case !q.small.Empty():
			startSmallest(shop, &q.small, machine, int32(p.helpers))
		default:
			return
		}
	}
}

func (at *Moment) gamma() int { return gamma(int(at.Waiting[sim.Large]), at.Config.N, at.In.Machines) }

func explainThreshold(at *Moment, e sim.Event) (string, int) {
	k, allowed := at.Waiting[sim.Large], int32(at.gamma())
	switch {
	case e.Kind == sim.Start && e.Machine == largeOnly:
		return at.startsSmallest(e, k, "large job"), ruleLargeOnly
	case e.Kind == sim.Start && e.Class == sim.Large:
		return fmt.Sprintf("%s starts on M%d: with %s waiting, up to γ = %s may help, and this makes %d.",
			at.job(e), e.Machine+1, count(k, "large job"), count(allowed, "mixed machine"), e.A+1), ruleHelp
	case e.Kind == sim.Start && e.A < allowed:
		return at.startsSmallest(e, at.TotalWaiting(), "job"), ruleHelp
	case e.Kind == sim.Start:
		return at.startsSmallest(e, at.smallWaiting(), "small job"), ruleNoHelp
	case e.Kind == sim.Hold && e.Machine == largeOnly:
		return fmt.Sprintf("M1 stays idle with %s waiting: it is reserved for large jobs.", count(e.B, "small job")), ruleLargeOnly
	case e.Kind == sim.Hold && allowed == 0:
		return fmt.Sprintf("M%d stays free for small jobs: a queue of %s is too short for it to help (γ = 0).",
			e.Machine+1, count(k, "large job")), ruleGamma
	case e.Kind == sim.Hold:
		helpers := at.Running[sim.Large] + at.Running[sim.Committed] - 1 // M1 is busy, or it would be the one to hold
		return fmt.Sprintf("M%d stays free for small jobs: with %s waiting, γ = %s may help, and large jobs have %d.",
			e.Machine+1, count(k, "large job"), count(allowed, "mixed machine"), helpers), ruleGamma
	}
	return explainRank(at, e)
}
