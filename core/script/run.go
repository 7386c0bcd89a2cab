package script

import (
	"errors"
	"fmt"
	"math/rand/v2"

	"go.starlark.net/starlark"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/script/internal/guard"
	"flowtime/core/sim"
)

// hook is one of the functions that a script defines.
type hook uint8

const (
	atTop hook = iota // no function: the script's top level
	onComplete
	onArrive
	onDecide
	hookCount
)

var hooks = [hookCount]struct {
	name, usage string
	arguments   int
}{
	onComplete: {"complete", "complete(job, machine)", 2},
	onArrive:   {"arrive", "arrive(job)", 1},
	onDecide:   {"decide", "decide()", 0},
}

// Jobs are made in blocks, which never move.
const blockSize = 64

// callSteps is the price of an instant and its events, over that of the script's own instructions.
const callSteps = 20

// run is a script at work in one shop. It is the sim.Policy.
type run struct {
	*program
	shop   *sim.Shop
	config policy.Config
	meter  guard.Meter
	budget budget

	defined  [hookCount]*starlark.Function
	calling  hook
	args     [2]starlark.Value
	jobs     []*[blockSize]job
	machines []starlark.Value // their numbers, boxed once
	present  []int32          // in order; it includes every unfinished job
	alarms   heap.Min
	dice     *rand.PCG
	printed  int
}

func (p *program) begin(shop *sim.Shop, config policy.Config) *run {
	r := &run{program: p, shop: shop, config: config, machines: make([]starlark.Value, shop.Machines())}
	for i := range r.machines {
		r.machines[i] = starlark.MakeInt(i)
	}
	shop.FillAlways()
	r.meter.Allowance = r.allowance
	r.meter.Start()
	shop.Fail(r.define())
	r.setAlarm()
	return r
}

// define runs the top level, and finds the hooks.
func (r *run) define() error {
	predeclared := make(starlark.StringDict, len(r.uses))
	for _, name := range r.uses {
		if isGiven(name) {
			predeclared[name] = r.given(name)
		} else {
			predeclared[name] = r.meter.Predeclared(name)
		}
	}
	defer r.survive()
	globals, err := r.code.Init(&r.meter.Thread, predeclared)
	if err != nil {
		return r.explainStop(err)
	}
	for h := onComplete; h < hookCount; h++ {
		value := globals[hooks[h].name]
		function, ok := value.(*starlark.Function)
		switch {
		case value == nil && h != onDecide:
		case value == nil:
			return r.errorAt(0, 0, `a script must define decide(), as in "def decide():"`)
		case !ok:
			return r.errorAt(0, 0, fmt.Sprintf("%s must be a function, not %s", hooks[h].name, aType(value)))
		case !takes(function, hooks[h].arguments):
			return r.errorAt(int(function.Position().Line), 1, "this function is called as "+hooks[h].usage)
		}
		r.defined[h] = function
	}
	return nil
}

// takes reports whether a function can be called with that many arguments.
func takes(function *starlark.Function, count int) bool {
	if function.HasVarargs() || function.HasKwargs() {
		return true // the interpreter will say if it cannot
	}
	return function.NumParams() == count || (function.NumParams() > count && function.ParamDefault(count) != nil)
}

// survive turns a panic of the interpreter into the script's error.
func (r *run) survive() {
	if cause := recover(); cause != nil {
		r.shop.Fail(r.errorAt(0, 0, clipped(fmt.Sprint("the interpreter failed: ", cause))))
	}
}

func (r *run) call(h hook) {
	function := r.defined[h]
	if function == nil || r.shop.Err() != nil {
		return
	}
	defer r.survive()
	thread := &r.meter.Thread
	r.calling, r.budget.callBegan = h, thread.Steps
	thread.Steps += callSteps
	if _, err := starlark.Call(thread, function, r.args[:hooks[h].arguments], nil); err != nil {
		r.shop.Fail(r.explainStop(err))
	}
}

func (r *run) Complete(id int32, machine int) {
	r.progress()
	r.args[0], r.args[1] = r.job(id), r.machines[machine]
	r.call(onComplete)
}

func (r *run) Arrive(id int32) {
	if id%blockSize == 0 {
		r.jobs = append(r.jobs, new([blockSize]job))
	}
	*r.job(id) = job{run: r, id: id}
	r.present = append(r.present, id)
	r.meter.Dense = int64(id)
	r.progress()
	r.args[0] = r.job(id)
	r.call(onArrive)
}

func (r *run) Fill() {
	if len(r.alarms) > 0 && r.alarms[0].Key <= r.shop.Now() {
		r.budget.wakes.times++
	}
	r.call(onDecide)
	r.setAlarm()
}

// setAlarm drops the wakes that have come, and asks the shop for the next.
func (r *run) setAlarm() {
	for len(r.alarms) > 0 && r.alarms[0].Key <= r.shop.Now() {
		r.alarms.Pop()
	}
	if len(r.alarms) > 0 {
		r.shop.WakeAt(r.alarms[0].Key)
	}
}

// Stalled is the error of a run that has ended with jobs waiting.
func (r *run) Stalled() error {
	waiting := r.waitingJobs()
	what := fmt.Sprintf("%s is never started", waiting[0])
	if len(waiting) > 1 {
		what = fmt.Sprintf("%d jobs are never started, the first being %s", len(waiting), waiting[0])
	}
	return stalled{r.errorAt(int(r.defined[onDecide].Position().Line), 1, what+": decide left every machine idle, with no arrival or wake to come")}
}

// stalled is a script's error that is also sim.ErrStalled.
type stalled struct{ error }

func (s stalled) Unwrap() []error { return []error{s.error, sim.ErrStalled} }

func (r *run) job(id int32) *job { return &r.jobs[id/blockSize][id%blockSize] }

func (r *run) waitingJobs() []starlark.Value {
	waiting := make([]starlark.Value, 0, r.shop.Waiting())
	unfinished := r.present[:0]
	for _, id := range r.present {
		machine, waits := r.shop.Where(id)
		if waits {
			waiting = append(waiting, r.job(id))
		}
		if waits || machine != sim.None {
			unfinished = append(unfinished, id)
		}
	}
	r.present = unfinished
	return waiting
}

// line is the line that has called the interface.
func (r *run) line() int {
	thread := &r.meter.Thread
	for depth := range thread.CallStackDepth() {
		if at := thread.CallFrame(depth).Pos; at.Filename() == fileName {
			return int(at.Line)
		}
	}
	return 0
}

// remark gives the latest event its line and its reason.
func (r *run) remark(why string) {
	if r.shop.Recording() {
		r.shop.Remark(clipped(why), r.line()-1)
	}
}

func (r *run) wake(a arguments) (starlark.Value, error) {
	values, err := a.bind(1, "time")
	if err != nil {
		return nil, err
	}
	time, err := asWhole(a.name, "time", values[0])
	switch {
	case err != nil:
		return nil, err
	case time <= r.shop.Now():
		return nil, fmt.Errorf("wake needs a time later than now, which is %d, and not %d", r.shop.Now(), time)
	case time > model.MaxTime:
		return nil, errors.New("wake was given a time past the limit of 2^62 ticks")
	}
	r.alarms.Push(time, 0)
	if wakes := &r.budget.wakes; wakes.line == 0 && wakes.times >= manyTimes/2 {
		wakes.line = r.line()
	}
	return starlark.None, r.meter.Spend(8)
}
