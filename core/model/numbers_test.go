package model

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		ticks, unit int64
		want        string
	}{
		{42, 1, "42"},
		{0, 1000, "0"},
		{1 + 2, 10, "0.3"},
		{5, 1000, "0.005"},
		{20000, 1000, "20"},
		{-15, 10, "-1.5"},
		{1, 8, "0.125"},
		{1, 1 << 30, "0.000000000931322574615478515625"},
		{MaxTime, 1e9, "4611686018.427387903"},
		{1, 3, "0.333333333333333333"},
		{-200, 3, "-66.6666666666666667"},
		{1, 7000, "0.000142857142857142857"},
		{3e18 - 1, 3e18, "1"},
	} {
		if got := (&Instance{TicksPerUnit: c.unit}).Format(c.ticks); got != c.want {
			t.Errorf("%d/%d is %s, want %s", c.ticks, c.unit, got, c.want)
		}
	}
}

func TestFormatTotal(t *testing.T) {
	for unit, want := range map[int64]string{1: "18446744073709551616", 100: "184467440737095516.16", 3: "6148914691236517210"} {
		if got := (&Instance{TicksPerUnit: unit}).FormatTotal(Total{Hi: 1}); got != want {
			t.Errorf("2⁶⁴/%d is %s, want %s", unit, got, want)
		}
	}
}

func TestBrief(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 0.5: "0.5", 100: "100", 3.14159: "3.142", 999.99: "1000", 1234.4: "1234",
		9999.6: "10,000", 1002003: "1,002,003", 0.000122: "0.000122", 2e-7: "2.0e-07", 3e15: "3.0e+15",
	} {
		if got := string(AppendBrief([]byte("t="), x)); got != "t="+want {
			t.Errorf("%v is %s, want %s", x, got, want)
		}
	}
}

func TestTotalAgreesWithBigIntegers(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	draw := func() (Total, *big.Int) {
		a, b := r.Int64()>>r.IntN(64), r.Int64()>>r.IntN(64)
		return Product(a, b), new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
	}
	for range 2000 {
		x, bigX := draw()
		y, bigY := draw()
		sum := x.Add(y)
		float, _ := bigX.Float64()
		if sum.Big().Cmp(new(big.Int).Add(bigX, bigY)) != 0 || sum.Sub(y) != x || x.Cmp(y) != bigX.Cmp(bigY) ||
			x.Float() < float*(1-1e-15) || x.Float() > float*(1+1e-15) {
			t.Fatalf("%v and %v", bigX, bigY)
		}
	}
}
