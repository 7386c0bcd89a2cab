package sim

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"flowtime/core/model"
)

// moves is a policy that acts at the given times, which must include that of the first release.
func moves(at map[model.Ticks]func(*Shop)) func(*Shop) Policy {
	return func(shop *Shop) Policy {
		return script(func() {
			if move := at[shop.Now()]; move != nil {
				delete(at, shop.Now())
				move(shop)
			}
			next := model.Never
			for t := range at {
				next = min(next, t)
			}
			shop.WakeAt(next)
		})
	}
}

func TestTheShopRefusesIllegalMoves(t *testing.T) {
	// At time 2, job 0 is running on M1, job 1 has completed, 2 and 3 wait, and 4 is yet to come.
	for want, move := range map[string]func(*Shop){
		"M1 is busy with job 0":           func(s *Shop) { s.Start(2, 0, 0, 0) },
		"job 0 is already running on M1":  func(s *Shop) { s.Start(0, 1, 0, 0) },
		"job 1 has already completed":     func(s *Shop) { s.Start(1, 1, 0, 0) },
		"job 4 has not been released":     func(s *Shop) { s.Start(4, 1, 0, 0) },
		"job -1 has not been released":    func(s *Shop) { s.Start(None, 1, 0, 0) },
		"there is no machine 2":           func(s *Shop) { s.Start(2, 2, 0, 0) },
		"there is no machine -1":          func(s *Shop) { s.Kill(None, 0, 0) },
		"M2 is idle":                      func(s *Shop) { s.Preempt(1, 0, 0) },
		"has 5 ticks of work left, not 1": func(s *Shop) { s.Resume(2, 1, 1, 0, 0) },
		"has 9 ticks of work left, not 7": func(s *Shop) { s.Resume(s.Kill(0, 0, 0), 1, 7, 0, 0) },
		"job 3 has no work left":          func(s *Shop) { s.Start(3, 1, 0, 0); s.Kill(1, 0, 0) },
		"M2 is busy with job 2":           func(s *Shop) { s.Start(2, 1, 0, 0); s.Start(s.Preempt(0, 0, 0), 1, 0, 0) },
	} {
		_, err := Run(jobs(0, 9, 0, 1, 0, 5, 0, 0, 3, 1), moves(map[model.Ticks]func(*Shop){
			0: func(s *Shop) { s.Start(0, 0, 0, 0); s.Start(1, 1, 0, 0) },
			2: func(s *Shop) { move(s); t.Errorf("the policy went on after %q", want) },
		}), Options{Machines: 2})
		if !errors.Is(err, ErrIllegalMove) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	_, err := Run(jobs(5, 1), func(s *Shop) Policy { return script(func() { s.WakeAt(3) }) }, Options{Machines: 1})
	if !errors.Is(err, ErrIllegalMove) {
		t.Errorf("an alarm in the past gives %v", err)
	}
}

func TestTheShopKeepsTheWorkLeft(t *testing.T) {
	var left []model.Ticks
	then := func(move func(Move)) func(*Shop) {
		return func(s *Shop) {
			move(s.By(Reason{}))
			left = append(left, s.Remaining(0))
		}
	}
	start, look := then(func(m Move) { m.Start(0, 0) }), then(func(Move) {})
	trace := mustRun(t, jobs(0, 10), moves(map[model.Ticks]func(*Shop){
		0: start, 2: look, 3: then(func(m Move) { m.Pause(0) }), 5: start, 6: then(func(m Move) { m.Kill(0) }), 7: start, 20: look,
	}), Options{Machines: 1})
	if want := []model.Ticks{10, 8, 7, 7, 10, 10, 0}; !slices.Equal(left, want) {
		t.Errorf("got %v, want %v", left, want)
	}
	in := &model.Instance{Machines: 1, Jobs: trace.Jobs}
	if err := trace.Schedule.Validate(in, model.Unrestricted); err != nil || trace.Schedule.Validate(in, model.Preemptive) == nil {
		t.Errorf("%v is judged wrongly: %v", trace.Schedule, err)
	}
}

func TestRunsAreLimited(t *testing.T) {
	for limit, want := range map[int]int{0: model.RunLimit(1), 40: 40} {
		runs := 0
		_, err := Run(jobs(0, 5), func(s *Shop) Policy {
			return script(func() {
				for ; ; s.Kill(0, 0, 0) {
					s.Start(0, 0, 0, 0)
					runs++
				}
			})
		}, Options{Machines: 1, RunLimit: limit})
		if !errors.Is(err, ErrTooManyRuns) || runs != want {
			t.Errorf("after %d runs, not %d: %v", runs, want, err)
		}
	}
}

func TestFillAlwaysEndsWithTheLastJob(t *testing.T) {
	var instants []model.Ticks
	mustRun(t, jobs(0, 3), func(s *Shop) Policy {
		s.FillAlways()
		return script(func() {
			if instants = append(instants, s.Now()); s.Waiting() > 0 {
				s.Start(0, 0, 0, 0)
			}
			s.WakeAt(s.Now() + 2)
		})
	}, Options{Machines: 1})
	if !slices.Equal(instants, []model.Ticks{0, 2, 3}) {
		t.Errorf("it fills at %v", instants)
	}
}

func TestRulesRemarksMarksAndValuesStayWithTheirEvents(t *testing.T) {
	trace := mustRun(t, jobs(0, 9, 0, 9), moves(map[model.Ticks]func(*Shop){
		0: func(s *Shop) {
			s.Mark(1, Small)
			s.By(Reason{Rule: 7}).Start(0, 0)
			s.Remark("why not", 4)
			s.Show(Shown{Label: "x", Value: 1})
		},
		2: func(s *Shop) {
			s.Mark(0, Large)
			s.Print("hello", 5)
			s.Show(Shown{Label: "x", Value: 2})
		},
		9: func(s *Shop) { s.Mark(0, Small); s.Mark(1, Large); s.Start(1, 0, 0, 0) },
	}), Options{Machines: 1, Record: true})
	var state State
	var got []string
	for i, e := range trace.Events {
		state.Apply(e)
		remark, _ := trace.Remark(i)
		shown, _ := trace.Shown(0, &state)
		got = append(got, fmt.Sprintf("%v r%d %q x=%d %v %v", e.Kind, trace.Rule(i), remark.Text, shown.Value, state.Waiting[:3], state.Running[:3]))
	}
	want := []string{
		`arrive r0 "" x=0 [1 0 0] [0 0 0]`,
		`arrive r0 "" x=0 [1 1 0] [0 0 0]`,
		`start r7 "why not" x=1 [0 1 0] [1 0 0]`,
		`promote r0 "" x=1 [0 1 0] [0 0 1]`,
		`double r0 "hello" x=2 [0 1 0] [0 0 1]`,
		`complete r0 "" x=2 [0 1 0] [0 0 0]`,
		`promote r0 "" x=2 [0 0 1] [0 0 0]`,
		`start r0 "" x=2 [0 0 0] [0 0 1]`,
		`complete r0 "" x=2 [0 0 0] [0 0 0]`,
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
}
