package exact

import (
	"bytes"
	"cmp"
	"errors"
	"unicode"
)

var errSixty = errors.New("has 60 or more minutes or seconds")

// duration reads 1-02:03:04, 02:03:04, 5 ms, 1h 30m, "1 day, 2:03:04", PT1H30M or 9:30 pm.
func (s *Style) duration(text []byte) (Value, error) {
	negative, text := cutSign(text)
	if iso, ok := bytes.CutPrefix(text, []byte("P")); ok {
		days, clock, _ := bytes.Cut(iso, []byte("T"))
		if len(days) > 0 && !bytes.HasSuffix(days, []byte("D")) {
			return Value{}, ErrSyntax
		}
		text = append(bytes.Clone(days), clock...)
	}
	var sum Value
	for len(text) > 0 {
		term, rest, err := s.term(text, sum.Unit == Day)
		if err != nil {
			return Value{}, err
		}
		if sum.Unit != 0 {
			if term, err = addTerms(sum, term); err != nil {
				return Value{}, err
			}
		}
		sum, text = term, bytes.TrimLeft(bytes.TrimPrefix(rest, []byte(". ")), ", ")
	}
	switch {
	case sum.Unit == 0:
		return Value{}, ErrSyntax
	case negative:
		return Value{}, ErrNegative
	}
	return sum, nil
}

// addTerms adds a term to those before it, whose units must be larger.
func addTerms(sum, term Value) (Value, error) {
	if term.Unit >= sum.Unit {
		return Value{}, ErrSyntax
	}
	t, err := sum.Convert(sum.Unit, term.Unit)
	if err == nil {
		term.Time, err = term.Add(t)
	}
	return term, err
}

// term reads a number and its unit, or a clock reading, from the front of text.
func (s *Style) term(text []byte, afterDays bool) (Value, []byte, error) {
	digits, rest := cutDigits(text)
	if len(digits) > 0 && len(rest) > 0 && rest[0] == '-' && bytes.IndexByte(rest, ':') > 0 {
		if len(rest) < 2 || !isDigit(rest[1]) {
			return Value{}, nil, ErrSyntax
		}
		days, err := Parse(digits)
		return Value{Time: days, Unit: Day}, rest[1:], err
	}
	if len(digits) > 0 && len(rest) > 0 && rest[0] == ':' {
		first := s.Clock
		if afterDays {
			first = Hour
		}
		t, rest, err := clock(text, first)
		if len(rest) > 0 {
			err = ErrSyntax
		}
		return Value{Time: t, Unit: Second}, nil, err
	}
	start := bytes.IndexFunc(text, unicode.IsLetter)
	if start <= 0 {
		return Value{}, nil, ErrSyntax
	}
	name, rest := cutLetters(text[start:])
	unit, ok := UnitNamed(string(name))
	if !ok {
		return Value{}, nil, ErrSyntax
	}
	if string(rest) == "." { // an abbreviation
		rest = nil
	}
	t, err := s.number(bytes.TrimSpace(text[:start]))
	return Value{Time: t, Unit: unit}, rest, err
}

// clock reads h:m:s or two parts, with any fraction and am or pm, as seconds.
// first is the unit that two parts begin with, if that is known.
func clock(text []byte, first Unit) (t Time, rest []byte, err error) {
	var parts [3]int64
	n := 0
	for rest = text; ; rest = rest[1:] {
		var digits []byte
		if digits, rest = cutDigits(rest); len(digits) == 0 || len(digits) > 12 || n > 0 && len(digits) > 2 {
			return t, nil, ErrSyntax
		}
		parts[n] = small(digits)
		if n++; n == len(parts) || len(rest) == 0 || rest[0] != ':' {
			break
		}
	}
	if n == 1 {
		return t, nil, ErrSyntax
	}
	if len(rest) > 1 && (rest[0] == '.' || rest[0] == ',') && isDigit(rest[1]) {
		var digits []byte
		digits, rest = cutDigits(rest[1:])
		t, _ = Parse(append([]byte("0."), digits...))
		first = Minute
	}
	word, after := cutLetters(bytes.TrimLeft(rest, " "))
	if pm := bytes.EqualFold(word, []byte("pm")); (pm || bytes.EqualFold(word, []byte("am"))) && parts[0] <= 12 {
		rest, first = after, Hour
		if parts[0] %= 12; pm {
			parts[0] += 12
		}
	}
	switch {
	case parts[1] >= 60 || parts[2] > 60: // a leap second is 60
		return t, rest, errSixty
	case n == 3 || first == Hour:
		t.Whole += parts[0]*3600 + parts[1]*60 + parts[2]
	case first == Minute || cmp.Or(parts[0], parts[1]) == 0:
		t.Whole += parts[0]*60 + parts[1]
	default:
		return t, rest, ErrWhichClock
	}
	return t, rest, nil
}

// small converts at most 18 digits.
func small(digits []byte) int64 {
	t, _ := Plain(digits, 0)
	return t.Whole
}

func cutLetters(text []byte) (letters, rest []byte) {
	rest = bytes.TrimLeftFunc(text, unicode.IsLetter)
	return text[:len(text)-len(rest)], rest
}
