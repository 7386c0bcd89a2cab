package hunt

import (
	"errors"
	"math/bits"
	"slices"

	"flowtime/core/internal/samemath"
)

// Find is an instance and its score in the search. Only a Result's ratio is to be quoted.
type Find struct {
	Waves Waves   `json:"waves"`
	Score float64 `json:"score"`
}

// Chain is one annealer, which cools over a life of some legs and then starts afresh.
type Chain struct {
	// Rung says how many jobs it works with: all of them on rung 0, and a quarter as many on each next.
	Rung int `json:"rung"`
	// Waves is where it stands. At birth it may be a smaller instance to grow, or empty.
	Waves Waves   `json:"waves"`
	Age   int     `json:"age"`
	Life  int     `json:"life"`
	Heat  float64 `json:"heat"` // its temperature at birth
	// Best and Failure are what its last leg found.
	Best    Find     `json:"best"`
	Failure *Failure `json:"failure,omitempty"`
}

// State is a hunt between two rounds.
type State struct {
	Round int  `json:"round"`
	Steps int  `json:"steps"` // the instances tried so far; one with very many runs counts as several
	Best  Find `json:"best"`
	// Smaller has the best find on each rung from 1 on. Steps are cheap there, and what hurts a policy often grows.
	Smaller []Find  `json:"smaller"`
	Chains  []Chain `json:"chains"`
	// Failure, once set, ends the hunt: nothing is worse than a policy that fails.
	Failure *Failure `json:"failure,omitempty"`
}

func (s *State) best(rung int) *Find {
	if rung == 0 {
		return &s.Best
	}
	return &s.Smaller[rung-1]
}

// Leg is one chain's share of a round.
type Leg struct {
	Round int   `json:"round"`
	Index int   `json:"index"`
	Steps int   `json:"steps"`
	Chain Chain `json:"chain"`
}

const (
	chains  = 8
	legJobs = 1 << 16 // about how many jobs a leg simulates
	// A randomized policy is steered by a few seeds, which change before a chain can
	// learn them. The finds are then ranked on more seeds, which no chain has seen.
	steeringSeeds, stepsPerSeeds, judgingSeeds = 6, 24, 48
	// Temperatures are losses in the logarithm of the ratio.
	hot, warm, cold = 0.12, 0.02, 0.001
	// An instance pays for each wave, and for each factor of 2 by which its numbers stray from one unit.
	wavePrice, scalePrice = 0.004, 0.001
)

// worth is the share of its ratio that an instance keeps, once it has paid for being hard to read.
func worth(ws Waves) float64 {
	doublings := ws.offScale()
	for _, w := range ws {
		doublings = max(doublings, bits.Len64(uint64(w.Start/(64*TicksPerUnit))))
	}
	return 1 - float64(wavePrice*float64(min(len(ws), 100))) - float64(scalePrice*float64(doublings))
}

// score is an instance's ratio times its worth. It may be 0 for one that is below floor.
func (s *scorer) score(ws Waves, floor float64) float64 {
	return float64(s.ratio(ws, floor/worth(ws)) * worth(ws))
}

func (h *Hunt) randomized() bool {
	return h.Policy.Randomized || h.Versus != nil && h.Versus.Randomized
}

// judge ranks finds.
func (h *Hunt) judge() *scorer {
	return h.newScorer(newDice(h.Seed, forJudging, 0, 0).seeds(judgingSeeds))
}

func (h *Hunt) jobsOn(rung int) int { return h.Jobs >> (2 * rung) }

// lowestRung is the last that has enough jobs to be like the real thing.
func (h *Hunt) lowestRung() (rung int) {
	for h.jobsOn(rung+1) >= max(48, 12*h.Machines) {
		rung++
	}
	return rung
}

