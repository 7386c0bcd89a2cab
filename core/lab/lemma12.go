package lab

import (
	"math"

	"flowtime/core/hunt"
	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/sim"
)

// blockedLimit is Lemma 12's ⌊√(nm)⌋.
func blockedLimit(n, m int) int { return int(math.Sqrt(float64(n) * float64(m))) }

// breaksLemma12 accepts the instances on which more than ℓ blocked jobs wait at once. Only
// jobs of at least the mean size count, or a speck added to any instance would do.
func breaksLemma12(spec *policy.Spec) func(*model.Instance) bool {
	return func(in *model.Instance) bool {
		trace, err := spec.Run(in, policy.Config{}, sim.Options{Record: true})
		if err != nil {
			return false
		}
		n, waiting := len(in.Jobs), 0
		counts, mean := make([]bool, n), in.Volume()/int64(n)
		for i, e := range trace.Events {
			if e.Kind == sim.Block && in.Jobs[e.Job].Size >= mean {
				counts[e.Job] = true
				waiting++
			} else if e.Kind == sim.Start && counts[e.Job] {
				waiting--
			}
			if waiting > blockedLimit(n, in.Machines) && i+1 < len(trace.Events) && trace.Events[i+1].Time > e.Time {
				return true
			}
		}
		return false
	}
}

// lemma12Starts are the counterexample at several sizes. A large job is a tick smaller than
// the small ones after it, so it restarts at once after every kill. What follows it is either
// the worst that is known for restart, or a stream while empty jobs keep the kills coming.
func lemma12Starts(n, m int) (starts []hunt.Waves) {
	at := func(start, size model.Ticks, count int) hunt.Wave {
		return hunt.Wave{Start: start, Size: size, Batch: count, Count: count}
	}
	for ; n >= 8*m; n /= 4 {
		ell := blockedLimit(n, m)
		breach := func(size model.Ticks) hunt.Waves {
			return hunt.Waves{at(0, size-1, 1), at(1, size, ell+ell/3+1), at(2, size, m+2)}
		}
		const p = hunt.TicksPerUnit
		left := n - breach(p).Jobs()
		starts = append(starts, append(breach(p),
			hunt.Wave{Start: p - 2, Spacing: p - 2, Batch: ell, Count: left / 2},
			hunt.Wave{Start: int64(ell/m) * p, Size: p, Spacing: p, Batch: m, Count: left - left/2}))

		worst := Worst{Policy: "restart", Machines: m, Jobs: n}.recorded()
		in, err := worst.Instance(m)
		if err != nil {
			continue // there is none on record
		}
		size := 2*in.Volume()/int64(n) + 4
		both := breach(size)
		for _, w := range worst {
			w.Start += 2 * int64(ell) * size
			if w.Count > n/2 {
				w.Count -= n - left
			}
			both = append(both, w)
		}
		starts = append(starts, both)
	}
	return starts
}
