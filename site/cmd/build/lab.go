package main

import (
	"context"
	"runtime"
	"slices"

	"flowtime/core/lab"
	"flowtime/render/plot"
)

func init() { computed["lab"] = labResults }

// labResult is a ready-made experiment's result. The page draws the summary at its own width.
type labResult struct {
	Summary *lab.Summary `json:"summary"`
	Report  plot.Report  `json:"report"`
}

// firstCell is the one that the lab opens on: the paper's headline result.
const firstCell = "many-rand-upper"

// labResults runs every ready-made experiment, so that the lab opens with its results.
func labResults() (any, error) {
	catalog := lab.NewCatalog()
	var plans []*lab.Plan
	for _, e := range append(lab.Named(), catalog.Own) {
		plan, err := lab.NewPlan(e)
		if err != nil {
			return nil, err
		}
		plans = append(plans, plan)
	}
	summaries, err := lab.Run(context.Background(), plans, runtime.GOMAXPROCS(0), nil)
	if err != nil {
		return nil, err
	}
	// The figures that show first come ready drawn, to stand in until the engine has loaded.
	first := []string{firstCell, catalog.Worst.Name, catalog.Own.Name, catalog.Spreads[0].Name, catalog.Price.Name}
	results := map[string]labResult{}
	for _, s := range summaries {
		width := 0
		if slices.Contains(first, s.Experiment.Name) {
			width = 600
		}
		results[s.Experiment.Name] = labResult{s, plot.NewReport(s, width)}
	}
	return map[string]any{"catalog": catalog, "results": results, "firstCell": firstCell}, nil
}