// Begin scores the instances that are known beforehand.
func (h *Hunt) Begin() State {
	judge := h.judge()
	state := State{Smaller: make([]Find, h.lowestRung()), Chains: make([]Chain, chains)}
	for _, ws := range append(h.starts(h.Jobs), h.Starts...) {
		for rung := range h.lowestRung() + 1 {
			if best := state.best(rung); ws.Jobs() == h.jobsOn(rung) && judge.failure == nil {
				if score := judge.score(ws, best.Score); score > best.Score {
					*best = Find{ws, score}
				}
			}
		}
	}
	state.Failure = judge.failure
	h.renew(&state)
	return state
}

// Legs is the next round. It is empty once the hunt is over, which is after limit steps unless that is 0.
func (h *Hunt) Legs(state State, limit int) []Leg {
	legs, total := []Leg{}, 0
	if state.Failure != nil {
		return legs
	}
	for i, c := range state.Chains {
		steps := legJobs / max(1, h.jobsOn(max(c.Rung, 0)))
		if h.randomized() {
			steps /= 2
		}
		steps = min(steps, 1024) / h.dearness()
		if h.dearness() > 1 { // a script may be far slower still, and a round that is cut short is lost
			steps >>= max(0, 3-state.Round)
		}
		legs = append(legs, Leg{state.Round, i, max(steps, 8), c})
		total += legs[i].Steps
	}
	if left := max(0, limit-state.Steps); limit > 0 && left < total { // every leg is cut in proportion
		for i := range legs {
			whole := legs[i].Steps
			legs[i].Steps = (whole*left + total - 1) / total
			left, total = left-legs[i].Steps, total-whole
		}
	}
	return slices.DeleteFunc(legs, func(leg Leg) bool { return leg.Steps == 0 })
}

var errForeignLeg = errors.New("the leg does not belong to this hunt")

// Run anneals for one leg, and returns it with its chain moved on. Stop, if set, is asked
// at every step, and a leg that it has cut short must be thrown away.
func (h *Hunt) Run(leg Leg, stop func() bool) (Leg, error) {
	c := &leg.Chain
	if c.Rung < 0 || c.Rung > h.lowestRung() || c.Life < 1 || !(c.Heat > 0) || (c.Age > 0 || len(c.Waves) > 0) && c.Waves.check() != nil {
		return leg, errForeignLeg
	}
	d := newDice(h.Seed, forLeg, leg.Round, leg.Index)
	s, m := h.newScorer(d.seeds(steeringSeeds)), &mover{dice: d, machines: h.Machines}
	going := func() bool { return s.failure == nil && (stop == nil || !stop()) }
	first := 0
	if c.Age == 0 {
		c.Waves, first = s.bear(m, *c, leg.Steps, going)
	}
	var score float64
	c.Best = Find{Waves: c.Waves}
	for step, reseed := first, first; step < leg.Steps && going(); step += 1 + s.spend() {
		if step == first || h.randomized() && step >= reseed {
			s.seeds, reseed = d.seeds(steeringSeeds), step+stepsPerSeeds
			score = s.score(c.Waves, 0)
			m.runs = s.runs
		}
		cooled := (float64(c.Age) + float64(step)/float64(leg.Steps)) / float64(c.Life)
		// The bar is drawn first, so that scoring can give up as soon as it is out of reach.
		bar := score * samemath.Pow(d.uniform(), c.Heat*samemath.Pow(cold/c.Heat, cooled))
		if score > c.Best.Score {
			c.Best = Find{c.Waves, score}
		}
		next := m.vary(c.Waves)
		if got := s.score(next, bar); got >= bar && got > 0 {
			c.Waves, score, m.runs = next, got, s.runs
		}
	}
	c.Age++
	switch {
	case h.randomized() && going(): // the best score that was seen is partly luck
		s = h.judge()
		c.Best = Find{c.Waves, s.score(c.Waves, score/2)}
	case score > c.Best.Score:
		c.Best = Find{c.Waves, score}
	}
	c.Failure = s.failure
	return leg, nil
}

