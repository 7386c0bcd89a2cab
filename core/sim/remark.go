package sim

import (
	"cmp"
	"slices"
	"sort"

	"flowtime/core/model"
)

// This file serves a policy whose reasons and state are known only as it runs, such as a script.

// Remark is a policy's own words about an event.
type Remark struct {
	Text string // may be empty
	Line int32  // an index into the policy's pseudocode or source, or None

	event int32
}

// Remark attaches words and a line to the latest event, if events are kept.
func (s *Shop) Remark(text string, line int) {
	if s.record {
		s.trace.remarks = append(s.trace.remarks, Remark{text, int32(line), int32(len(s.trace.Events) - 1)})
	}
}

// Print adds a Note that has only words.
func (s *Shop) Print(text string, line int) {
	s.Record(Note, None, None, 0, 0)
	s.Remark(text, line)
}

// Remark returns what the policy said about an event, if it said anything.
func (t *Trace) Remark(event int) (Remark, bool) {
	i, found := slices.BinarySearchFunc(t.remarks, event, func(r Remark, event int) int { return cmp.Compare(int(r.event), event) })
	if !found {
		return Remark{}, false
	}
	return t.remarks[i], true
}

// Mark makes a released job Small or Large, and reports whether that took an event
// of its own. It takes none for the newest job while that waits in the instant of
// its arrival, untouched; nor for a job that has the class or has completed.
func (s *Shop) Mark(job int32, class Class) bool {
	machine, waiting := s.Where(job)
	was := s.Class(job)
	if was == class || !waiting && machine == None {
		return false
	}
	s.status[job].class = class
	if int(job) == len(s.released)-1 && s.untouched(job) {
		s.By(Reason{}).Classify(job, class)
		return false
	}
	kind, why := Demote, Reason{}
	if class == Large {
		kind = Promote
	}
	if was == Plain {
		why.B = wasPlain
	}
	s.By(why).Record(kind, job, machine)
	return true
}

// wasPlain is the B of a Promote or Demote event for a job that had no class.
const wasPlain = 1

// Former is the class that the job of a MakeProxy, Commit, Promote or Demote event had before it.
func (e Event) Former() Class {
	switch {
	case (e.Kind == Promote || e.Kind == Demote) && e.B == wasPlain:
		return Plain
	case e.Kind == Promote:
		return Small
	}
	return Large
}

// untouched reports whether the newest job arrived in this instant and has had no event since.
func (s *Shop) untouched(job int32) bool {
	if s.released[job].Release != s.now {
		return false
	}
	return !s.record || !slices.ContainsFunc(s.trace.Events[s.arrival+1:], func(e Event) bool { return e.Job == job })
}

// Shown is a value that a policy has put on show.
type Shown struct {
	Label string
	Value int64
	Limit int64  // if positive, Value counts up to this
	Text  string // if set, it stands in for Value
}

// MaxShown is the most labels that one policy can show.
const MaxShown = 16

// showing is one value of a label, and when it began to hold.
type showing struct {
	Shown
	events int
	time   model.Ticks
}

// Show sets the value under a label from now on. It reports false, and does
// nothing, for a label beyond MaxShown, whether or not events are kept.
func (s *Shop) Show(shown Shown) bool {
	all := &s.trace.shown
	i := slices.IndexFunc(*all, func(values []showing) bool { return values[0].Label == shown.Label })
	latest := showing{shown, len(s.trace.Events), s.now}
	if i < 0 {
		if len(*all) == MaxShown {
			return false
		}
		*all = append(*all, []showing{latest})
		return true
	}
	switch last := &(*all)[i][len((*all)[i])-1]; {
	case !s.record || last.Shown == shown:
	case last.events == latest.events && last.time == latest.time:
		*last = latest
	default:
		(*all)[i] = append((*all)[i], latest)
	}
	return true
}

// Labels counts the labels that the policy has ever shown.
func (t *Trace) Labels() int { return len(t.shown) }

// Shown returns the value of the label with that index in a state, if it had one by then.
func (t *Trace) Shown(label int, at *State) (Shown, bool) {
	values := t.shown[label]
	later := sort.Search(len(values), func(i int) bool { return values[i].events > int(at.Events) || values[i].time > at.Time })
	if later == 0 {
		return Shown{}, false
	}
	return values[later-1].Shown, true
}
