package script

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"flowtime/core/script/internal/guard"
)

// baseSteps is what a script may spend whatever the jobs: a fraction of a second.
const baseSteps = 3_000_000

// manyTimes is how often a script must have woken or interrupted with no progress for that to be named as the cause.
const manyTimes = 1000

// budget tells a slow script from an endless one. Progress is an arrival or a completion.
type budget struct {
	callBegan, progressed uint64 // the count of steps then
	wakes, interruptions  habit  // since the last progress
}

// habit is something that a script may do without end.
type habit struct {
	times int
	line  int // known only once it has been done many times
}

func (r *run) progress() {
	r.budget = budget{progressed: r.meter.Thread.Steps}
}

// allowance is the count of steps at which the script stops. With k jobs so far, one call may go
// through them all for each machine, and a whole run may do so at each of many decisions.
func (r *run) allowance() uint64 {
	k, m := uint64(r.shop.Released()), uint64(r.shop.Machines())
	pass := (1000 + 40*m) * k
	return baseSteps + min(r.budget.callBegan+pass, r.budget.progressed+10*pass, 50*pass+100*k*k)
}

// explainStop names the cause of an error, if that is the meter.
func (r *run) explainStop(err error) error {
	stopped, b := r.meter.Stopped(), r.budget
	var places []int
	if e, ok := errors.AsType[*starlark.EvalError](err); ok {
		for _, at := range ownFrames(e) {
			places = append(places, int(at.Line))
		}
	}
	places = append(places, 0)
	steps := r.meter.Thread.Steps
	switch {
	case stopped == nil:
		return r.locate(err)
	case !errors.Is(stopped, guard.ErrSpent):
		return r.errorAt(places[0], 1, stopped.Error())
	case b.interruptions.times >= manyTimes:
		return r.errorAt(b.interruptions.line, 1, fmt.Sprintf("the script keeps killing or pausing: %d times with no job arriving or finishing", b.interruptions.times))
	case b.wakes.times >= manyTimes:
		return r.errorAt(b.wakes.line, 1, fmt.Sprintf("the script keeps waking: %d times with no job arriving or finishing%s", b.wakes.times, r.ticksNote()))
	case steps-b.callBegan < baseSteps/2:
		return r.errorAt(places[0], 1, fmt.Sprintf("the script is too slow: it has taken %d million steps for %d jobs%s", steps/1e6, r.shop.Released(), r.ticksNote()))
	}
	for _, line := range places {
		for _, loop := range r.loops {
			if loop.First <= line && line <= loop.Last {
				return r.errorAt(loop.First, 1, "this loop seems endless: it was stopped after millions of steps in one instant")
			}
		}
	}
	return r.errorAt(places[0], 1, "the script was stopped here, after millions of steps in one instant")
}

// ticksNote reminds a writer who counts in ones that a tick may be tiny.
func (r *run) ticksNote() string {
	if r.config.TicksPerUnit < 100 || r.budget.wakes.times == 0 {
		return ""
	}
	return fmt.Sprintf(" (times are in ticks, and here unit = %d)", r.config.TicksPerUnit)
}
