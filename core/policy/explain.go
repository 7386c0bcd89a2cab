package policy

import (
	"fmt"
	"strings"

	"flowtime/core/model"
	"flowtime/core/sim"
)

// Moment is a point in a trace. For Explain it is just before the event.
type Moment struct {
	sim.State
	In     *model.Instance
	Config Config      // N is at least 1
	Volume model.Ticks // P: the total size of the jobs that have arrived
	// Trace is what State has tallied a part of. It holds the rules that fired.
	Trace *sim.Trace
}

// Gauge is one number of a policy's live state.
type Gauge struct {
	Symbol  string // as the paper writes it, such as "φ"
	Meaning string // a few plain words
	Value   int64
	Limit   int64  // if positive, Value counts up to this
	Text    string // if set, it stands in for Value
	IsTime  bool   // Value is in ticks
	Trigger bool   // the policy acts when Value reaches Limit, so the picture shows it
	// Members, if set, labels a list of the jobs that Value counts, which are those whose class is Large.
	Members string
}

// ShownGauges is the Spec.Gauges of a policy that calls Shop.Show.
func ShownGauges(dst []Gauge, at *Moment) []Gauge {
	for label := 0; at.Trace != nil && label < at.Trace.Labels(); label++ {
		if shown, ok := at.Trace.Shown(label, &at.State); ok {
			dst = append(dst, Gauge{Symbol: shown.Label, Value: shown.Value, Limit: shown.Limit, Text: shown.Text, Trigger: shown.Limit > 0})
		}
	}
	return dst
}

// Describe returns an event's sentence and the index of the rule that fired, or sim.None.
func (s *Spec) Describe(at *Moment, e sim.Event) (sentence string, rule int) {
	if at.Trace != nil {
		if remark, ok := at.Trace.Remark(int(at.Events)); ok {
			return at.remarked(e, remark.Text), int(remark.Line)
		}
	}
	rule = sim.None
	if s.Explain != nil {
		sentence, rule = s.Explain(at, e)
	}
	if sentence == "" {
		sentence = at.plain(e)
	}
	return capital(sentence), rule
}

// remarked joins what happened to the policy's own words for why.
func (at *Moment) remarked(e sim.Event, why string) string {
	if e.Kind == sim.Note {
		return why
	}
	sentence := capital(at.plain(e))
	if why = strings.TrimSuffix(strings.TrimSpace(why), "."); why == "" {
		return sentence
	}
	return strings.TrimSuffix(sentence, ".") + ": " + why + "."
}

func capital(sentence string) string { return strings.ToUpper(sentence[:1]) + sentence[1:] }

// plain says what happened without saying why.
func (at *Moment) plain(e sim.Event) string {
	switch e.Kind {
	case sim.Arrive:
		return fmt.Sprintf("%s arrives with size %s.", at.job(e), at.size(e))
	case sim.Start:
		return fmt.Sprintf("%s starts on M%d.", at.job(e), e.Machine+1)
	case sim.Complete:
		flow := e.Time - at.In.Jobs[e.Job].Release
		return fmt.Sprintf("%s completes on M%d with flow time %s.", at.job(e), e.Machine+1, at.In.Brief(flow))
	case sim.Kill:
		return fmt.Sprintf("%s is killed on M%d and loses its work.", at.job(e), e.Machine+1)
	case sim.Preempt:
		return fmt.Sprintf("%s is paused on M%d and keeps its work.", at.job(e), e.Machine+1)
	case sim.Promote, sim.Demote:
		return fmt.Sprintf("%s becomes %s.", at.job(e), e.Class)
	case sim.Hold:
		return fmt.Sprintf("M%d stays idle with %s waiting.", e.Machine+1, count(e.B, "job"))
	}
	return e.Kind.String()
}

func (at *Moment) job(e sim.Event) string { return at.In.JobName(int(e.Job)) }

func (at *Moment) size(e sim.Event) string { return at.In.Brief(at.In.Jobs[e.Job].Size) }

// count writes "1 job" or "3 jobs".
func count(n int32, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// startsSmallest explains a start by the shortest-first rule, among the given waiting jobs.
func (at *Moment) startsSmallest(e sim.Event, waiting int32, noun string) string {
	if waiting == 1 {
		return fmt.Sprintf("%s starts on M%d: it is the only %s waiting.", at.job(e), e.Machine+1, noun)
	}
	return fmt.Sprintf("%s starts on M%d: at size %s it is the smallest of %s waiting.", at.job(e), e.Machine+1, at.size(e), count(waiting, noun))
}
