package guard

import (
	"errors"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// The checks that Rewrite inserts, by names that no program can spell. Each is written as an
// index, check[x], because the interpreter makes no frame and no garbage for that as it does for a call.
const (
	checkOperand  = "$operand"  // x is about to be added, multiplied and so on
	checkUpdated  = "$updated"  // the same, on the left of += or |=
	checkWeighed  = "$weighed"  // x is about to be compared or hashed
	checkKeyed    = "$keyed"    // x is about to be indexed
	checkSearched = "$searched" // x is on the right of "in"
	checkReceiver = "$receiver" // a method of x is about to be taken
	checkSpread   = "$spread"   // x is about to become arguments
	checkMade     = "$made"     // x has just been made
	checkPairs    = "$pairs"    // x lists the entries of a new dict
	checkFrame    = "$frame"    // a large function begins, which costs x steps; it gives False
	checkLoop     = "$loop"     // x is a loop's condition, which so gets a position
)

var checks = map[string]func(*Meter, starlark.Value) (starlark.Value, error){
	checkOperand: func(m *Meter, x starlark.Value) (starlark.Value, error) { return m.operand(x, false) },
	checkUpdated: func(m *Meter, x starlark.Value) (starlark.Value, error) { return m.operand(x, true) },
	checkWeighed: func(m *Meter, x starlark.Value) (starlark.Value, error) { return x, m.weigh(x, 0) },
	checkMade:    func(m *Meter, x starlark.Value) (starlark.Value, error) { return x, m.made(x) },
	checkLoop:    func(_ *Meter, x starlark.Value) (starlark.Value, error) { return x, nil },
	checkKeyed: func(m *Meter, x starlark.Value) (starlark.Value, error) {
		if dict, ok := x.(*starlark.Dict); ok {
			return keyed{dict, m}, nil
		}
		return x, nil
	},
	checkSearched: func(m *Meter, x starlark.Value) (starlark.Value, error) { return searched{x, m}, nil },
	checkReceiver: func(m *Meter, x starlark.Value) (starlark.Value, error) { return m.receiver(x), nil },
	checkSpread: func(m *Meter, x starlark.Value) (starlark.Value, error) {
		if _, ok := x.(*starlark.Dict); ok {
			return x, m.weigh(x, 0)
		}
		return x, m.spendOn(x.Type(), length(x), 4)
	},
	checkPairs: func(m *Meter, x starlark.Value) (starlark.Value, error) {
		return starlark.Call(&m.Thread, m.function("dict"), starlark.Tuple{x}, nil)
	},
	checkFrame: func(m *Meter, x starlark.Value) (starlark.Value, error) {
		steps, _ := starlark.AsInt32(x)
		return starlark.False, m.Spend(steps)
	},
}

// Has reports whether Predeclared knows a name.
func Has(name string) bool { return checks[name] != nil || prices[name] != nil || name == "sum" }

// Predeclared returns a check, or a metered stand-in for one of Starlark's own functions.
func (m *Meter) Predeclared(name string) starlark.Value {
	if apply := checks[name]; apply != nil {
		return &check{starlark.None, m, apply}
	}
	if name == "sum" {
		return starlark.NewBuiltin(name, m.sum)
	}
	return m.function(name)
}

func (m *Meter) function(name string) *starlark.Builtin {
	return m.metered(starlark.Universe[name].(*starlark.Builtin), prices[name])
}

type check struct {
	starlark.Value
	meter *Meter
	apply func(*Meter, starlark.Value) (starlark.Value, error)
}

func (c *check) Get(x starlark.Value) (starlark.Value, bool, error) {
	x, err := c.apply(c.meter, x)
	return x, true, err
}

// keyed is a dict that is being indexed.
type keyed struct {
	*starlark.Dict
	meter *Meter
}

func (d keyed) Get(key starlark.Value) (starlark.Value, bool, error) {
	if err := d.meter.key(key, d.Len(), 0); err != nil {
		return nil, false, err
	}
	return d.Dict.Get(key)
}

func (d keyed) SetKey(key, value starlark.Value) error {
	if err := d.meter.key(key, d.Len(), 0); err != nil {
		return err
	}
	return d.Dict.SetKey(key, value)
}

// searched is the value on the right of "in".
type searched struct {
	starlark.Value
	meter *Meter
}

func (s searched) Has(x starlark.Value) (bool, error) {
	if err := s.meter.search(s.Value, x); err != nil {
		return false, err
	}
	found, err := starlark.Binary(syntax.IN, x, s.Value)
	return found == starlark.True, err
}

// search counts the steps of looking for x in a collection.
func (m *Meter) search(in, x starlark.Value) error {
	switch in.(type) {
	case *starlark.Dict, *starlark.Set:
		return m.key(x, starlark.Len(in), 0)
	case starlark.Tuple, *starlark.List:
		if _, plain := x.(Dense); plain {
			return m.spendOn(in.Type(), starlark.Len(in), 1)
		}
		weight, err := m.Weigh(x)
		if err != nil {
			return err
		}
		if err := m.spendOn(in.Type(), starlark.Len(in), weight/2); err != nil {
			return err
		}
	}
	if err := m.weigh(x, 0); err != nil {
		return err
	}
	return m.weigh(in, 0)
}

// operand returns a number as it is, so that arithmetic stays quick. Its result is then at most a
// few times MaxIntBits long, and is checked when it is next used. Anything else is wrapped.
func (m *Meter) operand(x starlark.Value, updated bool) (starlark.Value, error) {
	if is, err := m.number(x); is {
		return x, err
	}
	return operand{x, m, updated}, nil
}

type operand struct {
	starlark.Value
	meter   *Meter
	updated bool
}

func (o operand) Binary(op syntax.Token, other starlark.Value, side starlark.Side) (starlark.Value, error) {
	if wrapped, ok := other.(operand); ok {
		other = wrapped.Value
	}
	if side == starlark.Right {
		return o.meter.binary(op, other, o.Value)
	}
	if method := inPlace(op, o.Value, other); o.updated && method != "" {
		update, _ := o.meter.receiver(o.Value).(starlark.HasAttrs).Attr(method)
		_, err := starlark.Call(&o.meter.Thread, update, starlark.Tuple{other}, nil)
		return o.Value, err
	}
	return o.meter.binary(op, o.Value, other)
}

// inPlace names the method that x op= y stands for, if it changes x itself.
func inPlace(op syntax.Token, x, y starlark.Value) string {
	switch x.(type) {
	case *starlark.List:
		if _, ok := y.(starlark.Iterable); ok && op == syntax.PLUS {
			return "extend"
		}
	case *starlark.Dict:
		if _, ok := y.(*starlark.Dict); ok && op == syntax.PIPE {
			return "update"
		}
	}
	return ""
}

func (m *Meter) binary(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	if err := m.beforeBinary(op, x, y); err != nil {
		return nil, err
	}
	z, err := starlark.Binary(op, x, y)
	if err != nil {
		return nil, err
	}
	return z, m.made(z)
}

// beforeBinary counts the work of those operations whose result is not bounded by their operands' lengths.
func (m *Meter) beforeBinary(op syntax.Token, x, y starlark.Value) error {
	if _, ok := x.(starlark.Int); ok && op == syntax.STAR {
		x, y = y, x
	}
	switch x := x.(type) {
	case *starlark.Dict, *starlark.Set:
		return m.keys(starlark.Tuple{x, y})
	case starlark.String:
		if op == syntax.PERCENT {
			return m.format(strings.Count(string(x), "%"), y)
		}
	}
	count, ok := y.(starlark.Int)
	if op != syntax.STAR || !ok || count.Sign() <= 0 {
		return m.Spend(4)
	}
	items := product(starlark.Len(x), int(min(count.Float(), huge)))
	switch x.(type) {
	case starlark.String, starlark.Bytes:
		if items > MaxText {
			return errText
		}
		return nil
	}
	return m.spendOn(x.Type(), items, 1)
}

// format counts the steps of writing a value into each of that many fields.
func (m *Meter) format(fields int, value starlark.Value) error {
	weight, err := m.Weigh(value)
	if err != nil {
		return err
	}
	return m.text(product(fields, weight+8))
}

// text is Spend for making a string, which gets the blame if it would be far too long.
func (m *Meter) text(steps int) error {
	if errors.Is(m.Spend(steps), ErrSpent) && steps > 100_000 {
		m.stopped = errText
	}
	return m.stopped
}
