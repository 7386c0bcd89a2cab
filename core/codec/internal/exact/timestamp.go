package exact

import (
	"bytes"
	"errors"
	"strings"
	"time"
)

// UnixEpoch is the start of 1970, in seconds since the start of the year 0.
const UnixEpoch = 719_528 * 86_400

var (
	errNoSuchDate     = errors.New("is not a date in the calendar")
	errOtherDateOrder = errors.New("has its day and month in a different order from the other dates")
	errZone           = errors.New("ends in an unknown time zone; use an offset such as +01:00, or none")
)

// datePart is a number in a date, or a month's name if digits is 0.
type datePart struct {
	value, digits int
}

// timestamp reads a date with an optional time of day and offset.
func (s *Style) timestamp(text []byte) (Time, error) {
	parts, separator, rest, ok := cutDate(text)
	if !ok {
		return Time{}, ErrSyntax
	}
	var t Time
	if len(rest) > 0 {
		var err error
		if t, rest, err = clock(bytes.TrimLeft(rest, "T_, "), Hour); err != nil {
			return Time{}, err
		}
	}
	offset, ok := zoneOffset(bytes.TrimSpace(rest))
	if !ok {
		return Time{}, errZone
	}
	year, month, day, err := s.orderDate(parts, separator)
	if err != nil {
		return Time{}, err
	}
	date := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if year < 1000 || month < 1 || month > 12 || date.Day() != day || t.Whole > 86_400 {
		return Time{}, errNoSuchDate
	}
	t.Whole += UnixEpoch + date.Unix() - offset
	return t, nil
}

// cutDate takes the three parts of a date from the front of text.
func cutDate(text []byte) (parts [3]datePart, separator byte, rest []byte, ok bool) {
	rest = text
	named := false
	for i := range parts {
		if i > 0 {
			if len(rest) == 0 || strings.IndexByte("-/., ", rest[0]) < 0 || i == 2 && !named && rest[0] != separator {
				return parts, 0, nil, false
			}
			separator, rest = rest[0], bytes.TrimLeft(rest[1:], " ")
		}
		var word []byte
		if word, rest = cutDigits(rest); len(word) == 1 || len(word) == 2 || len(word) == 4 && i != 1 {
			parts[i] = datePart{int(small(word)), len(word)}
			continue
		}
		if len(word) > 0 || named || i == 2 {
			return parts, 0, nil, false
		}
		word, rest = cutLetters(rest)
		if parts[i].value, named = monthNamed(word); !named {
			return parts, 0, nil, false
		}
	}
	yearFirst, yearLast := parts[0].digits == 4, parts[2].digits == 4
	shortYear := parts[2].digits == 2 && (named || separator == '/')
	ok = (yearFirst != yearLast || !yearFirst && shortYear) && (named || separator != ' ' && separator != ',')
	return parts, separator, rest, ok
}

func monthNamed(word []byte) (int, bool) {
	for month := time.January; month <= time.December && len(word) >= 3; month++ {
		if name := month.String(); len(word) <= len(name) && strings.EqualFold(string(word), name[:len(word)]) {
			return int(month), true
		}
	}
	return 0, false
}

// orderDate tells the year, month and day apart. A date that can be read only
// one way settles the order for the others.
func (s *Style) orderDate(parts [3]datePart, separator byte) (year, month, day int, err error) {
	a, b, year := parts[0].value, parts[1].value, parts[2].value
	if parts[0].digits == 4 {
		return a, b, year, nil
	}
	if parts[2].digits == 2 {
		year = 1969 + (year+31)%100
	}
	first := s.FirstPart
	switch {
	case parts[0].digits == 0:
		return year, a, b, nil
	case parts[1].digits == 0, a == b, first == 0 && separator == '.':
		return year, b, a, nil
	case a > 12 && b > 12:
		return 0, 0, 0, errNoSuchDate
	case a > 12:
		first = 'd'
	case b > 12:
		first = 'm'
	case first == 0:
		return 0, 0, 0, ErrWhichDateOrder
	}
	if s.FirstPart != 0 && s.FirstPart != first {
		return 0, 0, 0, errOtherDateOrder
	}
	if s.FirstPart = first; first == 'd' {
		return year, b, a, nil
	}
	return year, a, b, nil
}

// zoneOffset reads "", Z, UTC, GMT, +01, +0100 or +01:00 as seconds ahead of UTC.
func zoneOffset(text []byte) (seconds int64, ok bool) {
	name, text := cutLetters(text)
	if len(name) > 0 && string(name) != "Z" && string(name) != "UTC" && string(name) != "GMT" {
		return 0, false
	}
	if len(text) == 0 {
		return 0, true
	}
	behind, unsigned := cutSign(text)
	hours, rest := cutDigits(unsigned)
	minutes, rest := cutDigits(bytes.TrimPrefix(rest, []byte(":")))
	if len(hours) == 4 && len(minutes) == 0 {
		hours, minutes = hours[:2], hours[2:]
	}
	if len(unsigned) == len(text) || len(rest) > 0 || len(hours) == 0 || len(hours) > 2 || len(minutes) > 2 {
		return 0, false
	}
	if seconds = small(hours)*3600 + small(minutes)*60; behind {
		seconds = -seconds
	}
	return seconds, true
}
