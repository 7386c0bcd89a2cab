package offline

import (
	"slices"
	"testing"

	"flowtime/core/model"
	"flowtime/core/policy"
)

// bruteForce tries every sequence of every subset of the jobs on one machine, and
// then every way of dealing the jobs to the machines. It shares no idea with the solver.
func bruteForce(in *model.Instance) model.Total {
	sets := 1 << len(in.Jobs)
	alone := slices.Repeat([]int64{model.MaxTime}, sets)
	var extend func(set int, now, flow int64)
	extend = func(set int, now, flow int64) {
		alone[set] = min(alone[set], flow)
		for j, job := range in.Jobs {
			if set&(1<<j) == 0 {
				end := max(now, job.Release) + job.Size
				extend(set|1<<j, end, flow+end-job.Release)
			}
		}
	}
	extend(0, 0, 0)
	best := slices.Clone(alone)
	for range in.Machines - 1 {
		for set := sets - 1; set > 0; set-- {
			for part := set; part > 0; part = (part - 1) & set {
				best[set] = min(best[set], best[set&^part]+alone[part])
			}
		}
	}
	return model.TotalOf(best[sets-1])
}

func arrivalOrder(in *model.Instance) []int32 {
	order := make([]int32, len(in.Jobs))
	for j := range order {
		order[j] = int32(j)
	}
	return order
}

// poorBracket leaves all the work to the solver.
func poorBracket(in *model.Instance) Bracket {
	best, upper, _ := listSchedule(in, arrivalOrder(in), nil)
	return Bracket{Upper: upper, Best: best}
}

// pauses is a budget that does not depend on a clock.
func pauses(count int) func(Bracket) bool {
	return func(Bracket) bool { count--; return count >= 0 }
}

func mustSolve(t *testing.T, in *model.Instance, start Bracket) Bracket {
	t.Helper()
	b := Solve(in, start, pauses(2000))
	if !b.Exact() {
		t.Fatalf("%v: still [%v, %v]", *in, b.Lower, b.Upper)
	}
	return b
}

func TestSolveEqualsBruteForce(t *testing.T) {
	for seed := range 3000 {
		in := tieHeavy(seed, 8)
		optimum := bruteForce(in)
		checkBracket(t, in, mustSolve(t, in, poorBracket(in)), optimum)
		checkBracket(t, in, Bound(in), optimum)
		if seed%4 == 0 {
			huge, factor := stretched(in)
			optimum = model.Product(int64(optimum.Lo), factor)
			checkBracket(t, huge, mustSolve(t, huge, poorBracket(huge)), optimum)
			checkBracket(t, huge, Bound(huge), optimum)
		}
	}
}

// searchAlone runs the search with no help from blocks, the local search or a good upper bound.
func searchAlone(in *model.Instance, priced bool, width int) (lower, upper model.Total) {
	m, upper := min(in.Machines, len(in.Jobs)), poorBracket(in).Upper
	var p *prices
	if priced {
		p = newPrices(in.Jobs, m, arrivalOrder(in))
		lower = p.tune(arrivalOrder(in), upper, 30, nil)
	}
	var s search
	s.load(in.Jobs, m, p, nil)
	order, searched := s.run(width, plus(upper, 1))
	if order != nil {
		_, upper, _ = listSchedule(in, order, nil)
	}
	return larger(lower, searched), upper
}

func TestSearchIsExactWhenWideAndCertifiedWhenNarrow(t *testing.T) {
	for seed := range 2000 {
		in := tieHeavy(10_000+seed, 8)
		if len(in.Jobs) == 0 {
			continue
		}
		optimum := bruteForce(in)
		for _, priced := range []bool{false, true} {
			if lower, upper := searchAlone(in, priced, 1<<20); lower != optimum || upper != optimum {
				t.Fatalf("%v, priced %v: [%v, %v], want %v", *in, priced, lower, upper, optimum)
			}
			if lower, _ := searchAlone(in, priced, 1+seed%2); less(optimum, lower) {
				t.Fatalf("%v, priced %v: a narrow search claims %v, above %v", *in, priced, lower, optimum)
			}
		}
	}
}

