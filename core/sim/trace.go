package sim

import "flowtime/core/model"

// Class is how a policy regards a job.
type Class uint8

// The classes of the paper's partitions (§3.1).
const (
	Plain     Class = iota // the policy does not classify jobs
	Small                  // small from its arrival, or currently small
	Large                  // in the active set, or currently large
	Proxy                  // retired while waiting, and now treated as small
	Committed              // retired after it started
	Classes                // the number of classes
)

func (c Class) String() string {
	return [...]string{"", "small", "large", "proxy", "committed"}[c]
}

// Kind is the type of an event.
type Kind uint8

// The kinds of event. A and B hold the numbers that decided the event. Where
// they are not given here, they are the values of the rule that fired.
const (
	Arrive    Kind = iota // Job is released and given Class
	Draw                  // chance gives Job the number A and Machine
	MakeProxy             // waiting large Job retires and becomes a proxy
	Commit                // large Job retires while running on Machine, or after completing
	Promote               // unfinished Job becomes large; Machine is set if it is running
	Demote                // unfinished Job becomes small; Machine is set if it is running
	Block                 // waiting Job is held up by a large one, and is the Ath in a row
	Note                  // the policy's own state changes, or it says something; no job
	Ready                 // Job has waited enough and is inserted on Machine; again if that was undone
	Start                 // Job starts on Machine; in a trace with draws, Wide is how far insertions shifted it
	Kill                  // Job loses its work on Machine and waits again
	Preempt               // Job keeps its work, leaves Machine and waits again
	Complete              // Job completes on Machine
	Hold                  // Machine, the first of A idle ones, is left idle while B jobs wait; no job
	Kinds                 // the number of kinds
)

func (k Kind) String() string {
	return [...]string{
		"arrive", "draw", "proxy", "commit", "promote", "demote", "block", "double",
		"ready", "start", "kill", "preempt", "complete", "hold",
	}[k]
}

// None stands for no job or no machine.
const None = -1

// Event is one thing that happened. It takes 24 bytes.
type Event struct {
	Time    model.Ticks
	Job     int32
	A, B    int32
	Machine int16
	Kind    Kind
	Class   Class // the job's class after the event
}

// Wide reads A and B as the one number that Split made them from.
func (e Event) Wide() int64 { return int64(e.A)<<32 | int64(uint32(e.B)) }

// Split turns a number that needs 64 bits into an event's A and B.
func Split(wide int64) (a, b int32) { return int32(wide >> 32), int32(wide) }

// Strike is an adversary's reason for releasing jobs.
type Strike struct {
	Job    int    // the first job that the strike released
	Reason string // a full sentence
}

// Roll is what chance gave a job: a number W and a machine.
type Roll = PatienceDraw

// Meter tells how much idle time a waiting large job had gathered at a time, as
// the policy reckoned it once that instant was over. It must not allocate.
type Meter interface {
	Gathered(job int32, at model.Ticks) model.Ticks
}

// Trace is the record of one simulation.
type Trace struct {
	Jobs     []model.Job    // the jobs that the source released
	Schedule model.Schedule // in order of starting
	Strikes  []Strike
	Draws    []Roll
	Events   []Event // empty unless Options.Record was set
	Meter    Meter   // nil unless the policy is Metered and events were recorded

	rules   []Rule      // by event; apart from the events, which have no room
	remarks []Remark    // in order of their events
	shown   [][]showing // by label
}

// Rule is the rule that the policy named for an event, or 0.
func (t *Trace) Rule(event int) Rule {
	if event >= len(t.rules) {
		return 0
	}
	return t.rules[event]
}
