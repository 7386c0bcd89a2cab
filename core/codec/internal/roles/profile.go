package roles

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"strings"

	"flowtime/core/codec/internal/exact"
)

// Uncomment returns a cell without a comment that follows its value.
func Uncomment(cell []byte) []byte {
	for _, marker := range [...]string{" #", "\t#", " //"} {
		cell, _, _ = bytes.Cut(cell, []byte(marker))
	}
	return bytes.TrimSpace(cell)
}

// IsTime reports whether a cell is meant as a time, even a wrong or ambiguous one.
func IsTime(cell []byte) bool { return len(cell) > 0 && exact.LooksLikeTime(Uncomment(cell)) }

// IsNull reports whether a cell says in words that there is no value.
func IsNull(cell []byte) bool {
	if len(cell) == 0 || len(cell) > len("undefined") || cell[0]-'0' <= 9 {
		return false
	}
	switch strings.ToLower(string(cell)) {
	case "-", "--", "–", "—", "null", "none", "nil", "n/a", "na", "<na>", "nat", "unknown", "undefined", `\n`:
		return true
	}
	return false
}

// IsBlank reports whether a cell holds no value, by saying so or by being empty.
func IsBlank(cell []byte) bool {
	return len(cell) == 0 || cell[0]-'0' > 9 && (IsNull(cell) || bytes.EqualFold(cell, []byte("nan")))
}

// profile is what the first cells of a column hold.
type profile struct {
	filled, timed int
	// values are in seconds if the unit is known, and are NaN where a cell has none.
	values   []float64
	unit     exact.Unit // of the heading, or by the magnitude
	hasUnit  bool
	isMoment bool // the values are timestamps or epoch times
	hasDates bool
	negative bool
}

func (p *profile) isTime() bool { return p.filled > 0 && 2*p.timed >= p.filled }
func (p *profile) isText() bool { return p.filled > 0 && !p.isTime() }

func newProfile(rows [][]string, column int, unit exact.Unit) *profile {
	p := &profile{values: make([]float64, len(rows)), unit: unit, hasUnit: unit != 0}
	// Any reading of an ambiguous value will do for comparing columns.
	style := exact.Style{LeanToPoint: true, Clock: exact.Minute}
	epochs, positive := 0, 0
	for i, row := range rows {
		p.values[i] = math.NaN()
		if column >= len(row) || IsBlank([]byte(row[column])) {
			continue
		}
		p.filled++
		cell := Uncomment([]byte(row[column]))
		value, err := style.Read(cell)
		if errors.Is(err, exact.ErrSyntax) {
			continue
		}
		p.timed++
		p.negative = p.negative || errors.Is(err, exact.ErrNegative)
		p.hasDates = p.hasDates || value.Dated
		if err != nil {
			continue
		}
		valueUnit := cmp.Or(value.Unit, unit)
		if value.Whole > 0 {
			positive++
		}
		if epoch := exact.EpochUnit(value.Whole); value.Unit == 0 && epoch != 0 {
			valueUnit, epochs = cmp.Or(unit, epoch), epochs+1
		}
		if value.Dated {
			value.Whole -= exact.UnixEpoch
		}
		p.hasUnit = p.hasUnit || value.Unit != 0
		p.values[i] = (float64(value.Whole) + float64(value.Nano)/1e9) * seconds(valueUnit)
	}
	p.isMoment = p.hasDates || epochs > 0 && epochs == positive
	p.hasUnit = p.hasUnit || p.isMoment
	for i, value := range p.values {
		if p.isMoment && value <= 0 { // how logs write "never"
			p.values[i] = math.NaN()
		}
	}
	return p
}

// seconds is the length of a unit, and 1 for an unknown one.
func seconds(unit exact.Unit) float64 { return float64(cmp.Or(unit, exact.Second)) / 1e9 }

// mostly reports whether a relation holds in nine tenths of the rows in which both columns have a value.
func mostly(a, b *profile, holds func(a, b float64) bool) bool {
	rows, good := 0, 0
	for i, x := range a.values {
		if y := b.values[i]; !math.IsNaN(x + y) {
			if rows++; holds(x, y) {
				good++
			}
		}
	}
	return rows > 0 && 10*good >= 9*rows
}

// span is the time from one column to another.
func span(from, to *profile) *profile {
	s := &profile{values: make([]float64, len(to.values)), hasUnit: to.hasUnit, isMoment: to.isMoment}
	for i := range s.values {
		s.values[i] = to.values[i] - from.values[i]
	}
	return s
}

// equals reports whether a column of lengths is the span in every row. If it
// has no unit, it also returns the one in which that is so.
func (p *profile) equals(span *profile) (exact.Unit, bool) {
	slack, factors := 1e-6, []exact.Unit{0}
	if span.isMoment {
		slack = 1.001 // timestamps are often whole seconds
	}
	if span.hasUnit && !p.hasUnit {
		factors = []exact.Unit{exact.Second, exact.Millisecond, exact.Minute, exact.Hour, exact.Microsecond, exact.Nanosecond}
	}
	for _, unit := range factors {
		scale := seconds(unit)
		if p.hasUnit && !span.hasUnit {
			scale = 1 / seconds(p.unit)
		}
		rows, same, telling := 0, 0, false
		for i, length := range span.values {
			if gap := math.Abs(p.values[i]*scale - length); !math.IsNaN(gap) {
				if rows++; gap <= slack+0.01*seconds(unit)*min(1, float64(unit)) {
					same, telling = same+1, telling || length > 2*slack
				}
			}
		}
		// A long log may have a few odd rows, as when the clocks change.
		if telling && same >= rows-rows/50 {
			return unit, true
		}
	}
	return 0, false
}
