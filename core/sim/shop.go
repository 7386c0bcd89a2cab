package sim

import (
	"flowtime/core/internal/bitset"
	"flowtime/core/internal/heap"
	"flowtime/core/model"
)

// Shop is the machines and the jobs released so far. A policy acts on it and an
// adversary watches it. It offers no way to see a job before its release, keeps
// each job's remaining work, and refuses an illegal move.
type Shop struct {
	now           model.Ticks
	released      []model.Job
	status        []status      // by job
	left          []model.Ticks // by job: the work that a paused one has left; made at the first pause
	priorities    []int64
	running       []occupant // by machine
	idle          bitset.Set
	idleCount     int
	waiting       int
	ends          heap.Tournament // (end, machine) of each run in progress
	wake          model.Ticks
	fillsWhenBusy int // 1 or 0; a number, so that the loop decides on Fill with one branch
	fillsAbove    int // 0, or -1 to fill in every instant
	stopsLeft     int // the kills and pauses that may yet happen
	stopsAllowed  int
	record        bool
	arrival       int // index of the latest Arrive event
	trace         Trace
	expected      struct{ runs, events float64 } // for each job
	err           error
}

// status is what the shop remembers of a job. Its zero value is a new arrival.
type status struct {
	class   Class
	stage   stage
	machine int16 // where it last started
}

type stage uint8

const (
	fresh   stage = iota // waiting, with all its work to do
	paused               // waiting, with some of it done
	started              // running or complete
)

// occupant is what a machine is running.
type occupant struct {
	job int32 // or None
	run int32 // an index into trace.Schedule
}

func newShop(options Options) *Shop {
	s := &Shop{
		running:    make([]occupant, options.Machines),
		idle:       bitset.Full(options.Machines),
		ends:       heap.NewTournament(options.Machines),
		idleCount:  options.Machines,
		wake:       model.Never,
		record:     options.Record,
		priorities: options.Priorities,
	}
	s.Expect(1, 4) // an arrival, a start, a completion and one event more
	for machine := range s.running {
		s.running[machine].job = None
	}
	return s
}

// Expect says how many runs and events a job will need on average. The loop makes
// room for them in advance; a wrong figure costs only time or memory.
func (s *Shop) Expect(runs, events float64) { s.expected.runs, s.expected.events = runs, events }

// Now is the current time.
func (s *Shop) Now() model.Ticks { return s.now }

// Machines is the number of machines.
func (s *Shop) Machines() int { return len(s.running) }

// Released counts the jobs released so far.
func (s *Shop) Released() int { return len(s.released) }

// Waiting counts the released jobs that are neither running nor complete.
func (s *Shop) Waiting() int { return s.waiting }

// Size is the size of a released job.
func (s *Shop) Size(job int32) model.Ticks { return s.released[job].Size }

// Release is when a released job arrived.
func (s *Shop) Release(job int32) model.Ticks { return s.released[job].Release }

// Priority is a released job's priority, or 0 if the jobs have none.
func (s *Shop) Priority(job int32) int64 {
	if int(job) >= min(len(s.priorities), len(s.released)) {
		return 0
	}
	return s.priorities[job]
}

// Remaining is the work that a released job has left now.
func (s *Shop) Remaining(job int32) model.Ticks {
	switch status := s.status[job]; {
	case status.stage == fresh:
		return s.Size(job)
	case status.stage == paused:
		return s.left[job]
	case s.running[status.machine].job == job:
		return s.trace.Schedule[s.running[status.machine].run].End - s.now
	}
	return 0
}

// Idle counts the idle machines.
func (s *Shop) Idle() int { return s.idleCount }

// Unfinished counts the released jobs that are waiting or running.
func (s *Shop) Unfinished() int { return s.waiting + len(s.running) - s.idleCount }

// Class is the class that the policy last gave a released job.
func (s *Shop) Class(job int32) Class { return s.status[job].class }

// Where returns the machine that a released job is running on, or None and
// whether the job is waiting rather than complete.
func (s *Shop) Where(job int32) (machine int, waiting bool) {
	status := s.status[job]
	if s.running[status.machine].job == job {
		return int(status.machine), false
	}
	return None, status.stage != started
}

// Running returns the run in progress on a machine. Its End is when it would complete.
func (s *Shop) Running(machine int) (run model.Run, busy bool) {
	if on := s.running[machine]; on.job != None {
		return s.trace.Schedule[on.run], true
	}
	return model.Run{Job: None}, false
}

// Busy reports whether a machine is running a job.
func (s *Shop) Busy(machine int) bool { return s.running[machine].job != None }

// Runs lists every run started so far, in order of starting. It must not be changed.
func (s *Shop) Runs() model.Schedule { return s.trace.Schedule }

// NextIdle returns the lowest idle machine numbered from or higher, or None.
func (s *Shop) NextIdle(from int) int { return s.idle.Next(from) }

// FillWhenBusy asks for Fill to be called whenever a job is waiting, even if no machine is idle.
func (s *Shop) FillWhenBusy() { s.fillsWhenBusy = 1 }

// FillAlways asks for Fill to be called in every instant. The simulation then ends
// with the last job, even if the policy has asked to be woken later.
func (s *Shop) FillAlways() { s.fillsAbove = -1 }

// WakeAt asks for an instant at the future time t even if nothing arrives or
// completes. It replaces the previous request; model.Never withdraws it.
func (s *Shop) WakeAt(t model.Ticks) { s.wake = t }

// Recording reports whether events are kept.
func (s *Shop) Recording() bool { return s.record }

// Struck notes why an adversary is releasing the jobs that it is about to return.
func (s *Shop) Struck(reason string) {
	s.trace.Strikes = append(s.trace.Strikes, Strike{Job: len(s.trace.Jobs), Reason: reason})
}

// Err is the error that will end the simulation, if there is one.
func (s *Shop) Err() error { return s.err }

// Fail ends the simulation with err once this instant is over.
func (s *Shop) Fail(err error) {
	if s.err == nil {
		s.err = err
	}
}
