package sim

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unsafe"

	"flowtime/core/model"
)

// inOrder starts jobs in arrival order, and logs how the loop calls it.
type inOrder struct {
	shop  *Shop
	queue []int32
	log   []string
}

func (p *inOrder) attach(shop *Shop) Policy {
	p.shop = shop
	return p
}

func newInOrder(shop *Shop) Policy { return new(inOrder).attach(shop) }

func (p *inOrder) note(what ...any) { p.log = append(p.log, fmt.Sprint(p.shop.Now(), what)) }

func (p *inOrder) Complete(job int32, _ int) { p.note("complete", job) }

func (p *inOrder) Arrive(job int32) {
	p.note("arrive", job, "of", p.shop.Released())
	p.queue = append(p.queue, job)
}

func (p *inOrder) Fill() {
	p.note("fill")
	for ; len(p.queue) > 0 && p.shop.NextIdle(0) != None; p.queue = p.queue[1:] {
		p.shop.Start(p.queue[0], p.shop.NextIdle(0), 0, 0)
	}
}

// script is a policy that does nothing but its Fill.
type script func()

func (script) Arrive(int32) {}
func (s script) Fill()      { s() }

type sourceFunc func(*Shop) ([]model.Job, model.Ticks)

func (f sourceFunc) Next(shop *Shop) ([]model.Job, model.Ticks) { return f(shop) }

// jobs reads release, size, release, size and so on.
func jobs(numbers ...model.Ticks) (list Fixed) {
	for pair := range slices.Chunk(numbers, 2) {
		list = append(list, model.Job{Release: pair[0], Size: pair[1]})
	}
	return list
}

func mustRun(t *testing.T, source Source, newPolicy func(*Shop) Policy, options Options) *Trace {
	t.Helper()
	trace, err := Run(source, newPolicy, options)
	if err != nil {
		t.Fatal(err)
	}
	return trace
}

func TestAnInstantHasThreeSteps(t *testing.T) {
	var p inOrder
	mustRun(t, jobs(0, 2, 2, 0, 2, 3, 4, 1), p.attach, Options{Machines: 1})
	want := []string{
		"0 [arrive 0 of 1]", "0 [fill]",
		"2 [complete 0]", "2 [arrive 1 of 2]", "2 [arrive 2 of 3]", "2 [fill]", "2 [complete 1]", "2 [fill]",
		"4 [arrive 3 of 4]",
		"5 [complete 2]", "5 [fill]",
		"6 [complete 3]",
	}
	if !slices.Equal(p.log, want) {
		t.Errorf("got  %q\nwant %q", p.log, want)
	}
}

func TestWakingKillingAndPreempting(t *testing.T) {
	var places []string
	trace := mustRun(t, jobs(0, 10), func(shop *Shop) Policy {
		return script(func() {
			places = append(places, fmt.Sprint(shop.Where(0)))
			switch shop.Now() {
			case 1:
				shop.Start(0, 1, 0, 0)
			case 2:
				shop.Kill(1, 7, 0)
			case 3:
				shop.Start(0, 0, 0, 0)
			case 4:
				shop.Resume(shop.Preempt(0, 0, 0), 1, 9, 0, 0)
				shop.WakeAt(20)
				return
			case 20:
				return
			}
			shop.WakeAt(shop.Now() + 1)
		})
	}, Options{Machines: 2, Record: true})

	if want := (model.Schedule{
		{Start: 1, End: 2, Machine: 1, Outcome: model.Killed},
		{Start: 3, End: 4, Outcome: model.Preempted},
		{Start: 4, End: 13, Machine: 1},
	}); !slices.Equal(trace.Schedule, want) {
		t.Errorf("got %v, want %v", trace.Schedule, want)
	}
	if want := []string{"-1 true", "-1 true", "1 false", "-1 true", "0 false", "-1 false"}; !slices.Equal(places, want) {
		t.Errorf("the job was at %q, want %q", places, want)
	}
	var kinds []string
	for _, e := range trace.Events {
		kinds = append(kinds, e.Kind.String())
	}
	if got := fmt.Sprint(kinds); got != "[arrive hold start kill hold start preempt start complete]" {
		t.Errorf("the events are %s", got)
	}
}

