package hunt

import (
	"math"
	"slices"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
)

// rival makes the cheap non-preemptive schedules that a policy is scored against.
// It cuts the jobs into layers by size. The smallest layer runs shortest first,
// and each later one does so in the gaps that are left, so it delays no smaller job.
type rival struct {
	gaps, left [][]gap // by machine: before and after the present layer
	waiting    heap.Min
	layer      []int32
	sizes      []model.Ticks
	flow       float64
	record     bool
	runs       model.Schedule
}

type gap struct{ from, to model.Ticks }

// mostCuts limits the schedules tried on one instance.
const mostCuts = 6

// best is the least flow time, in ticks, of the schedules with no cut, with one,
// and with all. It is +Inf if each costs more than limit.
func (r *rival) best(in *model.Instance, ws Waves, limit float64) (flow float64, cuts []model.Ticks) {
	r.sizes = r.sizes[:0]
	for _, w := range ws {
		r.sizes = append(r.sizes, w.Size)
	}
	slices.Sort(r.sizes)
	all := slices.Compact(r.sizes)[1:]
	all = all[max(0, len(all)-mostCuts):]
	volume := float64(in.Volume())
	flow = math.Inf(1)
	try := func(these []model.Ticks) {
		if limit >= volume && r.schedule(in, these, volume, limit) {
			flow, cuts, limit = r.flow, these, r.flow-1
		}
	}
	for i := len(all) - 1; i >= 0; i-- {
		try(all[i : i+1])
	}
	if len(all) > 1 {
		try(all)
	}
	try(nil)
	return flow, cuts
}

// witness is the schedule whose flow time best gives.
func (r *rival) witness(in *model.Instance, ws Waves) model.Schedule {
	_, cuts := r.best(in, ws, math.MaxFloat64)
	r.record, r.runs = true, nil
	r.schedule(in, cuts, 0, math.MaxFloat64)
	r.record = false
	return r.runs
}

// schedule begins a new layer at each cut, and reports whether the flow time stayed within limit.
func (r *rival) schedule(in *model.Instance, cuts []model.Ticks, volume, limit float64) bool {
	if len(r.gaps) != in.Machines {
		r.gaps, r.left = make([][]gap, in.Machines), make([][]gap, in.Machines)
	}
	for machine := range r.gaps {
		r.gaps[machine] = append(r.gaps[machine][:0], gap{0, model.Never})
	}
	r.flow = volume
	var from model.Ticks
	for i := 0; i <= len(cuts); i++ {
		to := model.Never
		if i < len(cuts) {
			to = cuts[i]
		}
		r.layer = r.layer[:0]
		for j, job := range in.Jobs {
			if from <= job.Size && job.Size < to {
				r.layer = append(r.layer, int32(j))
			}
		}
		if !r.fill(in.Jobs, to, limit) {
			return false
		}
		r.gaps, r.left, from = r.left, r.gaps, to
	}
	return true
}

// fill places the layer in the gaps, and keeps what is left of them if it is at least useful long.
func (r *rival) fill(jobs []model.Job, useful model.Ticks, limit float64) bool {
	for machine := range r.left {
		r.left[machine] = r.left[machine][:0]
	}
	keep := func(machine int, gaps ...gap) {
		for _, g := range gaps {
			if g.to-g.from >= useful {
				r.left[machine] = append(r.left[machine], g)
			}
		}
	}
	r.waiting = r.waiting[:0]
	var now model.Ticks
	for coming := r.layer; len(coming)+len(r.waiting) > 0; {
		if len(r.waiting) == 0 {
			now = max(now, jobs[coming[0]].Release)
		}
		for ; len(coming) > 0 && jobs[coming[0]].Release <= now; coming = coming[1:] {
			r.waiting.Push(jobs[coming[0]].Size, coming[0])
		}
		start, machine, index := r.firstFit(now, r.waiting[0].Key)
		if len(coming) > 0 && jobs[coming[0]].Release <= start {
			now = jobs[coming[0]].Release
			continue
		}
		job, gaps := r.waiting.Pop(), r.gaps[machine]
		if r.flow += float64(start - jobs[job.ID].Release); r.flow > limit {
			return false
		}
		keep(machine, gaps[:index]...)
		keep(machine, gap{gaps[index].from, start})
		now, gaps[index].from = start, start+job.Key
		if index > 0 {
			r.gaps[machine] = gaps[:copy(gaps, gaps[index:])]
		}
		if r.record {
			r.runs = append(r.runs, model.Run{Start: start, End: start + job.Key, Job: job.ID, Machine: int16(machine)})
		}
	}
	for machine, gaps := range r.gaps {
		keep(machine, gaps...)
	}
	return true
}

// firstFit finds the earliest start from now on for a job of that size, on the lowest machine that has it.
func (r *rival) firstFit(now, size model.Ticks) (start model.Ticks, machine, index int) {
	start = model.Never
	for m := 0; m < len(r.gaps) && start > now; m++ {
		for i, g := range r.gaps[m] {
			if at := max(now, g.from); at >= start {
				break
			} else if at+size <= g.to {
				start, machine, index = at, m, i
			}
		}
	}
	return start, machine, index
}
