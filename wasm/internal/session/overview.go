package session

import (
	"slices"
	"strconv"

	"flowtime/assets"
	"flowtime/core/model"
	"flowtime/core/offline"
	"flowtime/core/policy"
	"flowtime/core/scenario"
	"flowtime/core/sim"
	"flowtime/core/timeline"
	"flowtime/core/workload"
)

// PolicyInfo describes a policy to menus and panels.
type PolicyInfo struct {
	Name       string   `json:"name"`
	Title      string   `json:"title"`
	Textbook   string   `json:"textbook"`
	Source     string   `json:"source"`
	Summary    string   `json:"summary"`
	Guarantee  string   `json:"guarantee"`
	Online     bool     `json:"online"`
	Randomized bool     `json:"randomized"`
	Rules      []string `json:"rules"`
}

func policyInfo(spec *policy.Spec) PolicyInfo {
	return PolicyInfo{
		spec.Name, spec.Title, spec.Textbook, spec.Source, spec.Summary, spec.Guarantee,
		spec.New != nil, spec.Randomized, append([]string{}, spec.Rules...),
	}
}

// Catalog is everything that the menus offer.
type Catalog struct {
	Policies []PolicyInfo       `json:"policies"`
	Families []*workload.Family `json:"families"`
	Presets  []assets.Preset    `json:"presets"`
	Formats  []scenario.Format  `json:"formats"`
}

// NewCatalog reads the registries.
func NewCatalog() Catalog {
	catalog := Catalog{Families: workload.Families(), Presets: assets.Presets(), Formats: scenario.Formats()}
	for _, spec := range append(offline.Policies(), scenario.BestSpec()) {
		catalog.Policies = append(catalog.Policies, policyInfo(spec))
	}
	return catalog
}

// LaneInfo is one policy's outcome.
type LaneInfo struct {
	PolicyInfo
	Result scenario.Summary `json:"result"`
	Stats  scenario.Stats   `json:"stats"`
	Ratio  string           `json:"ratio"`
	Events int              `json:"events"`
}

// Overview is what the page knows about a session without asking.
type Overview struct {
	Title        string             `json:"title"`
	Unit         string             `json:"unit"`
	Jobs         int                `json:"jobs"`
	Machines     int                `json:"machines"`
	TicksPerUnit int64              `json:"ticksPerUnit"`
	Seed         string             `json:"seed"` // text, since it can pass 2⁵³
	NHint        int                `json:"nHint"`
	Recipe       *model.Recipe      `json:"recipe"`
	Lanes        []LaneInfo         `json:"lanes"`
	Optimum      *scenario.Optimum  `json:"optimum"`
	Notes        []string           `json:"notes"`
	Report       []string           `json:"report"`
	Probe        *workload.Probe    `json:"probe"`
	End          model.Ticks        `json:"end"`
	Seconds      float64            `json:"seconds"`
	Marks        map[string][]int32 `json:"marks"` // the first steps with each notable kind of event
	Start        *timeline.Playhead `json:"start"`
	Turn         *scenario.Turn     `json:"turn"`
}

// jumps are the kinds of event that the page can jump to.
var jumps = map[string]sim.Kind{"kill": sim.Kill, "insertion": sim.Ready, "proxy": sim.MakeProxy}

// mostMarks is how many of each the scrubber shows.
const mostMarks = 40

// Overview describes the session.
func (s *Session) Overview() Overview {
	o := Overview{
		Title: s.Caption(), Unit: s.Unit, Jobs: len(s.Jobs), Machines: s.Machines, TicksPerUnit: s.TicksPerUnit,
		Seed: strconv.FormatUint(s.Seed, 10), NHint: s.NHint, Recipe: s.Recipe,
		Optimum: s.Optimum(), Notes: append([]string{}, s.Notes...), Report: []string{}, Probe: s.Probe,
		End: s.timeline.End, Seconds: s.timeline.Seconds, Marks: map[string][]int32{}, Start: s.start, Turn: s.turn,
	}
	if s.Report.Format != "" {
		o.Report = s.Report.Lines()
	}
	for name, kind := range jumps {
		marks := s.timeline.Marks(kind)
		o.Marks[name] = append([]int32{}, marks[:min(len(marks), mostMarks)]...)
	}
	for _, result := range s.Results {
		info := LaneInfo{policyInfo(result.Spec), result.Summary(false), result.Stats(), s.Ratio(result), len(result.Trace.Events)}
		if s.Machines < result.Spec.GuaranteeFrom {
			info.Guarantee = "none on one machine"
		}
		o.Lanes = append(o.Lanes, info)
	}
	return o
}

// Jump returns the number of steps after the next event of a kind, wrapping round, or -1 if there is none.
func (s *Session) Jump(kind string, steps int) int {
	marks := s.timeline.Marks(jumps[kind])
	if len(marks) == 0 {
		return -1
	}
	next, _ := slices.BinarySearch(marks, int32(steps))
	return int(marks[next%len(marks)]) + 1
}
