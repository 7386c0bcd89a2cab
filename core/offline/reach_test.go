package offline

import (
	"flag"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"flowtime/core/model"
	"flowtime/core/policy"
)

var (
	reach      = flag.Duration("reach", 0, "measure the solver, with this much time for each instance")
	reachSeeds = flag.Int("seeds", 4, "with -reach, the instances for each law of sizes")
)

// gap is how far Upper is above Lower, in percent.
func gap(b Bracket) float64 { return 100 * (b.Upper.Float()/b.Lower.Float() - 1) }

func skipUnlessMeasuring(t *testing.T) {
	if *reach == 0 {
		t.Skip("a measurement; run it with -reach 4s -v")
	}
}

// TestReach prints the rows of the first table in docs/optimum.md.
func TestReach(t *testing.T) {
	skipUnlessMeasuring(t)
	for _, c := range []struct {
		n, m int
		load int64
	}{
		{100, 1, 500}, {100, 1, 200}, {40, 1, 100}, {100, 1, 100}, {200, 1, 90},
		{16, 2, 200}, {16, 3, 200}, {16, 4, 200}, {40, 2, 100}, {40, 4, 100}, {100, 2, 90}, {200, 4, 70}, {200, 4, 100},
	} {
		t.Run(fmt.Sprintf("n%d,m%d,load%d", c.n, c.m, c.load), func(*testing.T) {
			var times []time.Duration
			var bounding time.Duration
			var firstGaps []float64
			closed, worstGap := 0, 0.0
			for _, law := range []sizeLaw{uniform, exponential, bimodal} {
				for seed := range *reachSeeds {
					in := poisson(100+seed, c.n, c.m, c.load, law)
					begun := timeUsed()
					b := Bound(in)
					bounding, firstGaps = bounding+timeUsed()-begun, append(firstGaps, gap(b))
					if b = Solve(in, b, func(Bracket) bool { return timeUsed()-begun < *reach }); b.Exact() {
						closed++
					}
					times, worstGap = append(times, timeUsed()-begun), max(worstGap, gap(b))
				}
			}
			slices.Sort(times)
			slices.Sort(firstGaps)
			count := len(times)
			fmt.Printf("| %d | %d | %g | %.1f ms | %.1f%% | %d of %d | %d ms | %d ms | %.2f%% |\n", c.n, c.m, float64(c.load)/100,
				bounding.Seconds()*1000/float64(count), firstGaps[count/2],
				closed, count, times[count/2].Milliseconds(), times[count-1].Milliseconds(), worstGap)
		})
	}
}

// TestScale prints the rows of the second table. Memory is the peak so far, so run one row at a time.
func TestScale(t *testing.T) {
	skipUnlessMeasuring(t)
	for name, build := range map[string]func() *model.Instance{
		"hard":  func() *model.Instance { return poisson(1, 200, 4, 100, exponential) },
		"one":   func() *model.Instance { return poisson(1, 1_000_000, 1, 70, exponential) },
		"eight": func() *model.Instance { return poisson(1, 1_000_000, 8, 70, exponential) },
		"swarm": func() *model.Instance { return swarm(1_000_000, 2) },
	} {
		t.Run(name, func(t *testing.T) {
			in := build()
			begun := timeUsed()
			first := Bound(in)
			bounded := timeUsed()
			latest, longest := bounded, time.Duration(0)
			last := Solve(in, first, func(Bracket) bool {
				now := timeUsed()
				latest, longest = now, max(longest, now-latest)
				return now-bounded < *reach
			})
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			solved := timeUsed()
			if _, err := planPatience(in, policy.Config{}); err != nil {
				t.Fatal(err)
			}
			fmt.Printf("| %s | %d ms | %.1f%% | %.1f%% | %d ms | %d MB | %d ms |\n", name, (bounded - begun).Milliseconds(),
				gap(first), gap(last), longest.Milliseconds(), memory.HeapSys>>20, (timeUsed() - solved).Milliseconds())
		})
	}
}
