// Package samemath has a logarithm and an exponential that give the same bits on
// every platform, which those of package math do not.
//
// Every product that feeds a sum is wrapped in float64(), which forbids the
// compiler to fuse the two. Released recipes depend on each bit computed here.
package samemath

import "math"

var oddInverses = [...]float64{1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15, 1.0 / 13, 1.0 / 11, 1.0 / 9, 1.0 / 7, 1.0 / 5, 1.0 / 3, 1}

// Log is the natural logarithm of x > 0.
func Log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	if fraction < math.Sqrt2/2 {
		fraction, exponent = float64(2*fraction), exponent-1
	}
	// ln f = 2(s + s³/3 + s⁵/5 + …), and here |s| < 0.172.
	s := (fraction - 1) / (fraction + 1)
	square, sum := float64(s*s), 0.0
	for _, inverse := range &oddInverses {
		sum = float64(sum*square) + inverse
	}
	return float64(2*s*sum) + float64(float64(exponent)*math.Ln2)
}

// Exp is e to the power x, for |x| < 700.
func Exp(x float64) float64 {
	doublings := math.Round(x / math.Ln2)
	rest, sum := x-float64(doublings*math.Ln2), 1.0
	for term := 14.0; term > 0; term-- {
		sum = 1 + float64(sum*rest)/term
	}
	return math.Ldexp(sum, int(doublings))
}

// Pow is x > 0 to the power y.
func Pow(x, y float64) float64 { return Exp(float64(y * Log(x))) }
