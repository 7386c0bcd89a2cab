package codec

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/table"
	"flowtime/core/codec/internal/text"
)

// cellReader turns the release and size cells of a table or a JSON list into
// times in one unit. Call learn on the first rows, then settle, then read.
type cellReader struct {
	*importer
	style         exact.Style
	release, size cellColumn
	unit          exact.Unit // of the times that read returns; 0 if the file names none
	doubtfulComma bool       // a value such as 1,234 came before any evidence
}

// cellColumn is what the heading and the first cells say about one column.
type cellColumn struct {
	noun    string
	present bool
	bare    exact.Unit // of a number with no unit; 0 if that is not known
	spelled exact.Unit // the finest unit that a cell spells out
	dated   bool
	// serials counts cells such as 45293.41667, a spreadsheet's date; others counts the rest.
	serials, others int
	fractional      bool // some serial has a time of day
}

// What the options mean to an exact.Style.
var (
	decimalMarks = map[string]byte{"point": '.', "comma": ','}
	dateOrders   = map[string]byte{"dmy": 'd', "mdy": 'm'}
	clockUnits   = map[string]exact.Unit{"h:m": exact.Hour, "m:s": exact.Minute}
)

func (im *importer) newCellReader(header []string, columns table.Columns) *cellReader {
	o := im.options
	c := &cellReader{importer: im, style: exact.Style{Mark: decimalMarks[o.Decimal], FirstPart: dateOrders[o.DateOrder], Clock: clockUnits[o.Clock]}}
	column := func(noun string, i int) cellColumn {
		var heading table.Heading
		if i >= 0 && i < len(header) {
			heading = table.ReadHeading(header[i])
		}
		c.style.Clock = cmp.Or(c.style.Clock, heading.Clock)
		return cellColumn{noun: noun, present: i >= 0, bare: heading.Unit}
	}
	c.size, c.release = column("size", columns.Size), column("release time", columns.Release)
	return c
}

func (c *cellReader) learn(release, size []byte) {
	c.learnCell(&c.release, table.Uncomment(release))
	c.learnCell(&c.size, table.Uncomment(size))
}

func (c *cellReader) learnCell(column *cellColumn, cell []byte) {
	value, err := c.style.Read(cell)
	switch {
	case errors.Is(err, exact.ErrWhichMark):
		c.doubtfulComma = c.doubtfulComma || bytes.IndexByte(cell, ',') >= 0
		value, _ = (&exact.Style{Mark: '.'}).Read(cell)
	case errors.Is(err, exact.ErrWhichClock), errors.Is(err, exact.ErrWhichDateOrder):
		value.Unit = exact.Second
	case err != nil:
		return
	}
	column.spelled = finer(column.spelled, value.Unit)
	if column.serials+column.others == 0 {
		column.dated = value.Dated
	}
	const year2000, year2050 = 36_526, 54_789
	if value.Unit == 0 && value.Whole >= year2000 && value.Whole < year2050 {
		column.serials++
		column.fractional = column.fractional || value.Nano != 0
	} else {
		column.others++
	}
}

// finer returns the smaller of the known units.
func finer(a, b exact.Unit) exact.Unit { return min(cmp.Or(a, b), cmp.Or(b, a)) }

// settle fixes the unit. pointIsUsual says whether 1.234 is a decimal when nothing shows otherwise.
func (c *cellReader) settle(pointIsUsual bool) error {
	c.style.LeanToPoint = pointIsUsual && !c.doubtfulComma
	c.unit = finer(finer(c.release.bare, c.release.spelled), finer(c.size.bare, c.size.spelled))
	if c.dated = c.release.dated; c.dated {
		c.unit = exact.Second
	}
	c.scenario.Unit = cmp.Or(c.unit.String(), c.scenario.Unit)
	if r := c.release; r.bare == 0 && r.serials > 0 && r.others == 0 {
		const advice = `the release times look like a spreadsheet's dates, which count days; head the column "release (days)" if so`
		if c.unit != 0 && c.unit != exact.Day {
			return fmt.Errorf(`%s, or "release (%s)" if not`, advice, c.unit)
		}
		if c.unit == 0 && r.fractional && !c.keepOrigin {
			c.note("Check the units: %s, and give the sizes a unit too.", advice)
		}
	}
	for _, column := range []*cellColumn{&c.release, &c.size} {
		if column.present && column.bare == 0 && column.spelled == 0 && c.unit != 0 {
			column.bare = c.unit
			c.note(`Each %s has no unit, so it is read in %s; a heading can give one, as in "%s (min)".`, column.noun, c.unit, column.noun)
		}
	}
	if !c.release.present {
		c.note("There are no release times, so every job is released at time 0.")
	}
	return nil
}

