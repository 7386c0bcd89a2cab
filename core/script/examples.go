package script

import (
	"embed"
	"strings"
)

//go:embed examples/*.star
var exampleFiles embed.FS

// Example is a script to start from.
type Example struct {
	Name   string `json:"name"`
	Title  string `json:"title"`
	Source string `json:"source"`
}

// Examples lists the examples, the simplest first.
func Examples() []Example {
	var examples []Example
	for _, name := range []string{"shortest", "fixed-wait", "random-wait", "longest", "longest-remaining", "lottery", "algorithm-4"} {
		source, _ := exampleFiles.ReadFile("examples/" + name + ".star")
		heading, _, _ := strings.Cut(string(source), "\n")
		examples = append(examples, Example{name, strings.TrimPrefix(heading, "# "), string(source)})
	}
	return examples
}

// Term is one name of the interface, for completion and help.
type Term struct {
	// Group is "hook" for what a script defines, "given" for a global, or the type whose attribute it is.
	Group string `json:"group"`
	Usage string `json:"usage"` // the name, with its arguments if it takes any
	Help  string `json:"help"`
}

// Terms describes the whole interface.
func Terms() []Term {
	return []Term{
		{"hook", "complete(job, machine)", "Optional. Called first, for each job that finishes."},
		{"hook", "arrive(job)", "Optional. Called next, for each new job."},
		{"hook", "decide()", "Called last, whenever a job finishes or arrives, or a wake is due."},
		{"given", `start(job, machine, why = "")`, "Runs a waiting job on an idle machine. Only in decide."},
		{"given", `kill(machine, why = "")`, "Stops a machine's job and returns it. Its work is lost."},
		{"given", `pause(machine, why = "")`, "Stops a machine's job and returns it. Its work is kept."},
		{"given", `wake(time, why = "")`, "Asks for decide to be called at a later time."},
		{"given", "now()", "The time. Times and sizes are whole ticks: see unit."},
		{"given", "idle()", "A list of the idle machines, numbered from 0."},
		{"given", "waiting()", "A list of the waiting jobs, in order of arrival."},
		{"given", "running(machine)", "The job on a machine, or None."},
		{"given", "n", "The number of jobs, or the prediction of it."},
		{"given", "m", "The number of machines."},
		{"given", "unit", "The ticks in 1 on the picture's axis, so 0.5 is unit // 2."},
		{"given", "queue()", "Makes a priority queue of jobs. It has a len, and is false when empty."},
		{"given", "state", "Keeps values between calls: state.count = 0 at the top, then state.count += 1."},
		{"given", "param(name, default)", "A setting, which gets a control under the editor."},
		{"given", "random(k)", "A whole number from 0 to k − 1, from the scenario's seed."},
		{"given", "isqrt(x)", "The square root, rounded down."},
		{"given", "mark(job, kind)", `Colours a job as "small" or "large".`},
		{"given", "show(label, value, limit = None)", "Shows a live value, as a gauge if it has a limit."},
		{"given", "print(…)", "Writes a line in the event log."},
		{"job", "id", "The job's number, in order of arrival from 0."},
		{"job", "release", "When the job arrived."},
		{"job", "size", "The work that the job needs in all."},
		{"job", "remaining", "The work that the job has left now."},
		{"job", "priority", "The job's priority, or 0 if the jobs have none."},
		{"queue", "push(job, key)", "Adds a job. A key is a number or a tuple of numbers."},
		{"queue", "pop()", "Removes and returns the job with the least key; on a tie, the earliest."},
		{"queue", "peek()", "Returns the job that pop would, and leaves it."},
	}
}
