package rank

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRanksEqualThoseOfSorting(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		values, spread := make([]int64, 1+r.IntN(300)), int64(1)<<r.IntN(12)
		for i := range values {
			values[i] = r.Int64N(spread)
		}
		sorted, n := slices.Sorted(slices.Values(values)), r.IntN(len(values))
		if got := Nth(values, n); got != sorted[n] {
			t.Fatalf("index %d of %v is not %d", n, sorted, got)
		}
		if lower, upper := Middles(values); lower != sorted[(len(values)-1)/2] || upper != sorted[len(values)/2] {
			t.Fatalf("the middles of %v are not %d and %d", sorted, lower, upper)
		}
	}
}
