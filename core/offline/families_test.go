package offline_test

import (
	"testing"

	"flowtime/core/model"
	"flowtime/core/offline"
	"flowtime/core/workload"
)

func TestSolveClosesThePapersInstances(t *testing.T) {
	for _, family := range workload.Families() {
		for _, m := range []int{1, 2, 4} {
			if !family.Hard || family.OneMachine && m > 1 {
				continue
			}
			built, err := workload.Build(model.Recipe{Family: family.Name, N: 200, Machines: m, Seed: 1, Against: "nsjf"})
			if err != nil {
				t.Fatal(err)
			}
			offline.MustClose(t, &built.Instance, built.Witness)
		}
	}
}
