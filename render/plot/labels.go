package plot

import (
	"cmp"
	"math"
	"slices"
)

// label names a curve at its right-hand end.
type label struct {
	lines  []labelLine
	ink    colour
	value  float64 // of the curve where it ends
	endX   float64
	target float64 // the height in pixels at which the label would like its middle
	top    float64
}

type labelLine struct {
	text  string
	style style
}

const labelGap = 5

func (l *label) write(text string, s style, width float64) {
	for _, line := range s.wrap(text, width) {
		l.lines = append(l.lines, labelLine{line, s})
	}
}

// height includes the gap to the next label.
func (l *label) height() float64 {
	height := float64(labelGap)
	for _, line := range l.lines {
		height += line.style.lineHeight()
	}
	return height
}

// extent is the width of the widest label and the height of them all.
func extent(labels []*label) (width, height float64) {
	for _, l := range labels {
		height += l.height()
		for _, line := range l.lines {
			width = max(width, line.style.width(line.text))
		}
	}
	return width, height
}

// stack sets each label's top as near to its target as it can be without overlaps,
// keeping their order. Their heights must add up to no more than bottom − top.
func stack(labels []*label, top, bottom float64) {
	slices.SortStableFunc(labels, func(a, b *label) int { return cmp.Compare(a.target, b.target) })
	// A pile is labels that touch. It lies where its labels' wishes average out.
	type pile struct {
		labels         []*label
		height, wishes float64 // wishes sums the tops that its labels would give it
	}
	topOf := func(p pile) float64 { return max(top, min(p.wishes/float64(len(p.labels)), bottom-p.height)) }
	var piles []pile
	for _, l := range labels {
		p := pile{[]*label{l}, l.height(), l.target - l.height()/2}
		for len(piles) > 0 {
			above := piles[len(piles)-1]
			if topOf(above)+above.height <= topOf(p) {
				break
			}
			p = pile{append(above.labels, p.labels...), above.height + p.height, above.wishes + p.wishes - above.height*float64(len(p.labels))}
			piles = piles[:len(piles)-1]
		}
		piles = append(piles, p)
	}
	for _, p := range piles {
		y := topOf(p)
		for _, l := range p.labels {
			l.top, y = y, y+l.height()
		}
	}
}

// leaderRoom is the space between a frame and its labels.
const leaderRoom = 16

// drawLabels writes labels to the right of a frame, with a leader to any that had to move.
func (c *canvas) drawLabels(f frame, labels []*label) {
	for _, l := range labels {
		l.target = f.y.at(l.value)
	}
	stack(labels, f.y.to, f.y.from)
	left := f.x.to + leaderRoom
	for _, l := range labels {
		end, middle := f.x.at(l.endX)+7, l.top+l.height()/2
		if math.Abs(middle-l.target) > 4 || end < f.x.to-leaderRoom {
			c.line(pen{ink: l.ink, width: 1, opacity: 0.5}, xy{end, l.target}, xy{max(end, f.x.to), l.target}, xy{left - 3, middle})
		}
		y := l.top + labelGap/2.0
		for _, line := range l.lines {
			c.text(xy{left, y + line.style.lineHeight()/2}, line.text, line.style)
			y += line.style.lineHeight()
		}
	}
}
