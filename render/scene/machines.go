package scene

import (
	"math"

	"flowtime/core/model"
	"flowtime/core/sim"
	"flowtime/core/timeline"
	"flowtime/render/display"
)

// A run narrower than leastRunWidth is summed with its neighbours in cells of cellWidth.
const leastRunWidth, cellWidth = 3, 4

// cell is a few pixels of a row, summed.
type cell struct {
	from, to float32
	work     timeline.Work
}

// rowPainter draws one machine's runs.
type rowPainter struct {
	*Scene
	lane      *laneState
	row       *timeline.Row
	area      rect
	opacity   float32
	cursor    int
	open      bundle  // the short runs that cells holds
	arrowsEnd float32 // where the last shift arrow ends
}

func (s *Scene) machineRow(lane *laneState, index int) {
	row, area := &lane.Rows[index], lane.row(index)
	s.machineLabel(lane, index, area)
	s.box(area, 3, s.theme.track)
	p := rowPainter{Scene: s, lane: lane, row: row, area: area, opacity: 1, cursor: lane.cursor}
	if row.Machines > 1 {
		p.band(s.view.From, min(s.view.Time, s.view.To))
		if p.opacity = futureOpacity; s.view.Future {
			p.band(max(s.view.Time, s.view.From), s.view.To)
		}
		s.playhead(area.y, area.y+lane.rowHeight)
		return
	}
	s.bundles, s.labels, s.pills = s.bundles[:0], s.labels[:0], s.pills[:0]
	over, running := lane.runsAt(row)
	if s.view.Future {
		p.opacity, p.cursor = futureOpacity, len(lane.Events())
		p.runs(over, len(row.Times))
		p.opacity, p.cursor = 1, lane.cursor
	}
	p.runs(0, over)
	if running {
		p.current(lane.Run(row, over))
	}
	p.drawBundles()
	s.playhead(area.y, area.y+lane.rowHeight)
	p.findFlags()
	p.drawFlags()
	p.drawCounts()
	p.drawLabels()
	if lane.above > 0 {
		p.plan()
	}
	if s.layers&textbookLayer != 0 {
		p.boundaryTimes(row.Started(lane.cursor))
		p.idleGaps(row.Started(lane.cursor))
	}
}

func (s *Scene) machineLabel(lane *laneState, index int, area rect) {
	row := &lane.Rows[index]
	if every := int(math.Ceil(float64(11 / lane.rowHeight))); index%every != 0 {
		return
	}
	text, style := s.say("M").integer(row.First+1), countFont
	if row.Machines > 1 {
		text.and("–").integer(row.First + row.Machines)
	}
	if lane.rowHeight < 16 || row.Machines > 1 {
		style = tinyFont
	}
	y := area.middle()
	name := row.Role
	if name == "mixed" && s.layers&plainLayer != 0 {
		name = ""
	}
	stacked := s.narrow && name != "" && lane.rowHeight >= 24
	if stacked {
		y -= 6
	}
	width := s.write(text, s.margin, y, style, alignLeft, s.theme.ink)
	role, x, roleFont := s.say(name), s.margin+width+5, font{style.size, false}
	if stacked {
		x, y, roleFont = s.margin, y+12, tinyFont
	}
	if x+role.width(roleFont) > s.plot.x-3 && len(name) > 5 {
		role = s.say(name[:5])
	}
	if name != "" && x+role.width(roleFont) <= s.plot.x-3 {
		s.write(role, x, y, roleFont, alignLeft, s.theme.muted)
	}
}

