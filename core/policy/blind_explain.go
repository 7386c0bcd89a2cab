package policy

import (
	"fmt"
	"math/bits"

	"flowtime/core/model"
	"flowtime/core/sim"
)

const (
	classLine  = "arrival: every job is large if size ≥ 4P/ℓ, else small"
	doubleLine = "more than N jobs so far: double N; ℓ = ⌊N^α·√m⌋"
	evictLine  = "N doubled: kill large jobs on small-only machines"
	crowdLine  = "over ℓ small jobs wait: kill every running large job"
)

var (
	arrivesBlind = newRule(classLine, func(at *Moment, e sim.Event) string {
		size := at.In.Jobs[e.Job].Size
		if size == 0 {
			return at.classified(e, "it takes no time")
		}
		return at.classified(e, "that is "+at.blindTest(e, at.Volume+size, at.Arrived+1))
	})
	cutoffMoved = newRule(classLine, func(at *Moment, e sim.Event) string {
		return fmt.Sprintf("%s becomes %s: its size %s is now %s.", at.job(e), e.Class, at.size(e), at.blindTest(e, at.Volume, at.Arrived))
	})
	guessDoubles = newPairRule(doubleLine, func(at *Moment, _ sim.Event, guess, ell int) string {
		return fmt.Sprintf("%d jobs have arrived, more than the guess of %d, so it doubles to N = %d and ℓ becomes %d.", at.Arrived, guess/2, guess, ell)
	})
	outgrewMachine = newRule(evictLine, func(at *Moment, e sim.Event) string {
		return fmt.Sprintf("%s is killed on M%d: it became large when N doubled to %d, and M%[2]d is reserved for small jobs.",
			at.job(e), e.Machine+1, guessAfter(at.Arrived))
	})
	tooManyWaiting = newCountRule(crowdLine, func(at *Moment, e sim.Event, phi int) string {
		return fmt.Sprintf("%s is killed on M%d: %d small jobs are waiting, more than ℓ = %d, so every running large job dies.",
			at.job(e), e.Machine+1, phi, blindLimit(guessAfter(at.Arrived), at.In.Machines))
	})
)

// blindTest sets a job's size against the cutoff once that much work has arrived, in that many jobs.
func (at *Moment) blindTest(e sim.Event, volume model.Ticks, arrived int32) string {
	relation := "under "
	if e.Class == sim.Large {
		relation = "at least "
	}
	return relation + at.cutoff(volume, blindLimit(guessAfter(arrived), at.In.Machines))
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
