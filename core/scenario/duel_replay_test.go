package scenario_test

import (
	"slices"
	"testing"

	"flowtime/core/codec"
	"flowtime/core/model"
	"flowtime/core/scenario"
	_ "flowtime/core/script" // to replay the moves
)

func TestALinkToAGameKeepsThePlayersLaneAtEveryTurn(t *testing.T) {
	for _, family := range []string{"trap", "coin", "harmonic", "squeeze", "gadgets-restart"} {
		duel := scenario.Duel{Recipe: model.Recipe{Family: family, N: 24, Machines: 1, Seed: 3}}
		for step, over := 0, false; !over; step++ {
			played, turn, err := duel.Play([]string{scenario.Best})
			if err != nil {
				t.Fatal(err)
			}
			if got, want := reopened(t, played), played.Results[0].Trace.Schedule; !slices.Equal(got[:len(want)], want) {
				t.Fatalf("%s at turn %d: the link gives %v, want %v", family, step, got, want)
			}
			// Early on this player takes every other choice, kills included. Later they only start jobs.
			if over = turn.Over; len(turn.Choices) > 0 && step%2 == 1 && (step < 8 || turn.Choices[0].Start != nil) {
				duel.Moves = append(duel.Moves, scenario.Move{Time: duel.Now, Start: turn.Choices[0].Start, Kill: turn.Choices[0].Kill})
			} else {
				duel.Now = turn.Next
			}
		}
	}
}

func reopened(t *testing.T, game *scenario.Comparison) model.Schedule {
	t.Helper()
	text, err := codec.EncodeLink(codec.Link{Scenario: &game.Scenario})
	if err != nil {
		t.Fatal(err)
	}
	link, err := codec.DecodeLink(text)
	if err != nil {
		t.Fatal(err)
	}
	loaded, err := scenario.FromLink(link)
	if err != nil {
		t.Fatal(err)
	}
	c, err := scenario.Compare(loaded, scenario.CompareOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return c.Results[0].Trace.Schedule
}
