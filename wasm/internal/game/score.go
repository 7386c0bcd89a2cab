// Package game scores the two games, and gives each a score to beat.
package game

import (
	"math"
	"slices"

	"flowtime/core/model"
	"flowtime/core/offline"
	"flowtime/core/scenario"
	"flowtime/core/sim"
)

// tosses is how many games make up the mean against an adversary that uses chance.
const tosses = 64

// Rival is the mean total flow time, in units, of a policy that faces a recipe's adversary itself.
func Rival(recipe model.Recipe) (float64, error) {
	policy, sum := recipe.Against, 0.0
	for seed := range uint64(tosses) {
		recipe.Seed = seed
		l, err := scenario.FromRecipe(recipe)
		if err != nil {
			return 0, err
		}
		result, err := scenario.Run(&l.Scenario, policy, sim.Options{})
		if err != nil {
			return 0, err
		}
		sum += result.Flow.Float() / float64(l.TicksPerUnit)
	}
	return sum / tosses, nil
}

// Attack asks how a scenario's jobs do against a policy.
type Attack struct {
	Policy   string `json:"policy"`
	SeesDice bool   `json:"seesDice"` // score the scenario's own roll, and not the mean over many
}

// Score is the outcome of an attack. Ratios are to the best schedule that was found.
type Score struct {
	Ratio float64 `json:"ratio"`
	// Par is the ratio that a plain attack with the same budget reaches, blind to the dice.
	Par        float64 `json:"par"`
	Rolls      int     `json:"rolls"` // how many runs the ratio is the mean of
	Randomized bool    `json:"randomized"`
	Kills      bool    `json:"kills"`
	Pauses     bool    `json:"pauses"`
	// Earliest and Latest are when a lone big job at time 0 starts, in units, over all rolls.
	Earliest float64 `json:"earliest"`
	Latest   float64 `json:"latest"`
}

// Score plays the jobs of s, whose NHint is the budget.
func (a Attack) Score(s model.Scenario) (Score, error) {
	plain := plainAttacks(s)
	sample, err := scenario.Run(&plain[0], a.Policy, sim.Options{})
	if err != nil {
		return Score{}, err
	}
	score := Score{Rolls: 1, Randomized: sample.Spec.Randomized}
	rolls := 1
	if score.Randomized {
		rolls = min(max(20_000/max(s.NHint, 1), 20), 400)
	}
	lone := plain[0]
	lone.Jobs, score.Earliest = lone.Jobs[:1], math.Inf(1)
	for _, lone.Seed = range seeds(rolls) {
		result, err := scenario.Run(&lone, a.Policy, sim.Options{})
		if err != nil {
			return Score{}, err
		}
		start := lone.Units(result.Trace.Schedule[0].Start)
		score.Earliest, score.Latest = min(score.Earliest, start), max(score.Latest, start)
	}
	for _, attack := range plain {
		ratio, runs, err := meanRatio(attack, a.Policy, seeds(rolls))
		if err != nil {
			return Score{}, err
		}
		score.Par = max(score.Par, ratio)
		score.Kills = score.Kills || runs.Kills() > 0
		score.Pauses = score.Pauses || slices.ContainsFunc(runs, func(run model.Run) bool { return run.Outcome == model.Preempted })
	}
	if len(s.Jobs) == 0 {
		return score, nil
	}
	played := seeds(rolls)
	if a.SeesDice {
		played = []uint64{s.Seed}
	}
	score.Rolls = len(played)
	score.Ratio, _, err = meanRatio(s, a.Policy, played)
	return score, err
}

func seeds(count int) []uint64 {
	all := make([]uint64, count)
	for i := range all {
		all[i] = uint64(i)
	}
	return all
}

// plainAttacks give each machine a big job, and send the rest of the budget as one swarm, a quarter past some whole time.
func plainAttacks(s model.Scenario) []model.Scenario {
	var attacks []model.Scenario
	unit, big := s.TicksPerUnit, min(s.Machines, s.NHint)
	for whole := range int64(3) {
		s.Jobs = slices.Concat(
			slices.Repeat([]model.Job{{Size: unit}}, big),
			slices.Repeat([]model.Job{{Release: whole*unit + unit/4, Size: unit / 10_000}}, s.NHint-big),
		)
		s.Names, s.Witness = nil, nil
		attacks = append(attacks, s)
	}
	return attacks
}

// meanRatio also returns the last schedule that the policy made.
func meanRatio(s model.Scenario, policy string, seeds []uint64) (ratio float64, last model.Schedule, err error) {
	sum := 0.0
	for _, s.Seed = range seeds {
		result, err := scenario.Run(&s, policy, sim.Options{})
		if err != nil {
			return 0, nil, err
		}
		sum, last = sum+result.Flow.Float(), result.Trace.Schedule
	}
	return sum / float64(len(seeds)) / max(offline.Bound(&s.Instance, last).Upper.Float(), 1), last, nil
}
