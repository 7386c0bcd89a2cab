package lab

import (
	"cmp"
	"fmt"
	"slices"

	"flowtime/core/hunt"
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
	Policy int     `json:"policy"` // an index into Experiment.Policies, which Beside continues
	Jobs   int     `json:"jobs"`
	NHint  int     `json:"nHint,omitempty"`
	Flow   float64 `json:"flow"`
	Lower  float64 `json:"lower"`
	Upper  float64 `json:"upper"`
	// Found is the instance, if the trial had to hunt for it.
	Found *hunt.Waves `json:"found,omitempty"`
}

type bracket struct{ lower, upper model.Total }

type bracketKey struct {
	point           int
	family, against string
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
	index, number := t%len(p.points), t/len(p.points)
	outcome = Outcome{Trial: t, Samples: []Sample{}}
	var built *model.Scenario
	var last bracketKey
	var opt bracket
	for i, e := range p.entrants {
		spec, point := e.spec, e.settings[index]
		varies := p.instanceVaries(point, spec)
		seed, used := p.seedFor(point, number)
		if point.absent || !used || number > 0 && !varies && !spec.Randomized {
			continue
		}
		recipe := p.recipeFor(point, spec, number)
		key := bracketKey{index, e.family, recipe.Against}
		if point.worst != nil {
			key.against = spec.Name
		}
		if built == nil || key != last {
			if built, err = p.build(point, recipe); err != nil {
				return outcome, err
			}
			opt, last = p.bound(built, key, varies), key
		}
		config := policy.Config{N: cmp.Or(p.nHint(point, len(built.Jobs)), built.NHint), Seed: seed}
		trace, err := spec.Run(&built.Instance, config, sim.Options{})
		if err != nil {
			return outcome, fmt.Errorf("%s with n = %d: %w", spec.Name, point.recipe.N, err)
		}
		flow, upper := trace.Schedule.TotalFlow(&built.Instance), opt.upper
		if flow.Cmp(upper) < 0 && !slices.ContainsFunc(trace.Schedule, func(run model.Run) bool { return run.Outcome == model.Preempted }) {
			upper = flow // the policy's final runs are a schedule too
		}
		unit := float64(built.TicksPerUnit)
		sample := Sample{
			Policy: i, Jobs: len(built.Jobs), NHint: config.N,
			Flow: flow.Float() / unit, Lower: opt.lower.Float() / unit, Upper: upper.Float() / unit,
		}
		if point.worst != nil && point.recorded == nil {
			waves, _ := point.worst() // build has had any error
			sample.Found = &waves
		}
		outcome.Samples = append(outcome.Samples, sample)
	}
	return outcome, nil
}

func (p *Plan) build(point setting, recipe model.Recipe) (*model.Scenario, error) {
	replay := Replay{Recipe: recipe, Scripts: p.Scripts}
	if point.worst != nil {
		var err error
		if replay.Waves, err = point.worst(); err != nil {
			return nil, fmt.Errorf("hunting with n = %d: %w", recipe.N, err)
		}
	}
	return replay.jobs()
}

// jobs makes a run's instance, with a witness if it has one.
func (r Replay) jobs() (*model.Scenario, error) {
	if r.Waves != nil {
		return r.Waves.Scenario(r.Recipe.Machines)
	}
	built, err := workload.BuildWith(r.Recipe, r.Scripts)
	if err != nil {
		return nil, err
	}
	return &built.Scenario, nil
}

// Scenario is the run, ready to be played beside the best known schedule.
func (r Replay) Scenario() (*model.Scenario, error) {
	s, err := r.jobs()
	if err != nil {
		return nil, err
	}
	s.Title = cmp.Or(s.Title, "The worst known for "+r.Policy)
	s.Policies, s.Scripts, s.Seed, s.NHint = []string{r.Policy}, r.Scripts, r.Seed, r.NHint
	return s, nil
}

// bound brackets an instance's optimum, only once if all seeds share the instance.
func (p *Plan) bound(built *model.Scenario, key bracketKey, varies bool) bracket {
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
