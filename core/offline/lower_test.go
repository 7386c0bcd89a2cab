package offline

import (
	"math/big"
	"testing"

	"flowtime/core/model"
)

// naiveBounds runs the fast machine one unit of work at a time, once by SRPT and
// once by original size, and returns the two bounds as exact fractions.
func naiveBounds(in *model.Instance) (srpt, meanBusyTime *big.Rat) {
	m := int64(in.Machines)
	serve := func(key func(j int, left int64) int64, served func(job model.Job, age, left int64)) {
		left := make([]int64, len(in.Jobs))
		for j, job := range in.Jobs {
			left[j] = job.Size
		}
		for now, work := int64(0), in.Volume(); work > 0; now++ {
			next := -1
			for j, job := range in.Jobs {
				if left[j] > 0 && job.Release*m <= now && (next < 0 || key(j, left[j]) < key(next, left[next])) {
					next = j
				}
			}
			if next >= 0 {
				left[next]--
				work--
				served(in.Jobs[next], now-in.Jobs[next].Release*m, left[next])
			}
		}
	}
	srpt, meanBusyTime = new(big.Rat), big.NewRat(in.Volume(), 2)
	serve(func(_ int, left int64) int64 { return left }, func(_ model.Job, age, left int64) {
		if left == 0 {
			srpt.Add(srpt, big.NewRat(age+1, m))
		}
	})
	serve(func(j int, _ int64) int64 { return in.Jobs[j].Size }, func(job model.Job, age, _ int64) {
		meanBusyTime.Add(meanBusyTime, big.NewRat(2*age+1, 2*m*job.Size))
	})
	return srpt, meanBusyTime
}

func ceilTimes(r *big.Rat, factor int64) *big.Int {
	n := new(big.Int).Mul(r.Num(), big.NewInt(factor))
	n.Add(n, r.Denom()).Sub(n, big.NewInt(1))
	return n.Div(n, r.Denom())
}

func TestLowerBoundsEqualTheirNaiveTwinsAtAnyScale(t *testing.T) {
	for seed := range 1000 {
		small := tieHeavy(seed, 25)
		srpt, meanBusyTime := naiveBounds(small)
		huge, largestFactor := stretched(small)
		for factor, in := range map[int64]*model.Instance{1: small, largestFactor: huge} {
			var fast fastMachine
			bySRPT, byBusyTime := fast.srpt(in.Jobs, in.Machines, nil, nil), fast.meanBusyTime(in.Jobs, in.Machines, nil)
			if want := ceilTimes(srpt, factor); bySRPT.Big().Cmp(want) != 0 {
				t.Fatalf("%v: SRPT gives %v, want %v", *in, bySRPT.Big(), want)
			}
			if want := ceilTimes(meanBusyTime, factor); byBusyTime.Big().Cmp(want) != 0 {
				t.Fatalf("%v: mean busy time gives %v, want %v", *in, byBusyTime.Big(), want)
			}
			if got, want := LowerBound(in), larger(model.TotalOf(in.Volume()), larger(bySRPT, byBusyTime)); got != want {
				t.Fatalf("%v: LowerBound is %v, want %v", *in, got, want)
			}
		}
	}
}
