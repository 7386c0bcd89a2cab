package policy

import (
	"fmt"

	"flowtime/core/sim"
)

var fifoSpec = Spec{
	Name:          "fifo",
	Aliases:       []string{"fcfs"},
	Group:         Classic,
	Title:         "First come, first served",
	Textbook:      "FCFS",
	Source:        "§1",
	Summary:       "An idle machine takes the job that has waited longest.",
	Guarantee:     "Θ(n/m)",
	GuaranteeFrom: 1,
	New:           func(shop *sim.Shop, _ Config) sim.Policy { return &fifo{shop: shop} },
	Rules: []string{
		"on arrival: join the back of the queue",
		"idle machine: start the job at the front",
	},
	Explain: explainFIFO,
}

// fifo needs no queue: the waiting jobs are those numbered next or higher.
type fifo struct {
	shop *sim.Shop
	next int32
}

func (*fifo) Arrive(int32) {}

func (p *fifo) Fill() {
	for p.shop.Waiting() > 0 {
		machine := p.shop.NextIdle(0)
		if machine == sim.None {
			return
		}
		p.shop.Start(p.next, machine, 0, 0)
		p.next++
	}
}

func explainFIFO(at *Moment, e sim.Event) (string, int) {
	switch e.Kind {
	case sim.Arrive:
		return "", 0
	case sim.Start:
		if at.TotalWaiting() == 1 {
			return at.startsSmallest(e, 1, "job"), 1
		}
		return fmt.Sprintf("%s starts on M%d: it came first of %s waiting.",
			at.job(e), e.Machine+1, count(at.TotalWaiting(), "job")), 1
	}
	return "", sim.None
}
