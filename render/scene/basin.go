package scene

import "math"

// flowSoFar is a lane's total flow time at the playhead, in ticks.
func (s *Scene) flowSoFar(lane *laneState) float64 {
	return lane.moment.Flow.Float() + float64(lane.moment.InSystem())*max(0, s.view.Time-float64(lane.moment.Time))
}

// basin holds the total flow time. All basins have one scale, on which the worst lane ends full.
func (s *Scene) basin(lane *laneState) {
	basin, flow := lane.floor.basin, s.flowSoFar(lane)
	s.box(basin, basinCorner, s.theme.track)
	surface := basin.bottom()
	if flow > 0 {
		surface -= max(basin.h*float32(min(flow/max(s.peakFlow, 1), 1)), 1.5)
		s.pool(basin, surface)
	}
	s.rain(lane, surface)
	s.write(s.say(s.totalName(false)), basin.right()-10, basin.y+13, labelFont, alignRight, s.theme.ink)
	s.write(s.say("").steady(s, flow, s.peakFlow/1000), basin.right()-10, basin.y+33, font{22, true}, alignRight, s.theme.ink)
}

// pool fills a basin up to a surface, which is flat except among the round corners.
func (s *Scene) pool(basin rect, surface float32) {
	depth := basin.bottom() - surface
	shallow := max(basinCorner-depth, 0) / 2
	s.box(rect{basin.x + shallow, surface, basin.w - 2*shallow, depth}, basinCorner, s.theme.pool)
	if depth > basinCorner {
		s.box(rect{basin.x, surface, basin.w, depth - basinCorner}, max(basinCorner-(surface-basin.y), 0), s.theme.pool)
	}
}

const basinCorner = 6

// Past denseRain drops, more would not be told apart, and only one in four falls.
const denseRain = 128

// rain lets a drop fall into the basin from every job that is adding to it. It stops when time does.
func (s *Scene) rain(lane *laneState, surface float32) {
	const lookBack, dropsPerSecond, dropLength = 0.35, 0.8, 6
	line := s.timeline
	second := line.Second(s.view.Playhead)
	if steps := s.view.Steps; steps > 0 && s.view.Time <= float64(line.Times[steps-1]) && s.view.Clock < second+60 {
		second = max(second, s.view.Clock)
	}
	passed := s.view.Time - line.AtClock(second-lookBack).Time
	strength := float32(min(passed/(0.001*float64(max(line.End, 1))), 1))
	if strength < 0.1 {
		return
	}
	drops := 0
	for i := range s.bodies {
		b := &s.bodies[i]
		if !b.feeds || b.travels() {
			continue
		}
		if drops++; drops > denseRain && drops%4 != 0 {
			continue
		}
		seed := b.job
		if seed < 0 {
			seed = int32(i)
		}
		_, phase := math.Modf(second*dropsPerSecond + float64(noise(seed)))
		// It falls unseen through the crowd, and so spends most of its time below the floor.
		top := lane.floor.stage.bottom()
		y := top + (surface-top)*float32(phase*(0.4+0.6*phase))
		s.box(rect{b.x - 1.25, y, 2.5, min(dropLength, surface-y+1)}, 1.25, b.color.Faded(0.75*strength))
	}
}
