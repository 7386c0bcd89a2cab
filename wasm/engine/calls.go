//go:build js

package main

import (
	"errors"
	"io"
	"time"
	"unsafe"

	"flowtime/render/scene"
	"flowtime/wasm/internal/session"
)

// current is the open session. A failed open leaves it as it was.
var current *session.Session

// calls are what the page can ask. These are all that playing needs. site/src/engine/protocol.ts gives their types.
var calls = map[string]handler{
	"open":    handle(open),
	"solve":   handle(solve),
	"tighten": onSession(tighten),
	"layout":  query(func(view scene.View) scene.Layout { return current.Layout(view) }),
	"moment":  query(func(at struct{ Step, Since int }) session.Moment { return current.Moment(at.Step, at.Since) }),
	"jump": query(func(from struct {
		Kind string
		Step int
	}) int {
		return current.Jump(from.Kind, from.Step)
	}),
	"svg": query(func(picture struct {
		View       scene.View
		Standalone bool
	}) string {
		return string(current.SVG(picture.View, picture.Standalone))
	}),
	"life": onSession(func(_ *exchange, job int) (session.Life, error) { return current.Life(job) }),
}

// onSession is handle for a call that needs an open session.
func onSession[In, Out any](answer func(*exchange, In) (Out, error)) handler {
	return handle(func(x *exchange, in In) (any, error) {
		if current == nil {
			return nil, errors.New("nothing is open yet")
		}
		return answer(x, in)
	})
}

// query is onSession for a question that cannot fail.
func query[In, Out any](answer func(In) Out) handler {
	return onSession(func(_ *exchange, in In) (Out, error) { return answer(in), nil })
}

func open(x *exchange, request session.Request) (session.Overview, error) {
	if !request.Light {
		collectFor(session.MaxJobs)
	} else if current != nil {
		request.Proven = current.ScriptsRun()
	}
	opened, err := session.Open(request, x.file(), x.progress)
	if err != nil {
		return session.Overview{}, err
	}
	current = opened
	collectFor(len(opened.Jobs))
	return overview(x)
}

// overview describes the session, and sends its step times as int64s and then its clock as float64s.
// There can be millions, so they go as they lie in memory, which in wasm is little-endian.
func overview(x *exchange) (session.Overview, error) {
	times, clock := current.Steps()
	x.send(bytesOf(times), bytesOf(clock))
	return current.Overview(), nil
}

func bytesOf[Word ~int64 | ~float64](words []Word) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 8*len(words))
}

type solveRequest struct {
	Request session.Request
	Seconds float64
}

func solve(x *exchange, in solveRequest) (any, error) {
	collectFor(session.MaxJobs)
	began := time.Now()
	bracket, err := session.Solve(in.Request, x.file(), func() bool {
		share := time.Since(began).Seconds() / in.Seconds
		x.progress("Searching for the optimum", share)
		return share < 1
	})
	if err == nil {
		_, err = x.Write(bracket)
	}
	return nil, err
}

func tighten(x *exchange, _ struct{}) (session.Overview, error) {
	bracket, err := io.ReadAll(x.file())
	if err == nil {
		err = current.Tighten(bracket)
	}
	if err != nil {
		return session.Overview{}, err
	}
	return overview(x)
}
