package codec

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/table"
	"flowtime/core/codec/internal/text"
	"flowtime/core/model"
)

const (
	chooserRows  = 20  // how many rows the choice of columns looks at
	maxFootnotes = 100 // more text than this below the table is a mistake
)

// tableReader reads the body of a table.
type tableReader struct {
	*cellReader
	table.Layout
	columns   table.Columns
	width     int   // cells in a full row
	unitsLine int   // the line of a row of units, or 0
	lastWidth int   // cells in the last job's row
	footnotes int   // rows taken for closing notes
	footnote  error // why the first of them is not a job
}

func (im *importer) readTable(lines *text.Lines, sample []text.Line) error {
	layout, ok := table.FindLayout(sample)
	if !ok {
		if i := slices.IndexFunc(sample, table.HasContent); i >= 0 {
			return fmt.Errorf("found no table of release times and sizes; line %d is %s. %s",
				sample[i].Number, text.Quote(sample[i].Text), formatsRead)
		}
		return errors.New("the file has no jobs: it is empty, or holds only comments")
	}
	im.report.Format = cmp.Or(map[table.Delimiter]string{',': formatCSV, ';': formatCSV, '\t': formatTSV}[layout.Delimiter], formatTable)
	if err := im.readPreamble(sample[:layout.Preamble]); err != nil {
		return err
	}
	t, err := im.newTableReader(layout, sample)
	if err != nil {
		return err
	}
	for range layout.Body {
		lines.Next(new(text.Line))
	}
	rows := table.Rows{Lines: lines, Delimiter: layout.Delimiter}
	for line := new(text.Line); lines.Next(line); {
		if err := t.readLine(&rows, line); err != nil {
			return err
		}
	}
	return nil
}

// readPreamble takes settings from the lines above the table: "machines: 4", or the comment that WriteCSV writes.
func (im *importer) readPreamble(lines []text.Line) error {
	for _, line := range lines {
		words := strings.FieldsFunc(string(line.Text), func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`#%/,;|"=:`, r) })
		switch {
		case len(words) > 1 && words[0] == formatName && words[1] == "machines":
			im.keepOrigin, words = true, words[1:]
		case len(words) == 2 && strings.EqualFold(words[0], "machines") && exact.LooksLikeTime([]byte(words[1])):
		default:
			if table.HasContent(line) && !bytes.HasPrefix(line.Text, []byte("sep=")) {
				im.skip(line.Number, "text above the table")
			}
			continue
		}
		for ; len(words) >= 2; words = words[2:] {
			if err := im.applySetting(strings.ToLower(words[0]), words[1]); err != nil {
				return atLine(line.Number, err)
			}
		}
	}
	return nil
}

func (im *importer) applySetting(key, value string) error {
	if key == "unit" {
		im.scenario.Unit = value
	}
	if key != "machines" && key != "ticks_per_unit" {
		return nil
	}
	n, err := strconv.ParseInt(value, 10, 64)
	if err != nil || n < 1 {
		return fmt.Errorf("%s is %s, but must be a whole number from 1", key, text.Quote(value))
	}
	if key == "machines" {
		im.scenario.Machines = int(n)
		return model.CheckMachines(int(n))
	}
	// A decimal tick is only a least precision, so that an edited file may have more places.
	for places := range exact.Places + 1 {
		if n == exact.Pow10(places) {
			im.minPlaces = places
			return nil
		}
	}
	im.inTicks, im.scenario.TicksPerUnit = true, n
	return nil
}

// newTableReader settles the columns, the units and the style from the sample.
func (im *importer) newTableReader(layout table.Layout, sample []text.Line) (*tableReader, error) {
	t := &tableReader{Layout: layout, width: len(layout.Header)}
	var first [][]string
	for _, cells := range layout.Rows(sample) {
		if len(first) == chooserRows {
			break
		}
		first = append(first, table.Strings(cells[:table.Width(cells, max(len(layout.Header), 1))]))
	}
	var err error
	if t.columns, err = im.chooseColumns(layout.Header, first); err != nil {
		return nil, err
	}
	if len(first) > 0 && (layout.Header == nil || im.options.Columns != nil) {
		t.width = max(t.width, len(first[0]), t.columns.Release+1, t.columns.Size+1)
	}
	t.cellReader = im.newCellReader(layout.Header, t.columns)
	if im.keepOrigin && layout.Delimiter == ',' {
		t.style.Mark = cmp.Or(t.style.Mark, '.')
	}
	top := true
	for i, cells := range layout.Rows(sample) {
		release, size := table.Cell(cells, t.columns.Release), table.Cell(cells, t.columns.Size)
		if units, ok := table.UnitRow(release, size); ok && top {
			t.unitsLine = sample[i].Number
			t.release.bare, t.size.bare = cmp.Or(units[0], t.release.bare), cmp.Or(units[1], t.size.bare)
		} else if !isSummary(cells) {
			t.learn(release, size)
		}
		top = false
	}
	if slices.ContainsFunc(layout.Header, countsProcessors) {
		im.note(processorsIgnored)
	}
	// Semicolons come from the places that write 1.234 for a thousand and more.
	return t, t.settle(layout.Delimiter != ';')
}

