// Package words knows what the words of headings and units mean, in the
// languages of words.txt.
package words

import (
	_ "embed"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

//go:embed words.txt
var data string

// The table is parsed at its first use, so that a program that reads no file does not link it.
var (
	parsed sync.Once
	lists  map[string][]string
	sets   map[string]map[string]bool
)

func parse() {
	lists, sets = map[string][]string{}, map[string]map[string]bool{}
	meaning := ""
	for line := range strings.Lines(data) {
		switch line = strings.TrimSpace(line); {
		case line == "" || line[0] == '#':
		case line[0] == '[':
			meaning = strings.Trim(line, "[]")
			sets[meaning] = map[string]bool{}
		default:
			for _, entry := range strings.Fields(line)[1:] {
				word := strings.Join(Split(entry), "")
				lists[meaning], sets[meaning][word] = append(lists[meaning], word), true
			}
		}
	}
}

// List returns the words with a meaning, as Split spells them.
func List(meaning string) []string {
	parsed.Do(parse)
	return lists[meaning]
}

// Set is List for looking words up.
func Set(meaning string) map[string]bool {
	parsed.Do(parse)
	return sets[meaning]
}

// Split returns the words of s in lower case and without accents. A capital after a small letter starts a word.
func Split(s string) []string {
	var spaced strings.Builder
	previous := ' '
	for _, r := range s {
		if r >= utf8.RuneSelf && unicode.Is(unicode.Mn, r) {
			continue
		}
		inWord := unicode.IsLetter(r) || unicode.IsDigit(r)
		if !inWord || unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced.WriteByte(' ')
		}
		if previous = r; inWord {
			spaced.WriteRune(unaccented(unicode.ToLower(r)))
		}
	}
	return strings.Fields(spaced.String())
}

// accents lists each plain letter after its accented forms.
const accents = "àáâãäåăạảấầẩẫậắằẳẵặa çc đd èéêëẹẻẽếềểễệe ìíîïĩỉịi ñn òóôõöơọỏốồổỗộớờởỡợo ùúûüũưụủứừửữựu ýỳỵỷỹy ёе йи "

func unaccented(r rune) rune {
	if r < utf8.RuneSelf {
		return r
	}
	if i := strings.IndexRune(accents, r); i >= 0 {
		forms, _, _ := strings.Cut(accents[i:], " ")
		r, _ = utf8.DecodeLastRuneInString(forms)
	}
	return r
}