// paretoOptimum is the optimum on one machine, from every (end, flow) that no other
// sequence of the same jobs beats in both. It reaches further than bruteForce.
func paretoOptimum(in *model.Instance) model.Total {
	type outcome struct{ end, flow int64 }
	fronts := make([][]outcome, 1<<len(in.Jobs))
	fronts[0] = []outcome{{}}
	for set := 1; set < len(fronts); set++ {
		var front []outcome
		for j, job := range in.Jobs {
			for _, before := range fronts[set&^(1<<j)] {
				end := max(before.end, job.Release) + job.Size
				o := outcome{end, before.flow + end - job.Release}
				if !slices.ContainsFunc(front, func(x outcome) bool { return x.end <= o.end && x.flow <= o.flow }) {
					front = append(slices.DeleteFunc(front, func(x outcome) bool { return o.end <= x.end && o.flow <= x.flow }), o)
				}
			}
		}
		fronts[set] = front
	}
	least := model.MaxTime
	for _, o := range fronts[len(fronts)-1] {
		least = min(least, o.flow)
	}
	return model.TotalOf(least)
}

func TestOneMachineRulesKeepAnOptimum(t *testing.T) {
	for seed := range 600 {
		in := tieHeavy(30_000+seed, 13)
		if in.Machines = 1; seed%2 == 0 || len(in.Jobs) == 0 {
			in = poisson(seed, 12, 1, 80+int64(seed%200), []sizeLaw{uniform, exponential, bimodal}[seed%3])
		}
		optimum := paretoOptimum(in)
		if lower, upper := searchAlone(in, false, 1<<20); lower != optimum || upper != optimum {
			t.Fatalf("%v: [%v, %v], want %v", *in, lower, upper, optimum)
		}
	}
}

// MustClose solves an instance, and fails unless the optimum is found and is no worse than the witness.
func MustClose(t *testing.T, in *model.Instance, witness model.Schedule) {
	t.Helper()
	b := mustSolve(t, in, Bound(in, witness))
	checkBracket(t, in, b, smaller(b.Upper, witness.TotalFlow(in)))
}

