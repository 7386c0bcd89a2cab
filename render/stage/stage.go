//go:build js

// Package stage draws a display list with Ebitengine, as quads under one shader.
package stage

import (
	_ "embed" // for the shader
	"math"
	"unicode/utf8"

	"github.com/hajimehoshi/ebiten/v2"

	"flowtime/render/display"
)

//go:embed shapes.kage
var shaderSource []byte

// batchQuads is the most quads that one call can address.
const batchQuads = 1<<16/4 - 1

// The forms that the shader tells apart.
const formBox, formOutline, formHatch, formTriangle = -1, -2, -3, -4

// Stage draws display lists at one pixel ratio.
type Stage struct {
	scale    float32
	shader   *ebiten.Shader
	atlas    *atlas
	options  ebiten.DrawTrianglesShaderOptions
	vertices []ebiten.Vertex
	indices  []uint16
	target   *ebiten.Image
}

// New returns a stage that draws scale device pixels to a CSS pixel.
func New(scale float64) (*Stage, error) {
	shader, err := ebiten.NewShader(shaderSource)
	if err != nil {
		return nil, err
	}
	s := &Stage{scale: float32(scale), shader: shader, atlas: newAtlas()}
	s.options.Images[0] = s.atlas.image
	s.options.Uniforms = map[string]any{}
	for quad := range uint16(batchQuads) {
		s.indices = append(s.indices, 4*quad, 4*quad+1, 4*quad+2, 4*quad+1, 4*quad+2, 4*quad+3)
	}
	return s, nil
}

// Draw replaces the target's pixels with the list.
func (s *Stage) Draw(target *ebiten.Image, list *display.List) {
	s.target = target
	s.options.Uniforms["Scale"] = s.scale * list.Stroke()
	size := target.Bounds().Size()
	s.rect(formBox, 0, 0, float32(size.X), float32(size.Y), 0, list.Background)
	for shape, text := range list.All {
		s.shape(shape, text)
	}
	s.flush()
}

func (s *Stage) shape(shape *display.Shape, text []byte) {
	x, y, w, h, r := shape.X*s.scale, shape.Y*s.scale, shape.W*s.scale, shape.H*s.scale, shape.R*s.scale
	switch shape.Kind {
	case display.Box:
		s.snapped(formBox, x, y, w, h, r, shape.Color)
	case display.Outline:
		s.snapped(formOutline, x, y, w, h, r, shape.Color)
	case display.Hatch:
		s.snapped(formHatch, x, y, w, h, r, shape.Color)
	case display.Triangle:
		s.rect(formTriangle, x, y, w, h, 0, shape.Color)
	case display.Line:
		if length := float32(math.Hypot(float64(w), float64(h))); length > 0 {
			s.quad(formBox, x+w/2, y+h/2, length/2+r/2, r/2, w/length, h/length, r/2, shape.Color)
		}
	case display.Text, display.BoldText:
		s.text(text, x, round(y), w, glyphKey{size: r, bold: shape.Kind == display.BoldText}, shape.Color)
	}
}

func round(x float32) float32 { return float32(math.Floor(float64(x) + 0.5)) }

// snapped puts a rectangle's edges on device pixels, so that they are crisp and neighbours leave no seam.
func (s *Stage) snapped(form, x, y, w, h, radius float32, color display.Color) {
	if math.Abs(float64(w-h)) < 0.01 {
		s.rect(form, x, y, w, h, radius, color) // a body would wobble as it moved
		return
	}
	left, top := round(x), round(y)
	if width := round(x+w) - left; width > 0 {
		s.rect(form, left, top, width, max(round(y+h)-top, 1), radius, color)
	}
}

func (s *Stage) rect(form, x, y, w, h, radius float32, color display.Color) {
	s.quad(form, x+w/2, y+h/2, w/2, h/2, 1, 0, radius, color)
}

// quad adds a shape by its centre, its half size and the direction of its long side.
func (s *Stage) quad(form, x, y, halfW, halfH, cos, sin, radius float32, color display.Color) {
	corners := s.corners(color)
	for i := range corners {
		// Half a pixel more on each side leaves room for the soft edge.
		u, v := float32(i&1*2-1)*(halfW+0.5), float32(i&2-1)*(halfH+0.5)
		c := &corners[i]
		c.DstX, c.DstY, c.SrcX, c.SrcY = x+u*cos-v*sin, y+u*sin+v*cos, form, radius
		c.Custom0, c.Custom1, c.Custom2, c.Custom3 = u, v, halfW, halfH
	}
}

func (s *Stage) text(text []byte, x, baseline, width float32, key glyphKey, color display.Color) {
	if display.Joined(text) {
		key.joined = string(text)
		g := s.glyph(key)
		s.stamp(g, round(x+(width-g.advance)/2), baseline, color)
		return
	}
	for size := 0; len(text) > 0; text = text[size:] {
		key.letter, size = utf8.DecodeRune(text)
		whole := float32(math.Floor(float64(x)))
		key.phase = uint8((x - whole) * phases)
		g := s.glyph(key)
		s.stamp(g, whole, baseline, color)
		x += g.advance
	}
}

// glyph makes room in the atlas if it must, once what refers to the old glyphs is drawn.
func (s *Stage) glyph(key glyphKey) glyph {
	g, ok := s.atlas.glyph(key)
	if !ok {
		s.flush()
		s.atlas.reset()
		g, _ = s.atlas.glyph(key)
	}
	return g
}

func (s *Stage) stamp(g glyph, x, baseline float32, color display.Color) {
	corners := s.corners(color)
	for i := range corners {
		dx, dy := float32(i&1)*g.width, float32(i>>1)*g.height
		c := &corners[i]
		c.DstX, c.DstY, c.SrcX, c.SrcY = x-glyphPadding+dx, baseline-g.ascent+dy, g.x+dx, g.y+dy
	}
}

// corners adds four vertices of one colour and returns them.
func (s *Stage) corners(color display.Color) []ebiten.Vertex {
	if len(s.vertices) == 4*batchQuads {
		s.flush()
	}
	r, g, b, a := color.Channels()
	v := ebiten.Vertex{ColorR: r * a, ColorG: g * a, ColorB: b * a, ColorA: a}
	s.vertices = append(s.vertices, v, v, v, v)
	return s.vertices[len(s.vertices)-4:]
}

func (s *Stage) flush() {
	s.target.DrawTrianglesShader(s.vertices, s.indices[:len(s.vertices)/4*6], s.shader, &s.options)
	s.vertices = s.vertices[:0]
}
