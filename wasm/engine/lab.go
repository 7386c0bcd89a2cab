//go:build js && !lean

package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"strings"

	"flowtime/core/codec"
	"flowtime/core/lab"
	"flowtime/core/scenario"
	"flowtime/render/plot"
)

// The lab's calls need no open session. site/src/lab/protocol.ts gives their types.
func init() {
	maps.Copy(calls, map[string]handler{
		"lab.plan":   onPlan(func(plan *lab.Plan, _ labRequest) (any, error) { return plan.Batches(), nil }),
		"lab.run":    onPlan(func(plan *lab.Plan, in labRequest) (any, error) { return plan.RunBatch(in.Batch) }),
		"lab.report": onSummary(func(s *lab.Summary, in labRequest) (any, error) { return plot.NewReport(s, in.Width), nil }),
		"lab.export": onSummary(exportSummary),
		"lab.replay": handle(replay),
	})
}

// labRequest is the argument of every call about one experiment. Each call reads the fields that it needs.
type labRequest struct {
	Experiment lab.Experiment
	Batch      lab.Batch
	Outcomes   []lab.Outcome
	Summary    *lab.Summary // stands in for Outcomes
	Width      int          // of the figure; 0 for none
	Format     string
}

// latest is the last plan used. A plan remembers its instances' brackets, which
// the next batch of the same experiment would otherwise work out again.
var latest struct {
	key  string
	plan *lab.Plan
}

func onPlan(answer func(*lab.Plan, labRequest) (any, error)) handler {
	return handle(func(_ *exchange, in labRequest) (any, error) {
		key, err := json.Marshal(in.Experiment)
		if err != nil {
			return nil, err
		}
		if string(key) != latest.key {
			plan, err := lab.NewPlan(in.Experiment)
			if err != nil {
				return nil, err
			}
			latest.key, latest.plan = string(key), plan
			collectFor(plan.MostJobs())
		}
		return answer(latest.plan, in)
	})
}

func onSummary(answer func(*lab.Summary, labRequest) (any, error)) handler {
	return onPlan(func(plan *lab.Plan, in labRequest) (_ any, err error) {
		if in.Summary == nil {
			if in.Summary, err = plan.Summarize(in.Outcomes); err != nil {
				return nil, err
			}
		}
		return answer(in.Summary, in)
	})
}

// replay writes one run's scenario as a file.
func replay(x *exchange, r lab.Replay) (any, error) {
	s, err := r.Scenario()
	if err != nil {
		return nil, err
	}
	s.Policies = append(s.Policies, scenario.Best)
	return nil, codec.WriteMsgpack(x, s)
}

func exportSummary(s *lab.Summary, in labRequest) (_ any, err error) {
	var text strings.Builder
	switch in.Format {
	case "csv":
		err = lab.WritePoints(&text, s)
	case "runs":
		err = lab.WriteRuns(&text, s)
	case "svg":
		text.WriteString(plot.Draw(s, plot.Options{}))
	default:
		err = fmt.Errorf("the lab has no format %q", in.Format)
	}
	return text.String(), err
}
