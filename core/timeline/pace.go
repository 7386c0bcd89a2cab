package timeline

import (
	"math"

	"flowtime/core/model"
)

// The pace of playback at normal speed, in seconds.
const (
	timeBudget = 9.0  // shared by the gaps between steps
	beatBudget = 32.0 // the most that the steps themselves take
	firstBeat  = 0.36 // the pause after a lone step
	leastBeat  = 0.02 // the pause deep inside a burst
	linger     = 1.0  // the extra pause after a notable step
)

// burstGap is the share of the whole time below which steps count as one burst.
const burstGap = 1e-3

// pace fills Clock. Each step gets a pause, which shrinks as a burst goes on, and
// each gap gets seconds by the square root of its length, which hurries through quiet time.
func (t *Timeline) pace() {
	t.Clock = make([]float64, len(t.Times))
	for _, marks := range t.marks {
		for _, step := range marks {
			t.Clock[step] = linger
		}
	}
	beats, gaps := 0.0, math.Sqrt(float64(t.gapAfter(-1)))
	inBurst := 0.0
	for step := range t.Clock {
		gap := float64(t.gapAfter(step))
		if t.Clock[step] > 0 {
			inBurst = 0
		}
		t.Clock[step] += max(leastBeat, firstBeat/(1+inBurst/3))
		inBurst++
		if gap > burstGap*float64(t.End) {
			inBurst = 0
		}
		beats += t.Clock[step]
		gaps += math.Sqrt(gap)
	}
	perBeat, perGap := min(1, beatBudget/max(beats, 1)), timeBudget/max(gaps, 1)
	t.Seconds = firstBeat + perGap*math.Sqrt(float64(t.gapAfter(-1)))
	for step, beat := range t.Clock {
		t.Clock[step] = t.Seconds
		t.Seconds += perBeat*beat + perGap*math.Sqrt(float64(t.gapAfter(step)))
	}
}

// gapAfter is the time from a step to the next, or to the end. Step -1 is time 0.
func (t *Timeline) gapAfter(step int) model.Ticks {
	from, to := model.Ticks(0), t.End
	if step >= 0 {
		from = t.Times[step]
	}
	if step+1 < len(t.Times) {
		to = t.Times[step+1]
	}
	return to - from
}
