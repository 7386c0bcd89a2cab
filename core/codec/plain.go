package codec

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/roles"
	"flowtime/core/codec/internal/table"
	"flowtime/core/codec/internal/text"
	"flowtime/core/codec/internal/typed"
	"flowtime/core/model"
)

// Every source of jobs, other than the scenario file, becomes a plain table: a
// source and rows of cells. openTable gives its columns their roles, and
// tableReader.add turns each row into a job.

// source is what a format knows of its table, apart from the rows.
type source struct {
	header []string      // nil if there is none
	preset *roles.Choice // the roles, if the format fixes them, as a cluster's log does
	style  exact.Style
	// pointIsRare means that 1.234 may well be a thousand and more.
	pointIsRare bool
	guarded     bool   // a name may begin with the apostrophe that WriteCSV puts in
	lines       []int  // if the file has a job in each column: the line that each column of the table was
	dateAdvice  string // what to do about a timestamp that cannot be read
}

// sampleRows is how many rows settle a table's roles, units and style.
const sampleRows = 1000

// tableReader turns the rows of a plain table into jobs.
type tableReader struct {
	*importer
	source
	columns roles.Choice
	cellReader

	arrival  roles.Role
	logged   bool // the rows are records of what happened, and not an exercise
	screened bool // some column can show that a job has not run
	states   [2]stateColumn
	unitRow  bool       // the first row holds units, and is yet to come
	clock    exact.Time // the sum of the gaps so far
	unread   []int      // the columns that only tell one row from another
}

// openTable settles how a table is read, from its first rows.
func (im *importer) openTable(s source, first [][]string) (*tableReader, error) {
	t := &tableReader{importer: im, source: s}
	verdict, err := t.chooseRoles(first)
	t.columns, t.arrival = verdict.Choice, verdict.Arrival()
	im.review.show(t, first)
	if err != nil {
		return nil, err
	}
	if err := t.settleTimes(first, verdict.SizeUnit); err != nil {
		return nil, err
	}
	t.logged = s.preset != nil || t.fields[t.arrival].isMoment()
	im.report.IsLog = t.logged
	t.settleSkips(first)
	t.settleLog(first)
	im.report.Notes = append(im.report.Notes, verdict.Notes...)
	t.describeColumns()
	return t, nil
}

// settleLog prepares for what the table says beyond the jobs.
func (t *tableReader) settleLog(first [][]string) {
	for i, role := range [...]roles.Role{roles.Group, roles.Queue} {
		t.log.groups[i].heading = t.heading(t.columns[role])
	}
	if t.preset == nil && slices.ContainsFunc(t.header, countsProcessors) {
		t.note(processorsIgnored)
	}
	if !t.logged {
		t.columns[roles.ID] = roles.None
	}
	for column := range max(len(t.header), len(first[0])) {
		read := column == t.columns[roles.Name] || column == t.columns[roles.Size] || column == t.columns[t.arrival]
		if t.columns.Has(roles.ID) && !read && (t.preset == nil || column == t.columns[roles.ID]) {
			t.unread = append(t.unread, column)
		}
	}
}

// errEnough ends the reading of a table that is only being reviewed.
var errEnough = errors.New("enough rows have been read")

// add reads a row as a job, or skips it if it is plain that there is no finished job in it.
func (t *tableReader) add(line int, cells [][]byte) error {
	job, skip, err := t.read(line, cells)
	switch {
	case err != nil:
		return err
	case skip != "":
		t.skip(line, skip)
		return nil
	}
	return t.keep(line, cells, job)
}

// times is a job's release and size.
type times struct{ release, size exact.Time }

// read returns the job in a row, or the reason to skip it.
func (t *tableReader) read(line int, cells [][]byte) (job times, skip string, err error) {
	if t.unitRow {
		t.unitRow = false
		return job, "a row of units", nil
	}
	if t.arrival == roles.Gap { // a job that is skipped has arrived all the same
		if job.release, err = t.readGap(line, cells); err != nil {
			return job, "", err
		}
	}
	if t.screened {
		if skip = t.whySkip(cells); skip != "" {
			return job, skip, nil
		}
	}
	switch t.arrival {
	case roles.Release:
		job.release, err = t.time(line, roles.Release, cells)
	case roles.Start:
		job.release, err = t.readStart(line, cells)
	}
	if err != nil {
		return job, "", err
	}
	if !t.columns.Has(roles.Size) {
		job.size, skip, err = t.readSpan(line, cells)
	} else if job.size, err = t.time(line, roles.Size, cells); err != nil && t.lacks(roles.Size, cells) {
		return job, "the job has no size", nil
	}
	return job, skip, err
}

