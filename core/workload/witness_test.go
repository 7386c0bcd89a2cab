package workload

import (
	"fmt"
	"testing"

	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/sim"
)

func mustBuild(t *testing.T, recipe model.Recipe) *Built {
	t.Helper()
	b, err := Build(recipe)
	if err != nil {
		t.Fatalf("%+v: %v", recipe, err)
	}
	return b
}

func flowInUnits(in *model.Instance, schedule model.Schedule) float64 {
	return schedule.TotalFlow(in).Float() / float64(in.TicksPerUnit)
}

// replay runs a policy on a built instance as if it were a plain file.
func replay(t *testing.T, b *Built, name string) model.Schedule {
	t.Helper()
	spec, err := policy.Find(policy.Online(), name)
	if err != nil {
		t.Fatal(err)
	}
	trace, err := spec.Run(&b.Instance, policy.Config{N: b.NHint, Seed: b.Seed}, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return trace.Schedule
}

// witnessBound is what each proof allows the optimum, in units. The gadgets' k is their ticks per unit.
func witnessBound(family string, in *model.Instance) float64 {
	m, k := float64(in.Machines), float64(in.TicksPerUnit)
	return map[string]float64{
		"swarm": m + 2, "trap": 3, "backlog": 4 * float64(len(in.Jobs)),
		"coin": 4, "gadgets": 6 * m * k, "gadgets-restart": 11 * m * k,
		"harmonic": 9, "squeeze": 4, "unknown-n": m + 4,
	}[family]
}

func checkWitness(t *testing.T, label, family string, in *model.Instance, witness model.Schedule) {
	t.Helper()
	if err := witness.Validate(in, model.NonPreemptive); err != nil {
		t.Fatalf("%s: %v", label, err)
	}
	if flow, bound := flowInUnits(in, witness), witnessBound(family, in); flow > bound {
		t.Fatalf("%s: the witness costs %v, more than %v", label, flow, bound)
	}
}

// eachRecipe visits small and odd recipes of a family, aimed at each policy that can run.
func eachRecipe(family *Family, visit func(model.Recipe)) {
	for _, m := range []int{1, 2, 3, 7} {
		for i, spec := range policy.Online() {
			if family.OneMachine && m > 1 || !family.Adaptive && i > 0 || spec.Refuse != nil && spec.Refuse(m) != nil {
				continue
			}
			fewest := family.MinJobs(m)
			for seed, n := range []int{fewest, fewest + 1, fewest + 2, 37, 64, 101, 500} {
				visit(model.Recipe{Family: family.Name, N: n, Machines: m, Seed: uint64(seed), Against: spec.Name})
			}
		}
	}
}

func TestWitnessesAreValidAndWithinThePapersBounds(t *testing.T) {
	for _, family := range Families() {
		eachRecipe(family, func(recipe model.Recipe) {
			b := mustBuild(t, recipe)
			if family.Hard {
				checkWitness(t, fmt.Sprint(recipe), family.Name, &b.Instance, b.Witness)
			}
			if len(b.Jobs) > recipe.N || family.Adaptive && len(b.Jobs) != recipe.N {
				t.Fatalf("%v: %d jobs", recipe, len(b.Jobs))
			}
		})
	}
}

func TestSwarmArrivesExactlyWhenAsked(t *testing.T) {
	for _, at := range []string{"0", "0.31", "0.999", "1", "2.5"} {
		for _, m := range []int{1, 2, 9} {
			b := mustBuild(t, model.Recipe{Family: "swarm", N: 63, Machines: m, Params: map[string]string{"at": at}})
			if last := b.Jobs[62]; b.Format(last.Release) != at || last.Size*2*63*63 != b.TicksPerUnit {
				t.Errorf("at %s: the last job is %+v with %d ticks per unit", at, last, b.TicksPerUnit)
			}
			checkWitness(t, at, "swarm", &b.Instance, b.Witness)
		}
	}
}
