// Package sim is the event loop that every policy and every source of jobs share.
//
// An instant has three steps: completions, then arrivals in job order, then the
// filling of idle machines. A job of size 0 completes in the instant in which it
// starts, after which the first and third steps repeat.
package sim

import (
	"errors"
	"fmt"
	"slices"

	"flowtime/core/model"
)

// Policy is an online scheduler: a state machine that acts on the Shop it was made with.
type Policy interface {
	// Complete says that a job has finished and left its machine idle.
	Complete(job int32, machine int)
	// Arrive shows a new job. The policy may classify jobs and kill runs.
	Arrive(job int32)
	// Fill starts jobs on idle machines, lowest number first.
	Fill()
}

// Metered is a Policy whose large jobs gather patience.
type Metered interface {
	// Meter is called once, when a recorded simulation is over.
	Meter(trace *Trace) Meter
}

// Source releases jobs. It is a fixed list, or an adversary that watches the policy.
type Source interface {
	// Next is called once before time begins, and then after each instant until
	// it returns Done. It returns the jobs that it now commits to, in arrival
	// order, none released before the next tick or before a job it has returned.
	// It is also called at the future time wake, unless that is model.Never.
	Next(shop *Shop) (jobs []model.Job, wake model.Ticks)
}

// Done is the wake time of a source that has no more jobs.
const Done model.Ticks = -1

// Fixed is a source that ignores the policy.
type Fixed []model.Job

// Next commits to all the jobs at once.
func (f Fixed) Next(*Shop) ([]model.Job, model.Ticks) { return f, Done }

// Options are the settings of one simulation.
type Options struct {
	Machines int
	// Record keeps the events.
	Record bool
	// Horizon, if positive, stops the simulation before that time. Runs still in
	// progress are listed with the end that they would have.
	Horizon model.Ticks
	// Progress, if set, is told now and then how many runs have started. An error
	// from it ends the simulation.
	Progress func(runs int) error
}

// ErrStalled means that the policy left jobs waiting for ever.
var ErrStalled = errors.New("the policy never starts some of the jobs")

// progressEvery is the number of instants between calls of Options.Progress.
const progressEvery = 1 << 16

// Run plays a source against the policy that newPolicy makes.
func Run(source Source, newPolicy func(*Shop) Policy, options Options) (*Trace, error) {
	if err := model.CheckMachines(options.Machines); err != nil {
		return nil, err
	}
	s := newShop(options)
	l := loop{Shop: s, policy: newPolicy(s), source: source}
	horizon := model.Never
	if options.Horizon > 0 {
		horizon = options.Horizon
	}
	l.consultSource(0)
	for instants := 1; s.err == nil; instants++ {
		due := l.nextDue()
		s.now = due
		if l.sourceWake != Done {
			s.now = min(due, l.sourceWake)
		}
		if s.now >= horizon {
			break
		}
		// A source's own alarm is no instant for the policy, or a replay would differ.
		if s.now == due {
			l.instant()
		}
		if l.sourceWake != Done {
			l.consultSource(s.now + 1)
		}
		if instants%progressEvery == 0 && options.Progress != nil {
			s.Fail(options.Progress(len(s.trace.Schedule)))
		}
	}
	if s.waiting > 0 && horizon == model.Never {
		s.Fail(ErrStalled)
	}
	if s.err != nil {
		return nil, s.err
	}
	s.trace.Jobs = s.released
	if metered, ok := l.policy.(Metered); ok && s.record {
		s.trace.Meter = metered.Meter(&s.trace)
	}
	return &s.trace, nil
}

type loop struct {
	*Shop
	policy     Policy
	source     Source
	sourceWake model.Ticks
	holding    bool // the last instant left a machine idle while jobs waited
}

// nextDue is the time of the next completion, arrival or wake-up of the policy.
func (l *loop) nextDue() model.Ticks {
	due := min(l.wake, l.nextEnd())
	if next := len(l.released); next < len(l.trace.Jobs) {
		due = min(due, l.trace.Jobs[next].Release)
	}
	return due
}

// nextEnd is the time of the next completion.
func (l *loop) nextEnd() model.Ticks { return l.ends.Least().Key }

func (l *loop) instant() {
	if l.now > model.MaxTime {
		l.Fail(model.ErrTimeRange)
		return
	}
	if l.wake == l.now {
		l.wake = model.Never
	}
	freed := l.completeRuns()
	for j := len(l.released); j < len(l.trace.Jobs) && l.trace.Jobs[j].Release == l.now; j++ {
		l.released = l.trace.Jobs[:j+1]
		l.waiting++
		l.arrival = len(l.trace.Events)
		l.Record(Arrive, int32(j), None, 0, 0)
		l.policy.Arrive(int32(j))
	}
	l.policy.Fill()
	for l.completeRuns() {
		l.policy.Fill()
	}
	if l.record {
		holds := l.waiting > 0 && l.idleCount > 0
		if holds && (freed || !l.holding) {
			l.Record(Hold, None, l.NextIdle(0), int32(l.idleCount), int32(l.waiting))
		}
		l.holding = holds
	}
}

// completeRuns ends the runs that are due now and reports whether there were any.
func (l *loop) completeRuns() bool {
	completed := false
	for l.nextEnd() == l.now {
		machine := int(l.ends.Least().ID)
		l.policy.Complete(l.stop(machine, model.Completed, Complete, 0, 0), machine)
		completed = true
	}
	return completed
}

// consultSource takes the jobs that the source commits to, none released before earliest.
func (l *loop) consultSource(earliest model.Ticks) {
	jobs, wake := l.source.Next(l.Shop)
	l.sourceWake = wake
	if wake != Done && wake < earliest {
		l.Fail(fmt.Errorf("the source asked to be woken at tick %d, which has passed", wake))
	}
	known := len(l.trace.Jobs)
	if known > 0 {
		earliest = max(earliest, l.trace.Jobs[known-1].Release)
	}
	for i, job := range jobs {
		if job.Release < earliest || job.Size < 0 {
			l.Fail(fmt.Errorf("job %d has a negative size or is released out of order", known+i))
		} else if job.Size > model.MaxTime || job.Release > model.MaxTime {
			l.Fail(model.ErrTimeRange)
		}
		earliest = job.Release
	}
	if known == 0 {
		l.trace.Jobs = slices.Clip(jobs)
	} else {
		l.trace.Jobs = append(l.trace.Jobs, jobs...)
	}
	l.reserve(len(jobs))
}

// reserve makes room for more jobs, so that their events allocate nothing.
func (l *loop) reserve(jobs int) {
	total := len(l.trace.Jobs)
	l.status = append(l.status, make([]status, jobs)...)
	l.trace.Schedule = slices.Grow(l.trace.Schedule, max(0, total-len(l.trace.Schedule)))
	if l.record {
		l.trace.Events = slices.Grow(l.trace.Events, max(0, eventsPerJob*total-len(l.trace.Events)))
	}
}

// eventsPerJob covers an arrival, a start and a completion, and one event more.
const eventsPerJob = 4
