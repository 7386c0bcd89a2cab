package guard

import (
	"errors"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Binary is x op y, for an arithmetic operator.
func (m *Meter) Binary(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	xIsNumber, xErr := m.number(x)
	yIsNumber, yErr := m.number(y)
	err := firstError(xErr, yErr)
	if err == nil && (!xIsNumber || !yIsNumber) {
		err = m.beforeBinary(op, x, y)
	}
	if err != nil {
		return nil, err
	}
	z, err := starlark.Binary(op, x, y)
	if err != nil {
		return nil, err
	}
	return z, m.Made(z)
}

// Update is the value that x has after x op= y.
func (m *Meter) Update(op syntax.Token, x, y starlark.Value) (starlark.Value, error) {
	method := inPlace(op, x, y)
	if method == "" {
		return m.Binary(op, x, y)
	}
	update, _ := m.Attr(x.(starlark.HasAttrs), method)
	_, err := starlark.Call(&m.Thread, update, starlark.Tuple{y}, nil)
	return x, err
}

// Compare is x op y, for a comparison.
func (m *Meter) Compare(op syntax.Token, x, y starlark.Value) (bool, error) {
	// Collections of different lengths are unequal at once.
	if (op != syntax.EQL && op != syntax.NEQ) || starlark.Len(x) == starlark.Len(y) {
		if err := firstError(m.weigh(x, 0), m.weigh(y, 0)); err != nil {
			return false, err
		}
	}
	return starlark.Compare(op, x, y)
}

// Contains is x in collection.
func (m *Meter) Contains(collection, x starlark.Value) (bool, error) {
	if err := m.search(collection, x); err != nil {
		return false, err
	}
	found, err := starlark.Binary(syntax.IN, x, collection)
	return found == starlark.True, err
}

// Key counts the steps of finding a key in a dict.
func (m *Meter) Key(dict *starlark.Dict, key starlark.Value) error { return m.key(key, dict.Len(), 0) }

// Spread counts the steps of making arguments of a collection's items.
func (m *Meter) Spread(items starlark.Value) error {
	if _, ok := items.(*starlark.Dict); ok {
		return m.weigh(items, 0)
	}
	return m.spendOn(items.Type(), length(items), 4)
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
