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
	Source     string     `json:"source"` // a result of the paper, or the earlier work that the paper credits
	About      string     `json:"about"`  // why this experiment, and what to look for
	Experiment Experiment `json:"experiment"`
}

// Grid returns the paper's Tables 1 and 2, its results for unknown n, and some further questions.
func Grid() []Table {
	return []Table{oneMachine(), manyMachines(), overMachines(), unknownN(), furtherQuestions()}
}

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

func (e Experiment) over(from, to float64, steps int) Experiment {
	e.Range = &Range{from, to, steps}
	return e
}

// further doubles n from 2,048 to 262,144, for ratios whose leading term is slow to take over.
func further(e Experiment) Experiment { return e.over(2048, 262144, 8) }

// overM doubles m from 2 to 32.
func overM(family string, n, seeds int, policies ...string) Experiment {
	return Experiment{
		Recipe: model.Recipe{Family: family, N: n, Seed: 1}, Policies: policies, Seeds: seeds,
		Vary: Machines, Range: &Range{2, 32, 5},
	}
}

// worstOverN tries each policy on the worst that is known for it, from 64 to 16,384 jobs.
func worstOverN(m int, policies ...string) Experiment {
	return overN(Hunted, m, 32, policies...).over(64, 16384, 5)
}

func (e Experiment) beside(family string, policies ...string) Experiment {
	for _, name := range policies {
		e.Beside = append(e.Beside, Aside{name, family})
	}
	return e
}

// withFixedWait adds the swarm that a fixed wait walks into, for random patience and for that fixed wait.
func withFixedWait(e Experiment) Experiment {
	if e.Vary == Jobs {
		e = e.over(64, 4096, 4)
	}
	e.Seeds, e.Scripts = 192, []model.Script{{Name: fixedWaitName, Source: fixedWaitSource}}
	return e.beside(timedSwarm, "patience", fixedWaitName)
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
	const trivial, epsteinVanStee = "Trivial", "Epstein and van Stee, 2003"
	return modelTable("Table 1: one machine", [4]Cell{
		cell("one-det-upper", upper("n"), trivial, worstOverN(1, "fifo"),
			"A policy that never idles is at most a factor of about n from the optimum. First come, first served meets the worst jobs that a hunt found for it."),
		cell("one-det-lower", lower("n"), "Kellerer et al., 1999; Chekuri et al., 2001", overN("trap", 1, 1, "nsjf", "fifo"),
			"The adversary waits for the big job to start, and then releases all the tiny ones. No deterministic choice of a start time escapes."),
		cell("one-rand-upper", upper("√n"), "Theorem 1", withFixedWait(worstOverN(1, "patience")),
			"Random patience meets the worst jobs that a hunt found for it. It also meets a swarm that comes just after a fixed wait of √n has started the big job. Only one roll in √n walks into that."),
		cell("one-rand-lower", lower("√n"), epsteinVanStee, overN("coin", 1, 24, "patience", "nsjf"),
			"In the paper's version of the argument, Lemma 21, a coin decides when the first tiny jobs come. Starting the big job and holding it back both cost about √n on average."),
	}, [4]Cell{
		cell("one-kill-det-upper", upper("n"), trivial, worstOverN(1, "nsjf", "restart"),
			"The paper knows nothing better here than a greedy policy that never kills. Beside it is kill-and-restart, which has no guarantee on one machine. Each meets the worst jobs that a hunt found for it."),
		cell("one-kill-det-lower", lower(harmonicCurve), "Theorem 7", overN("harmonic", 1, 1, "restart").over(1024, 262144, 5),
			"Tiny jobs drip in while the big job runs, each timed so that neither killing it nor letting it run is cheap. Lemma 26 gives the flow time a floor of N/Hₙ, which has no hidden constant: the details check every run against it."),
		cell("one-kill-rand-upper", upper("√n"), "Theorem 1", withFixedWait(worstOverN(1, "patience")).beside(Hunted, "restart"),
			"Random patience needs no kills, so its bound carries over. On one machine it is the dice that count: beside it are a fixed wait, and a policy that kills but has no dice."),
		cell("one-kill-rand-lower", lower("√n"), epsteinVanStee, overN("gadgets-restart", 1, 8, "patience", "restart"),
			"A coin decides which of two big jobs had to go first, as in the paper's Theorem 6. That holds against dice and against kills, so a policy of each kind is tried."),
	})
}

