package timeline_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"flowtime/core/model"
	"flowtime/core/offline"
	"flowtime/core/policy"
	"flowtime/core/sim"
	"flowtime/core/timeline"
)

// randomTimeline runs every policy on jobs with many ties, sizes of 0 and a few giants.
func randomTimeline(t *testing.T, seed uint64, machines int) *timeline.Timeline {
	r := rand.New(rand.NewPCG(seed, 7))
	in := &model.Instance{Machines: machines, TicksPerUnit: 1}
	var now model.Ticks
	for range r.IntN(40 * min(machines, 4)) {
		now += model.Ticks(r.IntN(3) * r.IntN(2))
		size := model.Ticks(r.IntN(4))
		if r.IntN(10) == 0 {
			size = model.Ticks(r.IntN(200))
		}
		in.Jobs = append(in.Jobs, model.Job{Release: now, Size: size})
	}
	var lanes []*timeline.Lane
	for _, spec := range offline.Policies() {
		if spec.Refuse != nil && spec.Refuse(machines) != nil {
			continue
		}
		config := policy.Config{N: max(len(in.Jobs), 1), Seed: seed}
		trace, err := spec.Run(in, config, sim.Options{Record: true})
		if err != nil {
			t.Fatal(err)
		}
		lanes = append(lanes, timeline.NewLane(spec, config, trace, machines))
	}
	return timeline.New(in, lanes, nil, 0)
}

func forLanes(t *testing.T, check func(seed uint64, line *timeline.Timeline, lane *timeline.Lane)) {
	for seed := range uint64(60) {
		line := randomTimeline(t, seed, []int{1, 2, 3, 50}[seed%4])
		for _, lane := range line.Lanes {
			check(seed, line, lane)
		}
	}
}

// naiveAt reads the schedule alone: which jobs wait once the instant is over, and the flow time so far.
func naiveAt(in *model.Instance, schedule model.Schedule, now model.Ticks) (waiting []int32, flow model.Ticks) {
	for j, job := range in.Jobs {
		if job.Release > now {
			break
		}
		leaves, running := model.Never, false
		for _, run := range schedule {
			if int(run.Job) != j {
				continue
			}
			running = running || run.Start <= now && now < run.End
			if run.Outcome == model.Completed {
				leaves = run.End
			}
		}
		if leaves > now && !running {
			waiting = append(waiting, int32(j))
		}
		flow += min(leaves, now) - job.Release
	}
	return waiting, flow
}

func TestSeekingAgreesWithTheSchedule(t *testing.T) {
	forLanes(t, func(seed uint64, line *timeline.Timeline, lane *timeline.Lane) {
		walker := lane.Walk()
		for now := model.Ticks(0); now <= line.End; now += 1 + now/8 {
			wantWaiting, wantFlow := naiveAt(line.In, lane.Trace.Schedule, now)
			cursor := lane.Cursor(line.At(now).Steps)
			var waiting []int32
			for _, large := range []bool{true, false} {
				for _, event := range lane.Waiting(make([]int32, 0, 1000), cursor, large) {
					waiting = append(waiting, lane.Events()[event].Job)
				}
			}
			slices.Sort(waiting)
			state := lane.State(cursor)
			state.Advance(now)
			walker.To(now)
			if !slices.Equal(waiting, wantWaiting) || int(state.TotalWaiting()) != len(waiting) || state.Flow != model.TotalOf(wantFlow) || walker.State != state {
				t.Fatalf("seed %d, %s at %d: %v wait with %+v and a walker at %+v; want %v and flow %d", seed, lane.Spec.Name, now, waiting, state, walker.State, wantWaiting, wantFlow)
			}
		}
	})
}

func TestRowsHoldEveryRunAndAllTheWork(t *testing.T) {
	forLanes(t, func(seed uint64, line *timeline.Timeline, lane *timeline.Lane) {
		now := line.End / 3
		for i := range lane.Rows {
			row := &lane.Rows[i]
			var runs model.Schedule
			var wantWork float64
			for _, run := range lane.Trace.Schedule {
				if lane.RowOf(int(run.Machine)) == i {
					runs = append(runs, run)
					wantWork += float64(min(run.End, now) - min(run.Start, now))
				}
			}
			if row.Machines > 1 {
				if work, _ := row.WorkAt(float64(now), 0); math.Abs(work[0]+work[1]+work[2]-wantWork) > 1e-6 {
					t.Fatalf("seed %d, %s: band %d has done %v by %d, not %v", seed, lane.Spec.Name, i, work, now, wantWork)
				}
				continue
			}
			if len(row.Times) != len(runs) {
				t.Fatalf("seed %d, %s: row %d has %d runs, not %d", seed, lane.Spec.Name, i, len(row.Times), len(runs))
			}
			for k, run := range runs {
				span, work := lane.Run(row, k), row.Before[k+1].Minus(row.Before[k])
				if span.Start != run.Start || span.End != run.End || span.Job != run.Job || span.Outcome != run.Outcome || work[0]+work[1]+work[2] != float64(run.End-run.Start) {
					t.Fatalf("seed %d, %s: %+v with work %v stands for %+v", seed, lane.Spec.Name, span, work, run)
				}
			}
		}
	})
}

func TestAllLanesTakeEachArrivalInOneStep(t *testing.T) {
	forLanes(t, func(seed uint64, line *timeline.Timeline, lane *timeline.Lane) {
		for steps := range len(line.Times) + 1 {
			first := line.Lanes[0]
			if got, want := lane.State(lane.Cursor(steps)).Arrived, first.State(first.Cursor(steps)).Arrived; got != want {
				t.Fatalf("seed %d, step %d: %s has seen %d jobs and %s %d", seed, steps, lane.Spec.Name, got, first.Spec.Name, want)
			}
		}
		for i, e := range lane.Events() {
			if line.Times[lane.StepOf(i)] != e.Time || i > 0 && lane.StepOf(i) < lane.StepOf(i-1) {
				t.Fatalf("seed %d, %s: event %d is in the wrong step", seed, lane.Spec.Name, i)
			}
		}
	})
}

func TestPlaybackAlwaysMovesOnAndEndsWithinAMinute(t *testing.T) {
	for seed := range uint64(40) {
		line := randomTimeline(t, seed, 2)
		clock := append(slices.Clone(line.Clock), line.Seconds)
		if !slices.IsSorted(clock) || len(slices.Compact(clock)) != len(line.Times)+1 || line.Seconds > 60 {
			t.Fatalf("seed %d: the clock is %v", seed, clock)
		}
	}
}

func TestSeekIsALinearSearch(t *testing.T) {
	var times []model.Ticks
	for length := range model.Ticks(90) {
		for from := range len(times) + 1 {
			for time := range length/2 + 2 {
				want := from
				for want < len(times) && times[want] < time {
					want++
				}
				if got := timeline.Seek(times, from, time); got != want {
					t.Fatalf("for %d in %v from %d it finds %d, not %d", time, times, from, got, want)
				}
			}
		}
		times = append(times, length/2)
	}
}

func TestFirstJobAtIsALinearSearch(t *testing.T) {
	for seed := range uint64(10) {
		line := randomTimeline(t, seed, 4)
		for from := range line.In.Jobs {
			for time := range model.Ticks(100) {
				want := from
				for want < len(line.In.Jobs) && line.In.Jobs[want].Release < time {
					want++
				}
				if got := line.FirstJobAt(from, time); got != want {
					t.Fatalf("seed %d: for %d from %d it finds %d, not %d", seed, time, from, got, want)
				}
			}
		}
	}
}
