package table

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/words"
)

// IsPrompt reports whether a line begins with the prompt of a shell or an interpreter.
func IsPrompt(line []byte) bool {
	line = trimLeft(line)
	if bytes.HasPrefix(line, []byte("(")) { // the name of an environment
		if _, rest, ok := bytes.Cut(line, []byte(") ")); ok {
			line = rest
		}
	}
	s := string(line[:min(len(line), 200)]) + " "
	for _, opening := range [...]string{"$ ", ">>> ", "❯ ", "➜ ", "In [", "Out[", "PS C:", "PS /"} {
		if strings.HasPrefix(s, opening) {
			return true
		}
	}
	if strings.HasPrefix(s[1:], `:\`) {
		folder, _, found := strings.Cut(s, ">")
		return found && !strings.ContainsAny(folder, ",;|\t")
	}
	// "[me@login1 ~]$", "me@host:~/logs$", "me@mac logs %", "bash-5.1$"
	for _, ending := range [...]string{"$ ", "# ", "% ", "> "} {
		if before, _, ok := strings.Cut(s, ending); ok && !strings.ContainsAny(before, ",;|\t") && strings.Count(before, " ") <= 2 {
			first, _, _ := strings.Cut(before, " ")
			if strings.Contains(first, "@") || strings.HasPrefix(before, "bash-") || strings.HasPrefix(before, "-bash-") {
				return true
			}
		}
	}
	return false
}

// IsRowCount reports whether a line is one such as "(4 rows)", with which a database or pandas ends a table.
func IsRowCount(line []byte) bool {
	parts := words.Split(string(line[:min(len(line), 100)]))
	return len(parts) > 1 && exact.LooksLikeTime([]byte(parts[0])) && (parts[1] == "rows" || parts[1] == "row")
}

// HasTimes reports whether two of a row's cells are times.
func HasTimes(cells [][]byte) bool { return countTimes(cells) > 1 }

// SummaryWord classifies the first filled cell of a row.
type SummaryWord uint8

// What a first cell says of its row.
const (
	NoSummary    SummaryWord = iota
	Quantum                  // "Time slice", which can also be a job's name
	MaybeSummary             // "Average wait", or "Media", which can also be a job's name
	Summary                  // "Total"
)

// Summaries recognises the rows of totals and averages.
type Summaries struct {
	openings [256]bool // the first bytes of the words, in either case
	known    map[string]bool
}

// NewSummaries prepares for every language that is known.
func NewSummaries() *Summaries {
	s := &Summaries{known: map[string]bool{}}
	for _, word := range slices.Concat(words.List("summary"), words.List("quantum"), []string{"grand", "time", "rata", "trung"}) {
		s.known[word], s.openings[word[0]], s.openings[strings.ToUpper(word)[0]] = true, true, true
	}
	return s
}

// Classify looks at the first filled cell of a row.
func (s *Summaries) Classify(cells [][]byte) SummaryWord {
	for _, cell := range cells {
		if len(cell) == 0 {
			continue
		}
		if !s.openings[cell[0]] || len(cell) > 60 || cell[len(cell)-1]-'0' <= 9 {
			return NoSummary
		}
		return s.classify(cell)
	}
	return NoSummary
}

func (s *Summaries) classify(cell []byte) SummaryWord {
	var buffer [16]byte
	first, ascii := buffer[:0], true
	for _, c := range cell {
		if ascii = c < utf8.RuneSelf; c|0x20-'a' >= 26 || len(first) == cap(first) {
			break
		}
		first = append(first, c|0x20)
	}
	if ascii && !s.known[string(first)] {
		return NoSummary
	}
	whole := strings.ToLower(strings.TrimRight(string(cell), ":."))
	parts := words.Split(whole)
	joined := strings.Join(parts, "")
	has := func(meaning string) bool {
		return words.Set(meaning)[joined] || slices.ContainsFunc(parts, func(word string) bool { return words.Set(meaning)[word] })
	}
	switch {
	case whole == "grand total", words.Set("summary")[joined] && joined != "media" && joined != "soma":
		return Summary
	case has("summary"):
		return MaybeSummary
	case has("quantum"):
		return Quantum
	}
	return NoSummary
}

// FindQuantum returns the value in a line such as "Time quantum = 2 ms" or "RR (q=4)", or "".
func FindQuantum(line string) string {
	if len(line) > 300 {
		return ""
	}
	for from := 0; from < len(line); {
		i := strings.IndexFunc(line[from:], unicode.IsDigit)
		if i < 0 {
			break
		}
		before, rest := line[from:from+i], line[from+i:]
		number := strings.TrimRight(rest[:len(rest)-len(strings.TrimLeft(rest, "0123456789.,"))], ".,")
		from += i + max(len(number), 1)
		parts := words.Split(before)
		parts = parts[max(0, len(parts)-4):]
		named := slices.ContainsFunc(parts, func(word string) bool { return words.Set("quantum")[word] }) ||
			len(parts) > 1 && words.Set("quantum")[strings.Join(parts[len(parts)-2:], "")] ||
			len(parts) > 0 && parts[len(parts)-1] == "q" && strings.ContainsAny(before[max(0, len(before)-3):], "=:")
		// In "slice,3,8" and "slice 3 8" it is a job's name.
		after := strings.TrimLeft(line[from:], " \t,;|-")
		inRow := after != "" && after[0]-'0' <= 9 || strings.HasSuffix(before, ",") && strings.Contains(number, ",")
		if inRow && named {
			return ""
		}
		if !named || number == "" || strings.HasSuffix(before, "-") || strings.HasSuffix(before, "P") {
			continue
		}
		number = strings.Replace(number, ",", ".", 1)
		for _, word := range append(words.Split(line[from:]), "")[:1] {
			if unit, ok := exact.UnitNamed(word); ok {
				return number + " " + unit.String()
			}
		}
		return number
	}
	return ""
}
