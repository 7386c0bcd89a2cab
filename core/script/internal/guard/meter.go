// Package guard prices Starlark's operators and built-in functions, so that a limit
// on steps also bounds a program's time and memory.
//
// One operation can repeat, print, hash or compare a value of any size, and a Meter
// counts that work before it is done. A step stands for some tens of nanoseconds and
// at most about a hundred bytes, and the count is the same on every platform.
package guard

import (
	"errors"
	"fmt"
	"math"
	"runtime"

	"go.starlark.net/starlark"
)

// Limits on one value.
const (
	MaxText    = 10_000 // bytes in a string
	MaxIntBits = 256
	maxNesting = 64
)

// ErrSpent is the error of an operation that the steps left do not cover.
var ErrSpent = errors.New("out of steps")

var (
	errText    = fmt.Errorf("a string has grown past %d bytes", MaxText)
	errInteger = fmt.Errorf("an integer has grown past %d bits", MaxIntBits)
	errNesting = fmt.Errorf("a value contains itself, or is nested more than %d deep", maxNesting)
	errMemory  = errors.New("the script has filled 1 GiB of memory")
)

// A long run has steps enough to fill any memory, so the heap is looked at now and then.
const (
	auditEvery = 1 << 23
	maxGrowth  = 1 << 30
)

// Meter counts the steps of one run.
type Meter struct {
	Steps uint64
	// Thread is what the built-in functions are called on.
	Thread starlark.Thread
	// Dense is the greatest integer that is a cheap key. See isDense.
	Dense int64
	// Allowance is asked for the count of steps at which to stop, each time its last answer is reached.
	Allowance func() uint64

	stopped   error
	checkAt   uint64
	audited   uint64 // the count at the last audit
	firstHeap uint64
	byHash    map[uint32][]starlark.Value // every key, other than a dense one, that has met a large table
	widest    int                         // the most entries that a dict or set has had
}

// Stopped is why the meter has stopped the run, or nil.
func (m *Meter) Stopped() error { return m.stopped }

// Spend counts steps for work that is about to be done.
func (m *Meter) Spend(steps int) error {
	m.Steps += uint64(steps)
	if m.Steps >= m.checkAt {
		m.check()
	}
	return m.stopped
}

func (m *Meter) check() {
	steps, allowed := m.Steps, m.Allowance()
	switch {
	case m.stopped != nil:
	case steps >= allowed:
		m.stopped = ErrSpent
	case steps >= m.audited+auditEvery:
		m.audited = steps
		m.stopped = m.audit()
	}
	m.checkAt = min(allowed, m.audited+auditEvery)
}

// audit is the one check that depends on the platform. It only turns a crash into a message.
func (m *Meter) audit() error {
	if m.firstHeap == 0 {
		m.firstHeap = heapBytes()
	}
	if heapBytes() <= m.firstHeap+maxGrowth {
		return nil
	}
	// Half the limit must be live, so that a heap just under it is not collected at every audit.
	if runtime.GC(); heapBytes() > m.firstHeap+maxGrowth/2 {
		return errMemory
	}
	return nil
}

func heapBytes() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

// TooLarge is the error of one operation that would make or visit more items than the steps allow.
type TooLarge struct {
	Kind  string
	Items int
}

func (e TooLarge) Error() string {
	if e.Items >= huge {
		return fmt.Sprintf("a %s has grown too large", e.Kind)
	}
	return fmt.Sprintf("a %s of %d items is too large for the steps that are left", e.Kind, e.Items)
}

// spendOn is Spend for work on a collection, which gets the blame if it is a large one.
func (m *Meter) spendOn(kind string, items, each int) error {
	err := m.Spend(product(items, each))
	if errors.Is(err, ErrSpent) && items >= 100_000 {
		m.stopped = TooLarge{kind, items}
	}
	return m.stopped
}

// huge is more steps than any run has, and far from overflow.
const huge = 1 << 55

func product(a, b int) int {
	return int(min(float64(max(a, 0))*float64(max(b, 0)), huge))
}

// number counts the steps of arithmetic on a value, if it is a number.
func (m *Meter) number(v starlark.Value) (is bool, err error) {
	switch v := v.(type) {
	case starlark.Int:
		small, ok := v.Int64()
		switch {
		case ok && small == int64(int32(small)):
			return true, nil
		case ok:
			return true, m.Spend(2)
		case v.BigInt().BitLen() > MaxIntBits:
			return true, errInteger
		}
		return true, m.Spend(16)
	case starlark.Float:
		// Remainders, and comparisons with integers, take time in proportion to the exponent.
		exponent := 0
		if v != 0 && !math.IsInf(float64(v), 0) {
			exponent = int(math.Float64bits(float64(v))>>52&0x7ff) - 1023
		}
		return true, m.Spend(8 + max(exponent, -exponent)/4)
	}
	return false, nil
}

// Weigh counts the steps of printing, hashing or comparing a value, and returns them.
func (m *Meter) Weigh(v starlark.Value) (int, error) {
	before := m.Steps
	err := m.weigh(v, 0)
	return int(m.Steps - before), err
}

func (m *Meter) weigh(v starlark.Value, depth int) error {
	if depth > maxNesting {
		return errNesting
	}
	switch v := v.(type) {
	case starlark.String:
		return m.Spend(1 + len(v)/4)
	case starlark.Bytes:
		return m.Spend(1 + len(v)/4)
	case starlark.Tuple, *starlark.List:
		items := v.(starlark.Indexable)
		if err := m.spendOn(v.Type(), items.Len(), 2); err != nil {
			return err
		}
		for i := range items.Len() {
			if err := m.weigh(items.Index(i), depth+1); err != nil {
				return err
			}
		}
		return nil
	case *starlark.Dict:
		for key, value := range v.Entries() {
			if err := m.key(key, v.Len(), depth+1); err != nil {
				return err
			}
			if err := m.weigh(value, depth+1); err != nil {
				return err
			}
		}
		return nil
	case *starlark.Set:
		for key := range v.Elements() {
			if err := m.key(key, v.Len(), depth+1); err != nil {
				return err
			}
		}
		return nil
	case starlark.Callable:
		return m.Spend(1 + len(v.Name())/4)
	case starlark.Iterable:
		// Such as "text".elems(), which prints its text.
		return m.Spend(1 + len(v.String())/4)
	}
	_, err := m.number(v)
	return err
}

// length is the number of items that iterating over a value gives.
func length(v starlark.Value) int {
	if n := starlark.Len(v); n >= 0 {
		return n
	}
	if text, ok := v.(starlark.Iterable); ok {
		return len(text.String()) // a view of a string has no length, but prints the string
	}
	return 0
}

// Made checks a new value, and counts the steps of having made it.
func (m *Meter) Made(v starlark.Value) error {
	switch v := v.(type) {
	case starlark.String, starlark.Bytes:
		if starlark.Len(v) > MaxText {
			return errText
		}
		return m.Spend(starlark.Len(v) / 16)
	case starlark.Tuple, *starlark.List:
		return m.spendOn(v.Type(), starlark.Len(v), 1)
	case *starlark.Dict, *starlark.Set:
		m.widest = max(m.widest, starlark.Len(v))
		return m.Spend(16 + 2*starlark.Len(v))
	}
	_, err := m.number(v)
	return err
}
