package model

// Outcome is how a run ended.
type Outcome uint8

// The ways in which a run ends.
const (
	Completed Outcome = iota
	Killed            // its work is lost
	Preempted         // its work is kept
)

// Run is one stretch [Start, End) of one job on one machine.
type Run struct {
	Start, End Ticks
	Job        int32
	Machine    int16
	Outcome    Outcome
}

// Schedule is a list of runs. The simulator lists them in the order in which they start.
type Schedule []Run

// Discipline says how a scheduler may interrupt a job.
type Discipline uint8

// The paper's scheduling models (§2.2), and one for a script, which may both kill and pause.
const (
	NonPreemptive Discipline = iota
	KillAndRestart
	Preemptive
	Unrestricted
)

func (d Discipline) String() string {
	return [...]string{"non-preemptive", "kill-and-restart", "preemptive", "unrestricted"}[d]
}

// TotalFlow is the sum over the completed jobs of completion minus release.
func (s Schedule) TotalFlow(in *Instance) Total {
	var total Total
	for _, run := range s {
		if run.Outcome == Completed {
			total = total.Add(TotalOf(run.End - in.Jobs[run.Job].Release))
		}
	}
	return total
}

// Kills counts the killed runs.
func (s Schedule) Kills() int {
	kills := 0
	for _, run := range s {
		if run.Outcome == Killed {
			kills++
		}
	}
	return kills
}

// End is when the last run ends.
func (s Schedule) End() Ticks {
	var end Ticks
	for _, run := range s {
		end = max(end, run.End)
	}
	return end
}
