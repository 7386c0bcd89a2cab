package offline

import "flowtime/core/model"

// Bound brackets the optimum in near-linear time.
func Bound(in *model.Instance, known ...model.Schedule) Bracket {
	best, upper, _ := listSchedule(in, firstOrder(in, known), nil)
	return Bracket{LowerBound(in), upper, best}
}

// Solve tightens start. So far it applies Bound once.
func Solve(in *model.Instance, start Bracket, keepGoing func(Bracket) bool) Bracket {
	if start.Exact() || !keepGoing(start) {
		return start
	}
	b := Bound(in, start.Best)
	b.Lower = larger(b.Lower, start.Lower)
	return b
}
