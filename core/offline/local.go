package offline

import (
	"slices"

	"flowtime/core/model"
)

// freeTimes holds when each machine falls free, in ascending order. Machines are
// identical, so nothing else about them matters.
type freeTimes []model.Ticks

// occupy makes the first machine to fall free busy until end.
func (f freeTimes) occupy(end model.Ticks) {
	i := 1
	for ; i < len(f) && f[i] < end; i++ {
		f[i-1] = f[i]
	}
	f[i-1] = end
}

// place starts a job as early as it can and returns its flow time.
func (f freeTimes) place(job model.Job) model.Ticks {
	end := max(f[0], job.Release) + job.Size
	f.occupy(end)
	return end - job.Release
}

// lag returns how far a machine of f is, at most, behind its peer in other, and
// how far ahead. Neither is negative.
func (f freeTimes) lag(other freeTimes) (behind, ahead model.Ticks) {
	for i, t := range f {
		behind, ahead = max(behind, t-other[i]), max(ahead, other[i]-t)
	}
	return behind, ahead
}

// localSearch improves an order by moving or swapping jobs. It slides a window
// along the order, and takes only moves that lower the whole order's flow time.
type localSearch struct {
	jobs []model.Job
	m    int
	work *meter

	window []int32
	beyond int           // the number of jobs after the window
	free   []model.Ticks // m times before each place in the window, and m after the last
	flows  []model.Ticks // by place in the window
	trial  freeTimes
	moved  []int32
}

const (
	windowJobs = 2048
	// windowTimes caps a window's table of free times, and so shortens it on many machines.
	windowTimes = 1 << 17
	// nearMoves is the distance up to which every move is tried. Longer ones thin out.
	nearMoves = 6
)

// improve makes up to the given number of passes and reports whether order changed.
func (s *localSearch) improve(jobs []model.Job, m int, order []int32, passes int, work *meter) bool {
	s.jobs, s.m, s.work = jobs, m, work
	s.trial = resized(s.trial, m)
	size := min(len(order), windowJobs, windowTimes/m)
	s.free, s.flows = resized(s.free, (size+1)*m), resized(s.flows, size)
	for pass := range passes {
		if !s.pass(order, size) {
			return pass > 0
		}
	}
	return true
}

func (s *localSearch) pass(order []int32, size int) (changed bool) {
	clear(s.freeAt(0))
	for from := 0; ; from += size / 2 {
		s.window = order[from:min(from+size, len(order))]
		s.beyond = len(order) - from - len(s.window)
		s.replay(0, len(s.window))
		places := size / 2
		if s.beyond == 0 {
			places = len(s.window)
		}
		for i := range places {
			if !s.work.spend(1) {
				return changed
			}
			changed = s.improveAt(i) || changed
		}
		if s.beyond == 0 {
			return changed
		}
		copy(s.freeAt(0), s.freeAt(places))
	}
}

func (s *localSearch) freeAt(place int) freeTimes { return s.free[place*s.m : (place+1)*s.m] }

// replay updates the tables after a change to the places in [from, to).
func (s *localSearch) replay(from, to int) {
	copy(s.trial, s.freeAt(from))
	for i := from; i < len(s.window); i++ {
		s.flows[i] = s.trial.place(s.jobs[s.window[i]])
		s.work.spend(2 + s.m/2)
		if i+1 >= to && slices.Equal(s.trial, s.freeAt(i+1)) {
			return
		}
		copy(s.freeAt(i+1), s.trial)
	}
}

// improveAt takes the first move that helps between place i and a later one.
func (s *localSearch) improveAt(i int) bool {
	first := s.jobs[s.window[i]]
	firstEnds := first.Release + s.flows[i]
	for k := i + 1; k < len(s.window) && s.work.spend(1); k += 1 + (k-i)/nearMoves {
		other := s.jobs[s.window[k]]
		if s.flows[k] == other.Size {
			continue // it does not wait, so it has nothing to gain
		}
		part := s.window[i : k+1]
		last := len(part) - 1
		// From far off, a job comes forward only past a larger one or to fill idle time.
		promising := last <= nearMoves || other.Size < first.Size || other.Release < first.Release && first.Release > s.freeAt(i)[0]
		if last > 1 && promising && other != first && other.Release < firstEnds {
			if s.moved = append(append(s.moved[:0], part[last]), part[:last]...); s.take(i) {
				return true
			}
			copy(s.moved, part)
			if s.moved[0], s.moved[last] = part[last], part[0]; s.take(i) {
				return true
			}
		}
		if last == 1 && other != first || other.Size < first.Size {
			if s.moved = append(append(s.moved[:0], part[1:]...), part[0]); s.take(i) {
				return true
			}
		}
	}
	return false
}

// take puts s.moved into the window at place i if that is sure to help.
func (s *localSearch) take(i int) bool {
	if !s.helps(i) {
		return false
	}
	copy(s.window[i:], s.moved)
	s.replay(i, i+len(s.moved))
	return true
}

// helps follows the new order beside the old until the outcome is certain, or
// until the new one has been no better for too long.
func (s *localSearch) helps(i int) bool {
	var before, after model.Total
	copy(s.trial, s.freeAt(i))
	for _, j := range s.moved {
		before, after = plus(before, s.flows[i]), plus(after, s.trial.place(s.jobs[j]))
		i++
	}
	s.work.spend(len(s.moved) * (1 + s.m/2))
	for giveUp := i + 8 + 2*s.m; s.work.spend(2 + s.m); i++ {
		behind, ahead := s.trial.lag(s.freeAt(i))
		// No later job can be delayed by more than the machine that is furthest behind.
		later := int64(len(s.window) - i + s.beyond)
		if less(after.Add(model.Product(behind, later)), before) {
			return true
		}
		if i == len(s.window) || !less(after, before) && (ahead == 0 || i >= giveUp) {
			return false
		}
		before, after = plus(before, s.flows[i]), plus(after, s.trial.place(s.jobs[s.window[i]]))
	}
	return false
}

// resized returns a slice of length n with any contents, in buffer's memory if that is enough.
func resized[S ~[]T, T any](buffer S, n int) S { return slices.Grow(buffer[:0], n)[:n] }
