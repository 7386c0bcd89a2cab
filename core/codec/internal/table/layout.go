package table

import (
	"bytes"
	"iter"
	"slices"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/text"
)

// Layout is the shape of a table.
type Layout struct {
	Delimiter Delimiter
	Header    []string // nil for a bare table
	Preamble  int      // lines of the sample above the header, or above a bare table
	Body      int      // lines of the sample above the first row
	HashRows  bool     // the rows begin with '#', as in "#1", and are not comments
}

// delimiters is in order of preference. Spaces come before the comma so that "0,5 1,5" is two decimals.
var delimiters = []Delimiter{'\t', ';', '|', Spaces, Gaps, ','}

const (
	maxTitleRows = 100 // how far down a header is sought
	trialRows    = 20  // how many rows a layout is tried on
)

// FindLayout works out a table's shape from its first lines. It reports false
// if they hold neither a header nor a time.
func FindLayout(sample []text.Line) (Layout, bool) {
	titles := 0
	for i := 0; i < len(sample) && titles < maxTitleRows; i++ {
		// A comment can be the header only if it is close above the rows.
		if IsBlank(sample[i].Text) || i+5 < len(sample) && !slices.ContainsFunc(sample[i:i+5], HasContent) {
			continue
		}
		if layout, ok := headedAt(sample, i); ok {
			return layout, true
		}
		if HasContent(sample[i]) {
			titles++
		}
	}
	return byContent(sample)
}

// IsComment reports whether a line of the table's body is a comment.
func (l Layout) IsComment(line []byte) bool {
	_, comment := CutComment(line, l.Delimiter)
	return comment && (!l.HashRows || !bytes.HasPrefix(trimLeft(line), []byte("#")))
}

// Rows yields each row in the body of the sample, with the index of its first line.
func (l Layout) Rows(sample []text.Line) iter.Seq2[int, [][]byte] {
	return func(yield func(int, [][]byte) bool) {
		rows := Rows{Lines: text.Replay(sample[l.Body:]), Delimiter: l.Delimiter}
		for line := (text.Line{}); rows.Lines.Next(&line); {
			if IsBlank(line.Text) || l.IsComment(line.Text) {
				continue
			}
			if cells, err := rows.Split(&line); err == nil && !yield(line.Number-sample[0].Number, cells) {
				return
			}
		}
	}
}

// headedAt tries line i as a header that names the release and the size. Of the
// ways to split it and its rows, it takes the one that reads the most rows.
func headedAt(sample []text.Line, i int) (best Layout, found bool) {
	most := -1
	for _, split := range delimiters {
		_, commented := CutComment(sample[i].Text, split)
		for header, body := range headerReadings(sample, i, split) {
			release, _ := Find(header, Release)
			size, _ := Find(header, Size)
			if release < 0 || size < 0 {
				continue
			}
			for _, d := range append([]Delimiter{split}, delimiters...) {
				layout := Layout{Delimiter: d, Header: header, Preamble: i, Body: body}
				good, first := layout.try(sample, release, size, d == split && !commented)
				// A sentence or a comment can hold both words, so it needs a job straight after it.
				plain := d == split && !commented && !split.IsWhite()
				if good > most && (first || plain) {
					best, most, found = layout, good, true
				}
			}
		}
	}
	if found && most == 0 {
		hashed := best
		hashed.HashRows = true
		release, _ := Find(best.Header, Release)
		size, _ := Find(best.Header, Size)
		if good, _ := hashed.try(sample, release, size, true); good > 0 && min(release, size) > 0 {
			return hashed, true
		}
	}
	return best, found
}

// headerReadings yields line i as headings, with the index of the line after
// them. A '#' in front may mark a comment, or head a column of job numbers.
func headerReadings(sample []text.Line, i int, d Delimiter) iter.Seq2[[]string, int] {
	return func(yield func([]string, int) bool) {
		readings := [][]byte{sample[i].Text}
		if rest, ok := CutComment(sample[i].Text, d); ok {
			readings = [][]byte{rest, sample[i].Text}
		}
		for _, reading := range readings {
			line := sample[i]
			line.Text = reading
			rows := Rows{Lines: text.Replay(sample[i+1:]), Delimiter: d}
			cells, err := rows.Split(&line)
			if err != nil || len(cells) < 2 {
				continue
			}
			header := Strings(cells)
			if d == Spaces {
				header = joinPhrases(header)
			}
			if !yield(header, len(sample)-rows.Lines.Pending()) {
				return
			}
		}
	}
}