func manyMachines() Table {
	return modelTable("Table 2: many machines", [4]Cell{
		cell("many-det-upper", upper(thresholdCurve), "Theorem 2", worstOverN(2, "threshold"),
			"The reserved-machine policy meets the worst jobs that a hunt found for it. On two machines the bound's first term rules, so it is linear. Open Question 2, below, varies m."),
		cell("many-det-lower", lower(squeezeCurve), "Theorem 8", overN("squeeze", 2, 1, "threshold", "nsjf"),
			"Once the big job holds one machine, the stream of small jobs overflows the rest, and without kills the queue grows in proportion to n. This n/m² term is due to Epstein and van Stee, 2006."),
		cell("many-rand-upper", upper(rootCurve), "Theorem 11", withFixedWait(worstOverN(2, "patience")),
			"Random patience meets the worst jobs that a hunt found for it. It also meets a swarm that comes just after a fixed wait of √(n/m) has started the big jobs. The dice are all that keep it from the upper line."),
		cell("many-rand-lower", lower(rootCurve), "Theorem 5", overN("gadgets", 2, 12, "patience", "nsjf"),
			"In each round a coin hides the one gap that fits the big jobs. A policy must either block small jobs or let big ones pile up."),
	}, [4]Cell{
		cell("many-kill-det-upper", upper(rootCurve), "Theorem 3, m ≥ 2", worstOverN(2, "restart", "threshold"),
			"Kill-and-restart meets the worst jobs that a hunt found for it. Beside it, the paper's deterministic policy without kills meets its own. The proof uses Lemma 12, which fails on some jobs; a cell under Further questions hunts among those."),
		cell("many-kill-det-lower", lower(rootCurve), "Theorem 6", further(overN("gadgets-restart", 2, 6, "restart")),
			"A coin decides which of two big jobs had to go first. By the time it shows, a kill cannot win back the lost time."),
		cell("many-kill-rand-upper", upper(rootCurve), "Theorem 11", withFixedWait(overM(Hunted, 4096, 1, "patience")),
			"Random patience needs no kills, so its bound carries over. With n fixed, its worst known ratio should fall as 1/√m. A fixed wait on a timed swarm falls as 1/m, from far higher."),
		cell("many-kill-rand-lower", lower(rootCurve), "Theorem 6", overN("gadgets-restart", 4, 8, "patience", "restart"),
			"The two-job gadgets hold against chance and against kills, so both kinds of policy tend to a square root. The lower curve gets there later."),
	})
}

func overMachines() Table {
	return Table{
		Title:   "Table 2's lower bounds, as m grows",
		Columns: []string{"Non-preemptive, deterministic", "Non-preemptive, randomized", "Kill-and-restart, deterministic", "Kill-and-restart, randomized"},
		Rows: []Row{{"m varies", []Cell{
			cell("many-det-lower-m", lower(overflowCurve), "Theorem 8, first term", overM("squeeze", 131072, 1, "nsjf", "threshold").over(8, 64, 4),
				"The big job takes one machine in m, so the squeeze costs about n/m². The bound's second term, √(n/m), comes from the gadgets of the next cell."),
			cell("many-rand-lower-m", lower(rootCurve), "Theorem 5", overM("gadgets", 32768, 8, "patience", "nsjf"),
				"Each machine gets its own copy of the gadgets. With n fixed there are fewer rounds, and the ratio falls as 1/√m."),
			cell("many-kill-det-lower-m", lower(rootCurve), "Theorem 6", overM("gadgets-restart", 65536, 8, "restart"),
				"The two-job gadgets, one copy for each machine, against the policy that kills."),
			cell("many-kill-rand-lower-m", lower(rootCurve), "Theorem 6", overM("gadgets-restart", 32768, 8, "patience"),
				"The two-job gadgets, one copy for each machine, against the policy that rolls dice."),
		}}},
	}
}

