package offline

import (
	"fmt"

	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/sim"
)

// Policies lists every policy, online and then offline, in the order in which menus show them.
func Policies() []*policy.Spec {
	return append(policy.Online(), &restartSpec, &patienceSpec)
}

// rehearse returns an online policy's runs, in order of starting.
func rehearse(name string, in *model.Instance, config policy.Config) (model.Schedule, error) {
	spec, err := policy.Find(policy.Online(), name)
	if err != nil {
		return nil, err
	}
	trace, err := spec.Run(in, config, sim.Options{})
	if err != nil {
		return nil, err
	}
	return trace.Schedule, nil
}

// explainHold says why a planned schedule leaves a machine idle.
func explainHold(e sim.Event, reason string) string {
	jobs := "jobs"
	if e.B == 1 {
		jobs = "job"
	}
	return fmt.Sprintf("M%d stays idle with %d %s waiting: %s.", e.Machine+1, e.B, jobs, reason)
}

// explainStart says how long a planned job waited, and why.
func explainStart(at *policy.Moment, e sim.Event, reason string) string {
	when := "on its release"
	if wait := e.Time - at.In.Jobs[e.Job].Release; wait > 0 {
		when = "after waiting " + at.In.Brief(wait)
	}
	return fmt.Sprintf("%s starts on M%d %s: %s.", at.In.JobName(int(e.Job)), e.Machine+1, when, reason)
}
