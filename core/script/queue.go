package script

import (
	"cmp"
	stdheap "container/heap"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"sort"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"flowtime/core/internal/heap"
	"flowtime/core/script/internal/eval"
)

// maxKey is the most numbers in a key, which bounds the time of a comparison.
const maxKey = 8

// queue is a script's priority queue. It keeps its jobs in the quick heap for as long as every key is a plain integer.
type queue struct {
	opaque
	run     *run
	quick   heap.Queue
	general entries
	methods *[3]eval.Native // made on first use
}

var (
	pushSignature = eval.Signature{Name: "push", Params: []string{"job", "key"}, Required: 2}
	popSignature  = eval.Signature{Name: "pop"}
	peekSignature = eval.Signature{Name: "peek"}
)

func (*queue) Type() string           { return "queue" }
func (q *queue) String() string       { return fmt.Sprintf("queue of %d", q.Len()) }
func (q *queue) Truth() starlark.Bool { return q.Len() > 0 }
func (*queue) AttrNames() []string    { return []string{"peek", "pop", "push"} }
func (q *queue) Len() int             { return q.quick.Len() + len(q.general) }

// Iterate goes through the jobs that are in the queue now, in the order of their keys.
func (q *queue) Iterate() starlark.Iterator {
	steps := 4 * q.quick.Len()
	for _, e := range q.general {
		steps += e.price
	}
	// If this fails, so does whatever the script spends next.
	if q.run.machine.Spend(8+steps*(1+bits.Len(uint(q.Len()))/4)) != nil {
		return starlark.Tuple{}.Iterate()
	}
	sorted := slices.Clone(q.general)
	for item := range q.quick.All() {
		sorted = append(sorted, plainEntry(item))
	}
	sort.Sort(sorted)
	jobs := make(starlark.Tuple, len(sorted))
	for i, e := range sorted {
		jobs[i] = q.run.job(e.job)
	}
	return jobs.Iterate()
}

func (q *queue) Attr(name string) (starlark.Value, error) {
	if q.methods == nil {
		q.methods = &[3]eval.Native{{Signature: &pushSignature, Do: q.push}, {Signature: &popSignature, Do: q.pop}, {Signature: &peekSignature, Do: q.peek}}
	}
	switch name {
	case "push":
		return &q.methods[0], nil
	case "pop":
		return &q.methods[1], nil
	case "peek":
		return &q.methods[2], nil
	}
	return nil, fmt.Errorf("a queue has no .%s; it has .push(job, key), .pop() and .peek()", name)
}

func (q *queue) push(pushed, key, _ starlark.Value) (starlark.Value, error) {
	j, err := asJob("push", pushed)
	if err != nil {
		return nil, err
	}
	if key, ok := key.(starlark.Int); ok && len(q.general) == 0 {
		if small, ok := key.Int64(); ok && small > math.MinInt64 {
			q.quick.Push(small, j.id)
			return starlark.None, nil
		}
	}
	e, err := newEntry(j.id, key)
	if err != nil {
		return nil, err
	}
	if err := q.run.machine.Spend(e.price + 8*q.quick.Len()); err != nil {
		return nil, err
	}
	// They come out in order, which is already a heap.
	for !q.quick.Empty() {
		q.general = append(q.general, plainEntry(q.quick.Pop()))
	}
	stdheap.Push(&q.general, e)
	return starlark.None, nil
}

var errEmptyQueue = errors.New(`the queue is empty; test it first, as in "if ready:"`)

func (q *queue) pop(_, _, _ starlark.Value) (starlark.Value, error) {
	first, err := q.peek(nil, nil, nil)
	switch {
	case err != nil:
	case len(q.general) > 0:
		stdheap.Pop(&q.general)
	default:
		q.quick.Pop()
	}
	return first, err
}

func (q *queue) peek(_, _, _ starlark.Value) (starlark.Value, error) {
	switch {
	case len(q.general) > 0:
		return q.run.job(q.general[0].job), nil
	case q.quick.Empty():
		return nil, errEmptyQueue
	}
	return q.run.job(q.quick.Least().ID), nil
}

// number is a part of a key.
type number struct {
	whole int64
	other starlark.Value // a float or a long integer; nil if whole holds the number
}

func (x number) value() starlark.Value {
	if x.other == nil {
		return starlark.MakeInt64(x.whole)
	}
	return x.other
}

func (x number) compare(y number) int {
	if x.other == nil && y.other == nil {
		return cmp.Compare(x.whole, y.whole)
	}
	if a, ok := x.float(); ok {
		if b, ok := y.float(); ok {
			return cmp.Compare(a, b)
		}
	}
	return compareExactly(x.value(), y.value())
}

// float returns the number as a float, if that is exact.
func (x number) float() (float64, bool) {
	if x.other == nil {
		return float64(x.whole), max(x.whole, -x.whole) <= 1<<53
	}
	f, ok := x.other.(starlark.Float)
	return float64(f), ok
}

func compareExactly(x, y starlark.Value) int {
	if less, _ := starlark.Compare(syntax.LT, x, y); less {
		return -1
	}
	if more, _ := starlark.Compare(syntax.GT, x, y); more {
		return 1
	}
	return 0
}

func newEntry(job int32, key starlark.Value) (entry, error) {
	parts, ok := key.(starlark.Tuple)
	if !ok {
		parts = starlark.Tuple{key}
	}
	if len(parts) > maxKey {
		return entry{}, fmt.Errorf("a key can have at most %d numbers, not %d", maxKey, len(parts))
	}
	e := entry{job: job, key: make([]number, len(parts))}
	for i, part := range parts {
		var err error
		if e.key[i], err = asNumber(part); err != nil {
			return e, err
		}
		if _, quick := e.key[i].float(); quick {
			e.price += 8
		} else {
			e.price += 400
		}
	}
	return e, nil
}

func plainEntry(item heap.Item) entry { return entry{[]number{{whole: item.Key}}, item.ID, 8} }

func asNumber(v starlark.Value) (number, error) {
	switch v := v.(type) {
	case starlark.Bool:
		if v {
			return number{whole: 1}, nil
		}
		return number{}, nil
	case starlark.Int:
		if whole, ok := v.Int64(); ok && whole > math.MinInt64 {
			return number{whole: whole}, nil
		}
		return number{other: v}, nil
	case starlark.Float:
		if math.IsNaN(float64(v)) {
			return number{}, errors.New("a key cannot be nan")
		}
		return number{other: v}, nil
	}
	return number{}, fmt.Errorf("a key must be a number or a tuple of numbers, not %s", aType(v))
}

type entry struct {
	key   []number
	job   int32
	price int // the steps of comparing it on its way in and out
}

// entries is a container/heap.
type entries []entry

func (e entries) Len() int      { return len(e) }
func (e entries) Swap(i, j int) { e[i], e[j] = e[j], e[i] }
func (e *entries) Push(x any)   { *e = append(*e, x.(entry)) }

func (e entries) Less(i, j int) bool {
	return cmp.Or(slices.CompareFunc(e[i].key, e[j].key, number.compare), cmp.Compare(e[i].job, e[j].job)) < 0
}

func (e *entries) Pop() any {
	*e = (*e)[:len(*e)-1]
	return nil
}
