package hunt

import (
	"math"
	"slices"

	"flowtime/core/model"
)

// mostWaves is the most that a move may make.
const mostWaves = 10

// mover changes an instance at random, and keeps its number of jobs.
type mover struct {
	dice
	machines int
	ws       Waves
	runs     model.Schedule // what the policy did before the change; may be empty
}

// moves lists each move as often as it should be tried. A move changes wave i.
var moves = []func(m *mover, i int){
	(*mover).nudgeStart, (*mover).nudgeStart, (*mover).aim, (*mover).aim,
	(*mover).resize, (*mover).resize, (*mover).stretch, (*mover).respace, (*mover).respace, (*mover).rebatch,
	(*mover).recount, (*mover).recount, (*mover).recount,
	(*mover).add, (*mover).add, (*mover).remove, (*mover).remove, (*mover).split, (*mover).unzip, (*mover).reorder, (*mover).rescale,
}

// vary returns a changed copy of ws.
func (m *mover) vary(ws Waves) Waves {
	m.ws = append(make(Waves, 0, len(ws)+2), ws...)
	for again := true; again; again = m.oneIn(3) || slices.Equal(m.ws, ws) {
		moves[m.below(len(moves))](m, m.below(len(m.ws)))
		if m.ws = m.ws.tidy(); m.ws.check() != nil {
			m.ws = append(m.ws[:0], ws...)
		}
	}
	return m.ws
}

// invent makes an instance from nothing: a big job or a few, and some waves about them.
func (m *mover) invent(n int) Waves {
	big := m.count(min(n-1, 2*m.machines))
	m.ws, m.runs = Waves{burst(0, TicksPerUnit, big)}, nil
	m.ws = append(m.ws, m.newWave(n-big))
	for range m.below(3) {
		m.add(0)
		m.ws = m.ws.tidy()
	}
	return m.ws.tidy()
}

func (m *mover) anyWave() Wave { return m.ws[m.below(len(m.ws))] }

// length is a length of time that already means something in the instance.
func (m *mover) length() model.Ticks {
	for range 8 {
		w := m.anyWave()
		if t := []model.Ticks{w.Size, w.Size, w.Spacing, w.last() - w.Start, w.Start}[m.below(5)]; t > 1 {
			return min(t, largestSize)
		}
	}
	return TicksPerUnit
}

// moment is a time at which something happens: a wave begins or ends, or the policy
// starts, kills or completes a job. Long runs are the likeliest, since they block the most.
func (m *mover) moment() model.Ticks {
	if len(m.runs) == 0 || m.oneIn(3) {
		w := m.anyWave()
		return []model.Ticks{w.Start, w.last(), w.last() + max(w.Spacing, w.Size)}[m.below(3)] + int64(m.below(2))
	}
	run := m.runs[m.below(len(m.runs))]
	for range m.count(2 * len(m.runs)) {
		if other := m.runs[m.below(len(m.runs))]; other.End-other.Start > run.End-run.Start || other.Outcome != model.Completed && m.oneIn(2) {
			run = other
		}
	}
	return []model.Ticks{run.Start + 1, run.Start + 1, run.Start + 1, run.End - 1, run.End, run.End + 1}[m.below(6)]
}

// change edits wave i. Half the time, the waves that come after it keep their distance.
func (m *mover) change(i int, edit func(*Wave)) {
	w := m.ws[i]
	if edit(&w); w.valid() && m.ws[i].valid() && m.oneIn(2) {
		m.ws.replace(i, w)
	}
	m.ws[i] = w
}

// replace changes wave i, and moves the waves that begin after its last release along with that.
func (ws Waves) replace(i int, w Wave) {
	end := ws[i].last()
	for j := range ws {
		if ws[j].Start > end || ws[j].Start == end && j > i {
			ws[j].Start += w.last() - end
		}
	}
	ws[i] = w
}

func (m *mover) nudgeStart(i int) {
	step := times(m.length(), m.between(0.001, 4))
	if m.oneIn(2) {
		step = -step
	}
	m.change(i, func(w *Wave) { w.Start += step })
}

func (m *mover) aim(i int) { m.change(i, func(w *Wave) { w.Start = m.moment() }) }

func (m *mover) resize(i int) {
	switch w := &m.ws[i]; {
	case m.oneIn(8):
		w.Size = int64(m.below(2))
	case m.below(8) == 0:
		w.Size = max(0, m.anyWave().Size+int64(m.below(3))-1)
	case w.Size <= 1:
		w.Size = times(m.length(), m.between(0.001, 2))
	default:
		w.Size = times(w.Size, m.factor())
	}
}

// stretch changes the size of a wave's jobs, and keeps the load that it brings.
func (m *mover) stretch(i int) {
	factor := m.factor()
	m.change(i, func(w *Wave) { w.Size, w.Spacing = times(w.Size, factor), times(w.Spacing, factor) })
}

