package plot

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// tickHeight is the height of the grid line that has a label.
func tickHeight(t *testing.T, svg, label string) float64 {
	t.Helper()
	found := regexp.MustCompile(`points="[\d.]+,([\d.]+) [^\n]*\n<text[^>]*text-anchor="end">` + regexp.QuoteMeta(label) + `<`).FindStringSubmatch(svg)
	if found == nil {
		t.Fatalf("no tick %q in\n%s", label, svg)
	}
	y, _ := strconv.ParseFloat(found[1], 64)
	return y
}

func TestAChartsPointsLieAtTheirTicks(t *testing.T) {
	svg := Chart{
		Y:     Axis{Log: true, Ticks: []float64{1, 60, 3600, 86400}, Label: func(y float64) string { return fmt.Sprint(y, " s") }},
		Lines: []Line{{Label: "<b>", Look: 2, Markers: true, X: []float64{1, 2, 3, 4}, Y: []float64{3600, 60, 1, 0}}},
	}.Draw(Options{})
	var heights []float64
	for _, label := range []string{"3600 s", "60 s", "1 s", "0 s"} {
		heights = append(heights, tickHeight(t, svg, label))
		if !regexp.MustCompile(`<title>&lt;b&gt;: ` + label + ` at \d</title>\n<circle cx="[\d.]+" cy="` + number(heights[len(heights)-1]) + `"`).MatchString(svg) {
			t.Errorf("no point at the tick %s", label)
		}
	}
	if math.Abs(heights[0]+heights[2]-2*heights[1]) > 0.1 || heights[3] < heights[2]+zeroGap || strings.Contains(svg, "86400") {
		t.Errorf("the ticks are at %v", heights)
	}
}

func TestAChartWithLittleToShowStaysFinite(t *testing.T) {
	for _, values := range [][]float64{nil, {0}, {0, 0}, {5}, {0, 5}, {1e-9, 1e18}} {
		for _, log := range []bool{false, true} {
			svg := Chart{X: Axis{Log: log}, Y: Axis{Log: log}, Lines: []Line{{X: values, Y: values}}}.Draw(Options{Width: MinWidth})
			if strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
				t.Errorf("%v:\n%s", values, svg)
			}
		}
	}
}
