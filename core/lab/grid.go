package lab

import "flowtime/core/model"

// Table is one of the paper's tables of results.
type Table struct {
	Title   string   `json:"title"`
	Columns []string `json:"columns"`
	Rows    []Row    `json:"rows"`
}

// Row has a cell for each of its table's columns.
type Row struct {
	Label string `json:"label"`
	Cells []Cell `json:"cells"`
}

// Cell is a claim and the experiment that illustrates it.
type Cell struct {
	Claim      string     `json:"claim"`
	Source     string     `json:"source"`
	About      string     `json:"about"` // why this experiment, and what to look for
	Experiment Experiment `json:"experiment"`
}

// Grid returns the paper's Tables 1 and 2, and its results for unknown n.
func Grid() []Table { return []Table{oneMachine(), manyMachines(), unknownN()} }

func upper(curve string) Claim { return Claim{Curve: curve} }
func lower(curve string) Claim { return Claim{Curve: curve, Lower: true} }

func cell(name string, claim Claim, source string, e Experiment, about string) Cell {
	e.Name, e.Claim = name, &claim
	return Cell{claim.String(), source, about, e}
}

// overN doubles n from 512 to 32,768.
func overN(family string, m, seeds int, policies ...string) Experiment {
	return Experiment{
		Recipe: model.Recipe{Family: family, Machines: m, Seed: 1}, Policies: policies, Seeds: seeds,
		Vary: Jobs, Range: &Range{512, 32768, 7},
	}
}

// further doubles n from 2,048 to 262,144, for ratios whose leading term is slow to take over.
func further(e Experiment) Experiment {
	e.Range = &Range{2048, 262144, 8}
	return e
}

// overM doubles m from 2 to 32.
func overM(family string, n, seeds int, policies ...string) Experiment {
	return Experiment{
		Recipe: model.Recipe{Family: family, N: n, Seed: 1}, Policies: policies, Seeds: seeds,
		Vary: Machines, Range: &Range{2, 32, 5},
	}
}

// modelTable arranges cells as Tables 1 and 2 do. For each model they come as:
// deterministic upper and lower bound, then randomized upper and lower bound.
func modelTable(title string, nonPreemptive, killAndRestart [4]Cell) Table {
	return Table{
		Title:   title,
		Columns: []string{"Deterministic, upper bound", "Deterministic, lower bound", "Randomized, upper bound", "Randomized, lower bound"},
		Rows:    []Row{{"Non-preemptive", nonPreemptive[:]}, {"Kill-and-restart", killAndRestart[:]}},
	}
}

func oneMachine() Table {
	return modelTable("Table 1: one machine", [4]Cell{
		cell("one-det-upper", upper("n"), "any greedy", overN("swarm", 1, 1, "fifo"),
			"A policy that never idles is at most a factor of about n from the optimum. The swarm shows that first come, first served can be that bad."),
		cell("one-det-lower", lower("n"), "§1", overN("trap", 1, 1, "nsjf"),
			"The adversary waits for the big job to start, and then releases all the tiny ones. No deterministic choice of a start time escapes."),
		cell("one-rand-upper", upper("√n"), "Theorem 1", overN("swarm", 1, 32, "patience", "nsjf"),
			"Random patience holds the big job back for up to √n times its size, so the swarm that ruins shortest first costs it only that wait."),
		cell("one-rand-lower", lower("√n"), "Lemma 21", overN("coin", 1, 24, "patience", "nsjf"),
			"A coin decides when the first tiny jobs come. Starting the big job and holding it back both cost about √n on average."),
	}, [4]Cell{
		cell("one-kill-det-upper", upper("n"), "any greedy", overN("swarm", 1, 1, "nsjf"),
			"The paper knows nothing better here than a greedy policy that never kills. The swarm drives shortest first to that bound."),
		cell("one-kill-det-lower", lower("n/log n"), "Theorem 7", further(overN("harmonic", 1, 1, "restart")),
			"Tiny jobs drip in while the big job runs. A √n term flattens the slope at these sizes, so the test is Lemma 26's floor of N/Hₙ on the flow time."),
		cell("one-kill-rand-upper", upper("√n"), "Theorem 1", overN("gadgets-restart", 1, 8, "patience"),
			"Random patience needs no kills, so its bound carries over. Here it meets the instance that was built to defeat killing."),
		cell("one-kill-rand-lower", lower("√n"), "Theorem 6, m = 1", further(overN("gadgets-restart", 1, 6, "restart")),
			"Against jobs drawn by coin flips, no policy beats the best deterministic one. Here a policy that kills still loses about √n."),
	})
}

