package lesson

import (
	"fmt"
	"math"

	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/sim"
)

const (
	killExpects = 64
	killLimit   = 16 // √(killExpects × 4 machines)
	killedSize  = 6
	rushSize    = 0.25
)

// rushed has two big jobs on four machines, and from minute 1 a stream that needs all four.
func rushed(big float64, small int) *bench {
	return machines(4).add(2, 0, big).stream(small, 4, 1, rushSize)
}

// kill sends a longer and longer stream at kill-and-restart. Shortest first is the same
// schedule without the kill, since the two big jobs leave it two machines as well.
func kill() Figure {
	return Figure{
		Name: "kill", Title: "The sixteenth small job brings the kill",
		Controls: []Control{{Name: "small", Label: "Small jobs", Values: steps(0, 60, 1), Initial: 48, Plays: true}},
		Stops:    [][]float64{{killLimit - 1}, {killLimit}, {60}},
		Shared: State{
			Facts:   Facts{"limit": fmt.Sprint(killLimit), "expects": fmt.Sprint(killExpects), "bar": exact(4.0 * 2 * killedSize / killLimit), "work": fmt.Sprint(2 * killedSize)},
			Numbers: map[string]float64{"limit": killLimit, "bar": 4.0 * 2 * killedSize / killLimit, "large": killedSize, "small": rushSize},
		},
		run: func(v []float64) State {
			b := rushed(killedSize, int(v[0]))
			with, without := b.run("restart", killExpects), b.run("nsjf", 0)
			saved := without.flowFrom(2) - with.flowFrom(2)
			paid := with.total() - without.total() + saved
			count := min(len(with.events(sim.Block)), killLimit)
			says := fmt.Sprintf("The count is %d of %d. So few small jobs are not worth a kill, and they are left to wait.", count, killLimit)
			if with.Schedule.Kills() > 0 {
				verdict := "The kill pays."
				if paid >= saved {
					verdict = "The stream ended too soon for the kill to pay, but nobody could know that."
				}
				says = fmt.Sprintf("The count is full and both large jobs die. That costs them %s minutes and saves the small jobs %s. %s", text(paid), text(saved), verdict)
			}
			return State{
				Says: says, Hold: v[0] == killLimit, Lanes: []Lane{with.lane()}, Sandbox: b.sandbox(killExpects, "nsjf", "restart"),
				Facts:   Facts{"small": exact(v[0]), "total": text(with.total()), "without": text(without.total()), "paid": text(paid), "saved": text(saved), "lost": text(with.lost())},
				Numbers: map[string]float64{"count": float64(count), "paid": rounded(paid), "saved": rounded(saved), "lost": rounded(with.lost())},
			}
		},
	}
}

// surprised has a big job on each of two machines, and a swarm at minute 1.
func surprised(swarm int) *bench { return machines(2).add(2, 0, killedSize).add(swarm, 1, tiny) }

// guessOf is the number of jobs that restart-blind expects once they have all come, and its bar 4P/ℓ.
func guessOf(o outcome) (guess int, bar float64) {
	doublings := o.events(sim.Note)
	last := doublings[len(doublings)-1]
	return int(last.A), 4 * o.in.Units(o.in.Volume()) / float64(last.B)
}

// doubling lets a swarm grow until the scheduler that was told nothing kills.
func doubling() Figure {
	const bringsKill = 15
	return Figure{
		Name: "doubling", Title: "A guess that doubles until the big jobs are worth killing",
		Controls: []Control{{Name: "swarm", Label: "Tiny jobs in the swarm", Values: steps(0, 62, 1), Initial: 40, Plays: true}},
		Stops:    [][]float64{{2}, {6}, {bringsKill - 1}, {bringsKill}, {62}},
		run: func(v []float64) State {
			b := surprised(int(v[0]))
			blind, greedy := b.run("restart-blind", 0), b.run("nsjf", 0)
			guess, bar := guessOf(blind)
			says := fmt.Sprintf("A guess of %d puts the bar at %s. The big jobs, of size %d, are under it, so nothing is killed.", guess, text(bar), killedSize)
			if blind.Schedule.Kills() > 0 {
				says = fmt.Sprintf("A guess of %d lowers the bar to %s. The big jobs, of size %d, now count as large and are killed.", guess, text(bar), killedSize)
			}
			return State{
				Says: says, Hold: v[0] == bringsKill, Lanes: []Lane{blind.lane()}, Sandbox: b.sandbox(0, "nsjf", "restart-blind"),
				Facts:   Facts{"swarm": exact(v[0]), "bar": text(bar), "total": text(blind.total()), "greedy": text(greedy.total())},
				Numbers: map[string]float64{"guess": float64(guess), "total": rounded(blind.total()), "greedy": rounded(greedy.total())},
			}
		},
	}
}

