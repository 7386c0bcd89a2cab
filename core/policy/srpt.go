package policy

import (
	"fmt"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
	"flowtime/core/sim"
)

var srptSpec = Spec{
	Name:          "srpt",
	Aliases:       []string{"srtf"},
	Group:         Classic,
	Title:         "Shortest remaining time",
	Textbook:      "SRTF",
	Source:        "§1.5",
	Summary:       "A yardstick that may pause jobs for free: it always runs those with the least work left.",
	Guarantee:     "optimal on one machine",
	GuaranteeFrom: 1,
	Discipline:    model.Preemptive,
	New: func(shop *sim.Shop, _ Config) sim.Policy {
		shop.Expect(2, 5) // an arrival preempts at most one job
		shop.FillWhenBusy()
		return &srpt{shop: shop, running: heap.NewTournament(shop.Machines())}
	},
	Rules: []string{
		"on arrival: join the queue",
		"idle machine: run the job with the least work left",
		"a waiting job has less left than a running one: swap",
	},
	Explain: explainSRPT,
}

// srpt preempts and migrates. Its Start and Preempt events carry the work left, in Wide.
type srpt struct {
	shop  *sim.Shop
	queue heap.Queue // (work left, job)
	// running holds (−end, −job) by machine, so the job with most left is least.
	// It is read only when every machine is busy, so completions need not clear it.
	running heap.Tournament
}

func (p *srpt) Arrive(job int32) { p.queue.Push(p.shop.Size(job), job) }

func (p *srpt) Fill() {
	for !p.queue.Empty() {
		machine := p.shop.NextIdle(0)
		if machine == sim.None {
			longest := p.running.Least()
			job, left := -longest.ID, -longest.Key-p.shop.Now()
			if p.queue.Least().Key >= left {
				return
			}
			machine, _ = p.shop.Where(job)
			a, b := sim.Split(left)
			p.queue.Push(left, p.shop.Preempt(machine, a, b))
		}
		next := p.queue.Pop()
		a, b := sim.Split(next.Key)
		p.shop.Resume(next.ID, machine, next.Key, a, b)
		p.running.Set(machine, -(p.shop.Now() + next.Key), -next.ID)
	}
}

func explainSRPT(at *Moment, e sim.Event) (string, int) {
	switch e.Kind {
	case sim.Arrive:
		return "", 0
	case sim.Start:
		verb := "starts"
		if e.Wide() < at.In.Jobs[e.Job].Size {
			verb = "resumes"
		}
		return fmt.Sprintf("%s %s on M%d: with %s left it has the least work of %s waiting.",
			at.job(e), verb, e.Machine+1, at.In.Brief(e.Wide()), count(at.TotalWaiting(), "job")), 1
	case sim.Preempt:
		return fmt.Sprintf("%s is paused on M%d for a shorter job: with %s left it has the most work of those running.",
			at.job(e), e.Machine+1, at.In.Brief(e.Wide())), 2
	}
	return "", sim.None
}