func countsProcessors(heading string) bool {
	heading = strings.ToLower(heading)
	return slices.ContainsFunc([]string{"cpus", "cores", "procs", "processors", "nodes"}, func(word string) bool { return strings.Contains(heading, word) })
}

func (t *tableReader) readLine(rows *table.Rows, line *text.Line) error {
	switch {
	case len(line.Text) > 0 && line.Text[0]-'0' <= 9: // the usual row
	case table.IsBlank(line.Text):
		return nil
	case t.IsComment(line.Text) && !spreadsheetError(line.Text):
		t.skip(line.Number, "a comment")
		return nil
	}
	cells, err := rows.Split(line)
	switch {
	case err != nil:
		return err
	case line.Number == t.unitsLine:
		t.skip(line.Number, "a row of units")
		return nil
	case isSummary(cells):
		t.skip(line.Number, "a total or an average")
		return nil
	}
	release, size, err := t.read(line.Number, table.Cell(cells, t.columns.Release), table.Cell(cells, t.columns.Size))
	if len(cells) != t.width {
		err = cmp.Or(t.checkWidth(*line, cells), err)
	}
	if err != nil {
		return t.excuse(*line, cells, err)
	}
	if t.footnote != nil {
		return t.footnote
	}
	t.lastWidth = len(cells)
	name := table.Cell(cells, t.columns.Name)
	if len(name) > 0 && name[0] == '\'' && needsGuard(string(name)) {
		name = name[1:]
	}
	return t.add(line.Number, release, size, name, t.columns.Name >= 0)
}

// spreadsheetError reports whether a line begins with a failed formula, which only looks like a comment.
func spreadsheetError(line []byte) bool {
	return slices.ContainsFunc([]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"},
		func(code string) bool { return bytes.HasPrefix(line, []byte(code)) })
}

// checkWidth refuses a row whose cells may have slipped into the wrong columns.
func (t *tableReader) checkWidth(line text.Line, cells [][]byte) error {
	width, advice := table.Width(cells, t.width), ""
	switch {
	case width > t.width && t.Delimiter == ',':
		advice = "; put quotes around a value that holds a comma"
	case width > t.width:
	case width < min(t.lastWidth, t.width) && line.Ending == "":
		advice = "; the file seems to be cut off"
	case width == t.width || !t.Delimiter.IsWhite():
		return nil
	}
	return fmt.Errorf("line %d has %s, but the table has %s%s", line.Number, counted(width, "value"), counted(t.width, "column"), advice)
}

// excuse skips a repeated header or a note below the table, and otherwise returns err.
func (t *tableReader) excuse(line text.Line, cells [][]byte, err error) error {
	if t.Header != nil && slices.Equal(strings.Fields(strings.Join(table.Strings(cells), " ")), strings.Fields(strings.Join(t.Header, " "))) {
		t.skip(line.Number, "the header again")
		return nil
	}
	if t.footnotes++; t.sizes.len() == 0 || t.footnotes > maxFootnotes || !t.isProse(cells) {
		return cmp.Or(t.footnote, err)
	}
	t.footnote = cmp.Or(t.footnote, err)
	t.skip(line.Number, "text below the table")
	return nil
}

// isProse reports whether a row is several words and not a job, however it was mistyped.
func (t *tableReader) isProse(cells [][]byte) bool {
	if !t.Delimiter.IsWhite() && table.Width(cells, 1) > 1 {
		return false
	}
	words := bytes.Fields(bytes.Join(cells, []byte(" ")))
	if len(words) < 2 || exact.LooksLikeTime(words[0]) {
		return false
	}
	if t.Delimiter.IsWhite() {
		return len(words) > t.width && !exact.LooksLikeTime(words[1])
	}
	return !exact.LooksLikeTime(words[1]) || len(words) == 2
}

var summaryWords = []string{"total", "totals", "sum", "average", "averages", "avg", "mean", "grand total"}

// isSummary reports whether a row begins with a word such as "Total".
func isSummary(cells [][]byte) bool {
	for _, cell := range cells {
		if len(cell) == 0 {
			continue
		}
		if cell[0] <= '9' || len(cell) > len("grand total:") {
			return false
		}
		cell = bytes.TrimRight(cell, ":.")
		return slices.ContainsFunc(summaryWords, func(word string) bool { return strings.EqualFold(string(cell), word) })
	}
	return false
}
