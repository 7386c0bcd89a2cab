//go:build js && !lean

package main

import (
	"flowtime/core/model"
	"flowtime/core/registry"
	"flowtime/core/scorecard"
	"flowtime/core/script"
)

type rival struct {
	Name  string `json:"name"`
	Title string `json:"title"`
}

type scoreRequest struct {
	Row     scorecard.Row  `json:"row"`
	Policy  string         `json:"policy"`
	Scripts []model.Script `json:"scripts"`
}

// The calls behind the editor. site/src/script/protocol.ts has their types.
func init() {
	calls["scriptKit"] = handle(func(*exchange, struct{}) (map[string]any, error) {
		return map[string]any{"terms": script.Terms(), "examples": script.Examples()}, nil
	})
	calls["scorecard"] = handle(func(*exchange, struct{}) (map[string]any, error) {
		var rivals []rival
		for _, name := range scorecard.Rivals() {
			spec, err := registry.Resolve(name)
			if err != nil {
				return nil, err
			}
			rivals = append(rivals, rival{name, spec.Title})
		}
		return map[string]any{"rows": scorecard.Rows(), "rivals": rivals}, nil
	})
	calls["score"] = handle(func(_ *exchange, request scoreRequest) ([]scorecard.Score, error) {
		return scorecard.Play(request.Row, request.Policy, request.Scripts)
	})
}
