//go:build js

package stage

import (
	"image"
	"math"
	"strconv"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"
)

// Each glyph is drawn at a few offsets within a pixel, so that letters keep their spacing.
const atlasSide, glyphPadding, phases = 1024, 2, 3

const tallestGlyph = 512

type glyphKey struct {
	letter rune
	joined string // in place of the letter, text that is drawn in one piece
	size   float32
	bold   bool
	phase  uint8
}

type glyph struct {
	x, y, width, height float32 // in the atlas
	ascent, advance     float32
}

// atlas keeps glyphs that the browser has drawn. That costs no download for a
// rasteriser, and a job's name in any script finds a fallback font and is shaped.
type atlas struct {
	image       *ebiten.Image
	pen         js.Value // a 2D context of the page that holds the fonts
	glyphs      map[glyphKey]glyph
	x, y, shelf int
}

func newAtlas() *atlas {
	canvas := js.Global().Get("parent").Get("document").Call("createElement", "canvas")
	canvas.Set("width", atlasSide)
	canvas.Set("height", tallestGlyph)
	pen := canvas.Call("getContext", "2d", map[string]any{"willReadFrequently": true})
	pen.Set("direction", "ltr") // whatever the page's is
	return &atlas{
		image:  ebiten.NewImageWithOptions(image.Rect(0, 0, atlasSide, atlasSide), &ebiten.NewImageOptions{Unmanaged: true}),
		pen:    pen,
		glyphs: map[glyphKey]glyph{},
	}
}

func (a *atlas) reset() {
	clear(a.glyphs)
	a.x, a.y, a.shelf = 0, 0, 0
}

// glyph returns a glyph's place, or false if the atlas is full.
func (a *atlas) glyph(key glyphKey) (glyph, bool) {
	if g, ok := a.glyphs[key]; ok {
		return g, true
	}
	weight := "400 "
	if key.bold {
		weight = "600 "
	}
	a.pen.Set("font", weight+strconv.FormatFloat(float64(key.size), 'f', 2, 32)+`px "Flowtime Inter", system-ui, sans-serif`)
	letter, above, below := string(key.letter), 1.05, 0.35
	if key.joined != "" {
		letter, above, below = key.joined, 1.3, 0.7 // marks stack over and under the letters
	}
	const widest = atlasSide - 2*glyphPadding - 2
	advance := min(a.pen.Call("measureText", letter).Get("width").Float(), widest)
	ascent := math.Ceil(above * float64(key.size))
	width, height := int(advance)+2*glyphPadding+2, min(int(ascent+below*float64(key.size))+1, tallestGlyph)
	if a.x+width > atlasSide {
		a.x, a.y, a.shelf = 0, a.y+a.shelf, 0
	}
	if a.y+height > atlasSide {
		return glyph{}, false
	}
	a.pen.Call("clearRect", 0, 0, width, height)
	a.pen.Call("fillText", letter, glyphPadding+float64(key.phase)/phases, ascent, widest)
	pixels := make([]byte, 4*width*height)
	js.CopyBytesToGo(pixels, js.Global().Get("Uint8Array").New(a.pen.Call("getImageData", 0, 0, width, height).Get("data")))
	a.image.SubImage(image.Rect(a.x, a.y, a.x+width, a.y+height)).(*ebiten.Image).WritePixels(pixels)

	g := glyph{float32(a.x), float32(a.y), float32(width), float32(height), float32(ascent), float32(advance)}
	a.glyphs[key] = g
	a.x, a.shelf = a.x+width, max(a.shelf, height)
	return g, true
}