// runs draws the visible ones of the finished runs [first, last).
func (p *rowPainter) runs(first, last int) {
	times := p.row.Times[:last]
	times = times[:timeline.Seek(times, first, tickFrom(math.Floor(p.view.To))+1)]
	i := timeline.Seek(times, first, tickFrom(p.view.From))
	if i > first && float64(p.lane.Run(p.row, i-1).End) > p.view.From {
		i--
	}
	for i < len(times) {
		c, end := p.coarseCell(i, len(times))
		if end == i {
			c, end = p.fineCell(i, times)
		}
		if end == i {
			p.closeCells()
			p.run(p.lane.Run(p.row, i))
			i++
			continue
		}
		if len(p.cells) > 0 && c.from-p.open.to > cellWidth {
			p.closeCells()
		}
		if len(p.cells) == 0 {
			p.open = bundle{from: c.from, first: p.lane.Run(p.row, i), opacity: p.opacity}
		}
		p.cells = append(p.cells, c)
		p.open.to, p.open.count = c.to, p.open.count+end-i
		i = end
	}
	p.closeCells()
}

// fineCell sums the runs [i, end) that start within a cell. If run i is wide enough to be seen, end is i.
func (p *rowPainter) fineCell(i int, times []model.Ticks) (c cell, end int) {
	wide := leastRunWidth / p.pixelsPerTick
	if p.length(i) >= wide {
		return cell{}, i
	}
	end = timeline.Seek(times, i+1, tickFrom(float64(times[i])+cellWidth/p.pixelsPerTick))
	if end-1 > i && p.length(end-1) >= wide {
		end--
	}
	return cell{p.x(float64(times[i])), p.x(float64(times[end-1]) + p.length(end-1)), p.row.Before[end].Minus(p.row.Before[i])}, end
}

// coarseCell is fineCell from the coarse index. It returns end = i unless the runs are dense and even enough for that.
func (p *rowPainter) coarseCell(i, last int) (c cell, end int) {
	const every = timeline.CoarseEvery
	k, times := i/every, p.row.CoarseTimes[:(last+every-1)/every]
	start, before := times[k], &p.row.CoarseBefore[k]
	if i%every != 0 {
		start, before = p.row.Times[i], &p.row.Before[i]
	}
	cellTicks := cellWidth / p.pixelsPerTick
	if k+1 == len(times) || float64(times[k+1]-start) > cellTicks {
		return cell{}, i
	}
	k = timeline.Seek(times, k+1, tickFrom(float64(start)+1.5*cellTicks)) - 1
	if float64(times[k]-start) < cellTicks/2 {
		return cell{}, i
	}
	return cell{p.x(float64(start)), p.x(float64(times[k])), p.row.CoarseBefore[k].Minus(*before)}, k * every
}

func (p *rowPainter) length(run int) float64 {
	work := p.row.Before[run+1].Minus(p.row.Before[run])
	return work[0] + work[1] + work[2]
}

// closeCells ends a bundle of short runs, and draws it as a summary if it is wide enough for that.
func (p *rowPainter) closeCells() {
	if len(p.cells) == 0 {
		return
	}
	p.shiftArrow(p.open.first)
	p.bundles = append(p.bundles, p.open)
	if !p.open.narrow() {
		for i := range p.cells[1:] {
			p.cells[i].to = p.cells[i+1].from
		}
		p.cells[len(p.cells)-1].to-- // the gap that parts it from the next run
		p.drawCells()
	}
	p.cells = p.cells[:0]
}

// band sums the work of many machines, cell by cell, between two times.
func (p *rowPainter) band(from, to float64) {
	cellTicks := cellWidth / p.pixelsPerTick
	work, hint := p.row.WorkAt(from, 0)
	for i := 0.0; from+i*cellTicks < to && i*cellWidth < float64(p.plot.w); i++ {
		before, end := work, min(from+(i+1)*cellTicks, to)
		work, hint = p.row.WorkAt(end, hint)
		p.cells = append(p.cells, cell{p.x(from + i*cellTicks), p.x(end), work.Minus(before)})
	}
	p.drawCells()
	p.cells = p.cells[:0]
}

