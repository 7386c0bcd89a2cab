//go:build js && !lean

package main

import (
	"bufio"
	"errors"
	"maps"

	"flowtime/core/scenario"
	"flowtime/core/timeline"
	"flowtime/wasm/internal/session"
)

// The calls behind the sandbox's menus, tables, edits and exports.
func init() {
	maps.Copy(calls, map[string]handler{
		"catalog": handle(func(*exchange, struct{}) (session.Catalog, error) { return session.NewCatalog(), nil }),
		"log":     query(func(window session.Window) []session.Line { return current.Log(window) }),
		"jobs":    query(func(window session.Window) []session.JobRow { return current.JobRows(window) }),
		"link":    onSession(func(_ *exchange, at timeline.Playhead) (string, error) { return current.Link(at) }),
		"edit":    onSession(func(x *exchange, edit scenario.Edit) (int, error) { return current.Edit(x, edit) }),
		"export": onSession(func(x *exchange, format string) (any, error) {
			out := bufio.NewWriterSize(x, chunkBytes)
			return nil, errors.Join(current.Export(out, format), out.Flush())
		}),
	})
}
