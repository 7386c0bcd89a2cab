package guard

import (
	"math/bits"
	"slices"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// call is a call of a built-in function or method that is about to be made.
type call struct {
	receiver starlark.Value
	args     starlark.Tuple
	kwargs   []starlark.Tuple
}

// values lists the arguments, named ones too.
func (c call) values() starlark.Tuple {
	values := slices.Clip(c.args)
	for _, pair := range c.kwargs {
		values = append(values, pair[1])
	}
	return values
}

// price counts the steps of a call.
type price func(*Meter, call) error

// prices has each of Starlark's functions whose time depends on its arguments.
var prices = map[string]price{
	"abs": deep, "chr": deep, "fail": printed, "float": deep, "hash": deep, "hasattr": named, "getattr": named,
	"int": deep, "ord": deep, "range": deep, "repr": deep, "str": deep, "dir": fixed(200),
	"all": each(1), "any": each(1), "list": each(1), "tuple": each(1), "reversed": each(1), "enumerate": each(4),
	"bytes": func(m *Meter, c call) error { return firstError(each(2)(m, c), deep(m, c)) },
	"zip":   zipped, "max": ranked(false), "min": ranked(false), "sorted": ranked(true),
	"dict": entered, "set": func(m *Meter, c call) error { return m.keys(c.values()) },
}

// methodPrices has the methods of lists, dicts and sets. One that is missing takes constant time.
var methodPrices = map[string]price{
	"list.extend": each(1), "list.index": found, "list.remove": found, "list.insert": shifted, "list.pop": shifted,
	"dict.get": found, "dict.pop": found, "dict.setdefault": found, "dict.update": entered, "dict.clear": cleared,
	"dict.items": listed, "dict.keys": listed, "dict.values": listed,
	"set.add": found, "set.discard": found, "set.remove": found, "set.clear": cleared, "set.update": merged,
	"set.difference": combined, "set.intersection": combined, "set.issubset": combined, "set.issuperset": combined,
	"set.symmetric_difference": combined, "set.union": combined,
}

// lookups are the functions and methods that return a value which was there already.
var lookups = map[string]bool{"get": true, "pop": true, "setdefault": true, "min": true, "max": true, "getattr": true}

// Function returns the metered stand-in for one of Starlark's own functions, if it needs one, or else nil.
func (m *Meter) Function(name string) starlark.Value {
	switch {
	case name == "sum":
		return starlark.NewBuiltin(name, m.sum)
	case prices[name] != nil:
		return m.metered(starlark.Universe[name].(*starlark.Builtin), prices[name])
	}
	return nil
}

// Has reports whether Function knows a name.
func Has(name string) bool { return prices[name] != nil || name == "sum" }

func firstError(a, b error) error {
	if a != nil {
		return a
	}
	return b
}

func (m *Meter) metered(builtin *starlark.Builtin, price price) *starlark.Builtin {
	name := builtin.Name()
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if err := firstError(m.Spend(6), price(m, call{builtin.Receiver(), args, kwargs})); err != nil {
			return nil, err
		}
		result, err := builtin.CallInternal(thread, args, kwargs)
		if err != nil {
			return nil, err
		}
		if method, ok := result.(*starlark.Builtin); ok && name == "getattr" {
			return m.method(method), nil
		}
		if lookups[name] {
			return result, nil
		}
		return result, m.Made(result)
	})
}

// Attr is x.name, or nil if there is none. A method of one of Starlark's own collections comes back metered.
func (m *Meter) Attr(x starlark.HasAttrs, name string) (starlark.Value, error) {
	attr, err := x.Attr(name)
	if method, ok := attr.(*starlark.Builtin); ok {
		return m.method(method), m.Spend(6)
	}
	return attr, err
}

func (m *Meter) method(method *starlark.Builtin) *starlark.Builtin {
	switch owner := method.Receiver().(type) {
	case nil:
	case starlark.String:
		return m.metered(method, func(m *Meter, c call) error { return m.textMethod(method.Name(), string(owner), c) })
	default:
		if price := methodPrices[owner.Type()+"."+method.Name()]; price != nil {
			return m.metered(method, price)
		}
	}
	return method
}

func (m *Meter) textMethod(name, text string, c call) error {
	values := c.values()
	if err := m.Spend(len(text) / 2); err != nil {
		return err
	}
	switch name {
	case "format":
		return m.format(strings.Count(text, "{")*(1+len(c.kwargs)/8), values)
	case "join":
		if err := each(1+len(text)/4)(m, c); err != nil {
			return err
		}
	case "replace", "strip", "lstrip", "rstrip":
		// Each character can meet, or become, the whole of an argument.
		for _, value := range values {
			if err := m.text(product(len(text), length(value)) / 16); err != nil {
				return err
			}
		}
	}
	return m.weigh(values, 0)
}

func fixed(steps int) price {
	return func(m *Meter, _ call) error { return m.Spend(steps) }
}

func deep(m *Meter, c call) error { return m.weigh(c.values(), 0) }

// printed is the price of fail, which writes its separator between all its arguments.
func printed(m *Meter, c call) error { return m.format(len(c.args), c.values()) }

