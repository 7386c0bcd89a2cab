package lab

import (
	"flowtime/core/model"
	"flowtime/core/registry"
	"flowtime/core/workload"
)

// Catalog is what a page needs in order to lay the lab out.
type Catalog struct {
	Grid    []Table      `json:"grid"`
	Worst   Experiment   `json:"worst"`
	Own     Experiment   `json:"own"` // what the form for a sweep starts with
	Spreads []Experiment `json:"spreads"`
	Price   Experiment   `json:"price"`
	// Families ends with Hunted.
	Families []*workload.Family `json:"families"`
	Policies []Choice           `json:"policies"`
	Axes     []AxisChoice       `json:"axes"`
	Caveat   string             `json:"caveat"`
}

// Choice is a policy on offer.
type Choice struct {
	Name   string `json:"name"`
	Title  string `json:"title"`
	Online bool   `json:"online"`
}

// AxisChoice is a numeric axis on offer.
type AxisChoice struct {
	Name  Axis   `json:"name"`
	Label string `json:"label"`
	Range *Range `json:"range"`
}

// NewCatalog lists the ready-made experiments, and the choices for a sweep of one's own.
func NewCatalog() Catalog {
	c := Catalog{
		Grid: Grid(), Worst: WorstOverN(), Spreads: Spreads(), Price: Price(), Caveat: Caveat,
		Families: append(workload.Families(), HuntedFamily()),
		Own: Experiment{
			Name: "sweep", Recipe: model.Recipe{Family: "gadgets", Machines: 2, Seed: 1},
			Policies: []string{"nsjf", "patience"}, Seeds: 16, Vary: Jobs, Range: Jobs.DefaultRange(),
		},
	}
	for _, spec := range registry.All() {
		if !spec.NeedsPriorities {
			c.Policies = append(c.Policies, Choice{spec.Name, spec.Title, spec.New != nil})
		}
	}
	for _, axis := range []Axis{Jobs, Machines, Load, HintError} {
		c.Axes = append(c.Axes, AxisChoice{axis, axis.Label(), axis.DefaultRange()})
	}
	return c
}
