package sim

import (
	"flowtime/core/internal/bitset"
	"flowtime/core/internal/heap"
	"flowtime/core/model"
)

// Shop is the machines and the jobs released so far. A policy acts on it and an
// adversary watches it. It offers no way to see a job before its release.
type Shop struct {
	now           model.Ticks
	released      []model.Job
	status        []status   // by job
	running       []occupant // by machine
	idle          bitset.Set
	idleCount     int
	waiting       int
	ends          heap.Tournament // (end, machine) of each run in progress
	wake          model.Ticks
	fillsWhenBusy int // 1 or 0; a number, so that the loop decides on Fill with one branch
	record        bool
	arrival       int // index of the latest Arrive event
	trace         Trace
	expected      struct{ runs, events float64 } // for each job
	err           error
}

// status is what the shop remembers of a job. Its zero value is a new arrival.
type status struct {
	class   Class
	started bool  // the job is running or complete
	machine int16 // where it last started
}

// occupant is what a machine is running.
type occupant struct {
	job int32 // or None
	run int32 // an index into trace.Schedule
}

func newShop(options Options) *Shop {
	s := &Shop{
		running:   make([]occupant, options.Machines),
		idle:      bitset.Full(options.Machines),
		ends:      heap.NewTournament(options.Machines),
		idleCount: options.Machines,
		wake:      model.Never,
		record:    options.Record,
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

// Class is the class that the policy last gave a released job.
func (s *Shop) Class(job int32) Class { return s.status[job].class }

// Where returns the machine that a released job is running on, or None and
// whether the job is waiting rather than complete.
func (s *Shop) Where(job int32) (machine int, waiting bool) {
	status := s.status[job]
	if s.running[status.machine].job == job {
		return int(status.machine), false
	}
	return None, !status.started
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

// Start runs a waiting job from its beginning on an idle machine. The numbers a
// and b go into the event.
func (s *Shop) Start(job int32, machine int, a, b int32) {
	s.Resume(job, machine, s.Size(job), a, b)
}

// Resume is Start for a job that has only the work remaining left to do.
func (s *Shop) Resume(job int32, machine int, remaining model.Ticks, a, b int32) {
	end := s.now + remaining
	if end > model.MaxTime {
		s.Fail(model.ErrTimeRange)
	}
	s.running[machine] = occupant{job, int32(len(s.trace.Schedule))}
	run := extend(&s.trace.Schedule)
	run.Start, run.End, run.Job, run.Machine = s.now, end, job, int16(machine)
	status := &s.status[job]
	status.started, status.machine = true, int16(machine)
	s.ends.Set(machine, end, int32(machine))
	s.idle.Remove(machine)
	s.idleCount--
	s.waiting--
	s.Record(Start, job, machine, a, b)
}

// Kill stops the job on a busy machine, throws its work away and returns the job.
func (s *Shop) Kill(machine int, a, b int32) int32 {
	return s.interrupt(machine, model.Killed, Kill, a, b)
}

// Preempt stops the job on a busy machine, keeps its work and returns the job.
func (s *Shop) Preempt(machine int, a, b int32) int32 {
	return s.interrupt(machine, model.Preempted, Preempt, a, b)
}

func (s *Shop) interrupt(machine int, outcome model.Outcome, kind Kind, a, b int32) int32 {
	run := &s.trace.Schedule[s.running[machine].run]
	run.End, run.Outcome = s.now, outcome
	job := s.vacate(machine)
	s.ends.Set(machine, model.Never, None)
	s.status[job].started = false
	s.waiting++
	s.Record(kind, job, machine, a, b)
	return job
}

// vacate makes a machine idle and returns the job that it was running.
func (s *Shop) vacate(machine int) int32 {
	job := s.running[machine].job
	s.running[machine].job = None
	s.idle.Add(machine)
	s.idleCount++
	return job
}

// FillWhenBusy asks for Fill to be called whenever a job is waiting, even if no machine is idle.
func (s *Shop) FillWhenBusy() { s.fillsWhenBusy = 1 }

// WakeAt asks for an instant at the future time t even if nothing arrives or
// completes. It replaces the previous request; model.Never withdraws it.
func (s *Shop) WakeAt(t model.Ticks) { s.wake = t }

// Classify gives the job that has just arrived its class, and puts a and b into its Arrive event.
func (s *Shop) Classify(job int32, class Class, a, b int32) {
	s.status[job].class = class
	if s.record {
		e := &s.trace.Events[s.arrival]
		e.Class, e.A, e.B = class, a, b
	}
}

// Reclassify changes a job's class and records that as an event of the given kind.
func (s *Shop) Reclassify(kind Kind, job int32, class Class, machine int, a, b int32) {
	s.status[job].class = class
	s.Record(kind, job, machine, a, b)
}

// Recording reports whether events are kept.
func (s *Shop) Recording() bool { return s.record }

// Record adds an event to the trace, if events are kept.
func (s *Shop) Record(kind Kind, job int32, machine int, a, b int32) {
	if s.record {
		s.appendEvent(kind, job, machine, a, b)
	}
}

func (s *Shop) appendEvent(kind Kind, job int32, machine int, a, b int32) {
	e := extend(&s.trace.Events)
	e.Time, e.Job, e.A, e.B, e.Machine, e.Kind = s.now, job, a, b, int16(machine), kind
	if job != None {
		e.Class = s.status[job].class
	}
}

// extend adds a zero item to fill in. Appending a whole struct is slower: the
// compiler builds it on the stack, and the copy stalls on those fresh stores.
func extend[S ~[]T, T any](items *S) *T {
	var zero T
	*items = append(*items, zero)
	return &(*items)[len(*items)-1]
}

// Drew notes a large job's patience and machine.
func (s *Shop) Drew(draw PatienceDraw) {
	s.trace.Draws = append(s.trace.Draws, draw)
	s.Record(Draw, draw.Job, int(draw.Machine), draw.W, 0)
}

// Struck notes why an adversary is releasing the jobs that it is about to return.
func (s *Shop) Struck(reason string) {
	s.trace.Strikes = append(s.trace.Strikes, Strike{Job: len(s.trace.Jobs), Reason: reason})
}

// Fail ends the simulation with err once this instant is over.
func (s *Shop) Fail(err error) {
	if s.err == nil {
		s.err = err
	}
}