func TestAnAdaptiveSourceReplays(t *testing.T) {
	// It waits for a start, sleeps until time 7, and then releases a job twice as long.
	var consulted []model.Ticks
	adversary := sourceFunc(func(shop *Shop) ([]model.Job, model.Ticks) {
		consulted = append(consulted, shop.Now())
		run, busy := shop.Running(0)
		switch {
		case !busy:
			return jobs(3, 10), model.Never
		case shop.Now() < 7:
			return nil, 7
		}
		shop.Struck("Because.")
		return jobs(8, 2*shop.Size(run.Job)), Done
	})
	var live, again inOrder
	options := Options{Machines: 1, Record: true}
	trace := mustRun(t, adversary, live.attach, options)
	if !slices.Equal(consulted, []model.Ticks{0, 3, 7}) || !slices.Equal(trace.Jobs, jobs(3, 10, 8, 20)) ||
		!slices.Equal(trace.Strikes, []Strike{{Job: 1, Reason: "Because."}}) {
		t.Errorf("consulted at %v, it gave %+v", consulted, trace)
	}
	replay := mustRun(t, Fixed(trace.Jobs), again.attach, options)
	if !slices.Equal(replay.Events, trace.Events) || !slices.Equal(again.log, live.log) {
		t.Errorf("live %q\nreplayed %q", live.log, again.log)
	}
}

func TestTheHorizonStopsBeforeItsInstant(t *testing.T) {
	trace := mustRun(t, jobs(0, 9, 1, 1, 5, 1), newInOrder, Options{Machines: 1, Horizon: 5})
	if len(trace.Jobs) != 2 || !slices.Equal(trace.Schedule, model.Schedule{{End: 9}}) {
		t.Errorf("got %+v", trace)
	}
}

func TestProgressIsReportedAndCanCancel(t *testing.T) {
	many := make(Fixed, 3*progressEvery)
	for j := range many {
		many[j] = model.Job{Release: model.Ticks(j), Size: 1}
	}
	cancelled := errors.New("cancelled")
	var reports []int
	_, err := Run(many, func(shop *Shop) Policy {
		return script(func() { shop.Start(int32(shop.Now()), 0, 0, 0) })
	}, Options{Machines: 1, Progress: func(runs int) error {
		if reports = append(reports, runs); len(reports) == 2 {
			return cancelled
		}
		return nil
	}})
	if !errors.Is(err, cancelled) || !slices.Equal(reports, []int{progressEvery, 2 * progressEvery}) {
		t.Errorf("got %v after %v", err, reports)
	}
}

func TestFaultsEndTheSimulation(t *testing.T) {
	idler := func(*Shop) Policy { return script(func() {}) }
	if _, err := Run(jobs(0, 1), idler, Options{Machines: 1}); !errors.Is(err, ErrStalled) {
		t.Errorf("a policy that never starts gives %v", err)
	}
	for _, c := range []struct {
		source Source
		want   string
	}{
		{jobs(2, 1, 1, 1), "job 1 has a negative size or is released out of order"},
		{jobs(0, -1), "job 0 has a negative size"},
		{jobs(0, model.Never), model.ErrTimeRange.Error()},
		{jobs(0, model.MaxTime, 0, 1), model.ErrTimeRange.Error()},
		{sourceFunc(func(*Shop) ([]model.Job, model.Ticks) { return jobs(0, 1), model.Never }), "job 1 has"},
		{sourceFunc(func(*Shop) ([]model.Job, model.Ticks) { return nil, 4 }), "woken at tick 4, which has passed"},
	} {
		if _, err := Run(c.source, newInOrder, Options{Machines: 1}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}

func TestEventLayout(t *testing.T) {
	for _, wide := range []int64{0, 1, 1 << 31, 1<<32 - 1, model.MaxTime, -1} {
		var e Event
		if e.A, e.B = Split(wide); e.Wide() != wide {
			t.Errorf("%d comes back as %d", wide, e.Wide())
		}
	}
	if size := unsafe.Sizeof(Event{}); size != 24 {
		t.Errorf("an event takes %d bytes", size)
	}
}
