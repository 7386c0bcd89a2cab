package script

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"strings"

	"go.starlark.net/starlark"

	"flowtime/core/script/internal/guard"
	"flowtime/core/sim"
)

// maxPrinted is the most lines that print adds to one run's log.
const maxPrinted = 10_000

// eventSteps is the price of an event and its remark, which the trace keeps.
const eventSteps = 60

var functions map[string]func(*run, arguments) (starlark.Value, error)

func init() {
	functions = map[string]func(*run, arguments) (starlark.Value, error){
		"now": (*run).now, "idle": (*run).idle, "waiting": (*run).waiting, "running": (*run).running,
		"start": (*run).start, "kill": (*run).stop, "pause": (*run).stop, "wake": (*run).wake,
		"queue": (*run).queue, "param": (*run).param, "random": (*run).random, "isqrt": (*run).isqrt,
		"mark": (*run).mark, "show": (*run).show, "print": (*run).print,
	}
}

func isGiven(name string) bool {
	return functions[name] != nil || name == "n" || name == "m" || name == "unit" || name == "state"
}

// given returns the value of a name of the interface.
func (r *run) given(name string) starlark.Value {
	switch name {
	case "n":
		return starlark.MakeInt(r.config.N)
	case "m":
		return starlark.MakeInt(r.shop.Machines())
	case "unit":
		return starlark.MakeInt64(r.config.TicksPerUnit)
	case "state":
		return &state{fields: map[string]starlark.Value{}}
	}
	function := functions[name]
	return builtin(name, func(a arguments) (starlark.Value, error) { return function(r, a) })
}

func (r *run) now(a arguments) (starlark.Value, error) {
	return starlark.MakeInt64(r.shop.Now()), a.none()
}

func (r *run) idle(a arguments) (starlark.Value, error) {
	count := r.shop.Machines() - r.shop.Unfinished() + r.shop.Waiting()
	idle := make([]starlark.Value, count)
	for i, machine := 0, -1; i < count; i++ {
		machine = r.shop.NextIdle(machine + 1)
		idle[i] = r.machines[machine]
	}
	return starlark.NewList(idle), cmp.Or(a.none(), r.meter.Spend(2+count))
}

func (r *run) waiting(a arguments) (starlark.Value, error) {
	if err := cmp.Or(a.none(), r.meter.Spend(2+len(r.present))); err != nil {
		return nil, err
	}
	return starlark.NewList(r.waitingJobs()), nil
}

func (r *run) asMachine(function string, v starlark.Value) (int, error) {
	machine, err := asWhole(function, "machine", v)
	if err == nil && (machine < 0 || machine >= int64(len(r.machines))) {
		err = fmt.Errorf("there is no machine %d; they are numbered from 0 to %d", machine, len(r.machines)-1)
	}
	return int(machine), err
}

func asReason(v starlark.Value) (string, error) {
	if why, ok := v.(starlark.String); ok || v == nil {
		return string(why), nil
	}
	return "", fmt.Errorf("why must be a string, not %s", aType(v))
}

func (r *run) running(a arguments) (starlark.Value, error) {
	values, err := a.bind(1, "machine")
	if err != nil {
		return nil, err
	}
	machine, err := r.asMachine(a.name, values[0])
	if err != nil {
		return nil, err
	}
	if run, busy := r.shop.Running(machine); busy {
		return r.job(run.Job), nil
	}
	return starlark.None, nil
}

func (r *run) start(a arguments) (starlark.Value, error) {
	values, err := a.bind(2, "job", "machine", "why")
	if err != nil {
		return nil, err
	}
	j, notJob := asJob(a.name, values[0])
	machine, notMachine := r.asMachine(a.name, values[1])
	why, notReason := asReason(values[2])
	if err := cmp.Or(notJob, notMachine, notReason); err != nil {
		return nil, err
	}
	if r.calling != onDecide {
		return nil, errors.New("start can be called only in decide")
	}
	if err := r.shop.CheckStart(j.id, machine); err != nil {
		return nil, err
	}
	r.shop.By(sim.Reason{}).Start(j.id, machine)
	r.remark(why)
	return starlark.None, r.meter.Spend(eventSteps)
}

// stop is kill and pause.
func (r *run) stop(a arguments) (starlark.Value, error) {
	values, err := a.bind(1, "machine", "why")
	if err != nil {
		return nil, err
	}
	machine, notMachine := r.asMachine(a.name, values[0])
	why, notReason := asReason(values[1])
	if err := cmp.Or(notMachine, notReason); err != nil {
		return nil, err
	}
	if r.calling != onDecide && r.calling != onArrive {
		return nil, fmt.Errorf("%s can be called only in arrive or decide", a.name)
	}
	if err := r.shop.CheckStop(machine); err != nil {
		return nil, err
	}
	interrupt := sim.Move.Kill
	if a.name == "pause" {
		interrupt = sim.Move.Pause
	}
	id := interrupt(r.shop.By(sim.Reason{}), machine)
	r.remark(why)
	stops := &r.budget.interruptions
	if stops.times++; stops.times == manyTimes {
		stops.line = r.line()
	}
	return r.job(id), r.meter.Spend(eventSteps)
}

