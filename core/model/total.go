package model

import (
	"cmp"
	"math/big"
	"math/bits"
)

// Total is an unsigned 128-bit number of ticks, for sums and products that can pass 2⁶³.
type Total struct {
	Hi, Lo uint64
}

// TotalOf widens t, which must not be negative.
func TotalOf(t Ticks) Total { return Total{Lo: uint64(t)} }

// Product returns a·b. Neither may be negative.
func Product(a, b int64) Total {
	hi, lo := bits.Mul64(uint64(a), uint64(b))
	return Total{hi, lo}
}

// Add returns t+u.
func (t Total) Add(u Total) Total {
	lo, carry := bits.Add64(t.Lo, u.Lo, 0)
	return Total{t.Hi + u.Hi + carry, lo}
}

// Sub returns t−u, which must not be negative.
func (t Total) Sub(u Total) Total {
	lo, borrow := bits.Sub64(t.Lo, u.Lo, 0)
	return Total{t.Hi - u.Hi - borrow, lo}
}

// Cmp returns -1, 0 or 1 as t is less than, equal to or greater than u.
func (t Total) Cmp(u Total) int {
	if t.Hi != u.Hi {
		return cmp.Compare(t.Hi, u.Hi)
	}
	return cmp.Compare(t.Lo, u.Lo)
}

// Float rounds t to a float64, the same way on every platform.
func (t Total) Float() float64 { return float64(float64(t.Hi)*(1<<64)) + float64(t.Lo) }

// Big returns t as a new big.Int.
func (t Total) Big() *big.Int {
	n := new(big.Int).SetUint64(t.Hi)
	return n.Lsh(n, 64).Or(n, new(big.Int).SetUint64(t.Lo))
}