// These brackets are open, so they depend on every step taken. They change with
// the solver, and must not change with the platform.
func TestBracketsAreTheSameEverywhere(t *testing.T) {
	var got []uint64
	for _, in := range []*model.Instance{poisson(1, 200, 4, 100, exponential), poisson(0, 200, 1, 90, bimodal)} {
		quick := Bound(in)
		longer := Solve(in, quick, pauses(50))
		got = append(got, quick.Lower.Lo, quick.Upper.Lo, longer.Lower.Lo, longer.Upper.Lo)
	}
	if want := []uint64{303490, 378418, 312704, 335903, 292152, 628313, 401319, 607159}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBlocksAndPricesAgreeWithThePlainSearch(t *testing.T) {
	for seed := range 400 {
		in := tieHeavy(20_000+seed, 22)
		if len(in.Jobs) == 0 {
			continue
		}
		lower, optimum := searchAlone(in, false, 1<<20)
		if lower != optimum {
			t.Fatalf("seed %d: the plain search did not close", seed)
		}
		checkBracket(t, in, mustSolve(t, in, poorBracket(in)), optimum)
		checkBracket(t, in, Bound(in), optimum)
	}
}

func TestStoppingAtAnyStepLeavesAValidBracket(t *testing.T) {
	for seed := range 40 {
		in := poisson(seed, 30, 1+seed%3, 90, bimodal)
		optimum := mustSolve(t, in, Bound(in)).Upper
		for steps := int64(1); steps < 300_000; steps += 1 + steps/3 {
			s := newSolver(in, arrivalOrder(in), nil)
			s.work = &meter{pauseAt: steps}
			s.refine()
			best, _, _ := listSchedule(in, s.order, nil)
			checkBracket(t, in, Bracket{s.lower, s.upper, best}, optimum)
		}
	}
}

func TestSolveReportsNestedBracketsAndStopsWhenTold(t *testing.T) {
	const budget = 60
	for _, in := range []*model.Instance{poisson(1, 150, 4, 110, uniform), poisson(2, 5000, 2, 90, exponential)} {
		var seen []Bracket
		last := Solve(in, poorBracket(in), func(b Bracket) bool {
			seen = append(seen, b)
			return len(seen) < budget
		})
		if len(seen) != budget {
			t.Fatalf("keepGoing was called %d times, and refused at call %d", len(seen), budget)
		}
		seen = append(seen, last)
		for i, b := range seen[1:] {
			checkBracket(t, in, b, last.Upper)
			if less(b.Lower, seen[i].Lower) || less(seen[i].Upper, b.Upper) {
				t.Fatalf("bracket %d is wider than the one before", i+1)
			}
		}
		if !less(LowerBound(in), seen[budget-1].Lower) || !less(seen[budget-1].Upper, seen[0].Upper) {
			t.Error("both ends should have moved while it ran")
		}
	}
}

func TestBoundIsNoWorseThanWhatItIsGiven(t *testing.T) {
	for seed := range 30 {
		in := poisson(seed, 300, 1+seed%4, 100, bimodal)
		var known []model.Schedule
		var flows []model.Total
		for _, spec := range policy.Online() {
			if runs, err := rehearse(spec.Name, in, policy.Config{}); err == nil {
				known = append(known, runs)
				if spec.Discipline != model.Preemptive {
					flows = append(flows, runs.TotalFlow(in))
				}
			}
		}
		witness := Solve(in, Bound(in), pauses(10))
		slices.Reverse(witness.Best)
		b := Bound(in, append(known, nil, witness.Best)...)
		checkBracket(t, in, b, b.Upper)
		if less(slices.MinFunc(append(flows, witness.Upper), model.Total.Cmp), b.Upper) || less(b.Lower, LowerBound(in)) {
			t.Fatalf("seed %d: [%v, %v] ignores a bound that it had", seed, b.Lower, b.Upper)
		}
	}
}

func TestBoundIgnoresSchedulesOfOtherInstances(t *testing.T) {
	in := instanceOf(1, model.Job{Size: 10}, model.Job{Release: 1, Size: 1})
	stale := []model.Schedule{{}, {{Job: 1}}, {{Job: 1}, {Job: 1}}, {{Job: 0}, {Job: 2}}, {{Job: -1}, {Job: 0}}, {{Job: 0}, {Job: 1}}}
	checkBracket(t, in, Bound(in, stale...), model.TotalOf(13))
}

func TestGreedyOrderIsNSJF(t *testing.T) {
	for seed := range 500 {
		in := tieHeavy(seed, 40)
		runs, err := rehearse("nsjf", in, policy.Config{})
		if _, flow, _ := listSchedule(in, greedyOrder(in, false), nil); err != nil || less(runs.TotalFlow(in), flow) {
			t.Fatalf("seed %d: %v against nsjf's %v (%v)", seed, flow, runs.TotalFlow(in), err)
		}
	}
}

func TestLocalSearchOnlyImproves(t *testing.T) {
	// The second needs more than one window.
	for _, in := range []*model.Instance{poisson(1, 60, 1, 90, bimodal), poisson(2, 5000, 3, 95, bimodal)} {
		order, before := arrivalOrder(in), poorBracket(in).Upper
		new(localSearch).improve(in.Jobs, in.Machines, order, 1, nil)
		schedule, after, _ := listSchedule(in, order, nil)
		checkSchedule(t, in, schedule)
		if !less(after, before) {
			t.Errorf("%d jobs: %v became %v", len(in.Jobs), before, after)
		}
	}
}
