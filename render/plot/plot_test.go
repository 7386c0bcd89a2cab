package plot

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"flowtime/core/lab"
	"flowtime/core/model"
	"flowtime/core/workload"
)

// summaries covers each kind of figure, when empty, just begun and finished.
func summaries(t *testing.T) []*lab.Summary {
	t.Helper()
	price, spread := lab.Price(), lab.Spreads()[1]
	price.Recipe.N, price.Seeds, spread.Seeds = 50, 2, 60
	crowded := lab.Experiment{
		Title:  `A <crowded> "plot" & more`,
		Recipe: model.Recipe{Family: "gadgets", N: 200, Machines: 2}, Policies: price.Policies, Seeds: 2,
		Vary: lab.Jobs, Values: []float64{40, 160, 640},
	}
	wrong, single := crowded, crowded
	wrong.Vary, wrong.Values = lab.HintError, nil
	single.Values, single.Policies = []float64{100}, []string{"srpt"}

	var all []*lab.Summary
	for _, e := range []lab.Experiment{price, spread, crowded, wrong, single} {
		plan, err := lab.NewPlan(e)
		if err != nil {
			t.Fatal(err)
		}
		outcomes, err := plan.RunBatch(lab.Batch{To: plan.Trials()})
		if err != nil {
			t.Fatal(err)
		}
		for _, done := range []int{0, 1, len(outcomes)} {
			s, _ := plan.Summarize(outcomes[:done])
			all = append(all, s)
		}
	}
	return all
}

type element struct {
	name, text string
	attributes map[string]string
}

func (e element) number(name string) float64 {
	x, _ := strconv.ParseFloat(e.attributes[name], 64)
	return x
}

func parse(t *testing.T, svg string) []element {
	t.Helper()
	var elements []element
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return elements
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			e := element{name: token.Name.Local, attributes: map[string]string{}}
			for _, attribute := range token.Attr {
				e.attributes[attribute.Name.Local] = attribute.Value
			}
			elements = append(elements, e)
		case xml.CharData:
			elements[len(elements)-1].text += strings.TrimSpace(string(token))
		}
	}
}

func TestTextStaysInsideAndNeverOverlaps(t *testing.T) {
	type box struct {
		text                     string
		left, right, top, bottom float64
	}
	for _, s := range summaries(t) {
		for _, width := range []int{MinWidth, 343, 600, 900, 1400} {
			svg := Draw(s, Options{Width: width})
			if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") || strings.Contains(svg, "var(") {
				t.Fatalf("%s at %d: %s", s.Experiment.Title, width, svg)
			}
			elements := parse(t, svg)
			var boxes []box
			for _, e := range elements {
				if e.name != "text" {
					continue
				}
				size := e.number("font-size")
				length := style{size: size, bold: e.attributes["font-weight"] != ""}.width(e.text)
				left := e.number("x") - length*map[string]float64{"middle": 0.5, "end": 1}[e.attributes["text-anchor"]]
				b := box{e.text, left, left + length, e.number("y") - 0.8*size, e.number("y") + 0.2*size}
				if b.left < 0 || b.right > float64(width) || b.top < 0 || b.bottom > elements[0].number("height") {
					t.Errorf("%s at %d: %+v sticks out", s.Experiment.Title, width, b)
				}
				for _, other := range boxes {
					if b.left < other.right && other.left < b.right && b.top < other.bottom && other.top < b.bottom {
						t.Errorf("%s at %d: %q overlaps %q", s.Experiment.Title, width, b.text, other.text)
					}
				}
				boxes = append(boxes, b)
			}
		}
	}
}

func TestLivePointsNameTheirRuns(t *testing.T) {
	for _, s := range summaries(t) {
		want := 0
		for _, series := range s.Series {
			want += len(series.Points)
		}
		if s.Spread != nil {
			want = len(s.Spread.Bins)
		}
		buttons, tabStops := 0, 0
		for _, e := range parse(t, Draw(s, Options{Live: true})+Thumbnail(s)) {
			if e.name == "style" || e.attributes["style"] != "" {
				t.Errorf("a strict content security policy would block %+v", e)
			}
			if e.attributes["role"] != "button" {
				continue
			}
			var replay lab.Replay
			if err := errors.Join(json.Unmarshal([]byte(e.attributes["data-replay"]), &replay), workload.Check(replay.Recipe)); err != nil {
				t.Fatal(err)
			}
			if buttons++; e.attributes["tabindex"] == "0" {
				tabStops++
			}
		}
		if buttons != want || tabStops != min(want, 1) {
			t.Errorf("%s: %d buttons and %d tab stops for %d points", s.Experiment.Title, buttons, tabStops, want)
		}
	}
}

func TestStackKeepsLabelsApartAndInBounds(t *testing.T) {
	chance := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		labels := make([]*label, 1+chance.IntN(8))
		for i := range labels {
			labels[i] = &label{target: 300 * chance.Float64(), lines: []labelLine{{style: style{size: 8 + 16*chance.Float64()}}}}
		}
		stack(labels, 0, 300)
		floor := 0.0
		for _, l := range labels {
			if l.top < floor-1e-9 || l.top+l.height() > 300+1e-9 {
				t.Fatalf("a label at %v, with room from %v", l.top, floor)
			}
			floor = l.top + l.height()
		}
	}
}

func TestLogScale(t *testing.T) {
	s := scale{low: 1, high: 10_000, from: 400, to: 0}
	if y := s.at(100); y < 199.999 || y > 200.001 {
		t.Errorf("100 is at %v", y)
	}
	for gap, want := range map[float64]int{25: 13, 60: 5, 150: 3} {
		if ticks := s.ticks(gap); len(ticks) != want {
			t.Errorf("with a gap of %v: %v", gap, ticks)
		}
	}
}
