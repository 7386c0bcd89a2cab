package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/sim"
	"flowtime/core/workload"
)

// Duel is a game in which a person schedules against one of the paper's
// adversaries. The person decides about the big jobs, and the tiny ones take any
// idle machine. It is replayed from the start for every move.
type Duel struct {
	Recipe model.Recipe `json:"recipe"`
	Moves  []Move       `json:"moves"` // in time order
	Now    model.Ticks  `json:"now"`
}

// Move is one decision.
type Move struct {
	Time model.Ticks `json:"time"`
	// Start lists waiting jobs that may now run. They take idle machines, smallest first.
	Start []int32 `json:"start"`
	// Kill lists running jobs to kill. They wait until they are started again.
	Kill []int32 `json:"kill"`
}

// Choice is a move that the player can make now.
type Choice struct {
	Label string  `json:"label"`
	Start []int32 `json:"start,omitempty"`
	Kill  []int32 `json:"kill,omitempty"`
}

// Turn is where a duel stands.
type Turn struct {
	Choices []Choice    `json:"choices"`
	Next    model.Ticks `json:"next"` // how far time runs if the player holds
	Over    bool        `json:"over"`
	News    string      `json:"news"` // why the adversary has just struck, if it has
}

// How far a duel looks ahead, in units, to learn whether more jobs are coming.
const duelLookahead = 200

// Play replays the duel up to its present. While it lasts, the comparison holds
// the player alone and only the jobs released so far. Once it is over, the given
// policies join in on the instance that resulted.
func (d Duel) Play(policies []string) (*Comparison, Turn, error) {
	if !slices.IsSortedFunc(d.Moves, func(a, b Move) int { return cmp.Compare(a.Time, b.Time) }) || d.Now < 0 {
		return nil, Turn{}, errors.New("the moves are not in time order")
	}
	present, l, me, err := d.replay(0)
	if err != nil {
		return nil, Turn{}, err
	}
	future, _, _, err := d.replay(duelLookahead)
	if err != nil {
		return nil, Turn{}, err
	}
	turn := Turn{Choices: me.choices(&l.Instance), Next: d.nextDecision(future.Trace, l.TicksPerUnit)}
	turn.Over = len(future.Trace.Jobs) == len(l.Jobs) && me.completed == len(l.Jobs)
	for _, strike := range l.Strikes {
		if strike.Job < len(l.Jobs) && l.Jobs[strike.Job].Release == d.Now {
			turn.News = strike.Reason
		}
	}
	if !turn.Over {
		return &Comparison{Loaded: l, Results: []*Result{present}, record: true}, turn, nil
	}
	l.Policies, l.Witness = policies, present.Trace.Schedule
	l.Notes = []string{"The adversary was aimed at you. The other lanes run the jobs that you provoked."}
	c, err := Compare(l, CompareOptions{Record: true})
	if err != nil {
		return nil, Turn{}, err
	}
	c.Bound()
	l.Witness = c.Bracket.Best
	c.Results = slices.Insert(c.Results, 0, present)
	return c, turn, nil
}

// replay simulates until some units after the present.
func (d Duel) replay(ahead int64) (*Result, *Loaded, *player, error) {
	family, err := workload.Find(d.Recipe.Family)
	if err != nil {
		return nil, nil, nil, err
	}
	source, ticksPerUnit, err := workload.Opponent(d.Recipe)
	if err != nil {
		return nil, nil, nil, err
	}
	me, spec, config := &player{moves: d.Moves, ticksPerUnit: ticksPerUnit}, playerSpec, policy.Config{N: d.Recipe.N}
	spec.New = func(shop *sim.Shop, _ policy.Config) sim.Policy {
		me.shop = shop
		return me
	}
	trace, err := spec.Play(source, config, sim.Options{Machines: d.Recipe.Machines, Record: true, Horizon: d.Now + 1 + ahead*ticksPerUnit})
	if err != nil {
		return nil, nil, nil, err
	}
	l := &Loaded{Strikes: trace.Strikes}
	l.Instance = model.Instance{Machines: d.Recipe.Machines, TicksPerUnit: ticksPerUnit, Jobs: trace.Jobs}
	l.Title, l.Seed = family.Title+", against you", d.Recipe.Seed
	return &Result{&spec, config, trace, trace.Schedule.TotalFlow(&l.Instance), &l.Instance}, l, me, nil
}

