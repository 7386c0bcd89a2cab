package policy

import (
	"fmt"
	"math/bits"

	"flowtime/core/sim"
)

// maxPatience is the largest w that a job can draw: ⌊√(n/m)⌋, and at least 1.
func maxPatience(n, m int) int { return max(1, isqrt(int64(n/m))) }

// dice gives each large job its patience and machine. A draw depends only on the
// seed and the job's number, so adding later jobs never changes an earlier one's.
type dice struct {
	seed        uint64
	maxPatience int
	machines    int
	loaded      map[int32]sim.Roll // if not nil, it replaces chance
}

func newDice(config Config, machines int) dice {
	d := dice{seed: mix(config.Seed), maxPatience: maxPatience(config.N, machines), machines: machines}
	if config.Draws != nil {
		d.loaded = make(map[int32]sim.Roll, len(config.Draws))
		for _, draw := range config.Draws {
			d.loaded[draw.Job] = draw
		}
	}
	return d
}

// roll returns a job's draw, which is usable even with an error.
func (d *dice) roll(job int32) (sim.Roll, error) {
	if d.loaded == nil {
		stream := splitMix(mix(d.seed + uint64(job)))
		return sim.Roll{Job: job, W: 1 + stream.below(d.maxPatience), Machine: stream.below(d.machines)}, nil
	}
	draw := d.loaded[job]
	if draw.W < 1 || draw.Machine < 0 || int(draw.Machine) >= d.machines {
		return sim.Roll{Job: job, W: 1}, fmt.Errorf("job %d is large, but the given draws have no valid patience and machine for it", job)
	}
	return draw, nil
}

// splitMix is the state of a SplitMix64 generator.
type splitMix uint64

// below returns a uniform number in [0, n), by Lemire's multiply-and-reject method.
func (s *splitMix) below(n int) int32 {
	for bound := uint64(n); ; {
		*s += 0x9e3779b97f4a7c15
		if high, low := bits.Mul64(mix(uint64(*s)), bound); low >= bound || low >= -bound%bound {
			return int32(high)
		}
	}
}

func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
