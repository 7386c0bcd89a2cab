package policy

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"flowtime/core/model"
	"flowtime/core/sim"
)

// On one machine SRPT is the preemptive optimum. Lemma 2 is the case B = 0.
func TestLemmas2And29(t *testing.T) {
	for seed := range uint64(2000) {
		in, _ := tieHeavy(seed, &fifoSpec)
		in.Machines = 1
		n, tau := model.Ticks(len(in.Jobs)), model.Ticks(0)
		for _, job := range in.Jobs {
			tau = max(tau, job.Size)
		}
		optimum := record(t, "srpt", in, Config{}).Schedule.TotalFlow(in)
		for _, blocked := range []model.Ticks{0, model.Ticks(seed % 50)} {
			flow := record(t, "nsjf", in, Config{Blocking: []model.Ticks{blocked}}).Schedule.TotalFlow(in)
			if flow.Cmp(optimum) < 0 || flow.Cmp(optimum.Add(model.Product(n, 2*tau+blocked))) > 0 {
				t.Fatalf("seed %d, B = %d: flow %v against the optimum %v", seed, blocked, flow, optimum)
			}
		}
	}
}

// preemptiveOptimum tries every choice of jobs for every tick. It may move a job between machines.
func preemptiveOptimum(in *model.Instance) model.Ticks {
	type state struct {
		now  model.Ticks
		left [12]int8
	}
	last, known := in.Jobs[len(in.Jobs)-1].Release, map[state]model.Ticks{}
	var best func(s state) model.Ticks
	best = func(s state) model.Ticks {
		present := uint(0)
		for j, job := range in.Jobs {
			if job.Release <= s.now && s.left[j] > 0 {
				present |= 1 << j
			}
		}
		if least, ok := known[s]; ok || present == 0 && s.now == last {
			return least
		}
		least := model.Never
		for chosen, more := present, true; more; chosen, more = (chosen-1)&present, chosen != 0 {
			if bits.OnesCount(chosen) == min(in.Machines, bits.OnesCount(present)) {
				next := state{min(s.now+1, last), s.left}
				for j := range in.Jobs {
					next.left[j] -= int8(chosen >> j & 1)
				}
				least = min(least, best(next)+int64(bits.OnesCount(present)))
			}
		}
		known[s] = least
		return least
	}
	var start state
	for j, job := range in.Jobs {
		start.left[j] = int8(job.Size)
	}
	return best(start)
}

// On several machines SRPT is not optimal, so the optimum is found by search. Long
// blocking makes nB/m the greater part of the bound, and some cases must need it.
func TestLemma29OnSeveralMachines(t *testing.T) {
	needBlocking := 0
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 29))
		in, tau := instance(2+r.IntN(3)), 1+r.Int64N(3)
		var now, blocked model.Ticks
		for range 3 + r.IntN(5) {
			now += r.Int64N(2)
			in.Jobs = append(in.Jobs, model.Job{Release: now, Size: 1 + r.Int64N(tau)})
		}
		blocking, least := make([]model.Ticks, in.Machines), r.Int64N(2)*r.Int64N(60)
		for machine := range blocking {
			blocking[machine] = least + r.Int64N(2)*r.Int64N(8)
			blocked += blocking[machine]
		}
		n, m, optimum := int64(len(in.Jobs)), int64(in.Machines), preemptiveOptimum(in)
		if srpt := record(t, "srpt", in, Config{}).Schedule.TotalFlow(in); optimum < in.Volume() || srpt.Cmp(model.TotalOf(optimum)) < 0 {
			t.Fatalf("seed %d: the search gives %d, and SRPT %v", seed, optimum, srpt)
		}
		excess := int64(record(t, "nsjf", in, Config{Blocking: blocking}).Schedule.TotalFlow(in).Lo) - optimum - 2*n*tau
		if m*excess > n*blocked {
			t.Fatalf("seed %d: %+v with blocking %v is %d over OPT + 2nτ", seed, in, blocking, excess)
		}
		needBlocking += int(oneIf(2*m*excess > n*blocked))
	}
	if needBlocking < 30 {
		t.Errorf("only %d cases need half of nB/m", needBlocking)
	}
}

// waves makes rounds of a few big jobs, each followed by a swarm of tiny ones.
func waves(seed uint64) *model.Instance {
	r := rand.New(rand.NewPCG(seed, 3))
	in := &model.Instance{Machines: 1 + r.IntN(4), TicksPerUnit: 1}
	var now model.Ticks
	for range 1 + r.IntN(5) {
		for range 1 + r.IntN(in.Machines+1) {
			in.Jobs = append(in.Jobs, model.Job{Release: now, Size: 2000 + r.Int64N(4000)})
		}
		for range r.IntN(120) {
			now += r.Int64N(2) * r.Int64N(2) * r.Int64N(6)
			in.Jobs = append(in.Jobs, model.Job{Release: now, Size: r.Int64N(4)})
		}
		now += r.Int64N(3000)
	}
	return in
}

