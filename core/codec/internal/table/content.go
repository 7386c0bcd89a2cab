package table

import (
	"bytes"

	"flowtime/core/codec/internal/roles"
	"flowtime/core/codec/internal/text"
)

// ByContent lays out a table without the usual headings, by where its times are.
// It reports false if there are none.
func ByContent(sample []text.Line) (Layout, bool) {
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
		if IsPrompt(sample[i].Text) || FindQuantum(string(sample[i].Text)) != "" {
			continue
		}
		if best.isRow(cells, width) {
			if best.Body = i; best.Header == nil {
				best.Preamble = i
			}
			return best, true
		}
		best.Body = i + 1
		best.Header, best.Preamble = best.asHeader(sample, cells, width), i
	}
	return best, false
}

// asHeader returns the cells above the first row as headings, or nil if they are a title.
func (l Layout) asHeader(sample []text.Line, cells [][]byte, width int) []string {
	header := Strings(cells)
	if len(header) != width {
		for i, reading := range l.headers(sample, cells, sample[l.Body-1]) {
			// Any title is one word short of some table.
			if i == 0 || len(header) != width && (reading[0] != "" || roles.Find(reading, roles.Size) >= 0) {
				header = reading
			}
		}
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
		if l.Delimiter == ',' && times > 1 && times == len(cells) && bytes.Contains(cells[0], []byte(":")) { // timestamps hold spaces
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
	return roles.IsTime(cells[0]) || times >= 2 || times == 1 && Width(cells, 1) == width && !numberedTitle
}
