package policy

import (
	"fmt"

	"flowtime/core/model"
	"flowtime/core/sim"
)

var patienceSpec = Spec{
	Name:          "patience",
	Group:         Paper,
	Title:         "Random patience",
	Source:        "§4, Algorithms 2 and 10",
	Summary:       "Small jobs go shortest first, and each large job waits until its machine has idled for a random multiple of its size.",
	Guarantee:     "O(√(n/m)) in expectation",
	GuaranteeFrom: 1,
	Randomized:    true,
	New:           newPatience,
	Rules: []string{
		ruleClassify: rankRule,
		ruleRetire:   retireRule,
		ruleDraw:     "large job: draw a machine, and w from 1…⌊√(n/m)⌋",
		rulePlan:     "plan small jobs shortest first, as if they were alone",
		ruleGather:   "large job: wait for w × size of idle time on its machine",
		ruleInsert:   "then insert it into that machine's plan",
		ruleShift:    "jobs that an insertion overlaps shift right, in order",
	},
	Explain: explainPatience,
	Gauges: func(dst []Gauge, at *Moment) []Gauge {
		return append(activeGauges(dst, at),
			Gauge{Symbol: "max w", Meaning: "most patience a job can draw", Value: int64(maxPatience(at.Config.N, at.In.Machines))})
	},
}

const (
	ruleDraw = partitionRules + iota
	rulePlan
	ruleGather
	ruleInsert
	ruleShift
)

func explainPatience(at *Moment, e sim.Event) (string, int) {
	switch e.Kind {
	case sim.Draw:
		return fmt.Sprintf("%s draws M%d and patience w = %d (of at most %d): it will wait until M%[2]d has idled for %[5]s.",
			at.job(e), e.Machine+1, e.A, maxPatience(at.Config.N, at.In.Machines), at.patienceOf(e)), ruleDraw
	case sim.Ready:
		if e.B != 0 {
			return fmt.Sprintf("%s is inserted on M%d: counting what a new proxy gave back, it has had its %s of idle time.",
				at.job(e), e.Machine+1, at.patienceOf(e)), ruleInsert
		}
		return fmt.Sprintf("%s has waited through %s of idle time, so it is inserted on M%d.", at.job(e), at.patienceOf(e), e.Machine+1), ruleInsert
	case sim.Start:
		return explainPatientStart(at, e)
	case sim.Hold:
		if at.smallWaiting() == 0 {
			return fmt.Sprintf("M%d stays idle with %s waiting: each needs w × its size of idle time, then a turn on the machine it drew.",
				e.Machine+1, count(e.B, "large job")), ruleGather
		}
		return fmt.Sprintf("M%d stays idle with %s waiting: a job shifted by an insertion stays on its own machine.",
			e.Machine+1, count(at.smallWaiting(), "small job")), ruleShift
	}
	return explainRank(at, e)
}

func explainPatientStart(at *Moment, e sim.Event) (string, int) {
	switch {
	case e.Wide() > 0:
		return fmt.Sprintf("%s starts on M%d, %s later than planned: a large job was inserted ahead of it.",
			at.job(e), e.Machine+1, at.In.Brief(e.Wide())), ruleShift
	case e.Class == sim.Large:
		return fmt.Sprintf("%s, of size %s, starts on M%d: its patience has run out.", at.job(e), at.size(e), e.Machine+1), ruleInsert
	}
	return fmt.Sprintf("%s starts on M%d: at size %s it is next in the shortest-first plan for small jobs.",
		at.job(e), e.Machine+1, at.size(e)), rulePlan
}

// patienceOf writes out w·p for a Draw or Ready event.
func (at *Moment) patienceOf(e sim.Event) string {
	product := float64(e.A) * at.In.Units(at.In.Jobs[e.Job].Size)
	return fmt.Sprintf("%d × %s = %s", e.A, at.size(e), model.AppendBrief(nil, product))
}
