package hunt

import (
	"cmp"
	"fmt"
	"math"
	"math/big"

	"flowtime/core/model"
	"flowtime/core/offline"
	"flowtime/core/policy"
	"flowtime/core/sim"
)

// Result is an instance, measured afresh. Times are in units.
type Result struct {
	Policy   string `json:"policy"`
	Versus   string `json:"versus,omitempty"`
	Machines int    `json:"machines"`
	Jobs     int    `json:"jobs"`
	// TotalFlow is the policy's, and BestFlow that of the witness or of Versus. For a randomized policy each is a mean.
	TotalFlow string  `json:"total_flow,omitempty"`
	BestFlow  string  `json:"best_flow,omitempty"`
	Ratio     float64 `json:"ratio,omitempty"`
	// Interval is the ratio's 95% interval over that many Seeds, none of which the search has seen.
	Interval []float64 `json:"interval,omitempty"`
	Seeds    int       `json:"seeds,omitempty"`
	// Error, if set, is how a policy fails on the instance. There are then no flow times.
	Error string   `json:"error,omitempty"`
	Steps int      `json:"steps"`
	Waves Waves    `json:"waves"` // in ticks
	Story []string `json:"story"`

	// Scenario has the witness, and the seed of the run that is nearest to the mean.
	Scenario model.Scenario `json:"-"`
}

// The most seeds that are spent on a result, and about how many jobs they may simulate.
const (
	mostSeeds, reportJobs = 2000, 1 << 20
	glanceSeeds           = 32
	// simplifyingJobs is about how many jobs may be simulated to simplify a result.
	simplifyingJobs = 1 << 22
)

// Finish simplifies a hunt's best find and measures it.
func (h *Hunt) Finish(state State) (*Result, error) {
	if state.Failure != nil || state.Best.Score == 0 {
		return h.Glance(state)
	}
	if err := state.Best.Waves.check(); err != nil {
		return nil, err
	}
	return h.measure(h.simplify(state.Best.Waves, simplifyingJobs), mostSeeds, state.Steps)
}

// Glance measures the best find as it is, and with few seeds, to show a hunt under way.
func (h *Hunt) Glance(state State) (*Result, error) {
	if f := state.Failure; f != nil {
		return h.failed(f, state.Steps)
	}
	if state.Best.Score == 0 {
		return nil, fmt.Errorf("no instance could be scored in %s: each took %d runs or more for a job, or was ruled out", model.Count(state.Steps, "step"), runsPerJob)
	}
	return h.measure(state.Best.Waves, glanceSeeds, state.Steps)
}

// Measure describes any waves as Finish describes its find.
func (h *Hunt) Measure(ws Waves) (*Result, error) {
	return h.measure(ws, mostSeeds, 0)
}

func (h *Hunt) newResult(ws Waves, steps int) (*Result, error) {
	in, err := ws.Instance(h.Machines)
	if err != nil {
		return nil, err
	}
	var s speller
	s.spell(ws)
	in.Priorities = h.priorities(s.wave)
	r := &Result{Policy: h.Policy.Name, Machines: h.Machines, Jobs: len(in.Jobs), Steps: steps, Waves: ws, Story: tellWaves(in, ws)}
	r.Scenario = model.Scenario{Instance: *in, Title: "The worst found for " + nameOf(h.Policy), Policies: []string{h.Policy.Name}, Seed: h.Seed}
	if h.HintError > 0 {
		r.Scenario.NHint = h.config(len(in.Jobs), 0).N
	}
	if h.Versus != nil {
		r.Versus, r.Scenario.Policies = h.Versus.Name, append(r.Scenario.Policies, h.Versus.Name)
		r.Scenario.Title += " against " + nameOf(h.Versus)
	}
	return r, nil
}

func (h *Hunt) failed(f *Failure, steps int) (*Result, error) {
	r, err := h.newResult(f.Waves, steps)
	if err != nil {
		return nil, err
	}
	r.Error, r.Scenario.Seed, r.Scenario.Title = f.Message, f.Seed, "Jobs on which "+f.Policy+" fails"
	r.Story = append(r.Story, fmt.Sprintf("On these jobs %s fails, which ends the hunt: %s.", f.Policy, f.Message))
	return r, nil
}

// trial is a policy's flow times on one instance, over some seeds.
type trial struct {
	spec   *policy.Spec
	flows  []float64 // in ticks
	sum    model.Total
	runs   model.Schedule // with the scenario's seed
	events []sim.Event    // likewise
}

