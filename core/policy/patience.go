package policy

import (
	"flowtime/core/internal/bitset"
	"flowtime/core/internal/heap"
	"flowtime/core/model"
	"flowtime/core/policy/internal/idle"
	"flowtime/core/sim"
)

// patience is Algorithm 10, and on one machine Algorithm 2. The paper rebuilds
// both schedules at every arrival. Here S₁ runs alongside the real machines, and
// each machine's idle.Lane inserts large jobs as their time comes.
//
// A Ready event carries w, and B = 1 if a give-back caused it.
type patience struct {
	shop      *sim.Shop
	partition partition
	dice      dice

	// S₁: NSJF on the small jobs and proxies alone.
	small    heap.Queue
	baseIdle bitset.Set
	baseEnds heap.Tournament // (end, machine) for the others

	lanes   []idle.Lane
	alarms  heap.Tournament // by machine: no large job is ready before this time
	changed bitset.Set      // the machines that may be able to start a job
}

func newPatience(shop *sim.Shop, config Config) sim.Policy {
	m := shop.Machines()
	shop.FillWhenBusy() // S₁ may have an idle machine when the shop has none
	return &patience{
		shop:      shop,
		partition: newPartition(shop, config),
		dice:      newDice(config, m),
		baseIdle:  bitset.Full(m),
		baseEnds:  heap.NewTournament(m),
		lanes:     idle.NewLanes(m, shop.Recording()),
		alarms:    heap.NewTournament(m),
		changed:   bitset.New(m),
	}
}

func (p *patience) Complete(_ int32, machine int) {
	if p.lanes[machine].HasReady() {
		p.changed.Add(machine)
	}
}

func (p *patience) Arrive(job int32) {
	shop := p.shop
	if p.partition.smallByRank(job) {
		p.small.Push(shop.Size(job), job)
		return
	}
	if retired := p.partition.admit(job); p.partition.proxied(retired) {
		p.small.Push(shop.Size(retired), retired)
		draw, _ := p.dice.roll(retired) // any error was reported when the job arrived
		p.lanes[draw.Machine].Withdraw(retired, shop.Now())
		p.setAlarm(int(draw.Machine))
	}
	draw, err := p.dice.roll(job)
	shop.Fail(err)
	shop.Drew(draw)
	p.lanes[draw.Machine].AddLarge(job, shop.Size(job), draw.W, shop.Now())
	p.setAlarm(int(draw.Machine))
}

func (p *patience) Fill() {
	if p.alarms.Least().Key <= p.shop.Now() {
		p.insertLarge()
	}
	wake := p.runBase()
	for machine := p.changed.Next(0); machine != sim.None; machine = p.changed.Next(machine + 1) {
		p.changed.Remove(machine)
		if !p.shop.Busy(machine) && p.lanes[machine].HasReady() {
			job, size, ready := p.lanes[machine].Take(p.shop.Now())
			a, b := sim.Split(p.shop.Now() - ready)
			p.shop.Resume(job, machine, size, a, b)
		}
	}
	p.shop.WakeAt(min(wake, p.alarms.Least().Key))
}

// insertLarge inserts the large jobs that have gathered their patience by now.
func (p *patience) insertLarge() {
	for now := p.shop.Now(); p.alarms.Least().Key <= now; {
		machine := int(p.alarms.Least().ID)
		lane := &p.lanes[machine]
		for lane.Due() <= lane.Idle(now) {
			if !lane.Fits() {
				p.shop.Fail(model.ErrTimeRange)
				return
			}
			job, w, late := lane.Insert(now)
			p.shop.Record(sim.Ready, job, machine, w, oneIf(late))
			p.changed.Add(machine)
		}
		p.setAlarm(machine)
	}
}

// setAlarm is not called when a small job postpones a lane's next insertion. The
// alarm then rings early and is set again, which is cheaper.
func (p *patience) setAlarm(machine int) {
	p.alarms.Set(machine, p.lanes[machine].Alarm(p.shop.Now()), int32(machine))
}

// runBase plays this instant in S₁, and returns the next time at which S₁ can
// start a job that is waiting now.
func (p *patience) runBase() model.Ticks {
	now := p.shop.Now()
	for !p.small.Empty() {
		for p.baseEnds.Least().Key <= now {
			machine := int(p.baseEnds.Least().ID)
			p.baseEnds.Set(machine, heap.Absent, sim.None)
			p.baseIdle.Add(machine)
		}
		machine := p.baseIdle.Next(0)
		if machine == sim.None {
			return p.baseEnds.Least().Key
		}
		for ; machine != sim.None && !p.small.Empty(); machine = p.baseIdle.Next(machine + 1) {
			next := p.small.Pop()
			p.baseIdle.Remove(machine)
			p.baseEnds.Set(machine, now+next.Key, int32(machine))
			p.lanes[machine].AddSmall(next.ID, next.Key, now)
			p.changed.Add(machine)
		}
	}
	return model.Never
}

// Meter implements sim.Metered.
func (p *patience) Meter(trace *sim.Trace) sim.Meter { return idle.NewMeter(trace, p.lanes) }

func oneIf(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}
