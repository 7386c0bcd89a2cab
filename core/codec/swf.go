package codec

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/bits"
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
		var row swfRow
		row.split(line.Text)
		n, numbers := row.fields, 0
		for i := range n {
			if _, err := exact.Parse(row.field(i)); !errors.Is(err, exact.ErrSyntax) {
				numbers++
			}
		}
		return n >= needed && 2*numbers > n
	}
	return false
}

// swfRow is a line and where its first fields begin.
type swfRow struct {
	line   []byte
	starts [swfFields + 4]int // with room for all that a last word of eight bytes can add
	fields int                // at most swfFields
}

// split finds the fields between white space. It takes eight bytes at a time, since most fields are never read.
func (r *swfRow) split(line []byte) {
	const ones, tops = 0x0101010101010101, 0x8080808080808080
	n, inField := 0, uint64(0)
	for i := 0; i < len(line) && n < swfFields; i += 8 {
		var word uint64
		switch {
		case i+8 <= len(line):
			word = binary.LittleEndian.Uint64(line[i:])
		case len(line) >= 8:
			word = binary.LittleEndian.Uint64(line[len(line)-8:]) >> (8 * (i + 8 - len(line)))
		default:
			for k, c := range line[i:] {
				word |= uint64(c) << (8 * k)
			}
		}
		// A byte's top bit is set if it is above a space.
		text := (word&^tops + ones*(0x7f-' ') | word) & tops
		for begins := text &^ (text<<8 | inField); begins != 0; begins &= begins - 1 {
			r.starts[n] = i + bits.TrailingZeros64(begins)/8
			n++
		}
		inField = text >> 56
	}
	r.line, r.fields = line, min(n, swfFields)
}

// field is empty past the last one.
func (r *swfRow) field(n int) []byte {
	if n >= r.fields {
		return nil
	}
	text := r.line[r.starts[n]:]
	for i, c := range text {
		if c <= ' ' {
			return text[:i]
		}
	}
	return text
}

func (im *importer) readSWF(lines *text.Lines) error {
	im.markLog(formatSWF)
	im.log.groups[0].heading, im.log.groups[1].heading = "user", "queue"
	var row swfRow
	width := 0 // of the first row
	for line := new(text.Line); lines.Next(line); {
		row.split(line.Text)
		n := row.fields
		if n == 0 || line.Text[row.starts[0]]-'0' > 9 && !table.HasContent(*line) {
			if key, value, _ := bytes.Cut(bytes.TrimLeft(line.Text, "; \t"), []byte(":")); string(key) == "MaxProcs" {
				im.report.Log.HeaderProcessors = int(count(bytes.TrimSpace(value)))
			}
			continue
		}
		if width == 0 {
			width = n
		}
		if n < width {
			return fmt.Errorf("line %d has %s, but the first row has %d; the file seems to be cut off", line.Number, counted(n, "field"), width)
		}
		if err := im.addSWFRow(line.Number, &row); err != nil {
			return err
		}
	}
	return nil
}

func (im *importer) addSWFRow(line int, row *swfRow) error {
	release, releaseErr := exact.Parse(row.field(swfSubmit))
	size, sizeErr := exact.Parse(row.field(swfRunTime))
	// Status 2, 3 and 4 mark the pieces of a checkpointed job, which has a row of its own too.
	switch status := row.field(swfStatus); {
	case releaseErr != nil && !errors.Is(releaseErr, exact.ErrNegative):
		return cellError(line, "submit time", row.field(swfSubmit), releaseErr)
	case sizeErr != nil && !errors.Is(sizeErr, exact.ErrNegative):
		return cellError(line, "run time", row.field(swfRunTime), sizeErr)
	case sizeErr != nil:
		im.skip(line, "a negative run time, which means unknown")
	case releaseErr != nil:
		im.skip(line, "a negative submit time, which means unknown")
	case len(status) == 1 && status[0] >= '2' && status[0] <= '4':
		im.skip(line, "a part of a checkpointed job (status 2 to 4)")
	default:
		wait, err := exact.Parse(row.field(2))
		if err != nil {
			wait = unknownWait
		}
		im.log.waits.add(wait)
		im.log.processors.add(count(row.field(4)))
		im.log.groups[0].add(row.field(11))
		im.log.groups[1].add(row.field(14))
		return im.add(line, release, size, row.field(swfNumber), true)
	}
	return nil
}
