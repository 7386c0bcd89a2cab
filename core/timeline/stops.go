package timeline

import (
	"cmp"
	"slices"

	"flowtime/core/sim"
)

// Stop is a decisive moment: a step that a presenter would stop at.
type Stop struct {
	Steps int `json:"step"` // how many steps have happened
	// Kind is kill, insertion, proxy, strike, swarm, wait, start or end.
	Kind string `json:"kind"`
	// Hold is the seconds of playback for which time stands still after the step.
	Hold float64 `json:"hold"`
}

const (
	// mostStops is how many stops of one kind are kept, evenly spread, and mostHolds how many of them hold playback.
	mostStops, mostHolds = 24, 4
	// leastSwarm jobs in one instant are a swarm, if they are also one in swarmShare of all.
	leastSwarm, swarmShare = 8, 100
	// leastWait is the share of the whole time that makes an idle machine worth a stop.
	leastWait = 0.01
	// fewJobs is the most jobs for which every start is a stop, and mostScanned the most steps searched for waits.
	fewJobs, mostScanned = 12, 20_000
)

// Stops lists the decisive moments in order. The last is the end. It must not be changed.
func (t *Timeline) Stops() []Stop { return t.stops }

func (t *Timeline) findStops() {
	// Where kinds share a step, the one added first names it.
	add := func(kind string, hold float64, steps []int32) {
		for i := range min(len(steps), mostStops) {
			step := steps[i*max(len(steps), mostStops)/mostStops]
			if i == mostHolds {
				hold = 0
			}
			t.stops = append(t.stops, Stop{int(step) + 1, kind, hold})
		}
	}
	add("kill", 1.5, t.marks[sim.Kill])
	add("insertion", 1, t.marks[sim.Ready])
	add("proxy", 1, t.marks[sim.MakeProxy])
	if len(t.Lanes) > 0 {
		add("strike", 1, t.strikeSteps())
		add("swarm", 1, t.swarmSteps())
	}
	if len(t.Times) <= mostScanned {
		add("wait", 0.6, t.waitSteps())
	}
	if len(t.In.Jobs) <= fewJobs {
		add("start", 0, t.startSteps())
	}
	slices.SortStableFunc(t.stops, func(a, b Stop) int { return cmp.Compare(a.Steps, b.Steps) })
	t.stops = slices.CompactFunc(t.stops, func(a, b Stop) bool { return a.Steps == b.Steps })
	t.stops = slices.DeleteFunc(t.stops, func(stop Stop) bool { return stop.Steps == len(t.Times) })
	t.stops = append(t.stops, Stop{Steps: len(t.Times), Kind: "end"})
}

// appendArrival adds the step in which a job arrives, if the trace gets that far.
func (t *Timeline) appendArrival(steps []int32, job int) []int32 {
	if lane := t.Lanes[0]; job < len(lane.arrival) && int(lane.arrival[job]) < len(lane.step) {
		return append(steps, lane.step[lane.arrival[job]])
	}
	return steps
}

func (t *Timeline) strikeSteps() (steps []int32) {
	for _, strike := range t.Strikes {
		steps = t.appendArrival(steps, strike.Job)
	}
	return steps
}

// swarmSteps are the steps in which the last job of a swarm arrives.
func (t *Timeline) swarmSteps() (steps []int32) {
	jobs := t.In.Jobs
	least := max(leastSwarm, len(jobs)/swarmShare)
	for first := 0; first+least <= len(jobs); {
		last := first + least - 1
		if jobs[last].Release != jobs[first].Release {
			first = t.FirstJobAt(first+1, jobs[last].Release)
			continue
		}
		first = t.FirstJobAt(last, jobs[last].Release+1)
		steps = t.appendArrival(steps, first-1)
	}
	return steps
}

// waitSteps are the steps that leave a machine idle for a good while although jobs wait, or for
// any time by a plan that knows the future. A wait that only small jobs interrupt is still the same wait.
func (t *Timeline) waitSteps() (steps []int32) {
	for _, lane := range t.Lanes {
		told := -1
		for _, wait := range lane.idles {
			if lane.Spec.New != nil && float64(wait.To-wait.From) < leastWait*float64(t.End) {
				continue
			}
			if told < 0 || slices.ContainsFunc(lane.events[told:wait.Event], startsUnhurried) {
				steps = append(steps, lane.step[wait.Event])
			}
			told = wait.Event
		}
	}
	slices.Sort(steps)
	return slices.Compact(steps)
}

func startsUnhurried(e sim.Event) bool {
	return e.Kind == sim.Start && e.Class != sim.Small && e.Class != sim.Proxy
}

func (t *Timeline) startSteps() (steps []int32) {
	for _, lane := range t.Lanes {
		for i, e := range lane.events {
			if e.Kind == sim.Start {
				steps = append(steps, lane.step[i])
			}
		}
	}
	slices.Sort(steps)
	return slices.Compact(steps)
}
