package samemath

import (
	"math"
	"testing"
)

func TestCloseToPackageMath(t *testing.T) {
	for x := 1e-17; x < 1e17; x *= 1.01 {
		if got, want := Log(x), math.Log(x); math.Abs(got-want) > 1e-15*math.Abs(want) {
			t.Fatalf("Log(%v) = %v, want %v", x, got, want)
		}
	}
	for x := -50.0; x < 50; x += 0.0137 {
		if got, want := Exp(x), math.Exp(x); math.Abs(got-want) > 2e-14*want {
			t.Fatalf("Exp(%v) = %v, want %v", x, got, want)
		}
	}
}
