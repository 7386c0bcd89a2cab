package hunt

import (
	"fmt"
	"math/bits"
	"slices"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
)

// TicksPerUnit is the unit of every hunted instance.
const TicksPerUnit = 100_000

// Limits on a wave. They keep an instance far from model.MaxTime, and every number exact in JavaScript.
const (
	largestSize model.Ticks = 1e12
	latestTime  model.Ticks = 1e15
)

// Wave is Count jobs of one size. They come Batch at a time, every Spacing from
// Start on. With no spacing they all come at once.
type Wave struct {
	Start   model.Ticks `json:"start"`
	Size    model.Ticks `json:"size"`
	Spacing model.Ticks `json:"spacing"`
	Batch   int         `json:"batch"`
	Count   int         `json:"count"`
}

// Waves is an instance in a few numbers. In one instant, earlier waves release first.
type Waves []Wave

func burst(start, size model.Ticks, count int) Wave {
	return Wave{Start: start, Size: size, Batch: count, Count: count}
}

func (w Wave) isStream() bool { return w.Spacing > 0 && w.Batch < w.Count }

// last is the time of the wave's last release.
func (w Wave) last() model.Ticks { return w.Start + int64((w.Count-1)/w.Batch)*w.Spacing }

func (w Wave) valid() bool {
	return w.Count >= 1 && w.Count <= MaxJobs && w.Batch >= 1 && w.Size >= 0 && w.Size <= largestSize && w.Start >= 0 && w.Start <= latestTime &&
		w.Spacing >= 0 && w.Spacing <= (latestTime-w.Start)/int64(max(1, (w.Count-1)/w.Batch))
}

// Jobs counts the jobs.
func (ws Waves) Jobs() (n int) {
	for _, w := range ws {
		n += w.Count
	}
	return n
}

func (ws Waves) largest() (size model.Ticks) {
	for _, w := range ws {
		size = max(size, w.Size)
	}
	return size
}

// offScale counts the factors of 2 between the largest job and one unit.
func (ws Waves) offScale() int {
	doublings := bits.Len64(uint64(ws.largest())) - bits.Len64(TicksPerUnit)
	return max(doublings, -doublings)
}

func (ws Waves) check() error {
	if i := slices.IndexFunc(ws, func(w Wave) bool { return !w.valid() }); i >= 0 {
		return fmt.Errorf("wave %d is out of range: %+v", i+1, ws[i])
	}
	if n := ws.Jobs(); n < 1 || n > MaxJobs {
		return fmt.Errorf("waves hold from 1 to %d jobs, not %d", MaxJobs, n)
	}
	return nil
}

// Instance spells the waves out as jobs.
func (ws Waves) Instance(machines int) (*model.Instance, error) {
	if err := ws.check(); err != nil {
		return nil, err
	}
	var s speller
	s.spell(ws)
	in := &model.Instance{Machines: machines, TicksPerUnit: TicksPerUnit, Jobs: s.jobs}
	return in, in.Check()
}

// Scenario is the instance, with the schedule that a hunt scores it against as its witness.
func (ws Waves) Scenario(machines int) (*model.Scenario, error) {
	in, err := ws.Instance(machines)
	if err != nil {
		return nil, err
	}
	return &model.Scenario{Instance: *in, Witness: new(rival).witness(in, ws)}, nil
}

// speller turns waves into jobs, and reuses its memory.
type speller struct {
	jobs []model.Job
	wave []int32 // by job
	left []int   // by wave
	next heap.Min
}

func (s *speller) spell(ws Waves) {
	s.jobs, s.wave, s.left = s.jobs[:0], s.wave[:0], s.left[:0]
	for i, w := range ws {
		s.next.Push(w.Start, int32(i))
		s.left = append(s.left, w.Count)
	}
	for len(s.next) > 0 {
		due := s.next.Pop()
		w, left := ws[due.ID], s.left[due.ID]
		for left > 0 && (len(s.next) == 0 || due.Less(s.next[0])) {
			for range min(w.Batch, left) {
				s.jobs, s.wave = append(s.jobs, model.Job{Release: due.Key, Size: w.Size}), append(s.wave, due.ID)
			}
			left, due.Key = left-w.Batch, due.Key+w.Spacing
		}
		if s.left[due.ID] = left; left > 0 {
			s.next.Push(due.Key, due.ID)
		}
	}
}

// tidy drops empty waves, gives each burst one spelling, and starts the first wave at 0. It works in place.
func (ws Waves) tidy() Waves {
	ws = slices.DeleteFunc(ws, func(w Wave) bool { return w.Count < 1 })
	first := model.Never
	for _, w := range ws {
		first = min(first, w.Start)
	}
	for i, w := range ws {
		if w.Batch = max(w.Batch, 1); !w.isStream() {
			w = burst(w.Start, w.Size, w.Count)
		}
		w.Start -= first
		ws[i] = w
	}
	return ws
}

// scaled multiplies every time and size. What was not 0 stays at least a tick.
func (ws Waves) scaled(factor float64) Waves {
	ws = slices.Clone(ws)
	for i, w := range ws {
		ws[i].Start, ws[i].Size, ws[i].Spacing = times(w.Start, factor), times(w.Size, factor), times(w.Spacing, factor)
	}
	return ws
}

// times rounds t·factor, keeps it from falling to 0, and caps it beyond every limit.
func times(t model.Ticks, factor float64) model.Ticks {
	return max(min(t, 1), int64(min(float64(float64(t)*factor)+0.5, 2*float64(latestTime))))
}

// wavesOf reads jobs as waves, in the order of their first jobs.
func wavesOf(jobs []model.Job) Waves {
	var ws Waves
	open := map[model.Ticks]int{} // by size, the wave that may go on
	for len(jobs) > 0 {
		job, count := jobs[0], 1
		for count < len(jobs) && jobs[count] == job {
			count++
		}
		jobs = jobs[count:]
		if i, ok := open[job.Size]; ok {
			w := &ws[i]
			if gap := job.Release - w.last(); count <= w.Batch && w.Count%w.Batch == 0 && gap > 0 && (w.Spacing == 0 || w.Spacing == gap) {
				w.Spacing, w.Count = gap, w.Count+count
				continue
			}
		}
		open[job.Size], ws = len(ws), append(ws, burst(job.Release, job.Size, count))
	}
	return ws
}
