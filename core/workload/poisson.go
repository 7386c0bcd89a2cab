package workload

var poissonFamily = Family{
	Name:            "poisson",
	Title:           "Steady random arrivals",
	Summary:         "Jobs arrive independently at a steady rate, as in a queueing textbook.",
	Params:          generatorParams("exponential"),
	Random:          true,
	DefaultN:        60,
	DefaultMachines: 2,
	DefaultPolicies: []string{"fifo", "nsjf", "restart"},
	plan:            func(s *settings) (*plan, error) { return generate(s, dice.exponential), nil },
}