// nextDecision is when something new happens, and at most a unit away: a strike, a big job,
// the first of a stream of tiny ones, or a completion that leaves a machine idle.
func (d Duel) nextDecision(future *sim.Trace, ticksPerUnit int64) model.Ticks {
	next := d.Now + ticksPerUnit
	for i, e := range future.Events {
		if e.Time <= d.Now || e.Time >= next {
			continue
		}
		switch job := int(e.Job); e.Kind {
		case sim.Arrive:
			struck := slices.ContainsFunc(future.Strikes, func(s sim.Strike) bool { return s.Job == job })
			if struck || job == 0 || isBig(future.Jobs[job].Size, ticksPerUnit) || isBig(e.Time-future.Jobs[job-1].Release, ticksPerUnit) {
				return e.Time
			}
		case sim.Complete:
			if !slices.ContainsFunc(future.Events[i:], func(later sim.Event) bool { return later.Time == e.Time && later.Kind == sim.Start }) {
				return e.Time
			}
		}
	}
	return next
}

func isBig(length model.Ticks, ticksPerUnit int64) bool { return 2*length > ticksPerUnit }

var playerSpec = policy.Spec{
	Name: "you", Title: "You", Discipline: model.KillAndRestart,
	Summary: "Your own decisions.",
}

// player is the policy that makes a person's moves.
type player struct {
	shop         *sim.Shop
	moves        []Move   // those still to make
	held         []int32  // big jobs that the person has not started
	cleared      heap.Min // waiting jobs that take the next idle machines
	completed    int
	ticksPerUnit int64
}

func (p *player) Complete(int32, int) { p.completed++ }

func (p *player) Arrive(job int32) {
	if size := p.shop.Size(job); isBig(size, p.ticksPerUnit) {
		p.held = append(p.held, job)
	} else {
		p.cleared.Push(size, job)
	}
}

func (p *player) Fill() {
	p.startCleared()
	for ; len(p.moves) > 0 && p.moves[0].Time == p.shop.Now(); p.moves = p.moves[1:] {
		p.make(p.moves[0])
		p.startCleared()
	}
	if len(p.moves) > 0 {
		p.shop.WakeAt(p.moves[0].Time)
	}
}

func (p *player) make(move Move) {
	for machine := range p.shop.Machines() {
		if run, busy := p.shop.Running(machine); busy && slices.Contains(move.Kill, run.Job) && run.End > p.shop.Now() {
			p.held = append(p.held, p.shop.Kill(machine, 0, 0))
		}
	}
	p.held = slices.DeleteFunc(p.held, func(job int32) bool {
		started := slices.Contains(move.Start, job)
		if started {
			p.cleared.Push(p.shop.Size(job), job)
		}
		return started
	})
}

func (p *player) startCleared() {
	for machine := p.shop.NextIdle(0); machine != sim.None && len(p.cleared) > 0; machine = p.shop.NextIdle(0) {
		p.shop.Start(p.cleared.Pop().ID, machine, 0, 0)
	}
}

// choices offers to start each big job that is held, and to kill each that is running.
func (p *player) choices(in *model.Instance) []Choice {
	verb := "Start"
	if p.shop.NextIdle(0) == sim.None {
		verb = "Queue"
	}
	choices := []Choice{}
	for _, job := range slices.Sorted(slices.Values(p.held)) {
		choices = append(choices, Choice{Label: fmt.Sprintf("%s job %d (size %s)", verb, job, in.Brief(in.Jobs[job].Size)), Start: []int32{job}})
	}
	for machine := range in.Machines {
		if run, busy := p.shop.Running(machine); busy && isBig(in.Jobs[run.Job].Size, in.TicksPerUnit) {
			choices = append(choices, Choice{Label: fmt.Sprintf("Kill job %d", run.Job), Kill: []int32{run.Job}})
		}
	}
	return choices
}
