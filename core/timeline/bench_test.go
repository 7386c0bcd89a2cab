package timeline_test

import (
	"testing"

	"flowtime/core/model"
	"flowtime/core/scenario"
)

// BenchmarkIndex is what opening a million jobs adds to their two simulations.
func BenchmarkIndex(b *testing.B) {
	l, err := scenario.FromRecipe(model.Recipe{Family: "poisson", N: 1_000_000, Machines: 8, Seed: 1})
	if err != nil {
		b.Fatal(err)
	}
	l.Policies = []string{"nsjf", "restart"}
	c, err := scenario.Compare(l, scenario.CompareOptions{Record: true})
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		c.Timeline(0)
	}
}