func (t *tableReader) readGap(line int, cells [][]byte) (exact.Time, error) {
	if t.sizes.len() == 0 && roles.IsBlank(t.cell(roles.Gap, cells)) { // nothing comes before the first job
		return t.clock, nil
	}
	gap, err := t.time(line, roles.Gap, cells)
	if err != nil {
		return gap, err
	}
	if gap, err = t.clock.Add(gap); err != nil {
		return gap, fmt.Errorf("line %d: the sum of the gaps %w", line, err)
	}
	t.clock = gap
	return gap, nil
}

// readStart takes the start, less any wait, for the release.
func (t *tableReader) readStart(line int, cells [][]byte) (exact.Time, error) {
	start, err := t.time(line, roles.Start, cells)
	if err != nil || !t.columns.Has(roles.Wait) {
		return start, err
	}
	wait, err := t.time(line, roles.Wait, cells)
	if err == nil && start.Less(wait) {
		err = fmt.Errorf("line %d: the wait is longer than the time up to the start", line)
	}
	return start.Sub(wait), err
}

// readSpan takes the time from the start to the end, less any for which the job was suspended.
func (t *tableReader) readSpan(line int, cells [][]byte) (size exact.Time, skip string, err error) {
	start, startErr := t.time(line, roles.Start, cells)
	end, endErr := t.time(line, roles.End, cells)
	switch err = cmp.Or(startErr, endErr); {
	case err != nil:
		return size, "", err
	case end.Less(start) && t.logged && end.Whole+clockChange*int64(exact.Second)/int64(cmp.Or(t.unit, exact.Second)) >= start.Whole,
		end.Less(start) && t.preset != nil:
		return size, "the job ends before it starts, as when the clocks go back", nil
	case end.Less(start):
		return size, "", fmt.Errorf("line %d: the end time %s is before the start time %s", line, text.Quote(t.cell(roles.End, cells)), text.Quote(t.cell(roles.Start, cells)))
	}
	size = end.Sub(start)
	size.Rounded = size.Rounded || start.Rounded
	if !t.columns.Has(roles.Suspended) || roles.IsBlank(t.cell(roles.Suspended, cells)) {
		return size, "", nil
	}
	paused, err := t.time(line, roles.Suspended, cells)
	if err == nil && size.Less(paused) {
		err = fmt.Errorf("line %d: the job was suspended for longer than it lasted", line)
	}
	return size.Sub(paused), "", err
}

// clockChange is how far clocks go back, in seconds.
const clockChange = 3600

func (t *tableReader) cell(role roles.Role, cells [][]byte) []byte {
	return table.Cell(cells, t.columns[role])
}

// keep appends the job of a row, with all else that the row says of it.
func (t *tableReader) keep(line int, cells [][]byte, job times) error {
	if t.review != nil && t.sizes.len() == reviewedJobs {
		return errEnough
	}
	name := t.cell(roles.Name, cells)
	if t.guarded && len(name) > 0 && name[0] == '\'' && needsGuard(string(name)) {
		name = name[1:]
	}
	if err := t.addJob(line, job, name, t.columns.Has(roles.Name)); err != nil {
		return err
	}
	if t.columns.Has(roles.ID) {
		t.repeats.add(line, cells, t.unread)
	}
	if t.columns.Has(roles.Wait) && t.logged || t.columns.Has(roles.Start) && t.arrival != roles.Start {
		t.log.waits.add(t.wait(job.release, cells))
	}
	if t.columns.Has(roles.Processors) {
		t.log.processors.add(count(t.cell(roles.Processors, cells)))
	}
	if t.columns.Has(roles.Group) {
		t.log.groups[0].add(t.cell(roles.Group, cells))
	}
	if t.columns.Has(roles.Queue) {
		t.log.groups[1].add(t.cell(roles.Queue, cells))
	}
	if t.columns.Has(roles.Priority) {
		return t.keepPriority(line, t.cell(roles.Priority, cells))
	}
	return nil
}

