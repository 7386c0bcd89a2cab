package script

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"flowtime/core/model"
	"flowtime/core/script/internal/eval"
	"flowtime/core/sim"
)

// maxPrinted is the most lines that print and wake add to one run's log.
const maxPrinted = 10_000

// eventSteps is the price of an event and its remark, which the trace keeps.
const eventSteps = 60

// function is one function of the interface.
type function struct {
	eval.Signature
	bind func(*run) native
}

type native = func(a, b, c starlark.Value) (starlark.Value, error)

func declare(name string, required int, params string, bind func(*run) native) *function {
	return &function{eval.Signature{Name: name, Params: strings.Fields(params), Required: required}, bind}
}

var functions = []*function{
	declare("now", 0, "", func(r *run) native { return r.now }),
	declare("idle", 0, "", func(r *run) native { return r.idle }),
	declare("waiting", 0, "", func(r *run) native { return r.waiting }),
	declare("running", 1, "machine", func(r *run) native { return r.running }),
	declare("start", 2, "job machine why", func(r *run) native { return r.start }),
	declare("kill", 1, "machine why", func(r *run) native { return r.stopper("kill", sim.Move.Kill) }),
	declare("pause", 1, "machine why", func(r *run) native { return r.stopper("pause", sim.Move.Pause) }),
	declare("wake", 1, "time why", func(r *run) native { return r.wake }),
	declare("queue", 0, "", func(r *run) native { return r.queue }),
	declare("param", 2, "name default", func(r *run) native { return r.param }),
	declare("random", 1, "k", func(r *run) native { return r.random }),
	declare("isqrt", 1, "x", func(r *run) native { return r.isqrt }),
	declare("mark", 2, "job kind", func(r *run) native { return r.mark }),
	declare("show", 2, "label value limit", func(r *run) native { return r.show }),
}

func functionNamed(name string) *function {
	if i := slices.IndexFunc(functions, func(f *function) bool { return f.Name == name }); i >= 0 {
		return functions[i]
	}
	return nil
}

func isGiven(name string) bool {
	return functionNamed(name) != nil || slices.Contains([]string{"n", "m", "unit", "state", "print"}, name)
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
	case "print":
		return starlark.NewBuiltin(name, r.print)
	}
	declared := functionNamed(name)
	made := &eval.Native{Signature: &declared.Signature, Do: declared.bind(r)}
	if name == "idle" {
		made.Items = r.appendIdle
	}
	return made
}

func (r *run) now(_, _, _ starlark.Value) (starlark.Value, error) {
	return starlark.MakeInt64(r.shop.Now()), nil
}

func (r *run) idle(_, _, _ starlark.Value) (starlark.Value, error) {
	idle, err := r.appendIdle(nil)
	return starlark.NewList(idle), err
}

func (r *run) appendIdle(dst []starlark.Value) ([]starlark.Value, error) {
	count := r.shop.Idle()
	for i, machine := 0, -1; i < count; i++ {
		machine = r.shop.NextIdle(machine + 1)
		dst = append(dst, r.machines[machine])
	}
	return dst, r.machine.Spend(2 + count)
}

func (r *run) waiting(_, _, _ starlark.Value) (starlark.Value, error) {
	return starlark.NewList(r.waitingJobs()), r.machine.Spend(2 + r.shop.Unfinished())
}

