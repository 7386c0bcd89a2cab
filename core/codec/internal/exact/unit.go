package exact

import (
	"math/bits"
	"strings"

	"flowtime/core/codec/internal/words"
	"flowtime/core/model"
)

// Unit is a unit of time, in nanoseconds. The zero Unit is unknown.
type Unit int64

// The units that have names.
const (
	Nanosecond  Unit = 1
	Microsecond      = 1000 * Nanosecond
	Millisecond      = 1000 * Microsecond
	Second           = 1000 * Millisecond
	Minute           = 60 * Second
	Hour             = 60 * Minute
	Day              = 24 * Hour
)

// units gives each unit its symbol, under which package words lists its names.
var units = [...]struct {
	unit   Unit
	symbol string
}{{Second, "s"}, {Millisecond, "ms"}, {Minute, "min"}, {Hour, "h"}, {Day, "d"}, {Microsecond, "µs"}, {Nanosecond, "ns"}}

// UnitNamed returns the unit with that name or symbol, in any case and in any language that is known.
func UnitNamed(name string) (Unit, bool) {
	for _, u := range units {
		if name == u.symbol {
			return u.unit, true
		}
	}
	if strings.ContainsFunc(name, func(r rune) bool { return r < 'a' || r > 'z' }) {
		name = strings.Join(words.Split(strings.ToLower(name)), "")
	}
	for _, u := range units {
		if words.Set(u.symbol)[name] {
			return u.unit, true
		}
	}
	return 0, false
}

// String is the unit's symbol, or "" if it is unknown.
func (u Unit) String() string {
	for _, known := range units {
		if known.unit == u {
			return known.symbol
		}
	}
	return ""
}

// EpochUnit returns the unit in which a number is a time since 1970 that falls
// between 1985 and 2128, or 0 if there is none.
func EpochUnit(whole int64) Unit {
	for unit := Second; unit >= Nanosecond; unit /= 1000 {
		if seconds := whole / int64(Second/unit); seconds >= 500_000_000 && seconds < 5_000_000_000 {
			return unit
		}
	}
	return 0
}

// Convert turns t from one unit into another, rounding half up to Places.
func (t Time) Convert(from, to Unit) (Time, error) {
	if from == to {
		return t, nil
	}
	if from > to {
		return t.Times(int64(from / to))
	}
	ratio := int64(to / from)
	nanos := model.Product(t.Whole%ratio, billion).Add(model.TotalOf(int64(t.Nano) + ratio/2))
	nano, rest := bits.Div64(nanos.Hi, nanos.Lo, uint64(ratio))
	return Time{t.Whole/ratio + int64(nano/billion), int32(nano % billion), t.Rounded || int64(rest) != ratio/2}, nil
}

// Times returns t·n, for n ≥ 0.
func (t Time) Times(n int64) (Time, error) {
	nanos := model.Product(int64(t.Nano), n)
	carry, nano := bits.Div64(nanos.Hi, nanos.Lo, billion)
	if n > 0 && t.Whole > (model.MaxTime-int64(carry))/n {
		return Time{}, ErrHuge
	}
	return Time{t.Whole*n + int64(carry), int32(nano), t.Rounded}, nil
}

// Add returns t+u.
func (t Time) Add(u Time) (Time, error) {
	nano := t.Nano + u.Nano
	if t.Whole > model.MaxTime-u.Whole-1 {
		return Time{}, ErrHuge
	}
	return Time{t.Whole + u.Whole + int64(nano/billion), nano % billion, t.Rounded || u.Rounded}, nil
}
