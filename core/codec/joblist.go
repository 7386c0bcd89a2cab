package codec

import (
	"fmt"
	"slices"

	"flowtime/core/codec/internal/table"
	"flowtime/core/codec/internal/text"
	"flowtime/core/codec/internal/tree"
)

// maxJobFields bounds the keys of one job in a JSON list.
const maxJobFields = 1024

// jobList reads the jobs of a JSON list as the rows of a table. A job is a map,
// whose keys are its headings, or a list.
type jobList struct {
	*importer
	json *tree.JSONReader

	line   int      // where the current job starts
	keys   []string // of the current job; empty if it is a list
	cells  [][]byte
	buffer []byte // the content of cells

	header  []string      // the keys that columns refers to
	columns table.Columns // in a job whose keys are header
	reader  *cellReader   // nil before the first job
	batsim  *batsimJobs   // set instead of reader for a Batsim workload
}

func (l *jobList) readJob() error {
	if err := l.readCells(); err != nil {
		return err
	}
	if err := l.addJob(); err != nil {
		return locatedError{err}
	}
	return nil
}

func (l *jobList) readCells() error {
	kind, err := l.json.Peek()
	l.line, l.keys, l.cells, l.buffer = l.json.Line(), l.keys[:0], l.cells[:0], l.buffer[:0]
	switch {
	case err != nil:
		return err
	case kind == tree.List:
		return l.json.List(l.readCell)
	case kind != tree.Map:
		return fmt.Errorf(`expected a job such as {"release": 0, "size": 5} or [0, 5], but found %s`, kind)
	}
	return l.json.Map(func(key string) error {
		l.keys, l.buffer = append(l.keys, key), append(l.buffer, key...) // keys count towards the limit too
		if err := l.readCell(); err != nil {
			return within("."+key, err)
		}
		return nil
	})
}

// readCell takes null and nested values for empty cells.
func (l *jobList) readCell() error {
	kind, err := l.json.Peek()
	var token []byte
	switch {
	case err != nil:
	case len(l.cells) == maxJobFields:
		err = fmt.Errorf("a job has more than the limit of %s", counted(maxJobFields, "field"))
	case len(l.buffer) > text.MaxLine:
		err = fmt.Errorf("a job %w", text.ErrTooLong)
	case kind == tree.Null || kind == tree.List || kind == tree.Map:
		err = l.json.Skip()
	default:
		token, err = l.json.Scalar()
	}
	l.buffer = append(l.buffer, token...)
	l.cells = append(l.cells, l.buffer[len(l.buffer)-len(token):])
	return err
}

// field returns the current job's value under a key, or nothing.
func (l *jobList) field(key string) []byte { return table.Cell(l.cells, slices.Index(l.keys, key)) }

func (l *jobList) addJob() error {
	if l.reader == nil && l.batsim == nil {
		if isJob, err := l.begin(); !isJob {
			return err
		}
	}
	if l.batsim != nil {
		return l.addBatsimJob()
	}
	columns, err := l.currentColumns()
	if err != nil {
		return err
	}
	release, size, err := l.reader.read(l.line, l.timeCell(columns.Release), l.timeCell(columns.Size))
	if err != nil {
		return err
	}
	return l.add(l.line, release, size, table.Cell(l.cells, columns.Name), true)
}

func (l *jobList) timeCell(column int) []byte { return table.Uncomment(table.Cell(l.cells, column)) }

// begin settles the columns from the first item. That is not a job if it is a list of headings.
func (l *jobList) begin() (isJob bool, err error) {
	row := table.Strings(l.cells)
	if slices.Contains(l.keys, "subtime") && slices.Contains(l.keys, "profile") {
		l.batsim = &batsimJobs{}
		return true, nil
	}
	if len(row) == 0 {
		return false, fmt.Errorf("line %d: the job is empty", l.line)
	}
	if len(l.keys) > 0 {
		l.header = slices.Clone(l.keys)
	} else if size, _ := table.Find(row, table.Size); l.header == nil && size >= 0 && !slices.ContainsFunc(l.cells, table.IsTime) {
		l.header = row
		return false, nil
	}
	if l.columns, err = l.chooseColumns(l.header, [][]string{row}); err != nil {
		return false, err
	}
	l.reader = l.newCellReader(l.header, l.columns)
	if l.reader.style.Mark == 0 {
		l.reader.style.Mark = '.'
	}
	l.reader.learn(l.timeCell(l.columns.Release), l.timeCell(l.columns.Size))
	err = l.reader.settle(true)
	return err == nil, err
}

// currentColumns finds the first job's keys in the current job, which may order them differently.
func (l *jobList) currentColumns() (table.Columns, error) {
	if slices.Equal(l.keys, l.header) || len(l.keys) == 0 && len(l.cells) > 0 {
		return l.columns, nil
	}
	moved := func(column int) int {
		if column < 0 || column >= len(l.header) {
			return -1
		}
		return slices.Index(l.keys, l.header[column])
	}
	columns := table.Columns{Release: moved(l.columns.Release), Size: moved(l.columns.Size), Name: moved(l.columns.Name)}
	if l.options.Columns != nil {
		return columns, nil
	}
	if columns.Name < 0 {
		columns.Name, _ = table.Find(l.keys, table.Name)
	}
	if l.columns.Release < 0 {
		if release, _ := table.Find(l.keys, table.Release); release >= 0 {
			return columns, fmt.Errorf("line %d: this job has the key %s, but the first job has no release time", l.line, text.Quote(l.keys[release]))
		}
	}
	return columns, nil
}
