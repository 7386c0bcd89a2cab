//go:build js && !lean

package main

import (
	"flowtime/core/model"
	"flowtime/core/registry"
	"flowtime/core/scorecard"
	"flowtime/core/script"
)

type scriptKit struct {
	Terms    []script.Term    `json:"terms"`
	Examples []script.Example `json:"examples"`
}

type blankCard struct {
	Rows   []scorecard.Row `json:"rows"`
	Rivals []rival         `json:"rivals"`
}

type rival struct {
	Name  string `json:"name"`
	Title string `json:"title"`
}

type scoreRequest struct {
	Row     scorecard.Row  `json:"row"`
	Policy  string         `json:"policy"`
	Scripts []model.Script `json:"scripts"`
}

// exactScore has its seed as text, as every seed is on its way to the page.
type exactScore struct {
	scorecard.Score
	Recipe exactRecipe `json:"recipe"`
}

type exactRecipe struct {
	model.Recipe
	Seed model.Seed `json:"seed"`
}

// The calls behind the editor. site/src/script/protocol.ts has their types.
func init() {
	calls["scriptKit"] = handle(func(*exchange, struct{}) (scriptKit, error) {
		return scriptKit{script.Terms(), script.Examples()}, nil
	})
	calls["scorecard"] = handle(func(*exchange, struct{}) (blankCard, error) {
		var rivals []rival
		for _, name := range scorecard.Rivals() {
			spec, err := registry.Resolve(name)
			if err != nil {
				return blankCard{}, err
			}
			rivals = append(rivals, rival{name, spec.Title})
		}
		return blankCard{scorecard.Rows(), rivals}, nil
	})
	calls["score"] = handle(func(_ *exchange, request scoreRequest) ([]exactScore, error) {
		scores, err := scorecard.Play(request.Row, request.Policy, request.Scripts)
		exact := make([]exactScore, len(scores))
		for i, score := range scores {
			exact[i] = exactScore{score, exactRecipe{score.Recipe, model.Seed(score.Recipe.Seed)}}
		}
		return exact, err
	})
}
