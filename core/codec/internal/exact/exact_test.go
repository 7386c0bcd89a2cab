package exact

import (
	"errors"
	"math/big"
	"strings"
	"testing"
)

func (t Time) rat() *big.Rat {
	return new(big.Rat).Add(big.NewRat(t.Whole, 1), big.NewRat(int64(t.Nano), billion))
}

// wantRounded checks that got is want to nine places, and knows whether it was rounded.
func wantRounded(t *testing.T, got Time, want *big.Rat) {
	t.Helper()
	if got.rat().FloatString(Places) != want.FloatString(Places) || got.Rounded != (got.rat().Cmp(want) != 0) {
		t.Errorf("got %+v, want %s", got, want.FloatString(20))
	}
}

func FuzzParseAgreesWithBigRat(f *testing.F) {
	for _, seed := range []string{"0", "-0.0", "12.5", "007", "1e-9", "4.9e-10", "5e-10", "0.9999999995", "12345.678E+2", ".5e1", "4611686018427387903"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, err := Parse([]byte(text))
		_, exponent, _ := strings.Cut(strings.ToLower(text), "e")
		if errors.Is(err, ErrSyntax) || len(exponent) > 3 {
			return
		}
		want, ok := new(big.Rat).SetString(text)
		switch {
		case !ok, errors.Is(err, ErrNegative) != (want.Sign() < 0), errors.Is(err, ErrHuge) != (want.Cmp(big.NewRat(1<<62, 1)) >= 0):
			t.Errorf("%q gave %+v, %v", text, got, err)
		case err == nil:
			wantRounded(t, got, want)
		}
	})
}

func TestConvertAgreesWithBigRat(t *testing.T) {
	for _, from := range units {
		for _, to := range units {
			for _, value := range []Time{{}, {Whole: 90}, {Whole: 7, Nano: 500_000_000}, {Whole: 59, Nano: billion - 1}} {
				got, err := value.Convert(from.unit, to.unit)
				if err != nil {
					t.Fatal(err)
				}
				wantRounded(t, got, new(big.Rat).Mul(value.rat(), big.NewRat(int64(from.unit), int64(to.unit))))
			}
		}
	}
	if _, err := (Time{Whole: 1 << 60}).Convert(Minute, Second); !errors.Is(err, ErrHuge) {
		t.Errorf("got %v", err)
	}
}

func TestSpellingsOfOneMoment(t *testing.T) {
	const want = UnixEpoch + 1_706_706_000
	for _, text := range []string{
		"2024-01-31T13:00:00", "2024-01-31 13:00", "2024/1/31 13:00:00.000", "31.01.2024 13:00", "31/01/2024 13:00", "1/31/24 1:00 PM",
		"31-Jan-24 13:00", "January 31, 2024 1:00:00 pm", "2024-01-31T13:00:00Z", "2024-01-31 08:00:00 -0500", "2024-01-31T18:30+05:30", "2024-01-31 14:00 UTC+1",
	} {
		if got, err := new(Style).Read([]byte(text)); err != nil || got != (Value{Time{Whole: want}, Second, true}) {
			t.Errorf("%s gave %+v, %v", text, got, err)
		}
	}
}

func TestNotTimes(t *testing.T) {
	for _, text := range []string{"", "-", ".", "5,", "1.2.3", "12,34,567", "1 2", "0x10", "P1", "P1M", "5 apples", "5s 1h", "1-2", "1:2:3:4", "3-", "Inf"} {
		if LooksLikeTime([]byte(text)) {
			t.Errorf("%q looks like a time", text)
		}
	}
}
