package exact

import (
	"bytes"
	"errors"
	"unicode"
)

// Style reads times as people write them, and holds the conventions of one file.
// Each is 0 until an option or an unambiguous value settles it.
type Style struct {
	Mark      byte // the decimal mark: '.' or ','
	FirstPart byte // of a date such as 01/02/2024: 'd' or 'm'
	Clock     Unit // of the first part of 5:30: Hour or Minute
	// LeanToPoint settles the mark as '.' on meeting a value such as 1.234.
	LeanToPoint bool
}

// Value is a time and what its spelling says about it.
type Value struct {
	Time
	Unit  Unit // 0 for a bare number
	Dated bool // a timestamp, in seconds since the start of the year 0
}

// These errors mean that a value has two readings.
var (
	ErrWhichMark      = errors.New("has an ambiguous decimal mark")
	ErrWhichDateOrder = errors.New("has an ambiguous day and month")
	ErrWhichClock     = errors.New("may be hours and minutes, or minutes and seconds")
)

var errOtherMark = errors.New("has a different decimal mark from the other numbers")

// Read reads a number, a duration or a timestamp.
func (s *Style) Read(text []byte) (Value, error) {
	if t, ok := Plain(text, s.Mark); ok {
		return Value{Time: t}, nil
	}
	if value, ok := usual(text); ok {
		return value, nil
	}
	return s.readAny(text)
}

func (s *Style) readAny(text []byte) (Value, error) {
	text = toASCII(text)
	if t, err := s.timestamp(text); !errors.Is(err, ErrSyntax) {
		return Value{t, Second, true}, err
	}
	if t, err := s.number(text); !errors.Is(err, ErrSyntax) {
		return Value{Time: t}, err
	}
	return s.duration(text)
}

// LooksLikeTime reports whether text is meant as a time, even a wrong or ambiguous one.
func LooksLikeTime(text []byte) bool {
	_, err := new(Style).Read(text)
	return !errors.Is(err, ErrSyntax)
}

// toASCII replaces the digits, signs and spaces of typeset text.
func toASCII(text []byte) []byte {
	if !bytes.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return text
	}
	return bytes.Map(func(r rune) rune {
		switch {
		case r >= '！' && r <= '～':
			return r - '！' + '!'
		case r == '−':
			return '-'
		case r == '’':
			return '\''
		case r == 'μ':
			return 'µ'
		case unicode.IsSpace(r):
			return ' '
		}
		return r
	}, text)
}

// number reads a decimal with either mark, and with thousands grouped or not.
func (s *Style) number(text []byte) (Time, error) {
	mantissa := text
	if i := bytes.IndexAny(text, "eE"); i >= 0 {
		mantissa = text[:i]
	}
	mark, certain := markOf(mantissa)
	if !certain && len(mantissa) == len(text) {
		switch {
		case s.Mark != 0:
			mark = s.Mark
		case mark != '.' || !s.LeanToPoint:
			return Time{}, ErrWhichMark
		}
	}
	whole, rest := mantissa, text[len(mantissa):]
	i := bytes.IndexByte(mantissa, mark)
	hasPoint := mark != 0 && i >= 0
	if hasPoint {
		whole, rest = text[:i], text[i+1:]
	}
	plain, ok := ungroup(make([]byte, 0, 32), whole)
	if !ok || bytes.HasSuffix(mantissa, []byte(",")) {
		return Time{}, ErrSyntax
	}
	if hasPoint {
		plain = append(plain, '.')
	}
	t, err := Parse(append(plain, rest...))
	if err != nil || mark == 0 {
		return t, err
	}
	if s.Mark != 0 && s.Mark != mark {
		return Time{}, errOtherMark
	}
	s.Mark = mark
	return t, nil
}

// markOf returns the decimal mark that a number implies, or 0. It is not
// certain of one that could also group thousands.
func markOf(mantissa []byte) (mark byte, certain bool) {
	last := bytes.LastIndexAny(mantissa, ".,")
	if last < 0 {
		return 0, true
	}
	mark = mantissa[last]
	if bytes.IndexByte(mantissa, mark) < last {
		return '.' + ',' - mark, true
	}
	before, rest := cutDigits(mantissa)
	after, _ := cutDigits(mantissa[last+1:])
	return mark, len(rest) != 4 || len(after) != 3 || len(before) < 1 || len(before) > 3 || before[0] == '0'
}

// ungroup appends a whole number without the separators between its groups of three digits.
func ungroup(dst, whole []byte) ([]byte, bool) {
	_, unsigned := cutSign(whole)
	first, rest := cutDigits(unsigned)
	dst = append(dst, whole[:len(whole)-len(rest)]...)
	if len(rest) > 0 && (len(first) == 0 || len(first) > 3 || first[0] == '0') {
		return nil, false
	}
	for separators := rest; len(rest) > 0; {
		group, after := cutDigits(rest[1:])
		if len(group) != 3 || rest[0] != separators[0] || bytes.IndexByte([]byte(".,' _"), rest[0]) < 0 {
			return nil, false
		}
		dst, rest = append(dst, group...), after
	}
	return dst, true
}
