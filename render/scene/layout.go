package scene

import "flowtime/core/sim"

// Heights at the natural size.
const (
	axisHeight     = 22
	arrivalsHeight = 30
	editorHeight   = 92
	headerHeight   = 36
	queueHeight    = 28
	curveHeight    = 36
	laneGap        = 8
	legendLine     = 20
)

// narrowBelow is the width under which labels shorten.
const narrowBelow = 560

// Layout is where a view's parts lie, for those who turn a pointer into a time.
type Layout struct {
	// Left and Right bound the time axis.
	Left  float32 `json:"left"`
	Right float32 `json:"right"`
	// StripBottom is where the strip of arrivals ends.
	StripBottom float32 `json:"stripBottom"`
	// Natural is the height that suits the content, and Least the height that it needs.
	Natural float32 `json:"natural"`
	Least   float32 `json:"least"`
	// Top is where the timeline begins. Above it lies the floor, which has no time axis.
	Top float32 `json:"top"`
	// Scale is the magnification in use. The lengths here include it.
	Scale float32 `json:"scale"`
	// Settle is the seconds of playback after a step by which every movement is over.
	Settle float32 `json:"settle"`
}

// leastSqueeze is how far rows shrink to fit a given height.
const leastSqueeze = 0.45

type laneLayout struct {
	header, curve, queue, meters rect
	rowsTop, rowHeight           float32
}

func (l *laneLayout) row(i int) rect {
	gap := min(3, l.rowHeight/8)
	return rect{l.curve.x, l.rowsTop + float32(i)*l.rowHeight, l.curve.w, l.rowHeight - gap}
}

func naturalRowHeight(machines int) float32 {
	switch {
	case machines <= 4:
		return 29
	case machines <= 8:
		return 20
	case machines > 16 && machines <= 32:
		return 7
	}
	return 14 // also for a band of machines
}

// A picture is magnified no further than leaves it leastWidth wide. One that fills a screen keeps fillWidth.
const leastWidth, fillWidth = 300, 720

// Arrange lays a view out. Rows stretch or shrink to fill its height, if it has one.
func (s *Scene) Arrange(view *View) Layout {
	s.layers, _ = parseLayers(view.Layers)
	scale := float32(1)
	if view.Fill {
		scale = s.fillingScale(*view)
	} else if view.Scale > 0 {
		scale = max(min(view.Scale, max(view.Width/leastWidth, 1)), 0.25)
	}
	return s.arrangeAt(*view, scale)
}

// fillingScale goes in eighths, so that a window being resized does not ask for ever new sizes of type.
func (s *Scene) fillingScale(view View) float32 {
	scale := float32(int(min(view.Width/fillWidth, 8)*8)) / 8
	for ; scale > 1 && view.Height > 0; scale -= 0.125 {
		if l := s.arrangeAt(view, scale); (2*l.Natural+l.Least)/3 <= view.Height {
			break
		}
	}
	return max(scale, 1)
}

func (s *Scene) arrangeAt(view View, scale float32) Layout {
	s.scale, view.Width, view.Height = scale, view.Width/scale, view.Height/scale
	l := s.arrange(&view)
	l.Scale = scale
	for _, length := range [...]*float32{&l.Left, &l.Right, &l.StripBottom, &l.Natural, &l.Least, &l.Top} {
		*length *= scale
	}
	return l
}

func (s *Scene) arrange(view *View) Layout {
	s.narrow = view.Width < narrowBelow
	s.margin = 16
	gutter := float32(116)
	if s.narrow {
		s.margin, gutter = 8, 66
	}
	s.plot = rect{x: gutter, w: max(view.Width-gutter-s.margin-2, 1)}
	s.strip = rect{s.plot.x, axisHeight + 4, s.plot.w, arrivalsHeight}
	if view.Editing {
		s.strip.h = editorHeight
	}
	fixed := s.strip.bottom() + legendLine*s.legend(view.Width, 0, false) + 6
	var flexible float32
	for _, lane := range s.timeline.Lanes {
		fixed += headerHeight + queueHeight + laneGap
		if lane.Has[sim.Draw] {
			fixed += queueHeight
		}
		flexible += float32(len(lane.Rows))*naturalRowHeight(s.timeline.In.Machines) + curveHeight
	}
	layout := Layout{s.plot.x, s.plot.right(), s.strip.bottom(), float32(int(fixed + flexible)), float32(int(fixed + leastSqueeze*flexible)), 0, 1, MotionSeconds}
	s.height = layout.Natural
	if view.Height > 0 {
		s.height = max(view.Height, layout.Least)
	}
	s.placeLanes(min((s.height-fixed)/max(flexible, 1), 2))
	return layout
}

func (s *Scene) placeLanes(stretch float32) {
	y := s.strip.bottom()
	take := func(height float32) rect {
		y += height
		return rect{s.plot.x, y - height, s.plot.w, height}
	}
	for i, lane := range s.timeline.Lanes {
		at := &s.lanes[i]
		at.header = take(headerHeight)
		at.rowsTop, at.rowHeight = y, stretch*naturalRowHeight(s.timeline.In.Machines)
		take(at.rowHeight * float32(len(lane.Rows)))
		at.curve = take(stretch * curveHeight)
		at.queue = take(queueHeight)
		at.meters = rect{}
		if lane.Has[sim.Draw] {
			at.meters = take(queueHeight)
		}
		take(laneGap)
	}
	s.plot.y, s.plot.h = s.strip.y, y-s.strip.y
}
