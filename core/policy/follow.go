package policy

import (
	"cmp"
	"slices"

	"flowtime/core/model"
	"flowtime/core/sim"
)

// Follow plays a valid non-preemptive schedule through the event loop, which
// gives it a trace like any policy's.
func Follow(in *model.Instance, schedule model.Schedule, options sim.Options) (*sim.Trace, error) {
	runs := slices.Clone(schedule)
	slices.SortStableFunc(runs, func(a, b model.Run) int {
		return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.Machine, b.Machine))
	})
	options.Machines = in.Machines
	return sim.Run(sim.Fixed(in.Jobs), func(shop *sim.Shop) sim.Policy {
		shop.FillWhenBusy() // to set the next alarm
		return &follower{shop, runs}
	}, options)
}

type follower struct {
	shop *sim.Shop
	runs model.Schedule // those yet to start, in order
}

func (*follower) Arrive(int32) {}

func (p *follower) Fill() {
	for ; len(p.runs) > 0; p.runs = p.runs[1:] {
		run := p.runs[0]
		if run.Start > p.shop.Now() {
			p.shop.WakeAt(run.Start)
			return
		}
		if _, busy := p.shop.Running(int(run.Machine)); busy {
			return // with a job of size 0, so Fill is called again in this instant
		}
		p.shop.By(sim.Reason{}).Start(run.Job, int(run.Machine))
	}
}