// bear chooses a new chain's first instance, and says how many of its steps that took.
func (s *scorer) bear(m *mover, c Chain, steps int, going func() bool) (ws Waves, spent int) {
	n, parent := s.jobsOn(c.Rung), c.Waves
	var next func() Waves
	switch {
	case parent.Jobs() == n:
		return parent, 0
	case len(parent) > 0:
		parent = s.simplify(parent, legJobs/2)
		next, spent = func() Waves { return m.grow(parent, n) }, min(steps-1, 96)
	case m.oneIn(2):
		starts := s.starts(n)
		return starts[m.below(len(starts))], 0
	default:
		next, spent = func() Waves { return m.invent(n) }, m.count(1+steps/4)-1
	}
	best := Find{Waves: plainStart(n, s.leastSize)}
	for try := 0; try <= spent && going(); try += 1 + s.spend() {
		ws := s.fit(next(), n)
		if score := s.score(ws, best.Score); score > best.Score {
			best = Find{ws, score}
		}
	}
	return best.Waves, spent
}

// Merge ends a round, given all its legs as Run returned them, in any order.
func (h *Hunt) Merge(state State, legs []Leg) (State, error) {
	state.Chains, state.Smaller = slices.Clone(state.Chains), slices.Clone(state.Smaller)
	if len(state.Smaller) != h.lowestRung() {
		return state, errors.New("the state does not belong to this hunt")
	}
	for _, leg := range slices.SortedFunc(slices.Values(legs), func(a, b Leg) int { return a.Index - b.Index }) {
		c := leg.Chain
		if leg.Round != state.Round || leg.Index < 0 || leg.Index >= len(state.Chains) || c.Rung != state.Chains[leg.Index].Rung {
			return state, errForeignLeg
		}
		state.Chains[leg.Index], state.Steps = c, state.Steps+leg.Steps
		if best := state.best(c.Rung); c.Best.Score > best.Score {
			*best = c.Best
		}
		if state.Failure == nil {
			state.Failure = c.Failure
		}
	}
	state.Round++
	h.renew(&state)
	return state, nil
}

// renew restarts the chains whose lives are over. Lives lengthen as the hunt goes on,
// so it needs no deadline. Some chains polish a best find, some grow one from a lower
// rung, and the rest start from a known instance or from nothing.
func (h *Hunt) renew(state *State) {
	lowest := h.lowestRung()
	for i, c := range state.Chains {
		if c.Age < c.Life {
			continue
		}
		d := newDice(h.Seed, forStarts, state.Round+1, i)
		c = Chain{Rung: d.below(lowest + 1), Life: 1 + d.count(3+state.Round), Heat: d.between(warm/4, hot/2)}
		switch {
		case i == 0:
			c.Rung, c.Waves = 0, state.Best.Waves
		case i == 1 && state.Round > 0:
			c.Waves = state.best(c.Rung).Waves
		case i < 5 && lowest > 0 && state.Round > 0:
			c.Rung, c.Life = state.lagging(d), d.count(2+state.Round/4)
			if i == 2 {
				c.Rung = 0
			}
			for rung := lowest; rung > c.Rung; rung-- {
				if found := state.best(rung).Waves; len(found) > 0 && (c.Waves == nil || !d.oneIn(4)) {
					c.Waves = found
				}
			}
		default:
			c.Rung, c.Life, c.Heat = max(c.Rung, d.below(lowest+1), lowest-state.Round/2), c.Life+1, d.between(warm, hot)
		}
		state.Chains[i] = c
	}
}

// lagging picks a rung to grow a find into: usually the one that has gained least on the rung below.
func (s *State) lagging(d dice) (rung int) {
	gain := func(rung int) float64 { return (s.best(rung).Score + 1) / (s.best(rung+1).Score + 1) }
	for other := range s.Smaller {
		if gain(other) < gain(rung) {
			rung = other
		}
	}
	if d.oneIn(3) {
		return d.below(len(s.Smaller))
	}
	return rung
}
