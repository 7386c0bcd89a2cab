package main

import (
	"fmt"
	"html/template"
	"strings"

	"flowtime/assets"
	"flowtime/core/model"
	"flowtime/core/offline"
	"flowtime/core/policy"
	"flowtime/core/scenario"
	"flowtime/core/sim"
	"flowtime/core/timeline"
	"flowtime/render/scene"
	"flowtime/render/svg"
)

// presets are the simulated presets by name. They give the stills and the numbers in the tour.
type presets map[string]simulated

type simulated struct {
	*scenario.Comparison
	timeline *timeline.Timeline
}

// solverRounds bounds the search by count and not by the clock, so that builds are repeatable.
const solverRounds = 60

func runPresets() (presets, error) {
	all := presets{}
	for _, preset := range assets.Presets() {
		l, err := assets.LoadPreset(preset.Name, nil)
		if err != nil {
			return nil, err
		}
		c, err := scenario.Compare(l, scenario.CompareOptions{Record: true})
		if err != nil {
			return nil, fmt.Errorf("preset %s: %w", preset.Name, err)
		}
		c.Bound()
		rounds := 0
		if err := c.Tighten(offline.Solve(&c.Instance, *c.Bracket, func(offline.Bracket) bool {
			rounds++
			return rounds < solverRounds
		})); err != nil {
			return nil, err
		}
		all[preset.Name] = simulated{c, c.Timeline(0)}
	}
	return all, nil
}

type still struct {
	File   string  `json:"file"`
	Height float32 `json:"height"`
}

type presetStills struct {
	Policies string           `json:"policies"`
	Pictures map[string]still `json:"pictures"`
}

// stills adds each preset's last frame to the site, at two widths and in both themes.
func (p presets) stills(s site) map[string]presetStills {
	all := map[string]presetStills{}
	for name, run := range p {
		pictures := map[string]still{}
		for size, width := range map[string]float32{"wide": 760, "narrow": 350} {
			for _, theme := range []string{"light", "dark"} {
				view := scene.Whole(run.timeline, model.MaxTime, width)
				view.Dark = theme == "dark"
				list := scene.New(run.Comparison, run.timeline).Draw(view)
				file := s.addHashed(name+".svg", svg.Append(nil, list, svg.Options{Title: run.Title}))
				pictures[size+"-"+theme] = still{file.File, list.Height}
			}
		}
		all[name] = presetStills{strings.Join(run.Policies, " "), pictures}
	}
	return all
}

// laneFact makes a template function of a preset and a policy. An unknown one fails the build.
func (p presets) laneFact(fact func(run simulated, result *scenario.Result, lane *timeline.Lane) any) func(string, string) (any, error) {
	return func(preset, name string) (any, error) {
		if run, ok := p[preset]; ok {
			for i, result := range run.Results {
				if result.Spec.Name == name {
					return fact(run, result, run.timeline.Lanes[i]), nil
				}
			}
		}
		return nil, fmt.Errorf("no preset %q with the policy %q", preset, name)
	}
}

// facts are the functions through which the tour's text quotes the simulation.
func (p presets) facts() template.FuncMap {
	brief := func(run simulated, ticks float64) string {
		return string(model.AppendBrief(nil, ticks/float64(run.TicksPerUnit)))
	}
	return template.FuncMap{
		"jobs":    func(preset string) int { return len(p[preset].Jobs) },
		"release": func(preset string, job int) string { return p[preset].Brief(p[preset].Jobs[job].Release) },
		"size":    func(preset string, job int) string { return p[preset].Brief(p[preset].Jobs[job].Size) },
		"flow":    p.laneFact(func(run simulated, r *scenario.Result, _ *timeline.Lane) any { return brief(run, r.Flow.Float()) }),
		"ratio":   p.laneFact(func(run simulated, r *scenario.Result, _ *timeline.Lane) any { return run.Ratio(r) }),
		"kills":   p.laneFact(func(_ simulated, r *scenario.Result, _ *timeline.Lane) any { return r.Trace.Schedule.Kills() }),
		"ell": p.laneFact(func(_ simulated, r *scenario.Result, lane *timeline.Lane) any {
			at := lane.Moment(len(lane.Events()))
			return gauge(r.Spec.Gauges(nil, &at), "ℓ")
		}),
		// first describes the first event of a kind in a preset's last lane that has one.
		"first": func(preset, kind string) (firstEvent, error) {
			run := p[preset]
			for i := len(run.Results) - 1; i >= 0; i-- {
				for _, e := range run.Results[i].Trace.Events {
					if e.Kind.String() == kind {
						return firstEvent{e, run.Brief(e.Time), run.Brief(run.Jobs[e.Job].Size)}, nil
					}
				}
			}
			return firstEvent{}, fmt.Errorf("the preset %q has no %s event", preset, kind)
		},
	}
}

type firstEvent struct {
	sim.Event
	At, Size string
}

func gauge(gauges []policy.Gauge, symbol string) int64 {
	for _, g := range gauges {
		if g.Symbol == symbol {
			return g.Value
		}
	}
	panic("the policy has no gauge " + symbol)
}
