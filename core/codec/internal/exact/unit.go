package exact

import (
	"math/bits"
	"strings"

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

// units lists the spellings of each unit, its symbol first.
var units = []struct {
	unit  Unit
	names []string
}{
	{Second, []string{"s", "sec", "secs", "second", "seconds"}},
	{Millisecond, []string{"ms", "msec", "msecs", "millis", "millisecond", "milliseconds"}},
	{Minute, []string{"min", "m", "mins", "minute", "minutes"}},
	{Hour, []string{"h", "hr", "hrs", "hour", "hours"}},
	{Day, []string{"d", "day", "days"}},
	{Microsecond, []string{"µs", "us", "usec", "micros", "microsecond", "microseconds"}},
	{Nanosecond, []string{"ns", "nsec", "nanos", "nanosecond", "nanoseconds"}},
}

// UnitNamed returns the unit with that name or symbol, in any case.
func UnitNamed(name string) (Unit, bool) {
	for _, u := range units {
		for _, known := range u.names {
			if strings.EqualFold(name, known) {
				return u.unit, true
			}
		}
	}
	return 0, false
}

// String is the unit's symbol, or "" if it is unknown.
func (u Unit) String() string {
	for _, known := range units {
		if known.unit == u {
			return known.names[0]
		}
	}
	return ""
}

// Convert turns t from one unit into another, rounding half up to Places.
func (t Time) Convert(from, to Unit) (Time, error) {
	if from == to {
		return t, nil
	}
	if from > to {
		ratio := int64(from / to)
		nanos := model.Product(int64(t.Nano), ratio)
		carry, nano := bits.Div64(nanos.Hi, nanos.Lo, billion)
		if t.Whole > (model.MaxTime-int64(carry))/ratio {
			return Time{}, ErrHuge
		}
		return Time{t.Whole*ratio + int64(carry), int32(nano), t.Rounded}, nil
	}
	ratio := int64(to / from)
	nanos := model.Product(t.Whole%ratio, billion).Add(model.TotalOf(int64(t.Nano) + ratio/2))
	nano, rest := bits.Div64(nanos.Hi, nanos.Lo, uint64(ratio))
	return Time{t.Whole/ratio + int64(nano/billion), int32(nano % billion), t.Rounded || int64(rest) != ratio/2}, nil
}

// Add returns t+u.
func (t Time) Add(u Time) (Time, error) {
	nano := t.Nano + u.Nano
	if t.Whole > model.MaxTime-u.Whole-1 {
		return Time{}, ErrHuge
	}
	return Time{t.Whole + u.Whole + int64(nano/billion), nano % billion, t.Rounded || u.Rounded}, nil
}