func (r *run) queue(a arguments) (starlark.Value, error) {
	return &queue{run: r}, cmp.Or(a.none(), r.meter.Spend(12))
}

func (r *run) random(a arguments) (starlark.Value, error) {
	values, err := a.bind(1, "k")
	if err != nil {
		return nil, err
	}
	k, err := asWhole(a.name, "bound", values[0])
	if err != nil {
		return nil, err
	}
	if k < 1 {
		return nil, fmt.Errorf("random needs a bound of at least 1, not %d", k)
	}
	if r.dice == nil {
		r.dice = rand.NewPCG(r.config.Seed, diceStream)
	}
	// Lemire's method is written out, since a saved link needs the same draws from every release of Go.
	for bound := uint64(k); ; {
		if high, low := bits.Mul64(r.dice.Uint64(), bound); low >= -bound%bound {
			return starlark.MakeUint64(high), r.meter.Spend(4)
		}
	}
}

// diceStream keeps a script's draws apart from those that made the jobs from the same seed.
const diceStream = 0x5c81_97d1_ce5e_ed01

func (r *run) isqrt(a arguments) (starlark.Value, error) {
	values, err := a.bind(1, "x")
	if err != nil {
		return nil, err
	}
	x, ok := values[0].(starlark.Int)
	switch {
	case !ok:
		_, err := asWhole(a.name, "argument", values[0])
		return nil, err
	case x.Sign() < 0:
		return nil, errors.New("isqrt was given a negative number")
	}
	long := x.BigInt()
	return starlark.MakeBigInt(new(big.Int).Sqrt(long)), r.meter.Spend(10 + long.BitLen())
}

func (r *run) mark(a arguments) (starlark.Value, error) {
	values, err := a.bind(2, "job", "kind")
	if err != nil {
		return nil, err
	}
	j, err := asJob(a.name, values[0])
	if err != nil {
		return nil, err
	}
	var class sim.Class
	switch kind, _ := starlark.AsString(values[1]); kind {
	case "small":
		class = sim.Small
	case "large":
		class = sim.Large
	default:
		return nil, errors.New(`mark takes "small" or "large"`)
	}
	if class == r.shop.Class(j.id) {
		return starlark.None, nil
	}
	if r.shop.Mark(j.id, class) {
		r.remark("")
	}
	return starlark.None, r.meter.Spend(2 * eventSteps)
}

// text writes a value as print does.
func (r *run) text(v starlark.Value) (string, error) {
	if _, err := r.meter.Weigh(v); err != nil {
		return "", err
	}
	if text, ok := v.(starlark.String); ok {
		return string(text), nil
	}
	return v.String(), r.meter.Spend(4)
}

func (r *run) show(a arguments) (starlark.Value, error) {
	values, err := a.bind(2, "label", "value", "limit")
	if err != nil {
		return nil, err
	}
	label, ok := values[0].(starlark.String)
	if !ok || label == "" || len(label) > maxLabel {
		return nil, fmt.Errorf("show needs a label, which is a string of 1 to %d bytes", maxLabel)
	}
	shown := sim.Shown{Label: clipped(string(label))}
	if limit := values[2]; limit != nil && limit != starlark.None {
		if shown.Limit, err = asWhole(a.name, "limit", limit); err == nil {
			shown.Value, err = asWhole(a.name, "value, when it has a limit", values[1])
		}
	} else if starlark.AsInt(values[1], &shown.Value) != nil {
		shown.Text, err = r.text(values[1])
		shown.Text = cmp.Or(clipped(shown.Text), " ")
	}
	if err != nil {
		return nil, err
	}
	if !r.shop.Show(shown) {
		return nil, fmt.Errorf("a script can show at most %d labels", sim.MaxShown)
	}
	return starlark.None, r.meter.Spend(12)
}

const maxLabel = 60

func (r *run) print(a arguments) (starlark.Value, error) {
	separator := " "
	if err := starlark.UnpackArgs(a.name, nil, a.named, "sep?", &separator); err != nil {
		return nil, err
	}
	var line strings.Builder
	for i, value := range a.positional {
		if line.Len() > maxSentence {
			break
		}
		text, err := r.text(value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			line.WriteString(separator[:min(len(separator), maxSentence)])
		}
		line.WriteString(text[:min(len(text), guard.MaxText)])
	}
	if r.printed++; r.shop.Recording() && r.printed <= maxPrinted {
		r.shop.Print(cmp.Or(clipped(line.String()), " "), r.line()-1)
	} else if r.printed == maxPrinted+1 {
		r.shop.Print(fmt.Sprintf("The script has printed %d lines, and the rest are left out.", maxPrinted), r.line()-1)
	}
	return starlark.None, r.meter.Spend(eventSteps)
}
