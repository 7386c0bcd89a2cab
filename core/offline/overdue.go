package offline

import "flowtime/core/model"

// On one machine, moving a job of size p back past c others, to a start earlier by
// d, gains d and delays each of them by at most p. So no optimal schedule has
// d > c·p. A job's credit is the greatest d − c·p of a start at the present time.

const (
	// lookBack is the most jobs that one is imagined to move back past.
	lookBack = 12
	// suspects is how many of the smallest waiting jobs are tested.
	suspects = 4
)

// recall notes when the machine fell free before each of the latest moves, latest first.
func (s *search) recall(last move) {
	s.history = append(s.history[:0], last.free)
	for last.after >= 0 && len(s.history) < lookBack {
		last = s.trail[last.after]
		s.history = append(s.history, last.free)
	}
}

// credit is a job's credit at the time now, or 0 if it has none. passed counts the
// jobs placed since the latest time in the history.
func (s *search) credit(job model.Job, now model.Ticks, passed int) model.Ticks {
	var credit model.Ticks
	delay := job.Size * int64(passed)
	for _, free := range s.history {
		if free < job.Release || delay > now {
			break
		}
		credit, delay = max(credit, now-free-delay), delay+job.Size
	}
	return credit
}

// overdue reports whether some job that waits in the child will still have credit
// whenever it starts. It relies on the completions from the child's bound: no
// schedule completes its c-th job before SRPT does.
func (s *search) overdue() bool {
	now := s.free[0]
	for _, j := range s.child.waiting[:min(suspects, len(s.child.waiting))] {
		size := s.jobs[j].Size
		credit, previous := s.credit(s.jobs[j], now, 1), now
		steps := len(s.history)
		for _, end := range s.completions {
			if credit <= 0 {
				break
			}
			credit, previous, steps = credit+end-previous-size, end, steps+1
		}
		// Once SRPT has run out of work, each further completion needs a further release.
		for _, later := range s.jobs[s.child.unreleased+len(s.completions)-len(s.child.waiting):] {
			if credit <= 0 {
				break
			}
			credit, previous, steps = credit+later.Release-previous-size, later.Release, steps+1
		}
		if s.work.spend(steps / 2); credit > 0 {
			return true
		}
	}
	return false
}
