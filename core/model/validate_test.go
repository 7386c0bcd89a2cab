package model

import (
	"slices"
	"strings"
	"testing"
)

// wantError checks that err mentions want, or is nil if want is empty.
func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("got the error %v, want %q", err, want)
	}
}

func TestValidate(t *testing.T) {
	in := &Instance{Machines: 2, TicksPerUnit: 1, Jobs: []Job{{1, 4}, {2, 0}}}
	first, empty := Run{1, 5, 0, 0, Completed}, Run{2, 2, 1, 1, Completed}
	for name, c := range map[string]struct {
		discipline Discipline
		runs       Schedule
		want       string
	}{
		"plain":                {NonPreemptive, Schedule{first, empty}, ""},
		"size 0 at an end":     {NonPreemptive, Schedule{first, {5, 5, 1, 0, Completed}}, ""},
		"size 0 at a start":    {NonPreemptive, Schedule{{2, 6, 0, 0, Completed}, {2, 2, 1, 0, Completed}}, ""},
		"restarted":            {KillAndRestart, Schedule{{1, 3, 0, 0, Killed}, {3, 7, 0, 1, Completed}, empty}, ""},
		"migrated":             {Preemptive, Schedule{{1, 3, 0, 0, Preempted}, {3, 5, 0, 1, Completed}, empty}, ""},
		"unknown job":          {NonPreemptive, Schedule{{1, 5, 2, 0, Completed}}, "not a job"},
		"negative job":         {NonPreemptive, Schedule{{1, 5, -1, 0, Completed}}, "not a job"},
		"unknown machine":      {NonPreemptive, Schedule{{1, 5, 0, 2, Completed}}, "does not exist"},
		"negative machine":     {NonPreemptive, Schedule{{1, 5, 0, -1, Completed}}, "does not exist"},
		"early":                {NonPreemptive, Schedule{{0, 4, 0, 0, Completed}, empty}, "before its release"},
		"backwards":            {NonPreemptive, Schedule{{5, 1, 0, 0, Completed}}, "ends before it starts"},
		"too late":             {NonPreemptive, Schedule{{MaxTime, MaxTime + 4, 0, 0, Completed}}, "time limit"},
		"overlap":              {NonPreemptive, Schedule{first, {2, 2, 1, 0, Completed}}, "machine is busy"},
		"twice":                {NonPreemptive, Schedule{first, empty, {5, 9, 0, 0, Completed}}, "runs again"},
		"short":                {NonPreemptive, Schedule{{1, 4, 0, 0, Completed}, empty}, "after 3 ticks of work"},
		"long":                 {NonPreemptive, Schedule{{1, 6, 0, 0, Completed}, empty}, "after 5 ticks of work"},
		"missing":              {NonPreemptive, Schedule{first}, "job 1 never completes"},
		"forbidden kill":       {Preemptive, Schedule{{1, 3, 0, 0, Killed}}, "preemptive schedule forbids"},
		"forbidden preemption": {KillAndRestart, Schedule{{1, 3, 0, 0, Preempted}}, "kill-and-restart schedule forbids"},
		"killed work kept":     {KillAndRestart, Schedule{{1, 3, 0, 0, Killed}, {3, 5, 0, 0, Completed}, empty}, "after 2 ticks of work"},
		"killed when done":     {KillAndRestart, Schedule{{1, 5, 0, 0, Killed}, empty}, "all its work is done"},
		"in two places":        {Preemptive, Schedule{{1, 4, 0, 0, Preempted}, {3, 4, 0, 1, Completed}, empty}, "two machines at once"},
	} {
		t.Run(name, func(t *testing.T) {
			wantError(t, c.runs.Validate(in, c.discipline), c.want)
			slices.Reverse(c.runs)
			wantError(t, c.runs.Validate(in, c.discipline), c.want)
		})
	}
}

func TestScheduleSummaries(t *testing.T) {
	in := &Instance{Jobs: []Job{{1, 4}, {2, 1}}}
	s := Schedule{{1, 3, 0, 0, Killed}, {4, 8, 0, 0, Completed}, {3, 4, 1, 0, Completed}}
	if s.TotalFlow(in) != TotalOf(9) || s.Kills() != 1 || s.End() != 8 {
		t.Errorf("flow %v, %d kills, end %d", s.TotalFlow(in), s.Kills(), s.End())
	}
}
