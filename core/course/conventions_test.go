package course

import (
	"slices"
	"strings"
	"testing"

	"flowtime/core/policy"
	"flowtime/core/registry"
	"flowtime/core/scenario"
)

func compare(t *testing.T, reference string) *scenario.Comparison {
	t.Helper()
	s := exercise("P1", "P2", "P3", "P4")
	s.Priorities, s.Policies = []int64{3, 1, 2, 1}, []string{reference}
	c, err := scenario.Compare(&scenario.Loaded{Scenario: *s}, scenario.CompareOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestTheOtherRuleIsOfferedWithItsAnswer(t *testing.T) {
	for reference, want := range map[string]Convention{
		"rr:quantum=2":              {"", "Some books put the running one first, which gives an average waiting time of 12.25.", "rr:quantum=2:ties=expired", true},
		"rr:quantum=2:ties=expired": {"", "Many books put the new arrival first, which gives an average waiting time of 12.75.", "rr:quantum=2:ties=arrivals", true},
		"rr:quantum=4":              {"", "Some books put the running one first, which changes nothing here.", "rr:quantum=4:ties=expired", false},
		"priority":                  {"", "Some books take the highest, which gives an average waiting time of 10.", "priority:order=high", true},
	} {
		c := compare(t, reference)
		found, err := conventionsOf(c, c.Results[0])
		if err != nil || len(found) != 1 {
			t.Fatalf("%s: %v, %v", reference, found, err)
		}
		if want.Used = found[0].Used; found[0] != want {
			t.Errorf("%s: got %+v", reference, found[0])
		}
	}
}

func TestACopyHasTheRuleUsedAndOnlyThePrioritiesThatCount(t *testing.T) {
	for reference, rule := range map[string]string{"rr:quantum=2": "ahead of the one that was running.", "priority": "The lowest number is the most urgent"} {
		c := compare(t, reference)
		table, _, err := Of(c, c.Results[0])
		if err != nil || slices.Contains(table.Headings, "Priority") != (reference == "priority") || !strings.Contains(table.LaTeX(), rule) || !strings.Contains(table.Markdown(), rule) {
			t.Errorf("%s: %v\n%s", reference, err, table.Markdown())
		}
	}
}

func TestEveryClassicSaysHowItBreaksTies(t *testing.T) {
	for _, spec := range registry.All() {
		if (Ties(spec) != "") != (spec.Group == policy.Classic) {
			t.Errorf("%s: %q", spec.Name, Ties(spec))
		}
		for _, setting := range spec.Settings {
			for _, choice := range setting.Choices {
				if _, ok := conventions[[2]string{setting.Name, choice.Value}]; !ok {
					t.Errorf("nothing is said of %s:%s=%s", spec.Name, setting.Name, choice.Value)
				}
			}
		}
	}
}

func TestTheTitleShowsAFittedQuantum(t *testing.T) {
	if got := titleOf(compare(t, "rr").Results[0]); got != "Round robin, quantum 3" {
		t.Errorf("got %q", got)
	}
}
