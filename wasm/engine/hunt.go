//go:build js && !lean

package main

import (
	"encoding/json"
	"errors"

	"flowtime/core/codec"
	"flowtime/core/hunt"
	"flowtime/core/registry"
)

// The hunt's calls need no open session, and keep no state that matters. site/src/hunt/protocol.ts gives their types.
func init() {
	calls["hunt.round"] = onHunt(nextRound)
	calls["hunt.leg"] = onHunt(func(_ *exchange, h *hunt.Hunt, in huntRequest) (any, error) { return h.Run(in.Leg, nil) })
	calls["hunt.show"] = onHunt(showFind)
}

// huntRequest is the argument of every call about one hunt. Each call reads the fields that it needs.
type huntRequest struct {
	Quarry hunt.Order
	Steps  int         // the limit, or 0
	State  *hunt.State // nil before the first round
	Legs   []hunt.Leg
	Leg    hunt.Leg
	Final  bool
}

// latestHunt saves compiling a script for every leg.
var latestHunt struct {
	key  string
	hunt *hunt.Hunt
}

func onHunt(answer func(*exchange, *hunt.Hunt, huntRequest) (any, error)) handler {
	return handle(func(x *exchange, in huntRequest) (any, error) {
		key, err := json.Marshal(in.Quarry)
		if err != nil {
			return nil, err
		}
		if string(key) != latestHunt.key {
			h, err := in.Quarry.Hunt()
			if err != nil {
				return nil, err
			}
			latestHunt.key, latestHunt.hunt = string(key), h
		}
		return answer(x, latestHunt.hunt, in)
	})
}

func nextRound(_ *exchange, h *hunt.Hunt, in huntRequest) (_ any, err error) {
	var round hunt.Round
	if in.State == nil {
		round.State = h.Begin()
	} else if round.State, err = h.Merge(*in.State, in.Legs); err != nil {
		return nil, err
	}
	round.Legs = h.Legs(round.State, in.Steps)
	return round, nil
}

// showFind answers with the result, and writes its scenario as a file.
func showFind(x *exchange, h *hunt.Hunt, in huntRequest) (any, error) {
	if in.State == nil {
		return nil, errors.New("the hunt has not begun")
	}
	measure := h.Glance
	if in.Final {
		measure = h.Finish
	}
	r, err := measure(*in.State)
	if err != nil {
		return nil, err
	}
	switch r.Scenario.Scripts = in.Quarry.Scripts; {
	case r.Error != "": // the page could not open a lane that fails
		r.Scenario.Policies = []string{registry.Best}
	case r.Versus == "":
		r.Scenario.Policies = append(r.Scenario.Policies, registry.Best)
	}
	return r, codec.WriteMsgpack(x, &r.Scenario)
}
