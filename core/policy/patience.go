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
type patience struct {
	shop         *sim.Shop
	partition    partition
	dice         dice
	largeWaiting int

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
		small:     jobQueue(shop),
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
	if retired := p.partition.admit(job, amongLargest); p.partition.proxied(retired) {
		p.largeWaiting--
		p.small.Push(shop.Size(retired), retired)
		draw, _ := p.dice.roll(retired) // any error was reported when the job arrived
		p.lanes[draw.Machine].Withdraw(retired, shop.Now())
		p.setAlarm(int(draw.Machine))
	}
	p.largeWaiting++
	draw, err := p.dice.roll(job)
	shop.Fail(err)
	shop.By(drawsPatience.with(int(draw.W))).Roll(draw)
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
			job, _, planned := p.lanes[machine].Take(p.shop.Now())
			p.shop.By(p.leavesQueue(job, planned)).Start(job, machine)
		}
	}
	p.shop.WakeAt(min(wake, p.alarms.Least().Key))
}

// leavesQueue accounts for a job that is about to start, and says why it does so now.
func (p *patience) leavesQueue(job int32, planned model.Ticks) sim.Reason {
	why := nextInPlan
	if p.shop.Class(job) == sim.Large {
		why = patienceRanOut
		p.largeWaiting--
	}
	if shift := p.shop.Now() - planned; shift > 0 {
		return shifted.with(shift)
	}
	return why
}

func (p *patience) WhyIdle(int) sim.Rule {
	if p.shop.Waiting() > p.largeWaiting {
		return staysOnMachine.Rule
	}
	return gathering.Rule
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
			job, w, givenBack := lane.Insert(now)
			why := waitedEnough.with(int(w))
			if givenBack {
				why = waitedWithGiveBack.with(int(w), 1)
			}
			p.shop.By(why).Record(sim.Ready, job, machine)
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
