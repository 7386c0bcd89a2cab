package workload

var burstyFamily = Family{
	Name:    "bursty",
	Title:   "Bursts of arrivals",
	Summary: "Jobs arrive in quick bursts with long pauses between them.",
	Params: generatorParams("pareto", Param{
		Name: "burst", Label: "Jobs per burst", Default: "10", Min: 1, Max: 100_000,
		Help: "The mean number of jobs in a burst.",
	}),
	Random:          true,
	DefaultN:        80,
	DefaultMachines: 2,
	DefaultPolicies: []string{"fifo", "nsjf", "restart"},
	plan:            planBursty,
}

// gapInBurst is the mean gap within a burst, as a share of the overall mean gap.
const gapInBurst = 0.05

// planBursty ends a burst after each job with probability 1/burst. The pauses
// are as long as they must be to keep the load.
func planBursty(s *settings) (*plan, error) {
	burst := s.number("burst")
	pause := burst - float64((burst-1)*gapInBurst)
	return generate(s, func(d dice) float64 {
		if d.uniform()*burst <= 1 {
			return pause * d.exponential()
		}
		return gapInBurst * d.exponential()
	}), nil
}
