package scene

import (
	"flowtime/core/sim"
	"flowtime/render/display"
)

const keyLine = 18

// keyWriter flows the entries of the floor's key into lines.
type keyWriter struct {
	*Scene
	draw         bool
	x, y, right  float32
	width, lines float32
}

// entry writes a caption, and returns the centre of the place for its sign.
func (k *keyWriter) entry(caption string) (sign point, draw bool) {
	room := 20 + k.say(caption).fit(labelFont, k.width-2*k.margin-20).width(labelFont)
	if k.x+room > k.right {
		k.x, k.y, k.right, k.lines = k.margin, k.y+keyLine, k.width-k.margin, k.lines+1
	}
	if sign = (point{k.x + 8, k.y}); k.draw {
		k.write(&k.words, k.x+20, k.y, labelFont, alignLeft, k.theme.muted)
	}
	k.x += room + 14
	return sign, k.draw
}

// clockRoom is kept for the time, at the end of the key's first line.
const clockRoom = 92

// floorKey explains the floor's signs from a height down, gives the time, and returns its height.
func (s *Scene) floorKey(view *View, top float32, draw bool) float32 {
	k := keyWriter{Scene: s, draw: draw, x: s.margin, y: top + keyLine/2 + 1, right: view.Width - s.margin, width: view.Width, lines: 1}
	if !view.hasTimeline() {
		if draw {
			s.write(s.say("time ").duration(s, view.Time), k.right, k.y, labelFont, alignRight, s.theme.muted)
		}
		k.right -= clockRoom
		k.classes()
	}
	if at, draw := k.entry("time spent, by each job not done"); draw {
		for i := range 3 {
			s.box(rect{at.x - 6 + 5*float32(i), at.y - 6 + 5*float32(i%2), 2.5, 6}, 1.25, s.theme.flow)
		}
	}
	blocks, dice := false, false
	for i := range s.lanes {
		blocks, dice = blocks || s.lanes[i].Has[sim.Block], dice || s.hasPorch(&s.lanes[i])
	}
	if blocks {
		caption := "small job that came while a large one ran"
		if s.layers&plainLayer != 0 {
			caption = "small job that came while a big one ran"
		}
		if at, draw := k.entry(caption); draw {
			s.box(at.square(4), 4, s.theme.waste)
		}
	}
	if dice {
		if at, draw := k.entry("idle time to wait for, in sizes of the job"); draw {
			s.die(at, 3, 1)
		}
		if at, draw := k.entry("idle time so far"); draw {
			s.box(rect{at.x - 8, at.y - 2, 16, meterHeight}, 1, s.theme.rule)
			s.box(rect{at.x - 8, at.y - 2, 10, meterHeight}, 1, s.theme.ink.Faded(0.8))
		}
	}
	return k.lines*keyLine + 6
}

func (k *keyWriter) classes() {
	names := k.classNames()
	if names == [sim.Classes]string{sim.Plain: "job"} {
		return
	}
	for class, name := range names {
		if name == "" {
			continue
		}
		if name == "job" {
			name = "no class"
		}
		if at, draw := k.entry(name); draw {
			square := sim.Class(class) == sim.Large && k.colorsBySize()
			k.drawBody(&body{pose: pose{point: at, radius: 6}, job: display.NoJob, class: sim.Class(class), color: k.theme.class[class], opacity: 1, big: square})
		}
	}
}
