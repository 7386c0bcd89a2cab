package assets

import (
	"slices"
	"strings"
	"testing"

	"flowtime/core/model"
	"flowtime/core/scenario"
	"flowtime/core/sim"
)

func compare(t *testing.T, name string, settings scenario.Settings) *scenario.Comparison {
	t.Helper()
	l, err := LoadPreset(name, settings.Seed)
	if err == nil {
		err = l.Apply(settings)
	}
	if err != nil {
		t.Fatal(err)
	}
	c, err := scenario.Compare(l, scenario.CompareOptions{Record: true})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func result(c *scenario.Comparison, policy string) *scenario.Result {
	return c.Results[slices.Index(c.Policies, policy)]
}

// What each preset is there to show: the events that a policy shows, and whom it beats by what factor.
var lessons = map[string]struct {
	policy string
	events []sim.Kind
	beats  string
	by     float64
}{
	"swarm":             {"restart", []sim.Kind{sim.Block, sim.Kill}, "nsjf", 10},
	"crowd":             {"restart", []sim.Kind{sim.Block, sim.Kill}, "nsjf", 10},
	"textbook":          {"nsjf", nil, "fifo", 1.3},
	"trap":              {"best", []sim.Kind{sim.Hold}, "nsjf", 30},
	"classes":           {"threshold", []sim.Kind{sim.Commit, sim.MakeProxy}, "", 0},
	"patience":          {"patience", []sim.Kind{sim.Draw, sim.Hold, sim.Ready}, "", 0},
	"patience-swarm":    {"patience", []sim.Kind{sim.Ready}, "nsjf", 10},
	"reserve":           {"threshold", []sim.Kind{sim.Hold}, "nsjf", 7},
	"squeeze":           {"restart", []sim.Kind{sim.Kill}, "threshold", 3},
	"restart":           {"restart", []sim.Kind{sim.Block, sim.Kill}, "nsjf", 4},
	"harmonic":          {"best", nil, "restart", 4},
	"unknown-n":         {"restart-blind", []sim.Kind{sim.Double}, "patience", 10},
	"unknown-n-restart": {"restart-blind", []sim.Kind{sim.Double, sim.Kill}, "nsjf", 3},
	"gadgets":           {"best", nil, "nsjf", 1.2},
	"ordinary":          {"nsjf", nil, "patience", 3},
}

func TestEachPresetShowsWhatItIsThereFor(t *testing.T) {
	for _, preset := range Presets() {
		lesson, ok := lessons[preset.Name]
		if !ok {
			t.Fatalf("%s has no lesson", preset.Name)
		}
		c := compare(t, preset.Name, scenario.Settings{})
		shown := result(c, lesson.policy)
		for _, kind := range lesson.events {
			if !slices.ContainsFunc(shown.Trace.Events, func(e sim.Event) bool { return e.Kind == kind }) {
				t.Errorf("%s: %s has no %s event", preset.Name, lesson.policy, kind)
			}
		}
		if lesson.beats != "" {
			if factor := result(c, lesson.beats).Flow.Float() / shown.Flow.Float(); factor < lesson.by {
				t.Errorf("%s: %s beats %s by only %.2f", preset.Name, lesson.policy, lesson.beats, factor)
			}
		}
		if seconds := c.Timeline(0).Seconds; seconds < 5 || seconds > 45 {
			t.Errorf("%s plays for %.0f s", preset.Name, seconds)
		}
	}
}

func TestKillsAndShiftsAreWideEnoughToSee(t *testing.T) {
	for _, name := range []string{"swarm", "restart", "harmonic"} {
		schedule := result(compare(t, name, scenario.Settings{}), "restart").Trace.Schedule
		if !slices.ContainsFunc(schedule, func(r model.Run) bool { return r.Outcome == model.Killed && 10*(r.End-r.Start) > schedule.End() }) {
			t.Errorf("%s has no killed run as long as a tenth of the picture", name)
		}
	}
	trace := result(compare(t, "patience", scenario.Settings{}), "patience").Trace
	if !slices.ContainsFunc(trace.Events, func(e sim.Event) bool { return e.Kind == sim.Start && 10*e.Wide() > trace.Schedule.End() }) {
		t.Error("patience shifts no job by a tenth of the picture")
	}
}

func TestTheThingsToTryDoWhatTheTourSays(t *testing.T) {
	flow := func(name, policy string, settings scenario.Settings) float64 {
		return result(compare(t, name, settings), policy).Flow.Float()
	}
	if one, two := flow("harmonic", "restart", scenario.Settings{}), flow("harmonic", "restart", scenario.Settings{Machines: new(2)}); 2*two > one {
		t.Errorf("a second machine takes harmonic only from %g to %g", one, two)
	}
	if usual, hinted := flow("restart", "restart", scenario.Settings{}), flow("restart", "restart", scenario.Settings{NHint: new(480)}); hinted <= usual {
		t.Errorf("expecting 480 jobs takes restart from %g to %g", usual, hinted)
	}
	opening := result(compare(t, "textbook", scenario.Settings{Policies: []string{"best"}}), "best").Trace.Schedule[0]
	if opening.Job == 0 {
		t.Error("the optimum begins with job A, as the greedy policies do")
	}
}

func TestAnUnknownPresetListsTheKnownOnes(t *testing.T) {
	if _, err := LoadPreset("swam", nil); err == nil || !strings.Contains(err.Error(), `"swam"; choose from swarm, `) {
		t.Error(err)
	}
}

func TestTheOpeningsCrowdIsSavedByTheKill(t *testing.T) {
	// Expecting two jobs, the policy finds none large, and so kills none.
	two := 2
	c := compare(t, "crowd", scenario.Settings{NHint: &two})
	if spared := result(c, "restart"); spared.Trace.Schedule.Kills() != 0 || spared.Flow != result(c, "nsjf").Flow {
		t.Errorf("with no kill the total is %v, and shortest first's %v", spared.Flow, result(c, "nsjf").Flow)
	}
}
