package timeline

import (
	"slices"
	"sort"

	"flowtime/core/model"
	"flowtime/core/sim"
)

// Up to maxRows machines have a row each. More of them share about bands rows.
const maxRows, bands = 32, 8

// Tone is what a machine's time went to.
type Tone uint8

// The tones of a summary.
const (
	Light  Tone = iota // small jobs, proxies, and jobs without a class
	Heavy              // large and committed jobs
	Wasted             // runs that were killed
	Tones              // the number of tones
)

// Work is machine time in ticks, by tone.
type Work [Tones]float64

// Minus returns w−v.
func (w Work) Minus(v Work) Work { return Work{w[0] - v[0], w[1] - v[1], w[2] - v[2]} }

// Row is one machine, or a band of machines with the same role. Before[i] is
// the work done before Times[i]. For one machine the times are the starts of
// its runs, and Before ends with the total. For a band, work is linear between them.
type Row struct {
	First, Machines int
	Role            string
	Times           []model.Ticks
	Before          []Work
	// CoarseTimes and CoarseBefore repeat every CoarseEvery-th run of one machine. A view
	// with many runs to a pixel reads these alone, and so stays in the cache.
	CoarseTimes  []model.Ticks
	CoarseBefore []Work
	starts       []int32 // one machine only: each run's Start event
}

// CoarseEvery is the number of runs between the entries of a row's coarse index.
const CoarseEvery = 16

// Span is a run, as its events give it.
type Span struct {
	Start, End  model.Ticks
	Job         int32
	First, Last int // its Start event, and the event that ended it (past the trace if none did)
	Outcome     model.Outcome
}

// Run returns the i-th run of a one-machine row.
func (l *Lane) Run(row *Row, i int) Span { return l.SpanFrom(int(row.starts[i])) }

// Started counts the runs of a one-machine row that have started at a cursor.
func (row *Row) Started(cursor int) int {
	started, _ := slices.BinarySearch(row.starts, int32(cursor))
	return started
}

// SpanFrom returns the run that a Start event began.
func (l *Lane) SpanFrom(start int) Span {
	e := l.events[start]
	span := Span{Start: e.Time, Job: e.Job, First: start}
	for span.Last = int(l.next[start]); span.Last < len(l.events); span.Last = int(l.next[span.Last]) {
		if last := l.events[span.Last]; endsRun(last.Kind) {
			span.End, span.Outcome = last.Time, outcomes[last.Kind]
			return span
		}
	}
	span.End = e.Time + l.Trace.Jobs[e.Job].Size
	return span
}

var outcomes = [sim.Kinds]model.Outcome{sim.Kill: model.Killed, sim.Preempt: model.Preempted}

func endsRun(kind sim.Kind) bool {
	return kind == sim.Complete || kind == sim.Kill || kind == sim.Preempt
}

// ClassOf is the class that a run shows at a cursor. A completed job can still be committed.
func (l *Lane) ClassOf(span Span, cursor int) sim.Class {
	latest := span.First
	for next := int(l.next[latest]); next < cursor && (next <= span.Last || span.Outcome == model.Completed); next = int(l.next[next]) {
		latest = next
	}
	return l.events[latest].Class
}

// RowOf is the index of the row that holds a machine.
func (l *Lane) RowOf(machine int) int {
	return sort.Search(len(l.Rows), func(i int) bool { return l.Rows[i].First > machine }) - 1
}

// WorkAt is the work that a band has done by time t. The search starts from the index hint.
func (row *Row) WorkAt(t float64, hint int) (work Work, index int) {
	after := Seek(row.Times, hint, model.Ticks(t)+1)
	if after == 0 {
		return Work{}, 0
	}
	work = row.Before[after-1]
	if after < len(row.Times) {
		share := (t - float64(row.Times[after-1])) / float64(row.Times[after]-row.Times[after-1])
		for tone := range work {
			work[tone] += share * (row.Before[after][tone] - work[tone])
		}
	}
	return work, after
}

// splitMachines groups machines into rows that never mix roles.
func (l *Lane) splitMachines(m int) (rowOf []int) {
	perRow := 1
	if m > maxRows {
		perRow = (m + bands - 1) / bands
	}
	rowOf = make([]int, m)
	for machine := range m {
		role := ""
		if l.Spec.Role != nil {
			role = l.Spec.Role(machine, m)
		}
		if last := len(l.Rows) - 1; last < 0 || l.Rows[last].Machines == perRow || l.Rows[last].Role != role {
			l.Rows = append(l.Rows, Row{First: machine, Role: role})
		}
		rowOf[machine] = len(l.Rows) - 1
		l.Rows[len(l.Rows)-1].Machines++
	}
	return rowOf
}

// rowTally is a row's running sums while its index is built.
type rowTally struct {
	work, busy Work // busy counts the machines at work in each tone
	time       model.Ticks
	changes    int
}

// bandThinning is how many changes a band of a long trace folds into one point.
const bandThinning, longTrace = 4, 1 << 20

func (l *Lane) indexRows(m int) {
	rowOf := l.splitMachines(m)
	l.reserveRows(rowOf)
	tallies := make([]rowTally, len(l.Rows))
	toneOn := make([]Tone, m)
	run := 0 // Start events and the schedule's runs are in the same order
	for i, e := range l.events {
		if e.Kind != sim.Start && !endsRun(e.Kind) {
			continue
		}
		row, tally := &l.Rows[rowOf[e.Machine]], &tallies[rowOf[e.Machine]]
		for tone, busy := range tally.busy {
			tally.work[tone] += busy * float64(e.Time-tally.time)
		}
		tally.time = e.Time
		tally.changes++
		if e.Kind == sim.Start {
			toneOn[e.Machine] = toneOf(e.Class, l.Trace.Schedule[run].Outcome)
			tally.busy[toneOn[e.Machine]]++
			run++
		} else {
			tally.busy[toneOn[e.Machine]]--
		}
		single := row.Machines == 1
		if single && e.Kind == sim.Start {
			if len(row.starts)%CoarseEvery == 0 {
				row.CoarseTimes, row.CoarseBefore = append(row.CoarseTimes, e.Time), append(row.CoarseBefore, tally.work)
			}
			row.starts = append(row.starts, int32(i))
		} else if single || len(l.events) > longTrace && tally.changes%bandThinning != 1 && tally.busy != (Work{}) {
			continue
		}
		row.Times, row.Before = append(row.Times, e.Time), append(row.Before, tally.work)
	}
	for i := range l.Rows {
		l.Rows[i].Before = append(l.Rows[i].Before, tallies[i].work)
	}
}

func (l *Lane) reserveRows(rowOf []int) {
	runs := make([]int, len(l.Rows))
	for _, run := range l.Trace.Schedule {
		runs[rowOf[run.Machine]]++
	}
	for i := range l.Rows {
		row := &l.Rows[i]
		row.Times, row.Before = make([]model.Ticks, 0, runs[i]), make([]Work, 0, runs[i]+1)
		if row.Machines == 1 {
			row.starts = make([]int32, 0, runs[i])
		}
	}
}

func toneOf(class sim.Class, outcome model.Outcome) Tone {
	switch {
	case outcome == model.Killed:
		return Wasted
	case class == sim.Large || class == sim.Committed:
		return Heavy
	}
	return Light
}
