package offline

import (
	"math/rand/v2"
	"testing"

	"flowtime/core/model"
)

func seeded(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 1)) }

func instanceOf(m int, jobs ...model.Job) *model.Instance {
	in := &model.Instance{Machines: m, TicksPerUnit: 1, Jobs: jobs}
	in.Sort()
	return in
}

// tieHeavy has up to most jobs on up to 4 machines, with few distinct times and some sizes of 0.
func tieHeavy(seed, most int) *model.Instance {
	r := seeded(seed)
	jobs := make([]model.Job, max(r.IntN(most+1), r.IntN(most+1)))
	m := 1 + r.IntN(1+r.IntN(4))
	sizes := [][]int64{{0, 1, 2, 3}, {1, 1, 1, 2, 9}, {0, 1, 4, 5, 6, 13}, {2, 3, 5, 7, 11, 17, 30}}[r.IntN(4)]
	span := 1 + r.Int64N(1+int64(len(jobs))*sizes[len(sizes)-1]/int64(2*m))
	for j := range jobs {
		jobs[j] = model.Job{Release: r.Int64N(span), Size: sizes[r.IntN(len(sizes))]}
	}
	return instanceOf(m, jobs...)
}

// stretched multiplies every time by the largest factor that the model allows.
func stretched(in *model.Instance) (out *model.Instance, factor int64) {
	horizon := 1 + in.Volume()
	if n := len(in.Jobs); n > 0 {
		horizon += in.Jobs[n-1].Release
	}
	factor = model.MaxTime / horizon
	out = instanceOf(in.Machines)
	for _, job := range in.Jobs {
		out.Jobs = append(out.Jobs, model.Job{Release: job.Release * factor, Size: job.Size * factor})
	}
	return out, factor
}

// A sizeLaw draws a size with a mean of about meanSize, from integers alone.
type sizeLaw func(*rand.Rand) int64

const meanSize = 1000

func uniform(r *rand.Rand) int64 { return 1 + r.Int64N(2*meanSize) }

func exponential(r *rand.Rand) int64 {
	size := 1 + r.Int64N(meanSize/20)
	for r.IntN(20) != 0 {
		size += meanSize / 20
	}
	return size
}

// bimodal makes one job in ten 50 times as large as the others.
func bimodal(r *rand.Rand) int64 {
	if r.IntN(10) == 0 {
		return uniform(r) * 500 / 59
	}
	return 1 + uniform(r)*10/59
}

// poisson releases n jobs at uniform times, over the span that gives the load in percent.
func poisson(seed, n, m int, load int64, size sizeLaw) *model.Instance {
	r := seeded(seed)
	jobs := make([]model.Job, n)
	for j := range jobs {
		jobs[j] = model.Job{Release: r.Int64N(int64(n) * meanSize * 100 / load / int64(m)), Size: size(r)}
	}
	return instanceOf(m, jobs...)
}

// swarm is m big jobs, and then tiny ones when the big ones are a third done.
func swarm(n, m int) *model.Instance {
	unit := 2 * int64(n) * int64(n)
	jobs := make([]model.Job, n)
	for j := range jobs {
		jobs[j] = model.Job{Release: unit / 3, Size: 1}
		if j < m {
			jobs[j] = model.Job{Size: unit}
		}
	}
	return instanceOf(m, jobs...)
}

func checkSchedule(t *testing.T, in *model.Instance, schedule model.Schedule) {
	t.Helper()
	if err := schedule.Validate(in, model.NonPreemptive); err != nil {
		t.Fatalf("%v: %v", *in, err)
	}
}

// checkBracket checks everything that a Bracket promises.
func checkBracket(t *testing.T, in *model.Instance, b Bracket, optimum model.Total) {
	t.Helper()
	checkSchedule(t, in, b.Best)
	if flow := b.Best.TotalFlow(in); flow != b.Upper {
		t.Fatalf("%v: Upper is %v, but Best has flow %v", *in, b.Upper, flow)
	}
	if less(optimum, b.Lower) || less(b.Upper, optimum) {
		t.Fatalf("%v: [%v, %v] misses the optimum %v", *in, b.Lower, b.Upper, optimum)
	}
}
