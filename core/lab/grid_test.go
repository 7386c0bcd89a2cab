package lab

import (
	"strings"
	"testing"
)

func TestGridHasACellForEachClaim(t *testing.T) {
	names := map[string]bool{}
	for _, e := range Named() {
		mustPlan(t, e)
		names[e.Name] = true
	}
	if cells := len(GridExperiments()); cells != 8+8+4 || len(names) != len(Named()) {
		t.Errorf("%d cells, and %d names for %d experiments", cells, len(names), len(Named()))
	}
}

// The sizes are smaller than the grid's, so lower-order terms pull the slopes down further.
func TestGrowthMatchesThePaper(t *testing.T) {
	for _, c := range []struct {
		name      string
		to        float64
		low, high float64
	}{
		{"one-det-lower", 4096, 0.97, 1.03},
		{"one-kill-det-upper", 4096, 0.97, 1.03},
		{"many-det-lower", 4096, 0.92, 1.03},
		{"many-rand-lower", 4096, 0.42, 0.55},
		{"many-kill-det-upper", 4096, 0.38, 0.55},
		{"many-kill-det-lower", 32768, 0.35, 0.55},
		{"blind-one-lower", 4096, 0.85, 1.05},
		{"blind-kill-upper", 4096, -0.05, 0.618},
	} {
		e, _ := Find(c.name)
		e.Range, e.Seeds = &Range{c.to / 16, c.to, 3}, min(e.Seeds, 12)
		if fit := mustRun(t, e, 2).Series[0].Fit; fit.Exponent < c.low || fit.Exponent > c.high {
			t.Errorf("%s: slope %v", c.name, fit)
		}
	}
}

func TestHarmonicReportsLemma26(t *testing.T) {
	e, _ := Find("one-kill-det-lower")
	e.Range = &Range{64, 4096, 4}
	if findings := strings.Join(mustRun(t, e, 1).Findings, " "); !strings.Contains(findings, "cost at least 1.") {
		t.Errorf("got %q", findings)
	}
}