func unknownN() Table {
	predicted := Experiment{
		Recipe:   model.Recipe{Family: Hunted, N: 1024, Machines: 2, Seed: 1},
		Policies: []string{"patience", "restart"}, Seeds: 64, Vary: HintError, Range: &Range{0.0625, 16, 5},
	}
	return Table{
		Title:   "When n is not known",
		Columns: []string{"Randomized, one machine", "Randomized, many machines", "Kill-and-restart, m ≥ 2", "A prediction off by c"},
		Rows: []Row{{"n unknown", []Cell{
			cell("blind-one-lower", lower("n"), "Theorem 9", overN("unknown-n", 1, 32, "patience"),
				"Random patience expects 16 jobs, so it starts a lone job at one of four times. The adversary bets on one, and wins a quarter of the runs."),
			cell("blind-many-lower", lower(squeezeCurve), "Theorem 10", overN("unknown-n", 2, 24, "patience"),
				"The same bet on two machines: when it wins, a stream of small jobs meets a shop that is one machine short."),
			cell("blind-kill-upper", upper(blindCurve), "Theorem 4, α ≈ 0.618",
				overN("backlog", 2, 1, "restart-blind", "restart").over(1024, 262144, 5).beside(Hunted, "restart-blind"),
				"The paper gives no instance that attains this exponent. Our family backlog does: empty jobs inflate the guess at n, and with it the queue that the policy puts up with. Told the true n, the policy stays at a square root."),
			cell("predicted", upper(errorCurve), "§1.2", predicted,
				"The policies are told n̂ in place of n, and meet the worst jobs that a hunt found for each n̂. A prediction that is off by a factor c may worsen a guarantee by that factor."),
		}}},
	}
}

func furtherQuestions() Table {
	return Table{
		Title:   "Further questions",
		Columns: []string{"The offline approximation", "Is greedy the best?", "Does Theorem 3 hold where Lemma 12 fails?", "n unknown, as m grows"},
		Rows: []Row{{"Further", []Cell{
			cell("offline", upper(rootCurve), "§1.1", worstOverN(2, "offline-restart", "offline-patience"),
				"Either online algorithm gives an offline approximation, which takes a logarithm off the bound of Leonardi and Raz, 2007. Each meets the worst jobs that a hunt found for it."),
			cell("greedy", upper(thresholdCurve), "Open Question 2; Theorem 2", overM(Hunted, 4096, 1, "threshold", "nsjf").over(2, 64, 6),
				"Greedy's ratio is Θ(n/m). The paper asks whether a deterministic policy can beat that when m is large, and answers with the reserved machine. Each meets the worst jobs that a hunt found for it."),
			cell("lemma-12", upper(rootCurve), "Theorem 3", overN(huntedAtGap, 2, 1, "restart").over(64, 16384, 5).beside(Hunted, "restart"),
				"The verdict is on Theorem 3, and not on the lemma. The theorem rests on Lemma 12, which says that at most √(nm) blocked jobs wait at once. That fails if the killed job is smaller than the jobs that it blocked. These hunts kept to instances on which more wait, counting only jobs of at least the mean size."),
			cell("blind-many-lower-m", lower(squeezeCurve), "Theorem 10", overM("unknown-n", 8192, 128, "patience").over(2, 16, 4),
				"The adversary's bet on when a lone job starts, with more and more machines to take the stream that follows. With more machines the dice have fewer faces, so the bet wins more often."),
		}}},
	}
}
