// Package scorecard plays one policy against every adversary and the ordinary workloads, beside three of the paper's.
package scorecard

import (
	"cmp"
	"math"
	"slices"

	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/registry"
	"flowtime/core/scenario"
	"flowtime/core/sim"
	"flowtime/core/workload"
)

// jobs is enough to tell √n from n, and few enough to watch.
const jobs = 256

// seeds is the number of runs behind a figure in which chance has a part.
const seeds = 8

// Rivals are the policies that an entrant is set beside.
func Rivals() []string { return []string{"nsjf", "patience", "restart"} }

// Row is one workload of the card.
type Row struct {
	Family   string `json:"family"`
	Title    string `json:"title"`
	Summary  string `json:"summary"`
	Hard     bool   `json:"hard"`
	Jobs     int    `json:"jobs"`
	Machines int    `json:"machines"`
}

// Rows lists every family, on its usual number of machines.
func Rows() []Row {
	var rows []Row
	for _, family := range workload.Families() {
		rows = append(rows, Row{family.Name, family.Title, family.Summary, family.Hard, jobs, family.DefaultMachines})
	}
	return rows
}

// Score is how one policy did on one row.
type Score struct {
	Policy string `json:"policy"`
	// Ratio is the mean over the runs of the total flow time over that of the best non-preemptive schedule found.
	Ratio float64 `json:"ratio"`
	Runs  int     `json:"runs"`
	// Recipe makes the run whose ratio is nearest to the mean, or the one that failed.
	Recipe model.Recipe `json:"recipe"`
	// SawDice says that the adversary watched a randomized policy, which no guarantee allows for.
	SawDice bool   `json:"sawDice"`
	Error   string `json:"error"` // if set, there is no Ratio
}

// Play scores an entrant and then each rival. An adversary that is aimed at a policy is aimed at each in turn.
// A policy that fails on the row has that in its Score, so an error means that nothing could be played.
func Play(row Row, entrant string, scripts []model.Script) ([]Score, error) {
	family, err := workload.Find(row.Family)
	if err != nil {
		return nil, err
	}
	var players []*player
	for _, reference := range append([]string{entrant}, Rivals()...) {
		spec, err := registry.Resolve(reference, scripts...)
		if err != nil {
			return nil, err
		}
		players = append(players, &player{spec: spec})
	}
	for seed := uint64(1); seed <= seeds; seed++ {
		recipe := model.Recipe{Family: row.Family, N: row.Jobs, Machines: row.Machines, Seed: seed}
		due := slices.DeleteFunc(slices.Clone(players), func(p *player) bool {
			return p.err != nil || (seed > 1 && !family.Random && !p.spec.Randomized)
		})
		if !family.Adaptive {
			round(recipe, scripts, due)
			continue
		}
		for i, p := range due {
			recipe.Against = p.spec.Name
			round(recipe, scripts, due[i:i+1])
		}
	}
	scores := make([]Score, len(players))
	for i, p := range players {
		scores[i] = p.score()
		scores[i].SawDice = family.Adaptive && !family.Studies && p.spec.Randomized
	}
	return scores, nil
}

type player struct {
	spec *policy.Spec
	runs []run // if err is set, the last is the one that failed
	err  error
}

type run struct {
	recipe model.Recipe
	ratio  float64
}

// round plays one instance. The best schedule is found without the players' help, so that no figure depends on who else played.
func round(recipe model.Recipe, scripts []model.Script, players []*player) {
	if len(players) == 0 {
		return
	}
	loaded, err := scenario.FromRecipeWith(recipe, scripts)
	yardstick := scenario.Comparison{Loaded: loaded}
	if err == nil {
		yardstick.Bound()
	}
	for _, p := range players {
		this := run{recipe: recipe}
		if p.err = err; err == nil {
			this.ratio, p.err = ratio(&yardstick, p.spec)
		}
		p.runs = append(p.runs, this)
	}
}

func ratio(yardstick *scenario.Comparison, spec *policy.Spec) (float64, error) {
	result, err := scenario.Run(&yardstick.Scenario, spec.Name, sim.Options{})
	if err != nil {
		return 0, err
	}
	toBest, _ := yardstick.Bracket.Ratio(result.Flow)
	return toBest, nil
}

func (p *player) score() Score {
	score := Score{Policy: p.spec.Name, Runs: len(p.runs)}
	if p.err != nil {
		score.Error, score.Recipe = p.err.Error(), p.runs[len(p.runs)-1].recipe
		return score
	}
	for _, run := range p.runs {
		score.Ratio += run.ratio
	}
	score.Ratio /= float64(len(p.runs))
	score.Recipe = slices.MinFunc(p.runs, func(a, b run) int {
		return cmp.Compare(math.Abs(a.ratio-score.Ratio), math.Abs(b.ratio-score.Ratio))
	}).recipe
	return score
}
