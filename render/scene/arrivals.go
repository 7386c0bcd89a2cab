package scene

import (
	"math"

	"flowtime/core/timeline"
	"flowtime/render/display"
)

// arrivalMark is the jobs that arrive within a few pixels of each other.
type arrivalMark struct {
	x            float32
	first, count int
}

// futureOpacity is how faint things are before they happen.
const futureOpacity = 0.22

// arrivals marks the releases: triangles while they can be told apart, else a histogram.
func (s *Scene) arrivals() {
	if s.view.Editing && s.jobBars() {
		return
	}
	s.gutterLabel("arrivals", s.strip.bottom()-9)
	jobs := s.timeline.In.Jobs
	arrived := s.arrived()
	shown := arrived
	if s.view.Future {
		shown = len(jobs)
	}
	const pitch = 5
	s.marks = s.marks[:0]
	tallest := 1
	for j := timeline.Gallop(0, shown, func(j int) bool { return float64(jobs[j].Release) >= s.view.From }); j < shown; {
		release := float64(jobs[j].Release)
		if release > s.view.To {
			break
		}
		limit := shown
		if j < arrived {
			limit = arrived
		}
		// A struck swarm is never merged into the job that it was aimed at.
		if strike, ok := s.timeline.StrikeFrom(j + 1); ok && len(s.timeline.Strikes) < 16 {
			limit = min(limit, strike.Job)
		}
		until := release + pitch/s.pixelsPerTick
		end := timeline.Gallop(j+1, limit, func(j int) bool { return float64(jobs[j].Release) >= until })
		s.marks = append(s.marks, arrivalMark{s.x(release), j, end - j})
		tallest, j = max(tallest, end-j), end
	}
	dense := tallest > 3 && float32(len(s.marks))*pitch*3 > s.x(float64(s.lastShown(shown)))-s.plot.x && len(s.marks) > 24
	labelsFrom := float32(0)
	for _, mark := range s.marks {
		color := s.theme.flow
		if strike, ok := s.timeline.StrikeFrom(mark.first); ok && strike.Job < mark.first+mark.count {
			color = s.theme.waste
		}
		if mark.first >= arrived {
			color = color.Faded(futureOpacity)
		}
		if dense {
			height := max(2, (s.strip.h-8)*float32(mark.count)/float32(tallest))
			s.box(rect{mark.x, s.strip.bottom() - 2 - height, min(pitch-1, s.plot.right()-mark.x+1), height}, 0, color.Faded(0.55))
		} else {
			labelsFrom = s.arrivalTriangle(mark, color, labelsFrom)
		}
	}
	s.playhead(s.strip.y-2, s.strip.y+4)
}

func (s *Scene) arrived() int {
	if len(s.lanes) == 0 {
		return 0
	}
	return int(s.lanes[0].moment.Arrived)
}

func (s *Scene) lastShown(shown int) int64 {
	if shown == 0 {
		return 0
	}
	return s.timeline.In.Jobs[shown-1].Release
}

// arrivalTriangle draws one mark, with its count if that fits after labelsFrom, and returns the new labelsFrom.
func (s *Scene) arrivalTriangle(mark arrivalMark, color display.Color, labelsFrom float32) float32 {
	tip := rect{mark.x - 4.5, s.strip.bottom() - 11, 9, 9}
	s.add(display.Triangle, tip, 0, color, int32(mark.first))
	if job := int(s.view.Highlight); job >= mark.first && job < mark.first+mark.count {
		s.ring(tip)
	}
	if mark.count > 1 {
		text := s.say("").number(float64(mark.count))
		width := text.width(countFont)
		if left := min(mark.x-width/2, s.view.Width-width-2); left > labelsFrom {
			return left + s.write(text, left, tip.y-8, countFont, alignLeft, color) + 4
		}
	}
	return labelsFrom
}

// The editor's strip packs jobs into barRows rows, and gives up past mostBars.
const barRows, mostBars = 4, 400

// jobBars draws each job from its release for its size, as a handle to drag. It
// draws nothing and returns false when there are too many jobs.
func (s *Scene) jobBars() bool {
	in := s.timeline.In
	if len(in.Jobs) > mostBars {
		return false
	}
	s.gutterLabel("jobs", s.strip.y+12)
	s.box(s.strip.inset(0, 1), 4, s.theme.track.Faded(0.7))
	var freeFrom [barRows]float32
	pitch := (s.strip.h - 6) / barRows
	for j := 0; j < len(in.Jobs); {
		job, same := in.Jobs[j], 1
		release, end := float64(job.Release), float64(job.Release+job.Size)
		for s.pixelsPerTick*float64(job.Size) < 2 && j+same < len(in.Jobs) && in.Jobs[j+same] == job {
			same++
		}
		if end >= s.view.From && release <= s.view.To {
			bar := rect{x: s.x(release), w: max(s.x(end)-s.x(release), 9), h: pitch - 3}
			row := roomiestRow(&freeFrom, bar.x)
			bar.y = s.strip.y + 4 + float32(row)*pitch
			freeFrom[row] = s.jobBar(bar, int32(j), same) + 2
		}
		j += same
	}
	s.playhead(s.strip.y-2, s.strip.bottom())
	return true
}

// roomiestRow is the first row that is free at x, or else the one that frees first.
func roomiestRow(freeFrom *[barRows]float32, x float32) int {
	best, earliest := 0, float32(math.MaxFloat32)
	for row, from := range freeFrom {
		if from = max(from, x); from < earliest {
			best, earliest = row, from
		}
	}
	return best
}

// jobBar draws a bar for one job, or for several tiny identical ones, and returns where it ends.
func (s *Scene) jobBar(bar rect, job int32, same int) float32 {
	s.box(bar.inset(-1, 0), 3, s.theme.paper)
	s.add(display.Box, bar, 3, s.theme.class[0], job)
	s.list.Shapes[len(s.list.Shapes)-1].Handle = true
	if bar.w >= 24 {
		s.box(rect{bar.right() - 5, bar.y + 4, 1.5, bar.h - 8}, 1, s.theme.onClass[0].Faded(0.7))
	}
	if name := s.say("").jobName(s.timeline.In, job); name.width(labelFont)+14 < bar.w {
		s.write(name, bar.x+5, bar.middle(), labelFont, alignLeft, s.theme.onClass[0])
	}
	if lit := s.view.Highlight; lit >= job && lit < job+int32(same) {
		s.ring(bar)
	}
	if text := s.say("×").integer(same); same > 1 && bar.right()+3+text.width(countFont) < s.view.Width {
		return bar.right() + 3 + s.write(text, bar.right()+3, bar.middle(), countFont, alignLeft, s.theme.muted)
	}
	return bar.right()
}
