package offline

import (
	"testing"

	"flowtime/core/model"
)

func TestRatio(t *testing.T) {
	for _, c := range []struct {
		lower, upper, flow int64
		low, high          float64
	}{
		{10, 20, 40, 2, 4},
		{8, 8, 6, 0.75, 0.75},
		{0, 0, 0, 1, 1},
		{0, 0, 5, 5, 5},
	} {
		b := Bracket{Lower: model.TotalOf(c.lower), Upper: model.TotalOf(c.upper)}
		if low, high := b.Ratio(model.TotalOf(c.flow)); low != c.low || high != c.high {
			t.Errorf("%+v: got %v to %v", c, low, high)
		}
	}
}

func TestNoJobsHaveAnOptimumOfZero(t *testing.T) {
	in := instanceOf(3)
	checkBracket(t, in, mustSolve(t, in, Bound(in, nil)), model.Total{})
}

func TestAJobOfSizeZeroNeedsAFreeMachine(t *testing.T) {
	in := instanceOf(1, model.Job{Size: 10}, model.Job{Release: 3})
	checkBracket(t, in, mustSolve(t, in, Bracket{}), model.TotalOf(13))
}
