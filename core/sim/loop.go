// Package sim is the event loop that every policy and every source of jobs share.
//
// An instant has three steps: completions, then arrivals in job order, then the
// filling of idle machines. A job of size 0 completes in the instant in which it
// starts, after which the first and third steps repeat.
package sim

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"flowtime/core/model"
)

// Policy is an online scheduler: a state machine that acts on the Shop it was made with.
type Policy interface {
	// Arrive shows a new job. The policy may classify jobs and kill runs.
	Arrive(job int32)
	// Fill starts jobs on idle machines, lowest number first. It is called if a job is
	// waiting and a machine is idle, or if the policy asked to be woken at this time.
	Fill()
}

// Completer is a Policy that wants to hear of completions.
type Completer interface {
	// Complete says that a job has finished and left its machine idle.
	Complete(job int32, machine int)
}

// Holder is a Policy that can leave a machine idle while jobs wait, and says why.
type Holder interface {
	// WhyIdle names the rule that leaves the lowest idle machine so, at the end of an instant.
	WhyIdle(machine int) Rule
}

// Staller is a Policy that has its own words for leaving jobs waiting for ever.
type Staller interface {
	// Stalled returns the error to give in place of ErrStalled.
	Stalled() error
}

// Metered is a Policy whose waiting jobs gather something that the picture can show.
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
	// Priorities, if set, has one for each job of a fixed source.
	Priorities []int64
	// Record keeps the events.
	Record bool
	// Horizon, if positive, stops the simulation before that time. Runs still in
	// progress are listed with the end that they would have.
	Horizon model.Ticks
	// RunLimit, if positive, stands in for model.RunLimit. It never forbids one run for each job.
	RunLimit int
	// Progress, if set, is told now and then how many runs have started. An error
	// from it ends the simulation.
	Progress func(runs int) error
}

// ErrStalled means that the policy left jobs waiting for ever.
var ErrStalled = errors.New("the policy never starts some of the jobs")

// progressEvery is the number of instants between calls of Options.Progress.
const progressEvery = 1 << 16

// Run plays a source against the policy that newPolicy makes.
func Run(source Source, newPolicy func(*Shop) Policy, options Options) (trace *Trace, err error) {
	if err := model.CheckMachines(options.Machines); err != nil {
		return nil, err
	}
	s := newShop(options)
	defer func() {
		if cause := recover(); cause != nil {
			refused, ok := cause.(refusal)
			if !ok {
				panic(cause)
			}
			s.Fail(refused.error)
			trace, err = nil, s.err
		}
	}()
	l := loop{Shop: s, policy: newPolicy(s), source: source, nextRelease: model.Never, runLimit: max(options.RunLimit, 0)}
	l.completer, _ = l.policy.(Completer)
	l.holder, _ = l.policy.(Holder)
	horizon := model.Never
	if options.Horizon > 0 {
		horizon = options.Horizon
	}
	l.consultSource(0)
	for l.advance(horizon, progressEvery) {
		if options.Progress != nil {
			s.Fail(options.Progress(len(s.trace.Schedule)))
		}
	}
	if s.waiting > 0 && horizon == model.Never {
		if staller, ok := l.policy.(Staller); ok {
			s.Fail(staller.Stalled())
		}
		s.Fail(ErrStalled)
	}
	if s.err != nil {
		return nil, s.err
	}
	s.trace.Jobs = s.released
	kept := s.trace // a pointer into the shop would keep all of it in memory
	if metered, ok := l.policy.(Metered); ok && s.record {
		kept.Meter = metered.Meter(&kept)
	}
	return &kept, nil
}

type loop struct {
	*Shop
	policy      Policy
	completer   Completer // the policy, or nil
	holder      Holder    // likewise
	source      Source
	watched     bool // the source is not Done
	runLimit    int
	sourceWake  model.Ticks
	nextRelease model.Ticks
	holding     bool // the last instant left a machine idle while jobs waited
}

