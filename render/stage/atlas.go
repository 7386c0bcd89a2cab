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

type glyphKey struct {
	letter rune
	size   float32
	bold   bool
	phase  uint8
}

type glyph struct {
	x, y, width, height float32 // in the atlas
	ascent, advance     float32
}

// atlas keeps glyphs that the browser has drawn. That costs no download for a
// rasteriser, and a job's name in any script finds a fallback font.
type atlas struct {
	image       *ebiten.Image
	pen         js.Value // a 2D context of the page that holds the fonts
	glyphs      map[glyphKey]glyph
	x, y, shelf int
}

func newAtlas() *atlas {
	canvas := js.Global().Get("parent").Get("document").Call("createElement", "canvas")
	canvas.Set("width", 256)
	canvas.Set("height", 256)
	return &atlas{
		image:  ebiten.NewImageWithOptions(image.Rect(0, 0, atlasSide, atlasSide), &ebiten.NewImageOptions{Unmanaged: true}),
		pen:    canvas.Call("getContext", "2d", map[string]any{"willReadFrequently": true}),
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
	letter := string(key.letter)
	advance := a.pen.Call("measureText", letter).Get("width").Float()
	ascent := math.Ceil(1.05 * float64(key.size))
	width, height := int(advance)+2*glyphPadding+2, int(ascent+0.35*float64(key.size))+1
	if a.x+width > atlasSide {
		a.x, a.y, a.shelf = 0, a.y+a.shelf, 0
	}
	if a.y+height > atlasSide {
		return glyph{}, false
	}
	a.pen.Call("clearRect", 0, 0, width, height)
	a.pen.Call("fillText", letter, glyphPadding+float64(key.phase)/phases, ascent)
	pixels := make([]byte, 4*width*height)
	js.CopyBytesToGo(pixels, js.Global().Get("Uint8Array").New(a.pen.Call("getImageData", 0, 0, width, height).Get("data")))
	a.image.SubImage(image.Rect(a.x, a.y, a.x+width, a.y+height)).(*ebiten.Image).WritePixels(pixels)

	g := glyph{float32(a.x), float32(a.y), float32(width), float32(height), float32(ascent), float32(advance)}
	a.glyphs[key] = g
	a.x, a.shelf = a.x+width, max(a.shelf, height)
	return g, true
}
