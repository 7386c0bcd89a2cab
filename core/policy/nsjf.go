package policy

import (
	"fmt"

	"flowtime/core/internal/heap"
	"flowtime/core/model"
	"flowtime/core/sim"
)

var nsjfSpec = Spec{
	Name:          "nsjf",
	Aliases:       []string{"sjf"},
	Group:         Classic,
	Title:         "Shortest first",
	Textbook:      "SJF",
	Source:        "§3.2",
	Summary:       "An idle machine takes the smallest waiting job and runs it to the end.",
	Guarantee:     "OPT + 2nτ for sizes ≤ τ",
	GuaranteeFrom: 1,
	New: func(shop *sim.Shop, config Config) sim.Policy {
		return &nsjf{shop: shop, blocking: config.Blocking}
	},
	Rules: []string{
		"on arrival: join the queue",
		"idle machine: start the smallest waiting job",
	},
	Explain: explainNSJF,
}

type nsjf struct {
	shop     *sim.Shop
	queue    heap.Queue
	blocking []model.Ticks
}

func (p *nsjf) Arrive(job int32) { p.queue.Push(p.shop.Size(job), job) }

func (p *nsjf) Fill() {
	unblocks := model.Never
	for machine := 0; !p.queue.Empty(); machine++ {
		if machine = p.shop.NextIdle(machine); machine == sim.None {
			break
		}
		if machine < len(p.blocking) && p.shop.Now() < p.blocking[machine] {
			unblocks = min(unblocks, p.blocking[machine])
			continue
		}
		next := p.queue.Pop()
		p.shop.Resume(next.ID, machine, next.Key, 0, 0)
	}
	p.shop.WakeAt(unblocks)
}

func explainNSJF(at *Moment, e sim.Event) (string, int) {
	switch e.Kind {
	case sim.Arrive:
		return "", 0
	case sim.Start:
		return at.startsSmallest(e, at.TotalWaiting(), "job"), 1
	case sim.Hold:
		return fmt.Sprintf("M%d stays idle: it is blocked until %s.", e.Machine+1, at.In.Brief(at.Config.Blocking[e.Machine])), sim.None
	}
	return "", sim.None
}
