package offline

import (
	"math/bits"

	"flowtime/core/model"
)

func less(a, b model.Total) bool { return a.Hi < b.Hi || a.Hi == b.Hi && a.Lo < b.Lo }

func larger(a, b model.Total) model.Total {
	if less(a, b) {
		return b
	}
	return a
}

func smaller(a, b model.Total) model.Total {
	if less(b, a) {
		return b
	}
	return a
}

// plus returns total+t, for t ≥ 0.
func plus(total model.Total, t model.Ticks) model.Total {
	total.Lo += uint64(t)
	if total.Lo < uint64(t) {
		total.Hi++
	}
	return total
}

// divideUp returns ⌈total/d⌉, for d > 0.
func divideUp(total model.Total, d int64) model.Total {
	total = plus(total, d-1)
	lo, _ := bits.Div64(total.Hi%uint64(d), total.Lo, uint64(d))
	return model.Total{Hi: total.Hi / uint64(d), Lo: lo}
}

// scramble is the SplitMix64 hash, for keys that look random and never vary.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// unbounded is more than any flow time.
var unbounded = model.Total{Hi: 1 << 63}
