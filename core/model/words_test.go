package model

import (
	"encoding/json"
	"testing"
)

func TestNaturalUnits(t *testing.T) {
	for _, c := range []struct {
		x          float64
		unit, want string
	}{
		{4138008, "s", "48 days"}, {192, "s", "3.2 min"}, {119.25, "s", "119.2 s"}, {120, "s", "2 min"}, {7200, "s", "2 h"},
		{47, "h", "47 h"}, {48, "h", "2 days"}, {1, "d", "24 h"}, {1, "min", "1 min"}, {0.5, "min", "30 s"}, {1e9, "s", "32 years"}, {11.75, "ms", "11.75 ms"},
		{1000, "ms", "1 s"}, {0.001, "s", "1 ms"}, {0.25, "ns", "0.25 ns"}, {0, "s", "0"}, {12345, "", "12,345"}, {3, "furlong", "3"},
	} {
		if got := Natural(c.x, c.unit); got != c.want {
			t.Errorf("%v %s reads %q, want %q", c.x, c.unit, got, c.want)
		}
	}
	if buffer := make([]byte, 0, 32); testing.AllocsPerRun(5, func() { AppendNatural(buffer, 4138008, "s") }) != 0 {
		t.Error("AppendNatural allocates")
	}
}

func TestCount(t *testing.T) {
	for n, want := range map[int]string{0: "0 jobs", 1: "1 job", 2: "2 jobs", 1234567: "1,234,567 jobs", -3: "-3 jobs"} {
		if got := Count(n, "job"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestARecipesSeedIsReadFromTextOrANumber(t *testing.T) {
	for seed, valid := range map[string]bool{`18446744073709551615`: true, `"18446744073709551615"`: true, `"18446744073709551616"`: false, `-1`: false, `"x"`: false} {
		var recipe Recipe
		err := json.Unmarshal([]byte(`{"family":"coin","seed":`+seed+`,"n":7}`), &recipe)
		if (err == nil) != valid || valid && (recipe.Seed != 1<<64-1 || recipe.N != 7) {
			t.Errorf("%s gives %+v, %v", seed, recipe, err)
		}
	}
}
