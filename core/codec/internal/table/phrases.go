package table

import (
	"slices"
	"strings"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/roles"
	"flowtime/core/codec/internal/words"
)

// joinPhrases mends a header that was split at spaces: "Arrival", "Time", "(ms)" is one heading.
func joinPhrases(parts []string) []string {
	var header []string
	for _, word := range parts {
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
	parts := words.Split(word)
	if len(parts) == 0 {
		return false
	}
	switch parts[0] {
	case "time", "times", "date":
		return true
	case "id", "no", "number", "name":
		return words.Set("job")[strings.ToLower(phrase)]
	}
	return word[0] == '(' || word[0] == '[' || strings.EqualFold(phrase, "cpu") && parts[0] == "burst"
}

// phrasesOf joins words into exactly n headings, so that those of several words
// are known and the claims of all are strongest. It returns nil if there is no such way.
func phrasesOf(parts []string, n int) []string {
	const mostWords, longestPhrase = 40, 6
	if len(parts) <= n || len(parts) > mostWords {
		return nil
	}
	type reading struct {
		header []string
		score  int
	}
	// best[i][k] reads the first i words as k headings.
	best := make([]map[int]reading, len(parts)+1)
	best[0] = map[int]reading{0: {}}
	for end := 1; end <= len(parts); end++ {
		best[end] = map[int]reading{}
		for start := max(0, end-longestPhrase); start < end; start++ {
			phrase := strings.Join(parts[start:end], " ")
			rank := int(roles.Read(phrase).Rank)
			if end-start > 1 && (rank == 0 || words.Set("link")[strings.ToLower(parts[start])]) {
				continue
			}
			for k, before := range best[start] {
				if known, ok := best[end][k+1]; k < n && (!ok || before.score+rank > known.score) {
					best[end][k+1] = reading{append(slices.Clip(before.header), phrase), before.score + rank}
				}
			}
		}
	}
	return best[len(parts)][n].header
}

// UnitRow reads a row such as "s, ms" below the header, given its cells in the columns of times.
func UnitRow(cells ...[]byte) (units []exact.Unit, ok bool) {
	for _, cell := range cells {
		name := strings.Trim(string(cell), "()[]- ")
		unit, known := exact.UnitNamed(name)
		if !known && name != "" {
			return nil, false
		}
		units, ok = append(units, unit), ok || known
	}
	return units, ok
}
