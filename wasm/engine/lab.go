//go:build js

package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"strings"

	"flowtime/core/lab"
	"flowtime/core/offline"
	"flowtime/core/workload"
	"flowtime/render/plot"
)

// The lab's calls need no open session. site/src/lab/protocol.ts gives their types.
func init() {
	maps.Copy(calls, map[string]handler{
		"lab.catalog": handle(func(*exchange, struct{}) (labCatalog, error) { return newLabCatalog(), nil }),
		"lab.plan":    onPlan(func(plan *lab.Plan, _ labRequest) (any, error) { return plan.Batches(), nil }),
		"lab.run":     onPlan(func(plan *lab.Plan, in labRequest) (any, error) { return plan.RunBatch(in.Batch) }),
		"lab.report":  onPlan(report),
		"lab.export":  onPlan(exportSummary),
	})
}

type labCatalog struct {
	Grid     []lab.Table        `json:"grid"`
	Spreads  []lab.Experiment   `json:"spreads"`
	Price    lab.Experiment     `json:"price"`
	Families []*workload.Family `json:"families"`
	Policies []labPolicy        `json:"policies"`
	Axes     []labAxis          `json:"axes"`
	Caveat   string             `json:"caveat"`
}

type labPolicy struct {
	Name   string `json:"name"`
	Title  string `json:"title"`
	Online bool   `json:"online"`
}

type labAxis struct {
	Name  lab.Axis   `json:"name"`
	Label string     `json:"label"`
	Range *lab.Range `json:"range"`
}

func newLabCatalog() labCatalog {
	c := labCatalog{Grid: lab.Grid(), Spreads: lab.Spreads(), Price: lab.Price(), Families: workload.Families(), Caveat: lab.Caveat}
	for _, spec := range offline.Policies() {
		c.Policies = append(c.Policies, labPolicy{spec.Name, spec.Title, spec.New != nil})
	}
	for _, axis := range []lab.Axis{lab.Jobs, lab.Machines, lab.Load, lab.HintError} {
		c.Axes = append(c.Axes, labAxis{axis, axis.Label(), axis.DefaultRange()})
	}
	return c
}

// labRequest is the argument of every call about one experiment. Each call reads the fields that it needs.
type labRequest struct {
	Experiment lab.Experiment
	Batch      lab.Batch
	Outcomes   []lab.Outcome
	Width      int // of the figure; 0 for none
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

type labReport struct {
	Headline  string   `json:"headline"`
	Findings  []string `json:"findings"`
	Thumbnail string   `json:"thumbnail"`
	Figure    string   `json:"figure"`
}

func report(plan *lab.Plan, in labRequest) (any, error) {
	s, err := plan.Summarize(in.Outcomes)
	if err != nil {
		return nil, err
	}
	r := labReport{Headline: s.Headline, Findings: s.Findings, Thumbnail: plot.Thumbnail(s)}
	if in.Width > 0 {
		r.Figure = plot.Draw(s, plot.Options{Width: in.Width, Live: true})
	}
	return r, nil
}

func exportSummary(plan *lab.Plan, in labRequest) (any, error) {
	s, err := plan.Summarize(in.Outcomes)
	if err != nil {
		return nil, err
	}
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
