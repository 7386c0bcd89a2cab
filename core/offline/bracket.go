// Package offline brackets and, given time, finds the least total flow time of
// any non-preemptive schedule. It also holds the paper's two offline
// approximations. docs/optimum.md gives the arguments behind it.
//
// Every instance passed in must satisfy [model.Instance.Check].
package offline

import "flowtime/core/model"

// Bracket encloses the optimum: Lower ≤ OPT ≤ Upper, in ticks.
type Bracket struct {
	Lower, Upper model.Total
	// Best is a valid non-preemptive schedule with total flow time Upper. This
	// package never changes one that it has handed out.
	Best model.Schedule
}

// Exact reports whether the optimum is known.
func (b Bracket) Exact() bool { return b.Lower == b.Upper }

// Ratio encloses flow/OPT. It can be below 1 for a preemptive schedule. To keep
// it finite, a total of 0 counts as one tick, so 0 against an optimum of 0 is 1.
func (b Bracket) Ratio(flow model.Total) (low, high float64) {
	ticks := max(flow.Float(), 1)
	return ticks / max(b.Upper.Float(), 1), ticks / max(b.Lower.Float(), 1)
}
