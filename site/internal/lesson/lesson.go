// Package lesson holds the experiments behind the tour's figures. The build runs each of them
// for every position of its controls, so a figure answers a drag at once and needs no engine.
// site/src/figures draws the results.
package lesson

import (
	"math"
	"slices"
	"strconv"
)

// Figure is one idea: the causes that the reader can change, and what follows from each choice.
type Figure struct {
	Name     string    `json:"name"`
	Title    string    `json:"title"`
	Controls []Control `json:"controls"`
	// Stops are the positions that a presenter goes through, as a value for each control.
	Stops [][]float64 `json:"stops"`
	// States has one entry for each combination of values. The last control varies fastest.
	States []State `json:"states"`
	// Shared is what all states have in common.
	Shared State `json:"shared"`

	run func(values []float64) State
}

// Control is a cause. It is a slider unless it has Choices, and drawn by its figure if it has no Label.
type Control struct {
	Name    string    `json:"name"`
	Label   string    `json:"label"`
	Values  []float64 `json:"values"`
	Initial float64   `json:"initial"`
	Choices []string  `json:"choices,omitempty"` // one for each value
	Plays   bool      `json:"plays,omitempty"`   // it has a button that steps through the values
}

// State is the result of one experiment.
type State struct {
	Says    string               `json:"says,omitempty"`
	Facts   Facts                `json:"facts,omitempty"`
	Numbers map[string]float64   `json:"numbers,omitempty"`
	Series  map[string][]float64 `json:"series,omitempty"`
	Lanes   []Lane               `json:"lanes,omitempty"`
	Hold    bool                 `json:"hold,omitempty"` // playback rests here
	Sandbox *Sandbox             `json:"sandbox,omitempty"`
}

// Facts are the values that labels and the tour's prose quote.
type Facts map[string]string

// builders lists the figures in the tour's order.
var builders = []func() Figure{
	order, trap, dice, root, shelf, insertion, reserve, kill, oneMachine, unknownN, doubling, coin, worst, price,
}

// Figures runs every experiment. The experiments are fixed, so a failure is a bug and panics.
func Figures() []Figure {
	var figures []Figure
	for _, build := range builders {
		f := build()
		f.tabulate(nil)
		figures = append(figures, f)
	}
	return figures
}

func (f *Figure) tabulate(chosen []float64) {
	if len(chosen) == len(f.Controls) {
		f.States = append(f.States, f.run(chosen))
		return
	}
	for _, value := range f.Controls[len(chosen)].Values {
		f.tabulate(append(slices.Clip(chosen), value))
	}
}

// Opening returns the facts of each figure as the reader first sees it, by the figure's name.
func Opening() map[string]Facts {
	all := map[string]Facts{}
	for _, build := range builders {
		f := build()
		var initial []float64
		for _, control := range f.Controls {
			initial = append(initial, control.Initial)
		}
		all[f.Name] = f.run(initial).Facts
		for name, fact := range f.Shared.Facts {
			all[f.Name][name] = fact
		}
	}
	return all
}

// steps lists from, from + by, … up to and including to.
func steps(from, to, by float64) []float64 {
	var values []float64
	for i := 0.0; from+i*by <= to+by/2; i++ {
		values = append(values, rounded(from+i*by))
	}
	return values
}

// rounded drops what no drawing can show, such as the ticks that tiny jobs take.
func rounded(x float64) float64 { return math.Round(x*1000) / 1000 }

// text writes a result to one decimal.
func text(x float64) string { return strconv.FormatFloat(math.Round(x*10)/10, 'f', -1, 64) }

// exact writes a value that the reader chose.
func exact(x float64) string { return strconv.FormatFloat(rounded(x), 'f', -1, 64) }

func mean(values []float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += value
	}
	return sum / float64(len(values))
}
