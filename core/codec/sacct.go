package codec

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/table"
	"flowtime/core/codec/internal/text"
)

const sacctAdvice = "run: sacct -a -X -P -S 2024-01-01 -o JobID,Submit,Start,End,Elapsed,State"

// The fields of sacct that are read.
const (
	sacctID = iota
	sacctSubmit
	sacctStart
	sacctEnd
	sacctElapsed
	sacctState
	sacctNodes
	sacctUser
	sacctQueue
	sacctCPUs
	sacctFields
)

// sacctHeadings lists the headings of each field, the better first.
var sacctHeadings = [sacctFields][]string{
	sacctID:      {"JobID", "JobIDRaw"},
	sacctSubmit:  {"Submit"},
	sacctStart:   {"Start"},
	sacctEnd:     {"End"},
	sacctElapsed: {"ElapsedRaw", "Elapsed"},
	sacctState:   {"State"},
	sacctNodes:   {"NodeList"},
	sacctUser:    {"User", "Account"},
	sacctQueue:   {"Partition"},
	sacctCPUs:    {"AllocCPUS", "NCPUS"},
}

var (
	// sacctFreeText are the columns that can hold a pipe, which sacct does not escape.
	sacctFreeText = []string{"JobName", "SubmitLine", "Comment", "AdminComment", "SystemComment", "Constraints", "WorkDir", "Extra", "StdOut", "StdErr", "StdIn"}
	sacctEnded    = []string{"COMPLETED", "CANCELLED", "FAILED", "TIMEOUT", "OUT_OF_MEMORY", "NODE_FAIL", "PREEMPTED"}
	sacctUnended  = []string{"RUNNING", "SUSPENDED", "COMPLETING", "CONFIGURING"}
)

// sacctLog is the layout of one sacct file.
type sacctLog struct {
	headerLine int
	header     []string
	delimiter  table.Delimiter
	column     [sacctFields]int // -1 for a field that is absent
	style      exact.Style
}

// findSacct returns the layout if the sample is sacct's output, or an error if
// it is output that cannot be used.
func findSacct(sample []text.Line) (*sacctLog, error) {
	const linesAbove = 10 // a prompt or a warning may have been pasted too
	for _, line := range sample[:min(len(sample), linesAbove)] {
		if !table.HasContent(line) {
			continue
		}
		log := newSacctLog(line)
		has := func(field int) bool { return log.column[field] >= 0 }
		piped := log.delimiter == '|'
		slurm := has(sacctID) && (has(sacctState) || slices.Contains(log.header, "ExitCode"))
		usable := has(sacctSubmit) && (has(sacctElapsed) || has(sacctStart) && has(sacctEnd))
		release, _ := table.Find(log.header, table.Release)
		size, _ := table.Find(log.header, table.Size)
		switch {
		case usable && !log.delimiter.IsWhite() && (has(sacctID) || piped && (has(sacctEnd) || has(sacctState))):
			return log, nil
		case usable && slurm:
			return nil, errors.New("this is sacct's output in fixed columns, which cuts values short; " + sacctAdvice)
		case (slurm || piped && has(sacctID) && has(sacctElapsed)) && (release < 0 || size < 0):
			return nil, errors.New("this sacct output lacks the Submit or the Elapsed column; " + sacctAdvice)
		case release >= 0 && size >= 0, piped && size >= 0:
			return nil, nil
		case piped && isSacctRow(log.header):
			return nil, errors.New("this looks like sacct's output without its header line; " + sacctAdvice)
		}
	}
	return nil, nil
}

func newSacctLog(line text.Line) *sacctLog {
	log := &sacctLog{headerLine: line.Number, delimiter: table.Spaces, style: exact.Style{Mark: '.', Clock: exact.Minute}}
	if i := bytes.IndexAny(line.Text, "|,;\t"); i >= 0 {
		log.delimiter = table.Delimiter(line.Text[i])
	}
	cells, _ := (&table.Rows{Lines: text.Replay(nil), Delimiter: log.delimiter}).Split(&line)
	log.header = table.Strings(cells)
	for field, headings := range sacctHeadings {
		log.column[field] = -1
		for _, heading := range slices.Backward(headings) {
			if i := slices.Index(log.header, heading); i >= 0 {
				log.column[field] = i
			}
		}
	}
	return log
}

// isSacctRow looks for a job's state, or for several of sacct's timestamps.
func isSacctRow(cells []string) bool {
	stamps := 0
	for _, cell := range cells {
		word, _, _ := strings.Cut(cell, " ")
		if slices.Contains(sacctEnded, word) || slices.Contains(sacctUnended, word) || word == "PENDING" {
			return true
		}
		if len(cell) == len("2024-01-01T00:00:00") && cell[10] == 'T' {
			stamps++
		}
	}
	return stamps > 1 || stamps == 1 && len(cells) > 2 && exact.LooksLikeTime([]byte(cells[0])) && len(cells[0]) < 19
}