// drawCells draws each cell as a stack whose height is how busy the row was. Equal neighbours merge.
func (p *rowPainter) drawCells() {
	colors := [timeline.Tones]display.Color{p.theme.class[sim.Small], p.theme.class[sim.Large], p.theme.waste}
	if p.lane.HasClass[sim.Plain] && !p.colorsBySize() {
		colors[timeline.Light] = p.theme.class[sim.Plain]
	}
	perWork := float64(p.area.h) * p.pixelsPerTick / float64(p.row.Machines)
	latest := [timeline.Tones]int{-1, -1, -1}
	for _, c := range p.cells {
		y := p.area.bottom()
		for tone, work := range c.work {
			if work <= 0 || c.to <= c.from {
				continue
			}
			height := min(max(float32(int(work*perWork/float64(c.to-c.from)+0.5)), 1), y-p.area.y)
			y -= height
			if i := latest[tone]; i >= 0 {
				if last := &p.list.Shapes[i]; last.Y == y && last.H == height && c.from-(last.X+last.W) < 0.01 {
					last.W = c.to - last.X
					continue
				}
			}
			latest[tone] = len(p.list.Shapes)
			p.box(rect{c.from, y, c.to - c.from, height}, 0, colors[tone].Faded(p.opacity))
		}
	}
}

func (p *rowPainter) place(from, to float64) rect {
	x := p.x(from)
	return rect{x, p.area.y, p.x(to) - x, p.area.h}
}

func (p *rowPainter) run(span timeline.Span) {
	r := p.place(float64(span.Start), float64(span.End))
	r.w = max(r.w-1, 1)
	if span.Outcome == model.Killed {
		p.waste(r, span.Job, p.opacity)
		p.label(runLabel{room: r, killed: true})
		return
	}
	class := p.lane.ClassOf(span, p.cursor)
	p.job(r, class, span.Job, p.opacity)
	p.label(runLabel{room: r, job: span.Job, class: class})
	p.shiftArrow(span)
}

// current draws the run in progress: solid so far, and in outline to where it would end.
func (p *rowPainter) current(span timeline.Span) {
	start, class := float64(span.Start), p.lane.ClassOf(span, p.cursor)
	end := start + float64(p.lane.Trace.Jobs[span.Job].Size)
	if p.lane.Spec.Discipline == model.Preemptive {
		end = p.view.Time
	}
	if start > p.view.To || end < p.view.From {
		return
	}
	if planned := p.place(start, end); planned.w > 2*leastRunWidth {
		color := p.jobColor(span.Job, p.shownClass(span.Job, class))
		p.add(display.Box, planned, 2, color.Faded(0.12), span.Job)
		p.outline(planned, 2, color.Faded(0.7))
	}
	done := p.place(start, p.view.Time)
	done.w = max(done.w, leastRunWidth)
	p.job(done, class, span.Job, 1)
	p.label(runLabel{room: done, job: span.Job, class: class})
	p.shiftArrow(span)
}

// shiftArrow runs under a row from where a job would have started to where insertions pushed it.
func (p *rowPainter) shiftArrow(span timeline.Span) {
	if !p.lane.Has[sim.Draw] || p.opacity < 1 || p.area.h < 14 {
		return
	}
	from, to := p.x(float64(span.Start-p.lane.Events()[span.First].Wide())), p.x(float64(span.Start))
	if to-from < 14 || from < p.arrowsEnd {
		return
	}
	p.arrowsEnd = to
	belowLabel := p.area.h/2 - 4
	rise := min(2.5, belowLabel/2)
	p.arrow(from, to, p.area.bottom()-min(3.5, belowLabel-rise), rise, p.theme.onClass[sim.Large].Faded(0.85))
}

func (c *canvas) arrow(from, to, y, rise float32, color display.Color) {
	c.box(rect{from - 0.8*rise, y - 0.8*rise, 1.6 * rise, 1.6 * rise}, 0.8*rise, color)
	c.line(from, y, to-3, y, 1.2, color)
	c.line(to-7, y-rise, to-3, y, 1.2, color)
	c.line(to-7, y+rise, to-3, y, 1.2, color)
}
