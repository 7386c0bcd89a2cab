package policy

import (
	"math"
	"slices"

	"flowtime/core/model"
	"flowtime/core/sim"
)

// A rule is a line of pseudocode and the sentence that tells of it. A policy names
// the rule as it acts, with the value that decided the matter:
//
//	shop.By(tooManyBlocked.with(phi)).Kill(machine)
//
// The trace keeps only the rule's number and the value, so a sentence costs nothing until it is read.
type rule struct {
	line string // one of its policy's Rules; several rules may share a line
	say  func(at *Moment, e sim.Event) string
}

// rulebook holds every rule by its number.
var rulebook = []rule{{}}

// newRule declares a rule that needs no value. With no say, its event has the plain sentence.
func newRule(line string, say func(at *Moment, e sim.Event) string) sim.Reason {
	if len(rulebook) > math.MaxUint8 {
		panic("policy: there are more rules than sim.Rule can number")
	}
	rulebook = append(rulebook, rule{line, say})
	return sim.Reason{Rule: sim.Rule(len(rulebook) - 1)}
}

// countRule is a rule whose value is a count, or a job's number.
type countRule sim.Rule

func newCountRule(line string, say func(at *Moment, e sim.Event, value int) string) countRule {
	return countRule(newRule(line, func(at *Moment, e sim.Event) string { return say(at, e, int(e.A)) }).Rule)
}

func (r countRule) with(value int) sim.Reason { return sim.Reason{Rule: sim.Rule(r), A: int32(value)} }

// pairRule is a rule with two counts.
type pairRule sim.Rule

func newPairRule(line string, say func(at *Moment, e sim.Event, first, second int) string) pairRule {
	return pairRule(newRule(line, func(at *Moment, e sim.Event) string { return say(at, e, int(e.A), int(e.B)) }).Rule)
}

func (r pairRule) with(first, second int) sim.Reason {
	return sim.Reason{Rule: sim.Rule(r), A: int32(first), B: int32(second)}
}

// timeRule is a rule whose value is a time.
type timeRule sim.Rule

func newTimeRule(line string, say func(at *Moment, e sim.Event, value model.Ticks) string) timeRule {
	return timeRule(newRule(line, func(at *Moment, e sim.Event) string { return say(at, e, e.Wide()) }).Rule)
}

func (r timeRule) with(value model.Ticks) sim.Reason {
	a, b := sim.Split(value)
	return sim.Reason{Rule: sim.Rule(r), A: a, B: b}
}

// Callers may use the Explain of these policies directly.
func init() {
	for _, spec := range Online() {
		if spec.Explain == nil {
			spec.Explain = spec.explainByRule
		}
	}
}

// explainByRule is the Explain of a policy that names its rules.
func (s *Spec) explainByRule(at *Moment, e sim.Event) (sentence string, line int) {
	if s.Script != "" || s.New == nil || len(s.Rules) == 0 || !at.complete(s) {
		return "", sim.None
	}
	number := int(at.Trace.Rule(int(at.Events)))
	if number == 0 || number >= len(rulebook) || at.Trace.Events[at.Events] != e {
		return "", sim.None
	}
	if say := rulebook[number].say; say != nil {
		sentence = say(at, e)
	}
	return sentence, slices.Index(s.Rules, rulebook[number].line)
}

// complete supplies the settings and the trace if the moment came without them, and
// reports whether it could. A policy repeats itself, so a replay gives the same trace.
func (at *Moment) complete(s *Spec) bool {
	var err error
	if len(at.Config.Settings) < len(s.Settings) {
		at.Config, err = s.Configure(at.In, at.Config)
	}
	if err == nil && at.Trace == nil {
		at.Trace, err = s.Run(at.In, at.Config, sim.Options{Record: true})
	}
	return err == nil && int(at.Events) < len(at.Trace.Events)
}