func (im *importer) readSacct(lines *text.Lines, log *sacctLog) error {
	im.markLog(formatSacct)
	log.style.FirstPart = dateOrders[im.options.DateOrder]
	if log.column[sacctID] < 0 {
		im.note("There is no JobID column, so steps cannot be told from jobs; sacct -X leaves them out.")
	}
	rows := table.Rows{Lines: lines, Delimiter: log.delimiter}
	var cells [][]byte
	for line := (text.Line{}); lines.Next(&line); {
		if line.Number <= log.headerLine || table.IsBlank(line.Text) {
			continue
		}
		var err error
		if log.delimiter == '|' { // sacct does not quote, so a quote in a name is only a quote
			cells = slices.AppendSeq(cells[:0], bytes.SplitSeq(line.Text, []byte("|")))
		} else if cells, err = rows.Split(&line); err != nil {
			return err
		}
		if len(cells) < len(log.header) {
			return fmt.Errorf("line %d has %s, but the header has %d; the file is cut off, or a field holds a line break",
				line.Number, counted(len(cells), "field"), len(log.header))
		}
		if err := im.addSacctRow(line.Number, log, log.pick(cells)); err != nil {
			return err
		}
	}
	return nil
}

// pick returns the fields of a row. Surplus cells come from pipes in free text,
// so after each such column it skips as many as make the next fields fit.
func (log *sacctLog) pick(cells [][]byte) (fields [sacctFields][]byte) {
	surplus := len(cells) - len(log.header)
	take := func(from, to, shift int) {
		for field, column := range log.column {
			if column >= from && column < to {
				fields[field] = bytes.TrimSpace(cells[column+shift])
			}
		}
	}
	if take(0, len(log.header), 0); surplus == 0 {
		return fields
	}
	isFree := func(heading string) bool { return slices.Contains(sacctFreeText, heading) }
	shift := 0
	for i, heading := range log.header {
		if !isFree(heading) {
			continue
		}
		end := len(log.header)
		if next := slices.IndexFunc(log.header[i+1:], isFree); next >= 0 {
			end = i + 1 + next
		} else {
			shift = surplus
		}
		for take(i+1, end, shift); shift < surplus && !log.fit(fields, i+1, end); take(i+1, end, shift) {
			shift++
		}
	}
	return fields
}

// fit reports whether the fields in a range of columns look as they should.
func (log *sacctLog) fit(fields [sacctFields][]byte, from, to int) bool {
	for field, column := range log.column {
		if column < from || column >= to {
			continue
		}
		cell, ok := fields[field], true
		switch field {
		case sacctID:
			ok = len(cell) > 0 && cell[0]-'0' <= 9
		case sacctSubmit, sacctStart, sacctEnd:
			value, err := log.style.Read(cell)
			ok = err == nil && value.Whole >= firstEpoch || len(cell) > 0 && unknownTime(cell)
		case sacctElapsed:
			value, err := log.style.Read(cell)
			ok = err == nil && !value.Dated && (value.Unit != 0 || log.header[column] == "ElapsedRaw")
		case sacctState:
			ok = len(cell) > 1 && cell[0]-'A' < 26 && cell[1]-'A' < 26
		}
		if !ok {
			return false
		}
	}
	return true
}

func unknownTime(cell []byte) bool {
	return len(cell) == 0 || string(cell) == "Unknown" || string(cell) == "None"
}

// whySkip returns the reason why a row is not a finished job, or "".
func (log *sacctLog) whySkip(fields [sacctFields][]byte) string {
	unknown := func(field int) bool { return log.column[field] >= 0 && unknownTime(fields[field]) }
	switch state := string(fields[sacctState]); {
	case string(fields[sacctSubmit]) == "Submit":
		return "the header again"
	case bytes.IndexByte(fields[sacctID], '.') >= 0:
		return "a step of a job"
	case unknown(sacctStart), state == "PENDING", string(fields[sacctNodes]) == "None assigned":
		return "the job never started"
	case unknown(sacctEnd), slices.Contains(sacctUnended, state):
		return "the job has not ended"
	}
	return ""
}

func (im *importer) addSacctRow(line int, log *sacctLog, fields [sacctFields][]byte) error {
	if reason := log.whySkip(fields); reason != "" {
		im.skip(line, reason)
		return nil
	}
	var values [sacctFields]exact.Value
	needed := []int{sacctSubmit, sacctElapsed}
	if log.column[sacctElapsed] < 0 {
		needed = []int{sacctSubmit, sacctStart, sacctEnd}
	}
	for _, field := range needed {
		value, err := log.style.Read(fields[field])
		if err == nil && value.Unit != 0 {
			value.Time, err = value.Convert(value.Unit, exact.Second)
		}
		if field == sacctSubmit && im.sizes.len() == 0 {
			im.dated = value.Dated
		}
		if err == nil && value.Dated != (im.dated && field != sacctElapsed) {
			err = errors.New("is not in the form that the column should have")
		}
		if err != nil {
			return cellError(line, log.header[log.column[field]]+" value", fields[field], err)
		}
		values[field] = value
	}
	size := values[sacctElapsed].Time
	if log.column[sacctElapsed] < 0 {
		start, end := values[sacctStart].Time, values[sacctEnd].Time
		if end.Less(start) {
			im.skip(line, "the job ends before it starts, as when the clocks go back")
			return nil
		}
		size = end.Sub(start)
	}
	wait := unknownWait
	if start, err := log.style.Read(fields[sacctStart]); err == nil && !start.Less(values[sacctSubmit].Time) {
		wait = start.Sub(values[sacctSubmit].Time)
	}
	im.log.waits.add(wait)
	im.log.processors.add(count(fields[sacctCPUs]))
	for i, field := range []int{sacctUser, sacctQueue} {
		if column := log.column[field]; column >= 0 {
			im.log.groups[i].heading = log.header[column]
			im.log.groups[i].add(fields[field])
		}
	}
	return im.add(line, values[sacctSubmit].Time, size, fields[sacctID], true)
}
