package policy

import (
	"fmt"

	"flowtime/core/model"
	"flowtime/core/sim"
)

// The first two rules of every policy that keeps an active set.
const (
	ruleClassify = iota
	ruleRetire
	partitionRules
)

const (
	rankRule   = "arrival: large if among the ℓ largest so far, else small"
	retireRule = "pushed out of the top ℓ while waiting: become a proxy"
)

func (at *Moment) ell() int { return activeLimit(at.Config.N, at.In.Machines) }

// explainRank explains the events of Algorithm 1.
func explainRank(at *Moment, e sim.Event) (string, int) {
	if e.Kind != sim.Arrive {
		return explainRetirement(at, e)
	}
	var reason string
	switch {
	case at.In.Jobs[e.Job].Size == 0:
		reason = "it takes no time"
	case e.A == sim.None:
		reason = fmt.Sprintf("it takes place %d of the ℓ = %d kept for the largest so far", at.Active+1, at.ell())
	case e.Class == sim.Large:
		reason = fmt.Sprintf("it beats %s, the least of the ℓ = %d largest so far", at.In.Brief(at.In.Jobs[e.A].Size), at.ell())
	default:
		reason = fmt.Sprintf("it does not beat %s, the least of the ℓ = %d largest so far", at.In.Brief(at.In.Jobs[e.A].Size), at.ell())
	}
	return at.classified(e, reason), ruleClassify
}

// explainRetirement explains what both partitions do with the job that leaves A.
func explainRetirement(at *Moment, e sim.Event) (string, int) {
	var fate string
	switch {
	case e.Kind == sim.MakeProxy:
		fate = "Still waiting, it becomes a proxy and counts as small"
	case e.Kind != sim.Commit:
		return "", sim.None
	case e.Machine == sim.None:
		fate = "It has already completed, so nothing changes"
	default:
		fate = fmt.Sprintf("It is running, so it is committed to finish on M%d", e.Machine+1)
	}
	return fmt.Sprintf("%s pushes %s out of the ℓ = %d large jobs. %s.", at.In.JobName(int(e.A)), at.job(e), at.ell(), fate), ruleRetire
}

func (at *Moment) classified(e sim.Event, reason string) string {
	return fmt.Sprintf("%s arrives with size %s and is %s: %s.", at.job(e), at.size(e), e.Class, reason)
}

// cutoff writes out 4P/ℓ, the size that divides small from large.
func (at *Moment) cutoff(volume model.Ticks, ell int) string {
	return fmt.Sprintf("4P/ℓ = %s (work so far P = %s, ℓ = %d)",
		model.AppendBrief(nil, 4*at.In.Units(volume)/float64(ell)), at.In.Brief(volume), ell)
}

// activeGauges appends ℓ and |A|.
func activeGauges(dst []Gauge, at *Moment) []Gauge {
	ell := int64(at.ell())
	// Between a newcomer's event and the retirement that it causes, the tally is ℓ + 1.
	active := min(int64(at.Active), ell)
	return append(dst,
		Gauge{Symbol: "ℓ", Meaning: "places for large jobs", Value: ell},
		Gauge{Symbol: "|A|", Meaning: "places taken", Value: active, Limit: ell, Members: "A"})
}

func volumeGauge(at *Moment) Gauge {
	return Gauge{Symbol: "P", Meaning: "work released so far", Value: at.Volume, IsTime: true}
}

// smallWaiting counts the waiting jobs that are treated as small.
func (at *Moment) smallWaiting() int32 { return at.Waiting[sim.Small] + at.Waiting[sim.Proxy] }