// try counts the jobs among the first rows, and reports whether the very first is one.
func (l Layout) try(sample []text.Line, release, size int, allowShort bool) (good int, first bool) {
	tried := 0
	for _, cells := range l.Rows(sample) {
		if _, units := UnitRow(Cell(cells, release), Cell(cells, size)); units && tried == 0 {
			continue
		}
		width := Width(cells, len(l.Header))
		fits := width == len(l.Header) || width < len(l.Header) && allowShort && !l.Delimiter.IsWhite()
		if fits && IsTime(Cell(cells, release)) && IsTime(Cell(cells, size)) {
			good++
			first = first || tried == 0
		}
		if tried++; tried == trialRows {
			break
		}
	}
	return good, first
}

// Uncomment returns a cell without a comment that follows its value.
func Uncomment(cell []byte) []byte {
	for _, marker := range [...]string{" #", "\t#", " //"} {
		cell, _, _ = bytes.Cut(cell, []byte(marker))
	}
	return trim(cell)
}

// IsTime reports whether a cell is meant as a time, even a wrong or ambiguous one.
func IsTime(cell []byte) bool { return len(cell) > 0 && exact.LooksLikeTime(Uncomment(cell)) }

func countTimes(cells [][]byte) int {
	n := 0
	for _, cell := range cells {
		if IsTime(cell) {
			n++
		}
	}
	return n
}

// byContent lays out a table without the usual headings, by where its times are.
func byContent(sample []text.Line) (Layout, bool) {
	var best Layout
	most := 0
	for _, d := range delimiters {
		if score := (Layout{Delimiter: d}).score(sample); score > most {
			best.Delimiter, most = d, score
		}
	}
	if most == 0 {
		return best, false
	}
	width := best.usualWidth(sample)
	for i, cells := range best.Rows(sample) {
		if best.isRow(cells, width) {
			if best.Body = i; best.Header == nil {
				best.Preamble = i
			}
			return best, true
		}
		best.Header, best.Preamble = best.asHeader(cells, width), i
	}
	return best, false
}

// asHeader returns the cells above the first row as headings, or nil if they are a title.
func (l Layout) asHeader(cells [][]byte, width int) []string {
	header := Strings(cells)
	if l.Delimiter == Spaces && len(header) != width {
		header = joinPhrases(header)
	}
	if l.Delimiter.IsWhite() && len(header) != width || Width(cells, 1) < min(width, 2) || countTimes(cells) > 0 {
		return nil
	}
	return header
}

// score favours a delimiter that yields two times in a row, and leaves few other cells.
func (l Layout) score(sample []text.Line) int {
	score, tried := 0, 0
	for _, cells := range l.Rows(sample) {
		cells = cells[:Width(cells, 1)]
		times := countTimes(cells)
		if score += 2 * min(times, 2); times > 0 && times >= len(cells)-1 {
			score++
		}
		if tried++; tried == maxTitleRows {
			break
		}
	}
	return score
}

// usualWidth is the commonest number of cells among the rows that hold a time.
func (l Layout) usualWidth(sample []text.Line) int {
	counts, usual := map[int]int{}, 0
	for _, cells := range l.Rows(sample) {
		if width := Width(cells, 1); countTimes(cells) > 0 {
			if counts[width]++; counts[width] >= counts[usual] {
				usual = width
			}
		}
	}
	return usual
}

// isRow tells the first row, even a faulty one, from a title such as "Exercise 3".
func (l Layout) isRow(cells [][]byte, width int) bool {
	times := countTimes(cells)
	numberedTitle := l.Delimiter.IsWhite() && width <= 2 && len(cells[0]) > len("NaN")
	return IsTime(cells[0]) || times >= 2 || times == 1 && Width(cells, 1) == width && !numberedTitle
}
