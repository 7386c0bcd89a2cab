package lesson

import "fmt"

const coinBatch = 10

// tossed is Algorithm 6 with k tiny jobs to a batch. The coin puts the first batch at minute 1 or 2.
func tossed(k int, first float64) *bench {
	b := machines(1).add(1, 0, 2).add(k, first, tiny)
	for at := 3; at <= k+1; at++ {
		b.add(k, float64(at), tiny)
	}
	return b
}

// bothFutures is the mean total of a start that is chosen before the coin falls.
func bothFutures(k int, start float64) float64 {
	return (tossed(k, 1).startingAt(start).total() + tossed(k, 2).startingAt(start).total()) / 2
}

// coin has the reader choose one start for two futures.
func coin() Figure {
	heads, tails := tossed(coinBatch, 1), tossed(coinBatch, 2)
	best := (heads.optimum().total() + tails.optimum().total()) / 2
	return Figure{
		Name: "coin", Title: "One start must serve two futures",
		Controls: []Control{{Name: "start", Label: "Start the big job at minute", Values: steps(0, coinBatch+1, 0.5), Initial: 0}},
		Stops:    [][]float64{{0}, {1}, {5}, {coinBatch + 1}},
		Shared: State{
			Facts: Facts{
				"best": text(best), "batch": fmt.Sprint(coinBatch), "jobs": fmt.Sprint(len(heads.Jobs)), "least": text(bothFutures(coinBatch, 0)),
				"moreJobs": fmt.Sprint(len(tossed(2*coinBatch, 1).Jobs)), "moreLeast": text(bothFutures(2*coinBatch, 0)),
			},
			Numbers: map[string]float64{"best": rounded(best)},
		},
		run: func(v []float64) State {
			h, t := heads.startingAt(v[0]), tails.startingAt(v[0])
			average := (h.total() + t.total()) / 2
			return State{
				Says:  fmt.Sprintf("Heads totals %s and tails %s, so you average %s minutes. Someone who knew the coin would average %s.", text(h.total()), text(t.total()), text(average), text(best)),
				Facts: Facts{"mean": text(average)}, Numbers: map[string]float64{"mean": rounded(average)}, Lanes: []Lane{h.lane(), t.lane()},
			}
		},
	}
}