// advance plays up to that many instants before the horizon and reports whether
// there may be more. The three steps are in one function because calls are dear in wasm.
func (l *loop) advance(horizon model.Ticks, instants int) bool {
	s := l.Shop
	for range instants {
		due := min(s.wake, s.ends.Least().Key, l.nextRelease)
		now := min(due, l.sourceWake)
		if now >= horizon || s.err != nil {
			return false
		}
		// A source's own alarm is no instant for the policy, or a replay would differ.
		if now < due {
			s.now = now
			l.consultSource(now + 1)
			continue
		}
		woken := s.wake == now
		if woken && !l.wakeUp() {
			return false
		}
		if now > model.MaxTime {
			s.Fail(model.ErrTimeRange)
			return false
		}
		s.now = now

		freed := false
		for again := true; again; again = s.ends.Least().Key == now {
			for ; s.ends.Least().Key == now; freed = true {
				machine := int(s.ends.Least().ID)
				job := s.vacate(machine)
				s.ends.Set(machine, model.Never, None)
				s.Record(Complete, job, machine, 0, 0)
				if l.completer != nil {
					l.completer.Complete(job, machine)
				}
			}
			for l.nextRelease == now {
				job := l.release()
				s.arrival = len(s.trace.Events)
				s.Record(Arrive, job, None, 0, 0)
				l.policy.Arrive(job)
			}
			if min(s.waiting, s.idleCount+s.fillsWhenBusy) > s.fillsAbove || woken {
				l.policy.Fill()
			}
		}

		if s.record {
			l.recordHold(freed)
		}
		if l.watched {
			l.consultSource(now + 1)
		}
	}
	return true
}

// wakeUp takes the policy's alarm, and reports whether its instant is to be played.
func (l *loop) wakeUp() bool {
	if l.wake < l.now {
		l.Fail(illegal("the policy asked to be woken at tick %d, which has passed", l.wake))
		return false
	}
	l.wake = model.Never
	return l.fillsAbove == 0 || l.watched || l.nextRelease != model.Never || l.Unfinished() > 0
}

// release brings in the next job and returns its number.
func (l *loop) release() int32 {
	job := len(l.released)
	l.released = l.released[:job+1]
	l.findNextRelease()
	l.waiting++
	return int32(job)
}

func (l *loop) findNextRelease() {
	l.nextRelease = model.Never
	if next := len(l.released); next < len(l.trace.Jobs) {
		l.nextRelease = l.trace.Jobs[next].Release
	}
}

// recordHold notes a machine left idle while jobs wait, if that is new or a machine has just been freed.
func (l *loop) recordHold(freed bool) {
	holds := l.waiting > 0 && l.idleCount > 0
	if holds && (freed || !l.holding) {
		machine, why := l.NextIdle(0), Reason{A: int32(l.idleCount), B: int32(l.waiting)}
		if l.holder != nil {
			why.Rule = l.holder.WhyIdle(machine)
		}
		l.By(why).Record(Hold, None, machine)
	}
	l.holding = holds
}

// consultSource takes the jobs that the source commits to, none released before earliest.
func (l *loop) consultSource(earliest model.Ticks) {
	jobs, wake := l.source.Next(l.Shop)
	l.watched, l.sourceWake = wake != Done, wake
	if wake == Done {
		l.sourceWake = model.Never
	} else if wake < earliest {
		l.Fail(fmt.Errorf("the source asked to be woken at tick %d, which has passed", wake))
	}
	if len(jobs) == 0 {
		return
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
	l.released = l.trace.Jobs[:len(l.released)]
	l.findNextRelease()
	l.reserve()
}

// reserve makes room for more jobs, so that their events allocate nothing.
func (l *loop) reserve() {
	jobs := len(l.trace.Jobs)
	allowed := max(0, cmp.Or(l.runLimit, model.RunLimit(jobs))-jobs)
	l.stopsLeft, l.stopsAllowed = max(0, l.stopsLeft+allowed-l.stopsAllowed), allowed
	l.status = withRoom(l.status, jobs)[:jobs]
	l.trace.Schedule = withRoom(l.trace.Schedule, int(l.expected.runs*float64(jobs)))
	if l.record {
		l.trace.Events = withRoom(l.trace.Events, int(l.expected.events*float64(jobs)))
		l.trace.rules = withRoom(l.trace.rules, cap(l.trace.Events))
		l.trace.rules = l.trace.rules[:cap(l.trace.rules)]
	}
}

// withRoom returns items with a capacity of at least total. Unlike slices.Grow, it
// does not write to the new room, which therefore costs little until it is used.
func withRoom[T any](items []T, total int) []T {
	if total <= cap(items) {
		return items
	}
	return append(make([]T, 0, max(total, 2*cap(items))), items...)
}