func manyMachines() Table {
	return modelTable("Table 2: many machines", [4]Cell{
		cell("many-det-upper", upper(thresholdCurve), "Theorem 2", overM("squeeze", 32768, 1, "threshold"),
			"With n fixed, the cost of the squeeze falls as 1/m², which is the bound's first term. The curve flattens where its second term takes over."),
		cell("many-det-lower", lower(squeezeCurve), "Theorem 8", overN("squeeze", 2, 1, "threshold", "nsjf"),
			"Once the big job holds one machine, the stream of small jobs overflows the rest. Without kills the queue grows in proportion to n."),
		cell("many-rand-upper", upper(rootCurve), "Theorem 11", overN("swarm", 2, 24, "patience", "nsjf"),
			"Each big job draws a machine and a patience. The swarm passes before they start, and the price is a wait of about √(n/m)."),
		cell("many-rand-lower", lower(rootCurve), "Theorem 5", overN("gadgets", 2, 12, "patience", "nsjf"),
			"In each round a coin hides the one gap that fits the big jobs. A policy must either block small jobs or let big ones pile up."),
	}, [4]Cell{
		cell("many-kill-det-upper", upper(rootCurve), "Theorem 3", overN("squeeze", 2, 1, "restart", "threshold"),
			"The squeeze that makes every deterministic policy without kills linear leaves kill-and-restart within its square root."),
		cell("many-kill-det-lower", lower(rootCurve), "Theorem 6", further(overN("gadgets-restart", 2, 6, "restart")),
			"A coin decides which of two big jobs had to go first. By the time it shows, a kill cannot win back the lost time."),
		cell("many-kill-rand-upper", upper(rootCurve), "Theorem 11", overM("gadgets", 8192, 8, "patience"),
			"Random patience needs no kills, so its bound carries over. With n fixed, its ratio falls as 1/√m."),
		cell("many-kill-rand-lower", lower(rootCurve), "Theorem 6", overN("gadgets-restart", 4, 8, "patience", "restart"),
			"The two-job gadgets hold against chance and against kills, so both kinds of policy tend to a square root. The lower curve gets there later."),
	})
}

func unknownN() Table {
	predicted := Experiment{
		Recipe:   model.Recipe{Family: "gadgets", N: 2048, Machines: 2, Seed: 1},
		Policies: []string{"patience", "threshold", "restart"}, Seeds: 8, Vary: HintError,
	}
	return Table{
		Title:   "When n is not known",
		Columns: []string{"Randomized, one machine", "Randomized, many machines", "Kill-and-restart, m ≥ 2", "A prediction off by c"},
		Rows: []Row{{"n unknown", []Cell{
			cell("blind-one-lower", lower("n"), "Theorem 9", overN("unknown-n", 1, 32, "patience"),
				"Random patience expects 16 jobs, so it starts a lone job at one of four times. The adversary bets on one, and wins a quarter of the runs."),
			cell("blind-many-lower", lower(squeezeCurve), "Theorem 10", overN("unknown-n", 2, 24, "patience"),
				"The same bet on two machines: when it wins, a stream of small jobs meets a shop that is one machine short."),
			cell("blind-kill-upper", upper(blindCurve), "Theorem 4, α ≈ 0.618", overN("unknown-n", 2, 1, "restart-blind", "nsjf"),
				"A policy that can kill may take back its start, so the same adversary cannot make it linear, although it never learns n."),
			cell("predicted", upper(errorCurve), "§1.2", predicted,
				"The policies are told n̂ in place of n. A prediction that is off by a factor c may worsen a guarantee by that factor. The claim is about the worst case, so one instance can change by more or by less."),
		}}},
	}
}
