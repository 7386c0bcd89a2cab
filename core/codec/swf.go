package codec

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/table"
	"flowtime/core/codec/internal/text"
)

// The fields of the Standard Workload Format that matter here, from 0.
const (
	swfNumber  = 0
	swfSubmit  = 1
	swfRunTime = 3
	swfStatus  = 10
	swfFields  = 18
)

var swfHeaderKeys = []string{"Version", "Computer", "MaxJobs", "MaxRecords", "MaxNodes", "MaxProcs", "UnixStartTime"}

// looksLikeSWF wants a first row of 18 numbers, or fewer below an SWF header.
func looksLikeSWF(sample []text.Line) bool {
	needed := swfFields
	for _, line := range sample {
		if !table.HasContent(line) {
			key, _, _ := bytes.Cut(bytes.TrimLeft(line.Text, "; \t"), []byte(":"))
			if slices.Contains(swfHeaderKeys, string(key)) {
				needed = swfRunTime + 1
			}
			continue
		}
		var fields [swfFields][]byte
		n, numbers := splitFields(line.Text, &fields), 0
		for _, field := range fields {
			if _, err := exact.Parse(field); !errors.Is(err, exact.ErrSyntax) {
				numbers++
			}
		}
		return n >= needed && 2*numbers > n
	}
	return false
}

// splitFields splits a line at white space into at most 18 fields, and returns how many.
func splitFields(line []byte, fields *[swfFields][]byte) int {
	i := 0
	for n := range fields {
		for i < len(line) && line[i] <= ' ' {
			i++
		}
		if i == len(line) {
			return n
		}
		start := i
		for i < len(line) && line[i] > ' ' {
			i++
		}
		fields[n] = line[start:i]
	}
	return swfFields
}

func (im *importer) readSWF(lines *text.Lines) error {
	im.markLog(formatSWF)
	var fields [swfFields][]byte
	width := 0 // of the first row
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		n := splitFields(line.Text, &fields)
		if n == 0 || fields[0][0]-'0' > 9 && !table.HasContent(line) {
			continue
		}
		if width == 0 {
			width = n
		}
		if n < width {
			return fmt.Errorf("line %d has %s, but the first row has %d; the file seems to be cut off", line.Number, counted(n, "field"), width)
		}
		if err := im.addSWFRow(line.Number, fields[:n]); err != nil {
			return err
		}
	}
	return nil
}

func (im *importer) addSWFRow(line int, fields [][]byte) error {
	release, releaseErr := exact.Parse(fields[swfSubmit])
	size, sizeErr := exact.Parse(fields[swfRunTime])
	// Status 2, 3 and 4 mark the pieces of a checkpointed job, which has a row of its own too.
	switch status := table.Cell(fields, swfStatus); {
	case releaseErr != nil && !errors.Is(releaseErr, exact.ErrNegative):
		return cellError(line, "submit time", fields[swfSubmit], releaseErr)
	case sizeErr != nil && !errors.Is(sizeErr, exact.ErrNegative):
		return cellError(line, "run time", fields[swfRunTime], sizeErr)
	case sizeErr != nil:
		im.skip(line, "a negative run time, which means unknown")
	case releaseErr != nil:
		im.skip(line, "a negative submit time, which means unknown")
	case len(status) == 1 && status[0] >= '2' && status[0] <= '4':
		im.skip(line, "a part of a checkpointed job (status 2 to 4)")
	default:
		return im.add(line, release, size, fields[swfNumber], true)
	}
	return nil
}