const drops = 60

// dropTimes are the moments of a one-minute run at which the adversary lets a tiny job fall:
// those of Algorithm 9, whose gaps shrink as 1, 1/2, 1/3, …, or else evenly spaced ones.
func dropTimes(harmonic bool) []float64 {
	times, sum := make([]float64, drops), 0.0
	for i := range times {
		if harmonic {
			sum += 1 / float64(i+1)
		} else {
			sum++
		}
		times[i] = sum
	}
	for i := range times {
		times[i] = math.Floor(times[i]/sum*(minute-1)) / minute // the last falls just before the run ends
	}
	return times
}

// drip is the second phase of Algorithm 9. Every run of job 0 meets the same drops, until all have fallen.
type drip struct {
	times []float64
	left  int
}

func (d *drip) Next(shop *sim.Shop) ([]model.Job, model.Ticks) {
	if shop.Released() == 0 {
		return []model.Job{{Size: minute}}, model.Never
	}
	for machine := range shop.Machines() {
		run, busy := shop.Running(machine)
		for i := 0; busy && run.Job == 0 && i < len(d.times); i++ {
			due := run.Start + ticks(d.times[i])
			if due-1 > shop.Now() {
				return nil, due - 1
			}
			if due-1 == shop.Now() {
				if d.left--; d.left == 0 {
					return []model.Job{{Release: due, Size: 1}}, sim.Done
				}
				return []model.Job{{Release: due, Size: 1}}, model.Never
			}
		}
	}
	return nil, model.Never
}

// killer kills job 0 whenever a set number of drops wait, and at the very last drop.
type killer struct {
	fixedWait
	limit int
}

func (p *killer) Arrive(job int32) {
	p.fixedWait.Arrive(job)
	if run, _ := p.shop.Running(0); run.Job == 0 && (len(p.queue) == p.limit || job == drops) {
		p.shop.Kill(0, 0, 0)
	}
}

func dripped(spec *policy.Spec, m int, harmonic bool) outcome {
	trace := must(spec.Play(&drip{dropTimes(harmonic), drops}, policy.Config{N: drops + 1}, sim.Options{Machines: m}))
	return outcome{trace, &machines(m).Instance}
}

func killingAt(drop int, harmonic bool) outcome {
	spec := policy.Spec{Discipline: model.KillAndRestart, New: func(shop *sim.Shop, _ policy.Config) sim.Policy { return &killer{fixedWait{shop: shop}, drop} }}
	return dripped(&spec, 1, harmonic)
}

// oneMachine lets the reader choose the drop at which to kill.
func oneMachine() Figure {
	one, two := dripped(named("restart"), 1, true), dripped(named("restart"), 2, true)
	return Figure{
		Name: "one-machine", Title: "On one machine, no moment is a cheap one to kill",
		Controls: []Control{
			{Name: "drop", Label: "Kill at drop number", Values: steps(1, drops, 1), Initial: 20},
			{Name: "harmonic", Label: "The drops come", Values: []float64{1, 0}, Initial: 1, Choices: []string{"ever closer", "evenly"}},
		},
		Stops: [][]float64{{1, 1}, {20, 1}, {drops, 1}, {1, 0}},
		Shared: State{
			Series: map[string][]float64{"harmonic": dropTimes(true), "even": dropTimes(false)},
			Facts:  Facts{"drops": fmt.Sprint(drops), "waitOnOne": text(one.flowFrom(1)), "waitOnTwo": text(two.flowFrom(1))},
		},
		run: func(v []float64) State {
			o := killingAt(int(v[0]), v[1] == 1)
			lost, waiting := o.lost(), o.flowFrom(1)
			return State{
				Says:    fmt.Sprintf("%s: the big job loses %s and the drops wait %s, which makes %s in all.", model.Count(o.Schedule.Kills(), "kill"), text(lost), text(waiting), text(lost+waiting)),
				Facts:   Facts{"cost": text(lost + waiting)},
				Numbers: map[string]float64{"lost": rounded(lost), "waiting": rounded(waiting)},
			}
		},
	}
}
