package offline

import (
	"math/bits"
	"slices"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
)

// LowerBound is the best of three bounds on the optimum, rounded up to a whole
// tick: the sum of sizes, SRPT on one machine of speed m, and the mean busy time bound.
func LowerBound(in *model.Instance) model.Total {
	return new(fastMachine).lowerBound(in.Jobs, in.Machines, nil)
}

// fastMachine is one preemptive machine of speed m, which can imitate any
// schedule on m machines. It measures time by work done, in units of 1/m tick,
// and skips idle time, so its clock stays within the sum of sizes.
type fastMachine struct {
	queue heap.Min
	// progress holds the jobs in the queue, by their place in the busy period.
	progress []progress
}

type progress struct {
	arrived, left int64
	moment        model.Total // twice the integral of the job's age over its work
}

// lowerBound stays a lower bound, though a weaker one, if the meter stops it.
func (f *fastMachine) lowerBound(jobs []model.Job, m int, work *meter) model.Total {
	var volume model.Total
	for _, job := range jobs {
		volume = plus(volume, job.Size)
		if !work.spend(1) {
			return volume
		}
	}
	if len(jobs) <= m {
		return volume
	}
	bound := larger(volume, f.srpt(jobs, m, work, nil))
	if m > 1 {
		bound = larger(bound, f.meanBusyTime(jobs, m, work))
	}
	return bound
}

// capacityAfter is the work that fits between job j's release and the next.
func capacityAfter(jobs []model.Job, j, m int) int64 {
	if j+1 < len(jobs) {
		if room := model.Product(jobs[j+1].Release-jobs[j].Release, int64(m)); less(room, model.TotalOf(model.MaxTime)) {
			return int64(room.Lo)
		}
	}
	return model.MaxTime
}

// srpt is the flow time of shortest remaining processing time first. It tells
// completed, if set, of each job as it ends.
func (f *fastMachine) srpt(jobs []model.Job, m int, work *meter, completed func(job int32)) model.Total {
	var area model.Total
	f.queue = slices.Grow(f.queue[:0], len(jobs))
	for j, job := range jobs {
		f.queue.Push(job.Size, int32(j))
		for room := capacityAfter(jobs, j, m); len(f.queue) > 0; {
			if !work.spend(heapSteps) {
				return model.Total{}
			}
			done := min(room, f.queue[0].Key)
			area = area.Add(model.Product(done, int64(len(f.queue))))
			room -= done
			if f.queue[0].Key -= done; f.queue[0].Key > 0 {
				break
			}
			if id := f.queue.Pop().ID; completed != nil {
				completed(id)
			}
		}
	}
	return divideUp(area, int64(m))
}

// meanBusyTime is Σ(Mⱼ − rⱼ + pⱼ/2), where Mⱼ is the mean time at which job j
// is served when the smallest original size goes first. Each term is rounded
// down to 2⁻⁶⁴ of a unit, and the sum up to a tick.
func (f *fastMachine) meanBusyTime(jobs []model.Job, m int, work *meter) model.Total {
	var whole, fractions model.Total // in units of 1/(2m) tick, and 2⁻⁶⁴ of those
	var clock int64
	f.queue, f.progress = slices.Grow(f.queue[:0], len(jobs)), slices.Grow(f.progress[:0], len(jobs))
	for j, job := range jobs {
		if len(f.queue) == 0 {
			f.progress = f.progress[:0]
		}
		if job.Size > 0 {
			f.queue.Push(job.Size, int32(len(f.progress)))
			f.progress = append(f.progress, progress{arrived: clock, left: job.Size})
		}
		for room := capacityAfter(jobs, j, m); len(f.queue) > 0 && room > 0; {
			if !work.spend(2 * heapSteps) {
				return model.Total{}
			}
			p := &f.progress[f.queue[0].ID]
			done := min(room, p.left)
			p.moment = p.moment.Add(model.Product(done, 2*(clock-p.arrived)+done))
			clock, room, p.left = clock+done, room-done, p.left-done
			if p.left == 0 {
				size := f.queue.Pop().Key
				age, rest := bits.Div64(p.moment.Hi, p.moment.Lo, uint64(size))
				fraction, _ := bits.Div64(rest, 0, uint64(size))
				whole = plus(whole.Add(model.Product(size, int64(m))), int64(age))
				fractions = fractions.Add(model.Total{Lo: fraction})
			}
		}
	}
	return divideUp(plus(whole, int64(fractions.Hi+min(fractions.Lo, 1))), 2*int64(m))
}
