package scene

import (
	"math"
	"strconv"
)

// axis draws round times along the top, with a faint line under each.
func (s *Scene) axis() {
	if s.onlyCharts() {
		return
	}
	from, to := s.units(s.view.From), s.units(s.view.To)
	s.gutterLabel("time", s.top+axisHeight/2+4)
	// Far from 0 a deep zoom needs many digits, so the labels then count from one base.
	step := roundStep((to - from) * 76 / float64(s.plot.w))
	base := 0.0
	if from > 1e5*step {
		base = math.Ceil(from/step) * step
	}
	lastRight := s.plot.x - 20
	for i := range 64 {
		time := (math.Ceil(from/step) + float64(i)) * step
		if time > to {
			break
		}
		x := s.x(time * float64(s.timeline.In.TicksPerUnit))
		s.box(rect{x - 0.5, s.strip.y - 2, 1, s.strip.h + 2}, 0, s.theme.rule)
		text := s.say("")
		switch {
		case base == 0:
			text.multiple(time, step)
		case i == 0:
			text.fixed(time, step)
		default:
			text.and("+").multiple(float64(i)*step, step)
		}
		width := text.width(labelFont)
		left := min(max(x-width/2, s.plot.x-12), s.view.Width-width-2)
		if left > lastRight+6 {
			lastRight = left + s.write(text, left, s.top+axisHeight/2+4, labelFont, alignLeft, s.theme.muted)
		}
	}
}

// roundStep is the least of 1, 2 and 5 times a power of ten that is at least x.
func roundStep(x float64) float64 {
	power := math.Pow10(int(math.Floor(math.Log10(x))))
	for _, factor := range [...]float64{1, 2, 5} {
		if factor*power >= x {
			return factor * power
		}
	}
	return 10 * power
}

// fixed adds x with the decimals that multiples of step need.
func (w *words) fixed(x, step float64) {
	*w = strconv.AppendFloat(*w, x, 'f', max(0, int(math.Ceil(-math.Log10(step)-1e-6))), 64)
}

// multiple adds x, a multiple of step, as briefly as keeps it apart from its neighbours.
func (w *words) multiple(x, step float64) {
	switch {
	case x == 0:
		w.and("0")
	case step >= 1e12 || step < 1e-6:
		*w = strconv.AppendFloat(*w, x, 'g', 6, 64)
	case step >= 1e5 && x >= 1e6:
		w.fixed(x/1e6, step/1e6)
		w.and("M")
	case step >= 1e3:
		w.fixed(x/1e3, 1)
		w.and("k")
	default:
		w.fixed(x, step)
	}
}
