package eval

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// This file has attributes, indexes and slices.

func (m *Machine) attr(at *syntax.Position, x starlark.Value, name string) starlark.Value {
	if owner, ok := x.(starlark.HasAttrs); ok {
		value, err := m.Attr(owner, name)
		if check(at, err); value != nil {
			return value
		}
	}
	failf(*at, "%s has no .%s field or method", x.Type(), name)
	return nil
}

func setField(at *syntax.Position, x starlark.Value, name string, value starlark.Value) {
	owner, ok := x.(starlark.HasSetField)
	if !ok {
		failf(*at, "the .%s of %s cannot be set", name, x.Type())
	}
	check(at, owner.SetField(name, value))
}

// position reads an index, which may count from the end.
func position(at *syntax.Position, items starlark.Indexable, index starlark.Value) int {
	i, err := starlark.AsInt32(index)
	if err != nil {
		failf(*at, "%s index: %w", items.Type(), err)
	}
	count := items.Len()
	if i < -count || i >= count {
		failf(*at, "index %d is out of range: the %s has length %d", i, items.Type(), count)
	}
	if i < 0 {
		return i + count
	}
	return i
}

func (m *Machine) index(at *syntax.Position, x, key starlark.Value) starlark.Value {
	switch x := x.(type) {
	case *starlark.Dict:
		check(at, m.Key(x, key))
		value, found, err := x.Get(key)
		if check(at, err); !found {
			failf(*at, "key %v not in dict", key)
		}
		return value
	case starlark.Indexable:
		return x.Index(position(at, x, key))
	}
	failf(*at, "%s cannot be indexed", x.Type())
	return nil
}

func (m *Machine) setIndex(at *syntax.Position, x, key, value starlark.Value) {
	switch x := x.(type) {
	case *starlark.Dict:
		check(at, m.enter(x, key, value, false))
	case *starlark.List:
		check(at, x.SetIndex(position(at, x, key), value))
	default:
		failf(*at, "%s value does not support item assignment", x.Type())
	}
}

// enter sets a key of a dict. With unique, the key must be new.
func (m *Machine) enter(dict *starlark.Dict, key, value starlark.Value, unique bool) error {
	before := dict.Len()
	if err := m.Key(dict, key); err != nil {
		return err
	}
	if err := dict.SetKey(key, value); err != nil {
		return err
	}
	if dict.Len() > before {
		return m.Spend(4)
	}
	if unique {
		return fmt.Errorf("duplicate key: %v", key)
	}
	return nil
}

func (m *Machine) slice(at *syntax.Position, x, from, to, by starlark.Value) starlark.Value {
	items, ok := x.(starlark.Sliceable)
	if !ok {
		failf(*at, "%s cannot be sliced", x.Type())
	}
	whole := func(v starlark.Value) int {
		i, err := starlark.AsInt32(v)
		if err != nil {
			failf(*at, "invalid slice: %w", err)
		}
		return i
	}
	step, count := 1, items.Len()
	if by != starlark.None {
		step = whole(by)
	}
	if step == 0 {
		failf(*at, "zero is not a valid slice step")
	}
	end := func(v starlark.Value, usual int) int {
		if v == starlark.None {
			return usual
		}
		i := whole(v)
		if i < 0 {
			i += count
		}
		return i
	}
	var made starlark.Value
	if step > 0 {
		start := min(max(end(from, 0), 0), count)
		made = items.Slice(start, max(start, min(end(to, count), count)), step)
	} else {
		stop := max(end(to, -1), -1)
		made = items.Slice(max(min(end(from, count), count-1), stop), stop, step)
	}
	check(at, m.Made(made))
	return made
}
