package lab

import (
	"cmp"
	"fmt"

	"flowtime/core/model"
	"flowtime/core/offline"
	"flowtime/core/policy"
	"flowtime/core/sim"
	"flowtime/core/workload"
)

// Outcome is what one trial measured.
type Outcome struct {
	Trial int `json:"trial"`
	// Samples leaves out a policy whose run would only repeat that of the first seed.
	Samples []Sample `json:"samples"`
}

// Sample is one policy on one instance. Lower ≤ OPT ≤ Upper, and all times are in units.
type Sample struct {
	Policy int     `json:"policy"` // an index into Experiment.Policies
	Jobs   int     `json:"jobs"`
	NHint  int     `json:"nHint,omitempty"`
	Flow   float64 `json:"flow"`
	Lower  float64 `json:"lower"`
	Upper  float64 `json:"upper"`
}

type bracket struct{ lower, upper model.Total }

type bracketKey struct {
	point   int
	against string
}

// RunBatch runs some trials in order.
func (p *Plan) RunBatch(batch Batch) ([]Outcome, error) {
	if batch.From < 0 || batch.To < batch.From || batch.To > p.Trials() {
		return nil, fmt.Errorf("trials %d to %d are not among the experiment's %d", batch.From, batch.To, p.Trials())
	}
	outcomes := make([]Outcome, 0, batch.To-batch.From)
	for t := batch.From; t < batch.To; t++ {
		outcome, err := p.trial(t)
		if err != nil {
			return nil, err
		}
		outcomes = append(outcomes, outcome)
	}
	return outcomes, nil
}

func (p *Plan) trial(t int) (outcome Outcome, err error) {
	index, seed := t%len(p.points), t/len(p.points)
	point := p.points[index]
	outcome.Trial = t
	var built *workload.Built
	var opt bracket
	for i, spec := range p.policies {
		varies := p.instanceVaries(point, spec)
		if seed > 0 && !varies && !spec.Randomized {
			continue
		}
		if recipe := p.recipeFor(point, spec, seed); built == nil || built.Recipe.Against != recipe.Against {
			if built, err = workload.Build(recipe); err != nil {
				return outcome, err
			}
			opt = p.bound(built, index, varies)
		}
		config := policy.Config{N: cmp.Or(p.nHint(point, len(built.Jobs)), built.NHint), Seed: p.Recipe.Seed + uint64(seed)}
		trace, err := spec.Run(&built.Instance, config, sim.Options{})
		if err != nil {
			return outcome, fmt.Errorf("%s with n = %d: %w", spec.Name, point.recipe.N, err)
		}
		flow, upper := trace.Schedule.TotalFlow(&built.Instance), opt.upper
		if spec.Discipline != model.Preemptive && flow.Cmp(upper) < 0 {
			upper = flow // the policy's final runs are a schedule too
		}
		unit := float64(built.TicksPerUnit)
		outcome.Samples = append(outcome.Samples, Sample{
			Policy: i, Jobs: len(built.Jobs), NHint: config.N,
			Flow: flow.Float() / unit, Lower: opt.lower.Float() / unit, Upper: upper.Float() / unit,
		})
	}
	return outcome, nil
}

// bound brackets an instance's optimum, only once if all seeds share the instance.
func (p *Plan) bound(built *workload.Built, point int, varies bool) bracket {
	key := bracketKey{point, built.Recipe.Against}
	if known, ok := p.brackets.Load(key); ok {
		return known.(bracket)
	}
	var witnesses []model.Schedule
	if len(built.Witness) > 0 {
		witnesses = append(witnesses, built.Witness)
	}
	found := offline.Bound(&built.Instance, witnesses...)
	opt := bracket{found.Lower, found.Upper}
	if !varies {
		p.brackets.Store(key, opt)
	}
	return opt
}
