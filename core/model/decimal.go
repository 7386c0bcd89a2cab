package model

import (
	"math/big"
	"strconv"
	"strings"

	"flowtime/core/internal/tens"
)

// roundedDigits is how many significant digits a decimal keeps when it does not end.
const roundedDigits = 18

// Format writes t in the instance's units as an exact decimal. A decimal that
// does not end is rounded to 18 significant digits.
func (in *Instance) Format(t Ticks) string {
	if in.TicksPerUnit <= 1 {
		return strconv.FormatInt(t, 10)
	}
	if unit := strconv.FormatInt(in.TicksPerUnit, 10); t >= 0 && strings.TrimRight(unit, "0") == "1" {
		return withPoint(strconv.FormatInt(t, 10), len(unit)-1)
	}
	return Decimal(big.NewRat(t, in.TicksPerUnit))
}

// FormatTotal is Format for a Total.
func (in *Instance) FormatTotal(t Total) string {
	return Decimal(new(big.Rat).SetFrac(t.Big(), big.NewInt(in.TicksPerUnit)))
}

// Decimal writes r exactly, or to 18 significant digits if its decimal does not end.
func Decimal(r *big.Rat) string {
	if places, ends := r.FloatPrec(); ends {
		return r.FloatString(places)
	}
	if r.Sign() < 0 {
		return "-" + Decimal(new(big.Rat).Neg(r))
	}
	// The lengths give the magnitude to within one digit; the loop settles it.
	places := roundedDigits + len(r.Denom().String()) - len(r.Num().String())
	for ; ; places-- {
		shift := new(big.Rat).SetInt(tens.Power(max(places, -places)))
		if places < 0 {
			shift.Inv(shift)
		}
		if digits := shift.Mul(shift, r).FloatString(0); len(digits) <= roundedDigits {
			return withPoint(digits, places)
		}
	}
}

// withPoint writes digits·10^−places without trailing zeros.
func withPoint(digits string, places int) string {
	if places <= 0 {
		return digits + strings.Repeat("0", -places)
	}
	if short := places + 1 - len(digits); short > 0 {
		digits = strings.Repeat("0", short) + digits
	}
	point := len(digits) - places
	return strings.TrimSuffix(digits[:point]+"."+strings.TrimRight(digits[point:], "0"), ".")
}

// Units converts t to the instance's units, for display.
func (in *Instance) Units(t Ticks) float64 { return float64(t) / float64(in.TicksPerUnit) }

// Brief writes t in the instance's units to a few digits, for a sentence or a label.
func (in *Instance) Brief(t Ticks) string { return string(AppendBrief(nil, in.Units(t))) }

// AppendBrief appends x ≥ 0 to about four significant digits, and whole numbers
// in full with their thousands grouped. It allocates only to grow dst.
func AppendBrief(dst []byte, x float64) []byte {
	switch {
	case x == 0:
		return append(dst, '0')
	case x < 1e-5 || x >= 1e15:
		return strconv.AppendFloat(dst, x, 'e', 1, 64)
	case x >= 9999.5:
		return appendGrouped(dst, int64(x+0.5))
	}
	places := 0
	for limit := 1000.0; x < limit; limit /= 10 {
		places++
	}
	dst = strconv.AppendFloat(dst, x, 'f', min(places, 6), 64)
	if places == 0 {
		return dst
	}
	for dst[len(dst)-1] == '0' {
		dst = dst[:len(dst)-1]
	}
	if dst[len(dst)-1] == '.' {
		dst = dst[:len(dst)-1]
	}
	return dst
}

func appendGrouped(dst []byte, n int64) []byte {
	if n < 1000 {
		return strconv.AppendInt(dst, n, 10)
	}
	return append(appendGrouped(dst, n/1000), ',', byte('0'+n/100%10), byte('0'+n/10%10), byte('0'+n%10))
}