func (m *mover) respace(i int) {
	m.change(i, func(w *Wave) {
		if w.isStream() && !m.oneIn(3) {
			w.Spacing = times(w.Spacing, m.factor())
		} else {
			m.pace(w)
		}
	})
}

// pace makes a wave a burst, a stream that keeps some machines exactly busy, or a drip.
func (m *mover) pace(w *Wave) {
	switch kind := m.below(4); {
	case kind == 0:
		w.Spacing = 0
	case kind == 1 || w.Size <= 1:
		w.Batch, w.Spacing = m.count(w.Count), times(m.length(), m.between(0.03, 4))
		if m.oneIn(2) {
			w.Spacing = max(1, m.length()-int64(m.below(3)))
		}
	default:
		w.Batch, w.Spacing = m.machines, w.Size
		if m.oneIn(3) {
			w.Batch = 1 + m.below(m.machines)
		}
	}
}

func (m *mover) rebatch(i int) {
	m.change(i, func(w *Wave) {
		batch := max(1, w.Batch+m.count(w.Batch)*(2*m.below(2)-1))
		if m.oneIn(3) {
			w.Spacing = times(w.Spacing, float64(batch)/float64(w.Batch))
		}
		w.Batch = batch
	})
}

// recount moves jobs between wave i and another.
func (m *mover) recount(i int) {
	j := m.donor()
	if m.oneIn(2) {
		i, j = j, i
	}
	if i != j {
		count := m.count(min(m.ws[j].Count, 2*m.ws[i].Count))
		m.change(j, func(w *Wave) { w.Count -= count })
		m.change(i, func(w *Wave) { w.Count += count })
	}
}

// donor picks a wave to take jobs from, usually in proportion to its jobs.
func (m *mover) donor() int {
	if m.oneIn(3) {
		return m.below(len(m.ws))
	}
	i := 0
	for job := m.below(m.ws.Jobs()); job >= m.ws[i].Count; i++ {
		job -= m.ws[i].Count
	}
	return i
}

func (m *mover) newWave(count int) Wave {
	w := burst(m.moment(), 0, count)
	if m.oneIn(5) {
		w.Start = times(m.length(), m.between(0.1, 30))
	}
	if !m.oneIn(3) {
		w.Size = times(m.length(), m.between(0.1, 10)*m.between(1/float64(count), 1))
	}
	m.pace(&w)
	return w
}

func (m *mover) add(int) {
	if len(m.ws) < mostWaves {
		from := m.donor()
		w := m.newWave(m.count(m.ws[from].Count))
		m.ws[from].Count -= w.Count
		m.ws = slices.Insert(m.ws, m.below(len(m.ws)+1), w)
	}
}

func (m *mover) remove(i int) {
	if j := m.donor(); j != i {
		m.ws[j].Count, m.ws[i].Count = m.ws[j].Count+m.ws[i].Count, 0
	}
}

// split cuts a wave in two, and changes one of them.
func (m *mover) split(i int) {
	head, tail := m.ws[i], m.ws[i]
	if len(m.ws) >= mostWaves || head.Count < 2 {
		return
	}
	if head.Count = m.count(head.Count - 1); m.oneIn(2) {
		head.Count = tail.Count - head.Count
	}
	tail.Count, tail.Start = tail.Count-head.Count, head.last()+head.Spacing
	m.ws = slices.Replace(m.ws, i, i+1, head, tail)
	[]func(int){m.resize, m.stretch, m.respace, m.aim}[m.below(4)](i + m.below(2))
}

// unzip sends some jobs of each batch at another time in the stream's period, such as its very end.
func (m *mover) unzip(i int) {
	w := &m.ws[i]
	if len(m.ws) >= mostWaves || !w.isStream() || w.Batch < 2 {
		return
	}
	part := *w
	if part.Batch = m.count(w.Batch - 1); m.oneIn(2) {
		part.Batch = w.Batch - part.Batch
	}
	part.Count = w.Count / w.Batch * part.Batch
	part.Start += []model.Ticks{w.Spacing - 1, 1 - w.Spacing, 1, int64(m.below(int(min(w.Spacing, math.MaxInt32))))}[m.below(4)]
	w.Batch, w.Count = w.Batch-part.Batch, w.Count-part.Count
	m.ws = append(m.ws, part)
}

func (m *mover) reorder(i int) {
	j := m.below(len(m.ws))
	m.ws[i], m.ws[j] = m.ws[j], m.ws[i]
}

// rescale matters to a policy with a time of its own, such as a quantum.
func (m *mover) rescale(int) {
	if m.oneIn(3) {
		m.ws = m.ws.scaled(m.factor())
	}
}
