package table

import (
	"slices"
	"strings"
	"unicode"

	"flowtime/core/codec/internal/exact"
)

// Role is what a column holds.
type Role uint8

// The roles that a heading can give its column.
const (
	Unknown Role = iota
	Release
	Size
	Name
	Other // known to be none of those
)

// Heading is what the text at the top of a column says about it.
type Heading struct {
	Role  Role
	Weak  bool       // yields to another column with the same role
	Unit  exact.Unit // as in "size (ms)"
	Clock exact.Unit // as in "size (mm:ss)": the unit of the first part
}

// vocabulary lists headings in lower case without spaces. ReadHeading also
// accepts each with a word such as "job" before it or "time" after it.
var vocabulary = []struct {
	heading Heading
	words   string
}{
	{Heading{Role: Release}, "release released arrival arrivals arrive arrives arrived arriving arr at " +
		"submit submitted submission subtime timeofarrival"},
	{Heading{Role: Release, Weak: true}, "r rj ri ready queued enqueued created timestamp"},
	{Heading{Role: Size}, "size sizes burst bursts cpuburst bt duration runtime run running processing service " +
		"execution exec elapsed elapsedraw"},
	{Heading{Role: Size, Weak: true}, "p pj pi length work cputime"},
	{Heading{Role: Name}, "name names label"},
	{Heading{Role: Name, Weak: true}, "id pid job process proc task no number j"},
	{Heading{Role: Other}, "priority prio weight deadline due index completion ct finish turnaround tat waiting wait wt response"},
}

var (
	prefixes = []string{"", "job", "process", "task"}
	suffixes = []string{"", "time", "times", "date", "at", "timestamp"}
	meanings = func() map[string]Heading {
		m := map[string]Heading{}
		for _, entry := range vocabulary {
			for word := range strings.FieldsSeq(entry.words) {
				m[word] = entry.heading
			}
		}
		return m
	}()
)

// ReadHeading interprets a heading in any case and spelling, such as
// "Arrival Time (ms)", "burst_time" or "runtimeSeconds".
func ReadHeading(label string) Heading {
	if len(label) > 100 || !strings.ContainsFunc(label, unicode.IsLetter) {
		return Heading{}
	}
	main, aside := label, ""
	if i := strings.IndexAny(label, "(["); i > 0 {
		main, aside = label[:i], strings.ToLower(label[i:])
	}
	words := splitWords(main)
	var unit exact.Unit
	if n := len(words); n > 1 {
		if named, ok := exact.UnitNamed(words[n-1]); ok {
			unit, words = named, words[:n-1]
			words = slices.DeleteFunc(words, func(w string) bool { return w == "in" })
		}
	}
	heading := lookUp(strings.Join(words, ""))
	heading.Unit = unit
	switch {
	case strings.Contains(aside, "h:m"):
		heading.Clock = exact.Hour
	case strings.Contains(aside, "m:s"):
		heading.Clock = exact.Minute
	default:
		for _, word := range splitWords(aside) {
			if named, ok := exact.UnitNamed(word); ok {
				heading.Unit = named
			}
		}
	}
	return heading
}

func lookUp(joined string) Heading {
	for _, prefix := range prefixes {
		for _, suffix := range suffixes {
			stem, hasPrefix := strings.CutPrefix(joined, prefix)
			stem, hasSuffix := strings.CutSuffix(stem, suffix)
			heading, known := meanings[stem]
			if hasPrefix && hasSuffix && known && (suffix == "" || heading.Role != Name) {
				return heading
			}
		}
	}
	return Heading{}
}

// splitWords returns the words of s in lower case. A capital after a small letter starts a word.
func splitWords(s string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range s {
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r)
		if !inWord || unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		if previous = r; inWord {
			spaced.WriteRune(unicode.ToLower(r))
		}
	}
	return strings.Fields(spaced.String())
}

// Find returns the column whose heading gives it the role, or -1. It is not
// sure if two columns have an equal claim.
func Find(header []string, role Role) (column int, sure bool) {
	column, sure = -1, true
	weak := true
	for i, label := range header {
		switch heading := ReadHeading(label); {
		case heading.Role != role:
		case column < 0 || weak && !heading.Weak:
			column, sure, weak = i, true, heading.Weak
		case heading.Weak == weak:
			sure = false
		}
	}
	return column, sure
}

// joinPhrases mends a header that was split at spaces: "Arrival", "Time", "(ms)" is one heading.
func joinPhrases(words []string) []string {
	var header []string
	for _, word := range words {
		last := len(header) - 1
		if last >= 0 && continues(header[last], word) {
			header[last] += " " + word
		} else {
			header = append(header, word)
		}
	}
	return header
}

func continues(phrase, word string) bool {
	parts := splitWords(word)
	if len(parts) == 0 {
		return false
	}
	switch parts[0] {
	case "time", "times", "date":
		return true
	case "id", "no", "number", "name":
		return slices.Contains(prefixes, strings.ToLower(phrase))
	}
	return word[0] == '(' || word[0] == '[' || strings.EqualFold(phrase, "cpu") && parts[0] == "burst"
}

// UnitRow reads a row such as "s, ms" below the header, given its cells for the release and the size.
func UnitRow(release, size []byte) (units [2]exact.Unit, ok bool) {
	for i, cell := range [...]string{string(release), string(size)} {
		name := strings.Trim(cell, "()[]- ")
		var known bool
		if units[i], known = exact.UnitNamed(name); !known && name != "" {
			return units, false
		}
		ok = ok || known
	}
	return units, ok
}