// named is the price of looking up the attribute that the second argument names.
func named(m *Meter, c call) error {
	if len(c.args) < 2 {
		return nil
	}
	return m.Spend(40 + length(c.args[1]))
}

// each is the price of going once through the arguments.
func each(steps int) price {
	return func(m *Meter, c call) error {
		for _, value := range c.values() {
			if err := m.spendOn(value.Type(), length(value), steps); err != nil {
				return err
			}
		}
		return nil
	}
}

func zipped(m *Meter, c call) error {
	shortest := huge
	for _, value := range c.args {
		shortest = min(shortest, length(value))
		if starlark.Len(value) < 0 {
			_ = m.Spend(length(value)) // the last Spend reports it
		}
	}
	return m.spendOn("list", shortest, 3*len(c.args))
}

// ranked is the price of comparing items, or their keys: once each, or for a sort, log n times.
func ranked(sorts bool) price {
	return func(m *Meter, c call) error {
		var items starlark.Value = c.args
		if len(c.args) == 1 || (sorts && len(c.args) > 1) {
			items = c.args[0]
		}
		var key *starlark.Value
		if sorts && len(c.args) > 1 {
			key = &c.args[1]
		}
		for _, pair := range c.kwargs {
			switch pair[0] {
			case starlark.String("key"):
				key = &pair[1]
			case starlark.String("iterable"):
				items = pair[1]
			}
		}
		rounds := 1
		if sorts {
			rounds = bits.Len(uint(length(items)))
		}
		if err := m.spendOn(items.Type(), length(items), 2*rounds); err != nil {
			return err
		}
		if key == nil {
			return forEach(items, func(item starlark.Value) error { return m.weighTimes(item, rounds) })
		}
		if keyOf, ok := (*key).(starlark.Callable); ok {
			*key = starlark.NewBuiltin("key", func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
				value, err := starlark.Call(thread, keyOf, args, nil)
				if err != nil {
					return nil, err
				}
				return value, firstError(m.Spend(4), m.weighTimes(value, rounds))
			})
		}
		return nil
	}
}

func (m *Meter) weighTimes(v starlark.Value, times int) error {
	weight, err := m.Weigh(v)
	return firstError(err, m.Spend(product(weight, times-1)))
}

// forEach visits the items of a value, if it has any. The function that is given the value complains if it has none.
func forEach(items starlark.Value, visit func(starlark.Value) error) error {
	iterable, ok := items.(starlark.Iterable)
	if !ok {
		return nil
	}
	for item := range starlark.Elements(iterable) {
		if err := visit(item); err != nil {
			return err
		}
	}
	return nil
}

// keys counts the steps of putting the items of some collections into one table.
func (m *Meter) keys(collections starlark.Tuple) error {
	return m.enter(0, collections, func(_, item starlark.Value) starlark.Value { return item })
}

func (m *Meter) enter(entries int, collections starlark.Tuple, keyOf func(collection, item starlark.Value) starlark.Value) error {
	for _, collection := range collections {
		if err := m.spendOn(collection.Type(), length(collection), 4); err != nil {
			return err
		}
		entries += length(collection)
	}
	for _, collection := range collections {
		if err := forEach(collection, func(item starlark.Value) error { return m.key(keyOf(collection, item), entries, 0) }); err != nil {
			return err
		}
	}
	return nil
}

// entered is the price of dict and of update, which take a dict or pairs, and names.
func entered(m *Meter, c call) error {
	entries := len(c.kwargs) + max(starlark.Len(c.receiver), 0)
	for _, pair := range c.kwargs {
		if err := m.key(pair[0], entries, 0); err != nil {
			return err
		}
	}
	return m.enter(entries, c.args, func(collection, item starlark.Value) starlark.Value {
		_, isDict := collection.(*starlark.Dict)
		if pair, ok := item.(starlark.Indexable); ok && !isDict && pair.Len() == 2 {
			return pair.Index(0)
		}
		return item
	})
}

func merged(m *Meter, c call) error {
	return m.enter(starlark.Len(c.receiver), c.args, func(_, item starlark.Value) starlark.Value { return item })
}

func combined(m *Meter, c call) error { return m.keys(append(starlark.Tuple{c.receiver}, c.args...)) }

func found(m *Meter, c call) error {
	if len(c.args) == 0 {
		return nil
	}
	return m.search(c.receiver, c.args[0])
}

// shifted is the price of moving a list's items along, which pop() with no index does not do.
func shifted(m *Meter, c call) error {
	return m.Spend(min(len(c.args), 1) * starlark.Len(c.receiver) / 16)
}

func listed(m *Meter, c call) error { return m.spendOn("dict", starlark.Len(c.receiver), 3) }

// cleared is the price of wiping a table, which never shrinks.
func cleared(m *Meter, _ call) error { return m.Spend(m.widest / 2) }

// sum is Python's, which Starlark lacks.
func (m *Meter) sum(_ *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
	var items starlark.Iterable
	var total starlark.Value = starlark.MakeInt(0)
	if err := starlark.UnpackArgs("sum", args, kwargs, "numbers", &items, "start?", &total); err != nil {
		return nil, err
	}
	err := forEach(items, func(item starlark.Value) (err error) {
		total, err = m.Binary(syntax.PLUS, total, item)
		return firstError(err, m.Spend(3))
	})
	return total, err
}