// wait is the time from a job's release to its real start.
func (t *tableReader) wait(release exact.Time, cells [][]byte) exact.Time {
	if !t.columns.Has(roles.Start) {
		return t.optionalTime(roles.Wait, cells)
	}
	start := t.optionalTime(roles.Start, cells)
	if start.Less(release) || t.fields[roles.Start].dated != t.dated {
		return unknownTime
	}
	return start.Sub(release)
}

// keepPriority gives up on a column that was not asked for, if it holds something other than whole numbers.
func (t *tableReader) keepPriority(line int, cell []byte) error {
	p, err := exact.ParseInteger(cell)
	if err == nil && max(p, -p) > model.MaxPriority {
		err = errors.New("is too large")
	}
	if err == nil {
		t.priorities.add(p)
		return nil
	}
	if _, chosen := t.options.Roles[roles.Priority.String()]; chosen {
		return fmt.Errorf("line %d: the priority %s %w", t.lineOf(line, roles.Priority), text.Quote(cell), err)
	}
	if len(cell) > 0 || t.priorities.len() > 0 {
		t.note("Priorities are left out, because %s on line %d %v.", text.Quote(cell), t.lineOf(line, roles.Priority), err)
	}
	t.columns[roles.Priority], t.priorities = roles.None, pile[int64]{}
	t.describeColumns()
	return nil
}

// lineOf is the line on which a row's cell stands in the file.
func (t *tableReader) lineOf(line int, role roles.Role) int {
	if column := t.columns[role]; column >= 0 && column < len(t.lines) {
		return t.lines[column]
	}
	return line
}

// feed reads a table whose rows cannot be looked ahead at, by holding back the first of them.
type feed struct {
	*importer
	source
	held  []typed.Row
	bytes int
	table *tableReader // nil while rows are held
	turn  bool         // the rows of the file are the columns of the table
}

func (f *feed) add(line int, cells [][]byte) error {
	if f.table != nil {
		return f.table.add(line, cells)
	}
	for _, cell := range cells {
		f.bytes += len(cell) + 1
	}
	f.held = append(f.held, typed.Row{Line: line, Cells: table.Strings(cells)})
	switch {
	case len(f.held) < sampleRows && f.bytes < 2*text.MaxLine:
		return nil
	case f.turn:
		return errTooLongToTurn
	}
	return f.flush()
}

var errTooLongToTurn = errors.New("the table has too many rows to have a job in each column")

// flush settles the table and reads the rows that were held. Call it after the last row.
func (f *feed) flush() error {
	if f.table != nil || len(f.held) == 0 {
		return nil
	}
	if f.turn {
		f.turnHeld()
	}
	first := make([][]string, min(len(f.held), sampleRows))
	for i := range first {
		first[i] = f.held[i].Cells
	}
	t, err := f.openTable(f.source, first)
	for i := 0; err == nil && i < len(f.held); i++ {
		err = t.add(f.held[i].Line, toBytes(f.held[i].Cells))
	}
	f.table, f.held = t, nil
	return err
}

// turnHeld swaps the rows and the columns. A first column of text becomes the header, and a header the names.
func (f *feed) turnHeld() {
	rows := f.held
	if f.header != nil {
		rows = append([]typed.Row{{Line: rows[0].Line, Cells: f.header}}, rows...)
	}
	width := 1
	for _, row := range rows {
		width = max(width, len(row.Cells))
	}
	f.held, f.header, f.lines = make([]typed.Row, width), nil, nil
	for _, row := range rows {
		f.lines = append(f.lines, row.Line)
		for i := range f.held {
			f.held[i].Line, f.held[i].Cells = rows[0].Line, append(f.held[i].Cells, cellAt(row.Cells, i))
		}
	}
	if width > 1 && !slices.ContainsFunc(toBytes(f.held[0].Cells), roles.IsTime) {
		f.header, f.held = f.held[0].Cells, f.held[1:]
	}
}

func cellAt(row []string, i int) string {
	if i < 0 || i >= len(row) {
		return ""
	}
	return row[i]
}

func toBytes(row []string) [][]byte {
	cells := make([][]byte, len(row))
	for i, cell := range row {
		cells[i] = []byte(cell)
	}
	return cells
}
