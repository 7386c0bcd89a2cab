// Package idle keeps the books of random patience: which large job has seen how
// much idle time, and so in what order each machine runs its jobs.
//
// It measures time on a machine's idle clock, which runs only while S₁, the
// schedule of the small jobs, leaves that machine idle. Inserting a large job takes
// its size out of that idle time for every large job that arrived after it. So job j
// is ready when the idle clock reads
//
//	(real idle time of the machine before j arrived) + w·p + (sizes of the inserted jobs that arrived before j)
//
// and the machine runs its jobs in order of readiness.
package idle

import "flowtime/core/model"

// clock measures the idle time of a machine that is given one job after another.
type clock struct {
	freeAt model.Ticks // when its last job ends
	busy   model.Ticks // the total size of its jobs
}

// idle is the idle time before now, which must not precede the last job's start.
func (c *clock) idle(now model.Ticks) model.Ticks { return max(now, c.freeAt) - c.busy }

func (c *clock) run(now, size model.Ticks) { c.freeAt, c.busy = now+size, c.busy+size }

// ready is a job that has its place on a machine and has not started.
type ready struct {
	idle  model.Ticks // the idle clock when it became ready
	start model.Ticks // for a small job, its start in S₁
	size  model.Ticks
	job   int32
}

// Lane is one machine. Times given to its methods must never decrease.
type Lane struct {
	base, real   clock // the machine in S₁, and in fact
	small, large queue // in order of readiness
	ledger       ledger
	givenBackAt  model.Ticks // when an inserted job was last withdrawn; 0 if never
	history      *history    // nil unless a Meter is wanted
}

// NewLanes returns m empty lanes. If metered, they remember what NewMeter needs.
func NewLanes(m int, metered bool) []Lane {
	lanes := make([]Lane, m)
	if metered {
		histories := make([]history, m)
		for i := range lanes {
			lanes[i].history = &histories[i]
		}
	}
	return lanes
}

// Idle reads the idle clock.
func (l *Lane) Idle(now model.Ticks) model.Ticks { return l.base.idle(now) }

// AddSmall takes a job that S₁ starts on this machine now.
func (l *Lane) AddSmall(job int32, size, now model.Ticks) {
	l.small.push(ready{idle: l.base.idle(now), start: now, size: size, job: job})
	l.base.run(now, size)
	if l.history != nil {
		l.history.ranInBase(l.base)
	}
}

// AddLarge takes a large job that arrives now with patience w.
func (l *Lane) AddLarge(job int32, size model.Ticks, w int32, now model.Ticks) {
	origin := l.real.idle(now)
	l.ledger.add(job, w, size, min(origin+patience(w, size), tooLate))
	if l.history != nil {
		l.history.arrivals = append(l.history.arrivals, arrival{origin: origin, job: job, w: w})
	}
}

// tooLate stands for every time past the limit. The event loop refuses to reach it.
const tooLate = model.MaxTime + 1

// patience is w·p, or a time past the limit if that is more.
func patience(w int32, size model.Ticks) model.Ticks {
	if size > model.MaxTime/model.Ticks(w) {
		return tooLate
	}
	return model.Ticks(w) * size
}

// Due is what the idle clock will read when the next large job is ready, or model.Never.
func (l *Lane) Due() model.Ticks { return l.ledger.due() }

// Alarm is when the next large job will be ready if no small job comes, or model.Never.
func (l *Lane) Alarm(now model.Ticks) model.Ticks {
	switch due := l.Due(); {
	case due == model.Never:
		return model.Never
	case due <= l.Idle(now):
		return now
	default:
		return min(due, tooLate-l.base.busy) + l.base.busy
	}
}

// Fits reports whether the machine's work stays within the time limit with the next insertion.
func (l *Lane) Fits() bool {
	return l.ledger.inserted()+l.ledger.entries[l.ledger.next()].size <= model.MaxTime
}

// Insert gives the large job that is due its place. It also reports whether a
// withdrawal has just made the lane reconsider its insertions.
func (l *Lane) Insert(now model.Ticks) (job, w int32, afresh bool) {
	due, slot := l.Due(), l.ledger.next()
	e := &l.ledger.entries[slot]
	l.large.push(ready{idle: due, size: e.size, job: e.job})
	l.mark(slot, inserted, now)
	return e.job, e.w, l.givenBackAt == now
}

// Withdraw removes a large job that has not started. If it was already inserted,
// its idle time is given back: it and the insertions behind it, none of which has
// started, are undone, and those jobs fall due again.
func (l *Lane) Withdraw(job int32, now model.Ticks) {
	slot := l.ledger.find(job)
	for l.ledger.entries[slot].state == inserted {
		l.mark(l.ledger.find(l.large.popBack().job), gathering, now)
		l.givenBackAt = now
	}
	l.ledger.set(slot, withdrawn)
}

func (l *Lane) mark(slot int, s state, now model.Ticks) {
	l.ledger.set(slot, s)
	if l.history != nil {
		l.history.changes = append(l.history.changes, change{now, l.ledger.entries[slot].job, s == inserted})
	}
}

// HasReady reports whether a job is waiting for its turn.
func (l *Lane) HasReady() bool { return !l.small.empty() || !l.large.empty() }

// Take returns the job that the free machine starts now, its size and when it became ready.
// A large job goes before a small one that is ready at the same time.
func (l *Lane) Take(now model.Ticks) (job int32, size, readyAt model.Ticks) {
	if l.large.empty() || !l.small.empty() && l.small.front().idle < l.large.front().idle {
		next := l.small.pop()
		l.real.run(now, next.size)
		return next.job, next.size, next.start
	}
	next := l.large.pop()
	l.ledger.entries[l.ledger.find(next.job)].state = started
	l.real.run(now, next.size)
	// S₁ was idle from the job's ready time until its next job, or else until now.
	if l.small.empty() {
		return next.job, next.size, next.idle + l.base.busy
	}
	behind := l.small.front()
	return next.job, next.size, behind.start - (behind.idle - next.idle)
}
