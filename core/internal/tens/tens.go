// Package tens makes powers of ten. It does so without big.Int.Exp, whose
// modular arithmetic every embed would otherwise download.
package tens

import "math/big"

// Power is 10ⁿ, for a small n ≥ 0.
func Power(n int) *big.Int {
	power, ten := big.NewInt(1), big.NewInt(10)
	for range n {
		power.Mul(power, ten)
	}
	return power
}
