package scene

import (
	"flowtime/core/sim"
	"flowtime/render/display"
)

// theme is a palette. The class colours follow Okabe and Ito's, which stay
// apart under the common kinds of colour blindness.
type theme struct {
	paper, track, rule, muted, ink display.Color
	waste, flow, pool              display.Color
	class, onClass                 [sim.Classes]display.Color
}

var light = theme{
	paper: 0xffffffff, track: 0xf3f2eeff, rule: 0xe2e0daff, muted: 0x666b75ff, ink: 0x1d2129ff,
	waste: 0xc8372dff, flow: 0x46506bff, pool: 0xb9c6e4ff,
	class:   [...]display.Color{0x66748cff, 0x1f76bdff, 0xf0a32aff, 0x0d8a68ff, 0xb0609bff},
	onClass: [...]display.Color{0xffffffff, 0xffffffff, 0x33200aff, 0xffffffff, 0xffffffff},
}

var dark = theme{
	paper: 0x1b1e24ff, track: 0x262a32ff, rule: 0x353a44ff, muted: 0x9ba3b0ff, ink: 0xe9ebefff,
	waste: 0xff7a6eff, flow: 0xb4bfdcff, pool: 0x435178ff,
	class:   [...]display.Color{0x8d9bb3ff, 0x5ab0f0ff, 0xf0aa3cff, 0x3fc79fff, 0xd892c3ff},
	onClass: [...]display.Color{0x11141aff, 0x07192aff, 0x2b1a04ff, 0x04221aff, 0x2a0d22ff},
}

// jobColors are Okabe and Ito's colours and then Paul Tol's, in an order that keeps neighbours apart.
// Each is light enough for jobInk, and so serves both themes.
var jobColors = [...]display.Color{
	0x56b4e9ff, 0xe69f00ff, 0x44bb99ff, 0xcc79a7ff, 0xf0e442ff, 0xee8866ff,
	0x99ddffff, 0xaaaa00ff, 0xffaabbff, 0x8f9be0ff, 0xbbcc33ff, 0xbbbbbbff,
}

const jobInk display.Color = 0x14171cff

// JobColor is a job's colour under the textbook layer, in both themes. The colours repeat after twelve jobs.
func JobColor(job int) display.Color { return jobColors[job%len(jobColors)] }