// killRounds has an entry for each arrival that causes a wanted kill: how many jobs had arrived.
func killRounds(events []sim.Event, wanted func(sim.Event) bool) (arrived []int32) {
	var latest int32
	for _, e := range events {
		if e.Kind == sim.Arrive {
			latest = e.Job + 1
		}
		if e.Kind == sim.Kill && wanted(e) && !slices.Contains(arrived, latest) {
			arrived = append(arrived, latest)
		}
	}
	return arrived
}

func TestRestartKillsAtMostOnceInEllJobs(t *testing.T) {
	most := 0
	for seed := range uint64(500) {
		in := waves(seed)
		rounds := len(killRounds(record(t, "restart", in, Config{}).Events, func(sim.Event) bool { return true }))
		if n := len(in.Jobs); rounds > n/floorRoot(n*in.Machines, 1) {
			t.Fatalf("seed %d: %d rounds of kills among %d jobs", seed, rounds, n)
		}
		most = max(most, rounds)
	}
	if most < 5 {
		t.Errorf("no case had more than %d rounds", most)
	}
}

// While N keeps its value, no job helps to cause two kills of type B.
func TestLemma16(t *testing.T) {
	total := 0
	for seed := range uint64(500) {
		in := waves(seed)
		trace := record(t, "restart-blind", in, Config{})
		rounds := map[int]int{}
		for _, arrived := range killRounds(trace.Events, func(e sim.Event) bool { return e.A > 0 }) {
			rounds[guessAfter(arrived)]++
			total++
		}
		for guess, count := range rounds {
			if count > guess/int(powLimit(guess, in.Machines)+1) {
				t.Fatalf("seed %d: %d rounds of kills while N = %d", seed, count, guess)
			}
		}
		if seed < 40 && !sameRuns(trace.Schedule, newTwin(in.Jobs, in.Machines, 0).blind()) {
			t.Fatalf("seed %d differs from the twin", seed)
		}
	}
	if total < 100 {
		t.Errorf("only %d rounds were tested", total)
	}
}

// mostBlocked is the greatest number of blocked jobs that wait at once.
func mostBlocked(events []sim.Event) int {
	blocked, most := map[int32]bool{}, 0
	for _, e := range events {
		switch e.Kind {
		case sim.Block:
			blocked[e.Job] = true
		case sim.Start:
			delete(blocked, e.Job)
		}
		most = max(most, len(blocked))
	}
	return most
}

// The lemma's proof needs every small job to be smaller than every active large one.
func TestLemma12WhereSmallJobsAreSmaller(t *testing.T) {
	tight := 0
	for seed := range uint64(500) {
		in := waves(seed)
		events := record(t, "restart", in, Config{}).Events
		largestSmall, smallestLarge := model.Ticks(0), model.Never
		for _, e := range events {
			switch e.Class {
			case sim.Small, sim.Proxy:
				largestSmall = max(largestSmall, in.Jobs[e.Job].Size)
			case sim.Large:
				smallestLarge = min(smallestLarge, in.Jobs[e.Job].Size)
			}
		}
		most, ell := mostBlocked(events), floorRoot(len(in.Jobs)*in.Machines, 1)
		if largestSmall < smallestLarge && most > ell {
			t.Fatalf("seed %d: %d blocked jobs wait, and ℓ = %d", seed, most, ell)
		}
		tight += int(oneIf(largestSmall < smallestLarge && most == ell))
	}
	if tight < 20 {
		t.Errorf("only %d cases reached the bound", tight)
	}
}

func TestLemma12FailsWithoutItsPremise(t *testing.T) {
	in := instance(2, [2]model.Ticks{0, 10})
	for j := range model.Ticks(12) {
		in.Jobs = append(in.Jobs, model.Job{Release: 1 + j/5, Size: 11})
	}
	if most, ell := mostBlocked(record(t, "restart", in, Config{}).Events), activeLimit(13, 2); most != 11 || ell != 5 {
		t.Errorf("%d blocked jobs wait with ℓ = %d, want 11 and 5", most, ell)
	}
}

// Every possible N^α·√m is further from a whole number than rounding can move it.
func TestBlindLimitIsTheTrueFloor(t *testing.T) {
	for m := 1; m <= model.MaxMachines; m++ {
		if got := blindLimit(1, m); got != floorRoot(m, 1) {
			t.Fatalf("ℓ = %d for N = 1, m = %d", got, m)
		}
		for guess := 2; guess < 2*model.MaxJobs; guess *= 2 {
			exact := powLimit(guess, m)
			if got := blindLimit(guess, m); got != int(exact) || math.Abs(exact-math.Round(exact)) < 1e-13*exact {
				t.Fatalf("ℓ = %d for N = %d, m = %d, want the floor of %v", got, guess, m, exact)
			}
		}
	}
}

func TestSquareRootsAreExact(t *testing.T) {
	for _, root := range []int64{1, 2, 1000, 2965820, 1<<26 - 1} {
		if below, at := isqrt(root*root-1), isqrt(root*root); below != int(root)-1 || at != int(root) {
			t.Errorf("around %d²: %d and %d", root, below, at)
		}
	}
}
