package offline

import (
	"cmp"
	"slices"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
)

// An order lists every job once, and stands for its list schedule: each job in
// turn starts as early as it can on the machine that is free first. Listing any
// schedule's jobs by start gives an order in which none starts later, so some
// order is optimal, and no order is invalid.

// lister builds a list schedule one job at a time.
type lister struct {
	free     heap.Min // (time, machine), for the machines used so far
	machines int
	flow     model.Total
	end      model.Ticks // of the last job to complete
}

func (l *lister) reset(machines int) { *l = lister{free: l.free[:0], machines: machines} }

func (l *lister) place(job model.Job) (start model.Ticks, machine int32) {
	start, machine = job.Release, int32(len(l.free))
	if len(l.free) == l.machines {
		first := l.free.Pop()
		start, machine = max(start, first.Key), first.ID
	}
	end := start + job.Size
	l.free.Push(end, machine)
	l.flow, l.end = plus(l.flow, end-job.Release), max(l.end, end)
	return start, machine
}

// placeAll finishes even if the meter stops, so that an order once found is not lost.
func (l *lister) placeAll(jobs []model.Job, order []int32, work *meter) {
	for _, j := range order {
		l.place(jobs[j])
		work.spend(heapSteps / 2)
	}
}

// listSchedule returns an order's schedule and its flow time. ok is false if the meter stopped it.
func listSchedule(in *model.Instance, order []int32, work *meter) (schedule model.Schedule, flow model.Total, ok bool) {
	l := lister{machines: in.Machines}
	schedule = make(model.Schedule, len(order))
	for i, j := range order {
		start, machine := l.place(in.Jobs[j])
		schedule[i] = model.Run{Start: start, End: start + in.Jobs[j].Size, Job: j, Machine: int16(machine)}
		if !work.spend(heapSteps) {
			return nil, flow, false
		}
	}
	return schedule, l.flow, true
}

// orderOf lists the n jobs by the start of their completed runs. ok is false if
// the schedule does not complete each exactly once, or if the meter stopped it.
func orderOf(schedule model.Schedule, n int, work *meter) (order []int32, ok bool) {
	if len(schedule) < n {
		return nil, false
	}
	order = make([]int32, 0, n) // of runs at first, then of their jobs
	seen := make([]bool, n)
	for i, run := range schedule {
		if run.Outcome != model.Completed {
			continue
		}
		if run.Job < 0 || int(run.Job) >= n || seen[run.Job] || !work.spend(2) {
			return nil, false
		}
		seen[run.Job] = true
		order = append(order, int32(i))
	}
	slices.SortFunc(order, func(a, b int32) int {
		if !work.spend(2) {
			return 0
		}
		// A job of size 0 goes before the one that takes its machine in the same instant.
		x, y := &schedule[a], &schedule[b]
		return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(min(x.End-x.Start, 1), min(y.End-y.Start, 1)), cmp.Compare(a, b))
	})
	for i, run := range order {
		order[i] = schedule[run].Job
		if !work.spend(1) {
			return nil, false
		}
	}
	return order, len(order) == n
}