// read returns the times of the job on a line.
func (c *cellReader) read(line int, releaseCell, sizeCell []byte) (release, size exact.Time, err error) {
	if c.release.present {
		if release, err = c.readCell(line, &c.release, releaseCell); err != nil {
			return release, size, err
		}
	}
	size, err = c.readCell(line, &c.size, sizeCell)
	return release, size, err
}

func (c *cellReader) readCell(line int, column *cellColumn, cell []byte) (exact.Time, error) {
	if c.unit == 0 && !c.inTicks {
		if t, ok := exact.Plain(cell, c.style.Mark); ok {
			return t, nil
		}
	}
	t, err := c.convert(column, cell)
	if err != nil && errors.Is(err, exact.ErrSyntax) {
		cell = table.Uncomment(cell)
		t, err = c.convert(column, cell)
	}
	if err != nil {
		return t, cellError(line, column.noun, cell, err)
	}
	return t, nil
}

func (c *cellReader) convert(column *cellColumn, cell []byte) (exact.Time, error) {
	if c.inTicks {
		if c.style.Mark == ',' {
			cell = bytes.Replace(cell, []byte(","), []byte("."), 1)
		}
		ticks, err := exact.ParseTicks(cell, c.scenario.TicksPerUnit)
		if errors.Is(err, exact.ErrOffGrid) {
			err = fmt.Errorf("%w of 1/%d; remove ticks_per_unit from the comment above the header to allow it", err, c.scenario.TicksPerUnit)
		}
		return exact.Time{Whole: ticks}, err
	}
	value, err := c.style.Read(cell)
	unit := cmp.Or(value.Unit, column.bare)
	switch {
	case err != nil:
		return value.Time, err
	case value.Dated && column == &c.size:
		return value.Time, errors.New("is a date, not a length of time")
	case value.Dated && !column.dated:
		return value.Time, errors.New("is a date, but the first is not")
	case !value.Dated && column.dated && column == &c.release:
		return value.Time, errors.New("is not a date, but the first is")
	case unit == c.unit, value.Time == exact.Time{}:
		return value.Time, nil
	case unit == 0:
		return value.Time, errors.New("has no unit, but others in its column have")
	case c.unit == 0:
		return value.Time, errors.New("has a unit, but those before it have none")
	}
	return value.Convert(unit, c.unit)
}

// cellError puts an error of the exact package into a sentence, or turns it into a question.
func cellError(line int, noun string, cell []byte, err error) error {
	option := ""
	switch {
	case len(cell) == 0:
		return fmt.Errorf("line %d: the %s is missing", line, noun)
	case errors.Is(err, exact.ErrWhichMark):
		option = "decimal"
	case errors.Is(err, exact.ErrWhichDateOrder):
		option = "date_order"
	case errors.Is(err, exact.ErrWhichClock):
		option = "clock"
	default:
		return fmt.Errorf("line %d: the %s %s %w", line, noun, text.Quote(cell), err)
	}
	return &AmbiguousValueError{Line: line, Value: string(cell), Option: option, Choices: choices[option]}
}

// pickerRows is how many rows an AmbiguousColumnsError shows.
const pickerRows = 5

// chooseColumns takes the user's columns, or those that the table makes plain, or asks.
func (im *importer) chooseColumns(header []string, rows [][]string) (table.Columns, error) {
	width := len(header)
	for _, row := range rows {
		width = max(width, len(row))
	}
	if c := im.options.Columns; c != nil {
		if last := max(c.Release, c.Size, c.Name); last >= width {
			return table.Columns{}, fmt.Errorf("column %d was chosen, but the table has only %s", last+1, counted(width, "column"))
		}
		return table.Columns(*c), nil
	}
	if columns, ok := table.Choose(header, rows); ok {
		if header == nil {
			im.note("There is no header, so column %d is read as the release time and column %d as the size.", columns.Release+1, columns.Size+1)
		}
		return columns, nil
	}
	padded := func(row []string) []string { return append(row, make([]string, width-len(row))...) }
	question := &AmbiguousColumnsError{Header: padded(header)}
	for _, row := range rows[:min(len(rows), pickerRows)] {
		question.Rows = append(question.Rows, padded(row))
	}
	return table.Columns{}, question
}