func (r *run) wake(at, reason, _ starlark.Value) (starlark.Value, error) {
	time, err := asWhole("wake", "time", at)
	why, notReason := asReason(reason)
	switch _, isFloat := at.(starlark.Float); {
	case isFloat:
		return nil, fmt.Errorf("wake needs whole ticks, not %s; 1 on the picture's axis is unit ticks, so write unit // 2 for 0.5, and divide with //", at)
	case err != nil || notReason != nil:
		return nil, cmp.Or(err, notReason)
	case time <= r.shop.Now():
		return nil, fmt.Errorf("wake needs a time later than now, which is %d, and not %d", r.shop.Now(), time)
	case time > model.MaxTime:
		return nil, errors.New("wake was given a time past the limit of 2^62 ticks")
	}
	r.alarms.Push(time, 0)
	r.budget.wakes.line = int(r.machine.Line)
	if why == "" {
		return starlark.None, r.machine.Spend(8)
	}
	return starlark.None, r.note(func() string {
		axis := model.Instance{TicksPerUnit: r.config.TicksPerUnit}
		return fmt.Sprintf("The script asks to be woken at %s: %s.", axis.Brief(time), strings.TrimSuffix(clipped(why), "."))
	})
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

func (r *run) running(number, _, _ starlark.Value) (starlark.Value, error) {
	machine, err := r.asMachine("running", number)
	if err != nil {
		return nil, err
	}
	if run, busy := r.shop.Running(machine); busy {
		return r.job(run.Job), nil
	}
	return starlark.None, nil
}

func (r *run) start(started, number, reason starlark.Value) (starlark.Value, error) {
	j, notJob := asJob("start", started)
	machine, notMachine := r.asMachine("start", number)
	why, notReason := asReason(reason)
	if notJob != nil || notMachine != nil || notReason != nil {
		return nil, cmp.Or(notJob, notMachine, notReason)
	}
	if r.calling != onDecide {
		return nil, errors.New("start can be called only in decide")
	}
	if err := r.shop.CheckStart(j.id, machine); err != nil {
		return nil, err
	}
	r.shop.By(sim.Reason{}).Start(j.id, machine)
	r.remark(why)
	return starlark.None, r.machine.Spend(eventSteps)
}

// stopper makes kill or pause.
func (r *run) stopper(name string, interrupt func(sim.Move, int) int32) native {
	return func(number, reason, _ starlark.Value) (starlark.Value, error) {
		machine, notMachine := r.asMachine(name, number)
		why, notReason := asReason(reason)
		if err := cmp.Or(notMachine, notReason); err != nil {
			return nil, err
		}
		if r.calling != onDecide && r.calling != onArrive {
			return nil, fmt.Errorf("%s can be called only in arrive or decide", name)
		}
		if err := r.shop.CheckStop(machine); err != nil {
			return nil, err
		}
		id := interrupt(r.shop.By(sim.Reason{}), machine)
		r.remark(why)
		r.budget.interruptions = habit{r.budget.interruptions.times + 1, int(r.machine.Line)}
		return r.job(id), r.machine.Spend(eventSteps)
	}
}

func (r *run) queue(_, _, _ starlark.Value) (starlark.Value, error) {
	return &queue{run: r}, r.machine.Spend(12)
}

func (r *run) random(below, _, _ starlark.Value) (starlark.Value, error) {
	k, err := asWhole("random", "bound", below)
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
			return starlark.MakeUint64(high), r.machine.Spend(4)
		}
	}
}

// diceStream keeps a script's draws apart from those that made the jobs from the same seed.
const diceStream = 0x5c81_97d1_ce5e_ed01

func (r *run) isqrt(square, _, _ starlark.Value) (starlark.Value, error) {
	x, ok := square.(starlark.Int)
	switch {
	case !ok:
		_, err := asWhole("isqrt", "argument", square)
		return nil, err
	case x.Sign() < 0:
		return nil, errors.New("isqrt was given a negative number")
	}
	long := x.BigInt()
	return starlark.MakeBigInt(new(big.Int).Sqrt(long)), r.machine.Spend(10 + long.BitLen())
}

func (r *run) mark(marked, kind, _ starlark.Value) (starlark.Value, error) {
	j, err := asJob("mark", marked)
	if err != nil {
		return nil, err
	}
	var class sim.Class
	switch name, _ := starlark.AsString(kind); name {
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
	return starlark.None, r.machine.Spend(2 * eventSteps)
}

// text writes a value as print does.
func (r *run) text(v starlark.Value) (string, error) {
	if _, err := r.machine.Weigh(v); err != nil {
		return "", err
	}
	if text, ok := v.(starlark.String); ok {
		return string(text), nil
	}
	return v.String(), r.machine.Spend(4)
}

func (r *run) show(named, value, limit starlark.Value) (starlark.Value, error) {
	label, ok := named.(starlark.String)
	if !ok || label == "" || len(label) > maxLabel {
		return nil, fmt.Errorf("show needs a label, which is a string of 1 to %d bytes", maxLabel)
	}
	shown := sim.Shown{Label: clipped(string(label))}
	var err error
	if limit != nil && limit != starlark.None {
		if shown.Limit, err = asWhole("show", "limit", limit); err == nil {
			shown.Value, err = asWhole("show", "value, when it has a limit", value)
		}
	} else if whole, ok := value.(starlark.Int); !ok || starlark.AsInt(whole, &shown.Value) != nil {
		shown.Text, err = r.text(value)
		shown.Text = cmp.Or(clipped(shown.Text), " ")
	}
	if err != nil {
		return nil, err
	}
	if !r.shop.Show(shown) {
		return nil, fmt.Errorf("a script can show at most %d labels", sim.MaxShown)
	}
	return starlark.None, r.machine.Spend(12)
}

const maxLabel = 60

func (r *run) print(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	separator := " "
	if err := starlark.UnpackArgs("print", nil, kwargs, "sep?", &separator); err != nil {
		return nil, err
	}
	var line strings.Builder
	for i, value := range args {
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
		line.WriteString(text[:min(len(text), 2*maxSentence)])
	}
	return starlark.None, r.note(func() string { return cmp.Or(clipped(line.String()), " ") })
}

// note adds a line to the event log, which costs the same whether or not one is kept.
func (r *run) note(text func() string) error {
	if r.printed++; r.shop.Recording() && r.printed <= maxPrinted {
		r.shop.Print(text(), r.rule())
	} else if r.printed == maxPrinted+1 {
		r.shop.Print(fmt.Sprintf("The script has written %d lines, and the rest are left out.", maxPrinted), r.rule())
	}
	return r.machine.Spend(eventSteps)
}
