package hunt

import (
	"math/bits"
	"math/rand/v2"

	"flowtime/core/internal/samemath"
)

// dice uses only arithmetic that every platform rounds alike, so that a seed names one hunt.
type dice struct{ source *rand.PCG }

// The purposes of a hunt's random streams. No stream serves two.
const (
	forStarts = iota
	forLeg
	forJudging
	forSimplifying
	forReport
)

func newDice(seed uint64, purpose, round, chain int) dice {
	first := rand.NewPCG(seed, uint64(round)<<16|uint64(chain)<<8|uint64(purpose))
	return dice{rand.NewPCG(first.Uint64(), first.Uint64())}
}

// below is in [0, n).
func (d dice) below(n int) int {
	high, _ := bits.Mul64(d.source.Uint64(), uint64(n))
	return int(high)
}

func (d dice) oneIn(n int) bool { return d.below(n) == 0 }

// uniform is in (0, 1].
func (d dice) uniform() float64 { return float64(d.source.Uint64()>>11+1) / (1 << 53) }

// between is spread evenly on a logarithmic scale.
func (d dice) between(low, high float64) float64 {
	return float64(low * samemath.Pow(high/low, d.uniform()))
}

// count is from 1 to most, spread evenly on a logarithmic scale.
func (d dice) count(most int) int { return min(most, int(d.between(1, float64(most)+1))) }

// factor is above or below 1, by anything from a thousandth to a factor of 20.
func (d dice) factor() float64 {
	step := d.between(0.001, 3)
	if d.oneIn(2) {
		step = -step
	}
	return samemath.Exp(step)
}

// seeds draws seeds for a policy. They are small enough to type.
func (d dice) seeds(n int) []uint64 {
	seeds := make([]uint64, n)
	for i := range seeds {
		seeds[i] = d.source.Uint64() >> 33
	}
	return seeds
}
