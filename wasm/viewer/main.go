//go:build js

// Command viewer runs in an iframe: an Ebitengine loop that draws each display
// list the page hands it. It keeps nothing else, so the page can replace it at any time.
package main

import (
	"slices"
	"syscall/js"

	"github.com/hajimehoshi/ebiten/v2"

	"flowtime/render/display"
	"flowtime/render/stage"
)

type viewer struct {
	host    js.Value // has take() and drawn(); see site/src/viewer/viewer.ts
	stage   *stage.Stage
	encoded []byte
	list    display.List
	stale   bool // the screen does not show the list
	size    [2]int
}

func (v *viewer) Update() (err error) {
	if v.stage == nil {
		if v.stage, err = stage.New(ebiten.Monitor().DeviceScaleFactor()); err != nil {
			return err
		}
	}
	next := v.host.Call("take")
	if next.IsNull() {
		return nil
	}
	v.encoded = slices.Grow(v.encoded[:0], next.Length())[:next.Length()]
	js.CopyBytesToGo(v.encoded, next)
	v.stale = true
	return v.list.Decode(v.encoded)
}

func (v *viewer) Draw(screen *ebiten.Image) {
	if v.stale && len(v.encoded) > 0 {
		v.stale = false
		v.stage.Draw(screen, &v.list)
		v.host.Call("drawn")
	}
}

// Layout asks for one screen pixel to each device pixel.
func (v *viewer) Layout(width, height int) (int, int) {
	scale := ebiten.Monitor().DeviceScaleFactor()
	size := [2]int{max(int(float64(width)*scale), 1), max(int(float64(height)*scale), 1)}
	v.stale, v.size = v.stale || size != v.size, size
	return size[0], size[1]
}

// DrawFinalScreen copies the picture pixel for pixel, where the default would filter it.
func (*viewer) DrawFinalScreen(screen ebiten.FinalScreen, offscreen *ebiten.Image, _ ebiten.GeoM) {
	screen.DrawImage(offscreen, &ebiten.DrawImageOptions{Blend: ebiten.BlendCopy})
}

func main() {
	v := &viewer{host: js.Global().Get("flowtimeHost")}
	ebiten.SetTPS(ebiten.SyncWithFPS)
	ebiten.SetScreenClearedEveryFrame(false)
	if err := ebiten.RunGameWithOptions(v, &ebiten.RunGameOptions{InitUnfocused: true, ScreenTransparent: true}); err != nil {
		// The page sees the program end, and draws SVG instead.
		js.Global().Get("console").Call("warn", "Flowtime cannot use WebGL: "+err.Error())
	}
}
