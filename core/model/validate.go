package model

import (
	"cmp"
	"fmt"
	"slices"
)

// Validate reports the first way in which s is not a complete schedule of in
// under the discipline d. The runs may be in any order.
func (s Schedule) Validate(in *Instance, d Discipline) error {
	for _, run := range s {
		if err := validateRun(in, run, d); err != nil {
			return err
		}
	}
	inOrder := slices.Clone(s)
	slices.SortStableFunc(inOrder, func(a, b Run) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End))
	})

	type progress struct {
		lastEnd, work Ticks
		done          bool
	}
	jobs := make([]progress, len(in.Jobs))
	machineFree := make([]Ticks, in.Machines)
	for _, run := range inOrder {
		job, size := &jobs[run.Job], in.Jobs[run.Job].Size
		work := job.work + run.End - run.Start
		var fault string
		switch {
		case run.Start < machineFree[run.Machine]:
			fault = "starts while the machine is busy"
		case job.done:
			fault = "runs again after completing"
		case run.Start < job.lastEnd:
			fault = "runs on two machines at once"
		case run.Outcome == Completed && work != size:
			fault = fmt.Sprintf("completes after %d ticks of work, but its size is %d", work, size)
		case run.Outcome != Completed && work >= size:
			fault = "is interrupted after all its work is done"
		}
		if fault != "" {
			return runError(run, fault)
		}
		if job.work = work; run.Outcome == Killed {
			job.work = 0
		}
		job.lastEnd, job.done = run.End, run.Outcome == Completed
		machineFree[run.Machine] = run.End
	}
	for j, job := range jobs {
		if !job.done {
			return fmt.Errorf("job %d never completes", j)
		}
	}
	return nil
}

func validateRun(in *Instance, run Run, d Discipline) error {
	switch {
	case run.Job < 0 || int(run.Job) >= len(in.Jobs):
		return runError(run, "is not a job of the instance")
	case run.Machine < 0 || int(run.Machine) >= in.Machines:
		return runError(run, "uses a machine that does not exist")
	case run.Start < in.Jobs[run.Job].Release:
		return runError(run, "starts before its release")
	case run.End < run.Start:
		return runError(run, "ends before it starts")
	case run.End > MaxTime:
		return runError(run, "ends past the time limit")
	case run.Outcome == Completed,
		run.Outcome == Killed && (d == KillAndRestart || d == Unrestricted),
		run.Outcome == Preempted && (d == Preemptive || d == Unrestricted):
		return nil
	}
	return runError(run, "is interrupted in a way that a "+d.String()+" schedule forbids")
}

func runError(run Run, fault string) error {
	return fmt.Errorf("job %d, on machine %d over ticks [%d, %d), %s", run.Job, run.Machine, run.Start, run.End, fault)
}
