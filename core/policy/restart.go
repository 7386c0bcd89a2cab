package policy

import (
	"fmt"

	"flowtime/core/internal/bitset"
	"flowtime/core/model"
	"flowtime/core/sim"
)

var restartSpec = Spec{
	Name:          "restart",
	Group:         Paper,
	Title:         "Kill-and-restart",
	Source:        "§6, Algorithm 4",
	Summary:       "Half the machines are kept for small jobs, and large jobs are killed once they have blocked too many.",
	Guarantee:     "O(√(n/m))",
	GuaranteeFrom: 2,
	Discipline:    model.KillAndRestart,
	New: func(shop *sim.Shop, config Config) sim.Policy {
		expectKills(shop)
		return &restart{
			shop:      shop,
			partition: newPartition(shop, config),
			queues:    queues{shop: shop},
			onLarge:   bitset.New(shop.Machines()),
		}
	},
	Role: splitRole,
	Rules: []string{
		ruleClassify:  "arrival: large if size > 4P/ℓ, else small",
		ruleRetire:    retireRule,
		ruleSmallOnly: smallOnlyRule,
		ruleMixed:     mixedRule,
		ruleReset:     "a large job starts: φ = 0",
		ruleBlock:     "new small job or proxy while a large job runs: φ += 1",
		ruleKill:      "φ = ℓ: kill every running large job; φ = 0",
	},
	Explain: explainRestart,
	Gauges: func(dst []Gauge, at *Moment) []Gauge {
		return append(activeGauges(dst, at), volumeGauge(at),
			Gauge{Symbol: "φ", Meaning: "small jobs blocked", Value: int64(at.Phi), Limit: int64(at.ell()), Trigger: true})
	},
}

// Both kill-and-restart policies list ruleSmallOnly and ruleMixed in these places.
const (
	ruleSmallOnly = partitionRules + iota
	ruleMixed
	ruleReset
	ruleBlock
	ruleKill
)

const (
	smallOnlyRule = "idle small-only machine: start the smallest small job"
	mixedRule     = "idle mixed machine: start the smallest job"
)

// firstMixed is the lowest Mixed machine of m. Those below it are Small-Only.
func firstMixed(m int) int { return m / 2 }

func splitRole(machine, m int) string {
	if machine < firstMixed(m) {
		return "small-only"
	}
	return "mixed"
}

// expectKills leaves room for the few kills, about √(nm), of a long simulation.
func expectKills(shop *sim.Shop) { shop.Expect(1.0625, 4.25) }

// restart is Algorithm 4.
type restart struct {
	shop      *sim.Shop
	partition partition
	queues    queues
	onLarge   bitset.Set // the machines that are running active large jobs
	phi       int
}

func (p *restart) Complete(_ int32, machine int) { p.onLarge.Remove(machine) }

func (p *restart) Arrive(job int32) {
	if p.partition.smallByVolume(job) {
		p.queues.small.Push(p.shop.Size(job), job)
		p.countIfBlocked(job)
		return
	}
	retired := p.partition.admit(job)
	p.queues.addLarge(job)
	if p.partition.proxied(retired) {
		p.queues.addProxy(retired)
		p.countIfBlocked(retired)
	} else if retired != sim.None {
		if machine, _ := p.shop.Where(retired); machine != sim.None {
			p.onLarge.Remove(machine) // a committed job blocks nothing and is never killed
		}
	}
}

// countIfBlocked applies the kill rule to a new small job or proxy.
func (p *restart) countIfBlocked(job int32) {
	machine := p.onLarge.Next(0)
	if machine == sim.None {
		return
	}
	p.phi++
	p.shop.Record(sim.Block, job, sim.None, int32(p.phi), 0)
	if p.phi < p.partition.ell {
		return
	}
	for ; machine != sim.None; machine = p.onLarge.Next(machine + 1) {
		p.onLarge.Remove(machine)
		p.queues.addLarge(p.shop.Kill(machine, int32(p.phi), 0))
	}
	p.phi = 0
}

func (p *restart) Fill() {
	shop, q := p.shop, &p.queues
	mixed := firstMixed(shop.Machines())
	for machine := 0; shop.Waiting() > 0; machine++ {
		if q.small.Empty() {
			machine = max(machine, mixed)
		}
		switch machine = shop.NextIdle(machine); {
		case machine == sim.None:
			return
		case machine >= mixed && q.largeIsSmallest():
			shop.Start(q.takeLarge(), machine, 0, 0)
			p.onLarge.Add(machine)
			p.phi = 0
		default:
			startSmallest(shop, &q.small, machine, 0)
		}
	}
}

func explainRestart(at *Moment, e sim.Event) (string, int) {
	switch e.Kind {
	case sim.Arrive:
		relation := "that is at most "
		if e.Class == sim.Large {
			relation = "that is over "
		}
		return at.classified(e, relation+at.cutoff(at.Volume+at.In.Jobs[e.Job].Size, at.ell())), ruleClassify
	case sim.Block:
		return fmt.Sprintf("%s counts as blocked, since a large job is running: φ = %d, and ℓ = %d brings a kill.",
			at.job(e), e.A, at.ell()), ruleBlock
	case sim.Kill:
		return fmt.Sprintf("%s is killed on M%d: %d small jobs were blocked (ℓ = %d).", at.job(e), e.Machine+1, e.A, at.ell()), ruleKill
	case sim.Start, sim.Hold:
		sentence, rule := explainSplit(at, e)
		if e.Class == sim.Large && at.Phi > 0 {
			return sentence + " φ returns to 0.", ruleReset
		}
		return sentence, rule
	}
	return explainRetirement(at, e)
}

// explainSplit explains a Start or a Hold on Small-Only and Mixed machines.
func explainSplit(at *Moment, e sim.Event) (string, int) {
	switch {
	case e.Kind == sim.Hold:
		return fmt.Sprintf("M%d stays idle with %s waiting: it is reserved for small jobs.", e.Machine+1, count(e.B, "large job")), ruleSmallOnly
	case int(e.Machine) < firstMixed(at.In.Machines):
		return at.startsSmallest(e, at.smallWaiting(), "small job"), ruleSmallOnly
	}
	return at.startsSmallest(e, at.TotalWaiting(), "job"), ruleMixed
}
