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
}

// Gauge is one number of a policy's live state.
type Gauge struct {
	Symbol  string // as the paper writes it, such as "φ"
	Meaning string // a few plain words
	Value   int64
	Limit   int64 // if positive, Value counts up to this
	IsTime  bool  // Value is in ticks
	Trigger bool  // the policy acts when Value reaches Limit, so the picture shows it
}

// Describe returns an event's sentence and the index of the rule that fired, or sim.None.
func (s *Spec) Describe(at *Moment, e sim.Event) (sentence string, rule int) {
	rule = sim.None
	if s.Explain != nil {
		sentence, rule = s.Explain(at, e)
	}
	if sentence == "" {
		sentence = at.plain(e)
	}
	return strings.ToUpper(sentence[:1]) + sentence[1:], rule
}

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