func (t *trial) mean() float64 { return t.sum.Float() / float64(len(t.flows)) }

// total writes the flow time exactly, or its mean to the nearest tick.
func (t *trial) total(in *model.Instance) string {
	seeds := big.NewInt(int64(len(t.flows)))
	ticks := new(big.Int).Add(t.sum.Big(), new(big.Int).Rsh(seeds, 1))
	return model.Decimal(new(big.Rat).SetFrac(ticks.Quo(ticks, seeds), big.NewInt(in.TicksPerUnit)))
}

// measure spends up to that many seeds.
func (h *Hunt) measure(ws Waves, seeds, steps int) (*Result, error) {
	r, err := h.newResult(ws, steps)
	if err != nil {
		return nil, err
	}
	in, s := &r.Scenario.Instance, h.newScorer(newDice(h.Seed, forReport, 0, 0).seeds(seeds))
	s.load(ws)
	runs := max(len(s.run(h.Policy, ws, s.seeds[0])), len(in.Jobs))
	s.seeds = s.seeds[:min(seeds, max(min(reportJobs/runs, mostSeeds)/h.dearness(), judgingSeeds))]
	ours, theirs := &trial{spec: h.Policy}, &trial{spec: h.Versus}
	played := []*trial{ours}
	if h.Versus != nil {
		played = append(played, theirs)
	}
	for _, t := range played {
		for _, seed := range s.seedsFor(t.spec) {
			trace, err := t.spec.Run(in, h.config(len(in.Jobs), seed), sim.Options{})
			if err != nil {
				return h.failed(&Failure{ws, t.spec.Name, seed, err.Error()}, steps)
			}
			flow := trace.Schedule.TotalFlow(in)
			t.flows, t.sum = append(t.flows, flow.Float()), t.sum.Add(flow)
		}
	}
	if h.randomized() {
		r.Seeds, r.Scenario.Seed = len(s.seeds), s.seeds[typical(played)]
	}
	known := []model.Schedule{s.rival.witness(in, ws)}
	for _, t := range played {
		trace, err := t.spec.Run(in, h.config(len(in.Jobs), r.Scenario.Seed), sim.Options{Record: true})
		if err != nil {
			return nil, err
		}
		t.runs, t.events, known = trace.Schedule, trace.Events, append(known, trace.Schedule)
	}
	best := offline.Bound(in, known...)
	r.Scenario.Witness = best.Best
	switch {
	case h.Versus == nil:
		*theirs = trial{flows: []float64{best.Upper.Float()}, sum: best.Upper, runs: best.Best}
	case completed(theirs.runs).Validate(in, model.NonPreemptive) == nil:
		r.Scenario.Witness = completed(theirs.runs)
	}
	r.TotalFlow, r.BestFlow, r.Ratio = ours.total(in), theirs.total(in), ours.mean()/theirs.mean()
	if h.randomized() {
		r.Interval = interval(ours, theirs)
	}
	r.Story = append(r.Story, h.tellOutcome(r, s.wave, ours, theirs)...)
	return r, nil
}

// typical is the number of the seed whose flow times are nearest to their means.
func typical(played []*trial) (seed int) {
	distance := func(seed int) (sum float64) {
		for _, t := range played {
			off := t.flows[seed%len(t.flows)]/t.mean() - 1
			sum += max(off, -off)
		}
		return sum
	}
	for i := range max(len(played[0].flows), len(played[len(played)-1].flows)) {
		if cmp.Less(distance(i), distance(seed)) {
			seed = i
		}
	}
	return seed
}

// interval is the 95% interval of a ratio of means, by the delta method. Both policies get the same seeds.
func interval(ours, theirs *trial) []float64 {
	ratio := ours.mean() / theirs.mean()
	seeds, squares := max(len(ours.flows), len(theirs.flows)), 0.0
	for i := range seeds {
		residual := (ours.flows[i%len(ours.flows)] - float64(ratio*theirs.flows[i%len(theirs.flows)])) / theirs.mean()
		squares += float64(residual * residual)
	}
	freedom := float64(seeds - 1)
	student := 1.96 + 2.4/freedom // to within 0.2% from 30 seeds on
	margin := float64(student * math.Sqrt(squares/freedom/float64(seeds)))
	return []float64{max(0, ratio-margin), ratio + margin}
}

func completed(runs model.Schedule) (kept model.Schedule) {
	for _, run := range runs {
		if run.Outcome == model.Completed {
			kept = append(kept, run)
		}
	}
	return kept
}
