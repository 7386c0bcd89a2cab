package scenario

import (
	"bytes"
	"errors"
	"slices"
	"strings"
	"testing"

	"flowtime/core/codec"
	"flowtime/core/model"
	"flowtime/core/offline"
	"flowtime/core/sim"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func table(machines int, rows ...string) *Loaded {
	l := must(Read(strings.NewReader("release,size\n"+strings.Join(rows, "\n")), codec.Options{}))
	l.Machines = machines
	return l
}

func TestMistakesOfOtherSchedulers(t *testing.T) {
	for _, c := range []struct {
		l            *Loaded
		policy, flow string
	}{
		{table(1, "0,8", "4,5", "3,2", "2,1"), "nsjf", "35"},
		{table(1, "0,8", "4,5", "3,2", "2,1"), "srpt", "25"},
		{table(2, "7,8", "14,6"), "fifo", "14"},
		{table(2, "7,8", "14,6"), "nsjf", "14"},
		{table(2, "0,0.1", "0,0.2"), "nsjf", "0.3"},
	} {
		if got := must(Run(&c.l.Scenario, c.policy, sim.Options{})).Summary(false).TotalFlow; got != c.flow {
			t.Errorf("%s on %v totals %s, not %s", c.policy, c.l.Jobs, got, c.flow)
		}
	}
	backToBack := table(1, "0,5", "5,5")
	if got := must(Run(&backToBack.Scenario, "fifo", sim.Options{})).Stats().Utilisation; got != 1 {
		t.Errorf("a job that starts as another ends gives a utilisation of %g", got)
	}
}

func TestStats(t *testing.T) {
	l := table(1, "0,1", "0,2", "0,4", "9,3")
	want := Stats{Mean: "3.5", Median: "3", P95: "7", Max: "7", Wasted: "0", Utilisation: 10.0 / 12}
	if got := must(Run(&l.Scenario, "nsjf", sim.Options{})).Stats(); got != want {
		t.Errorf("%+v", got)
	}
	swarm := must(FromRecipe(model.Recipe{Family: "swarm", N: 64, Machines: 2, Params: map[string]string{"at": "0.3"}}))
	if got := must(Run(&swarm.Scenario, "restart", sim.Options{})).Stats().Wasted; got != "0.3" {
		t.Errorf("a kill at 0.3 wastes %s", got)
	}
}

func TestARatioIsOneNumberOnlyIfTheBracketAllows(t *testing.T) {
	l := table(1, "0,150")
	l.Policies = []string{"fifo"}
	c := must(Compare(l, CompareOptions{}))
	for _, row := range []struct {
		lower, upper model.Ticks
		want         string
	}{{100, 100, "1.5×"}, {90, 110, "1.36–1.67×"}, {1, 1, "150×"}, {149, 150, "1–1.01×"}} {
		c.Bracket = &offline.Bracket{Lower: model.TotalOf(row.lower), Upper: model.TotalOf(row.upper)}
		if got := c.Ratio(c.Results[0]); got != row.want {
			t.Errorf("150 over [%d, %d] is %s, not %s", row.lower, row.upper, got, row.want)
		}
	}
}

func TestTheBestLaneIsTheBracketsSchedule(t *testing.T) {
	l := table(1, "0,10", "1,1", "1,1")
	l.Policies = []string{Best, "nsjf"}
	c := must(Compare(l, CompareOptions{Record: true}))
	if best := c.Results[0]; best.Summary(false).TotalFlow != "16" || best.Spec.Title != "The optimum" || c.Ratio(c.Results[1]) != "1.94×" {
		t.Errorf("%s totals %s, and nsjf is %s that", best.Spec.Title, best.Summary(false).TotalFlow, c.Ratio(c.Results[1]))
	}
}

func TestImpossibleSettingsNameTheirCause(t *testing.T) {
	for want, settings := range map[string]Settings{
		"threshold":        {Policies: []string{"threshold"}},
		`no policy "sjf2"`: {Policies: []string{"sjf2"}},
		"listed twice":     {Policies: []string{"fifo", "fifo"}},
		"machines":         {Machines: new(4097)},
		"predicted":        {NHint: new(-1)},
	} {
		l := table(1, "0,1")
		err := l.Apply(settings)
		if err == nil {
			_, err = Compare(l, CompareOptions{})
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestProgressCanCancel(t *testing.T) {
	stop := errors.New("stop")
	l := must(FromRecipe(model.Recipe{Family: "poisson", N: 100_000, Machines: 2}))
	if _, err := Compare(l, CompareOptions{Progress: func(string, float64) error { return stop }}); !errors.Is(err, stop) {
		t.Error(err)
	}
}

func TestAFileKeepsItsRecipeOnlyIfThatGivesItsJobs(t *testing.T) {
	for _, tampered := range []bool{false, true} {
		l := must(FromRecipe(model.Recipe{Family: "trap", N: 9, Machines: 1, Against: "nsjf"}))
		if l.Witness = nil; tampered {
			l.Jobs[0].Size++
		}
		var file bytes.Buffer
		if err := codec.WriteMsgpack(&file, &l.Scenario); err != nil {
			t.Fatal(err)
		}
		read := must(Read(&file, codec.Options{}))
		if !slices.Equal(read.Jobs, l.Jobs) || (read.Recipe == nil) != tampered || (len(read.Strikes) == 0) != tampered {
			t.Errorf("tampered %v: recipe %v, %d strikes", tampered, read.Recipe, len(read.Strikes))
		}
	}
}
