package workload

var gadgetsRestartFamily = Family{
	Name:            "gadgets-restart",
	Title:           "Busy gadgets with two big jobs",
	Source:          "Algorithm 8",
	Summary:         "In each round a coin decides which of two big jobs had to go first, and a kill comes too late to help.",
	Random:          true,
	Hard:            true,
	DefaultN:        80,
	DefaultMachines: 2,
	DefaultPolicies: []string{"nsjf", "restart"},
	fewest:          restartGadget.fewest,
	plan:            restartGadget.plan,
}

// restartGadget has a witness of at most 11mk (Lemma 24).
var restartGadget = gadget{
	big:    []int64{2, 3},
	left:   2,
	length: 7,
	early:  [2]int{0, 1},
}
