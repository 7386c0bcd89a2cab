package model

import "strconv"

// Count writes a number with its noun: "1 job", or "12,000 jobs".
func Count[N ~int | ~int32 | ~int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	if n < 0 {
		return strconv.FormatInt(int64(n), 10) + " " + noun + "s"
	}
	return string(appendGrouped(nil, int64(n))) + " " + noun + "s"
}

// naturalUnits go from the shortest to the longest. A time is written in the
// last one of which it makes at least from.
var naturalUnits = []struct {
	symbol        string // as Scenario.Unit spells it
	written       string
	seconds, from float64
}{
	{"ns", "ns", 1e-9, 0},
	{"µs", "µs", 1e-6, 1},
	{"ms", "ms", 1e-3, 1},
	{"s", "s", 1, 1},
	{"min", "min", 60, 2},
	{"h", "h", 3600, 2},
	{"d", "days", 86400, 2},
	{"y", "years", 365.25 * 86400, 2},
}

// UnitSeconds is the length of a Scenario.Unit in seconds, or 0 if it is no known unit of time.
func UnitSeconds(unit string) float64 {
	for _, known := range naturalUnits {
		if known.symbol == unit {
			return known.seconds
		}
	}
	return 0
}

// Natural writes x ≥ 0 units as a person would say it: "48 days" or "3.2 min".
// With an unknown unit it is the bare number of AppendBrief.
func Natural(x float64, unit string) string { return string(AppendNatural(nil, x, unit)) }

// AppendNatural is Natural without an allocation, other than to grow dst. A time
// that stays in its own unit keeps about four digits; one that is converted keeps two or three.
func AppendNatural(dst []byte, x float64, unit string) []byte {
	seconds := x * UnitSeconds(unit)
	if seconds == 0 {
		return AppendBrief(dst, x)
	}
	best := naturalUnits[0]
	for _, longer := range naturalUnits[1:] {
		// Among sizes of 4 min and 7 min, a size of 1 must not read "60 s".
		if seconds >= longer.from*longer.seconds*(1-1e-12) || longer.written == unit && x >= 1 {
			best = longer
		}
	}
	if best.symbol != unit {
		switch x = seconds / best.seconds; {
		case x >= 10 && x < 1e15:
			x = float64(int64(x + 0.5))
		case x >= 1 && x < 10:
			x = float64(int64(float64(10*x)+0.5)) / 10
		}
	}
	return append(append(AppendBrief(dst, x), ' '), best.written...)
}

// Natural writes t in the scenario's natural units.
func (s *Scenario) Natural(t Ticks) string { return Natural(s.Units(t), s.Unit) }

// NaturalDecimal is Natural for a decimal in units, as Format writes it.
func (s *Scenario) NaturalDecimal(decimal string) string {
	x, _ := strconv.ParseFloat(decimal, 64)
	return Natural(x, s.Unit)
}
