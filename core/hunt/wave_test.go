package hunt

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/sim"
)

// eachWalk visits instances on random walks of the hunt's own moves.
func eachWalk(t *testing.T, visit func(ws Waves, in *model.Instance)) {
	for seed := range uint64(60) {
		m := mover{dice: newDice(seed, forLeg, 0, 0), machines: 1 + int(seed%4)}
		h, n := &Hunt{}, 2+int(seed)
		ws := h.fit(m.invent(n), n)
		for range 40 {
			if ws = m.vary(ws); ws.Jobs() != n {
				t.Fatalf("%v has not %d jobs", ws, n)
			}
			visit(ws, must(ws.Instance(m.machines))(t))
		}
	}
}

func TestWavesAreSpeltAndReadBack(t *testing.T) {
	eachWalk(t, func(ws Waves, in *model.Instance) {
		var want []model.Job
		for _, w := range ws {
			for i := range w.Count {
				want = append(want, model.Job{Release: w.Start + int64(i/w.Batch)*w.Spacing, Size: w.Size})
			}
		}
		slices.SortStableFunc(want, func(a, b model.Job) int { return cmp.Compare(a.Release, b.Release) })
		if !slices.Equal(in.Jobs, want) {
			t.Fatalf("%v:\n%v\n%v", ws, in.Jobs, want)
		}
		again := must(wavesOf(in.Jobs).Instance(1))(t).Jobs
		for _, jobs := range [][]model.Job{again, want} { // but for the order within an instant
			slices.SortFunc(jobs, func(a, b model.Job) int {
				return cmp.Or(cmp.Compare(a.Release, b.Release), cmp.Compare(a.Size, b.Size))
			})
		}
		if !slices.Equal(again, want) {
			t.Fatalf("%v is read back as %v", ws, wavesOf(in.Jobs))
		}
	})
}

func TestTheRivalIsARealScheduleNoWorseThanShortestFirst(t *testing.T) {
	var r rival
	nsjf, better := spec(t, "nsjf"), 0
	eachWalk(t, func(ws Waves, in *model.Instance) {
		flow, _ := r.best(in, ws, math.MaxFloat64)
		runs := r.witness(in, ws)
		if err := runs.Validate(in, model.NonPreemptive); err != nil || math.Abs(runs.TotalFlow(in).Float()-flow) > flow/1e12 {
			t.Fatalf("%v: %v for %v: %v", ws, runs.TotalFlow(in), flow, err)
		}
		greedy := must(nsjf.Run(in, policy.Config{}, sim.Options{}))(t).Schedule.TotalFlow(in).Float()
		if flow > greedy*(1+1e-12) {
			t.Fatalf("%v: %v, but nsjf has %v", ws, flow, greedy)
		} else if flow < greedy/2 {
			better++
		}
		if cut, _ := r.best(in, ws, flow*0.99-1); !math.IsInf(cut, 1) {
			t.Fatalf("%v: %v is under the least, %v", ws, cut, flow)
		}
	})
	if better < 20 {
		t.Errorf("holding jobs back halved the flow time only %d times", better)
	}
}
