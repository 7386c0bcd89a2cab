package codec

import (
	"bytes"
	"fmt"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/text"
)

// readLines reads CSV with the columns release and size.
func (im *importer) readLines(lines *text.Lines) error {
	im.report.Format = formatCSV
	for line, ok := lines.Next(); ok; line, ok = lines.Next() {
		if len(line.Text) == 0 || line.Text[0] == '#' || string(line.Text) == "release,size" {
			continue
		}
		var times [2]exact.Time
		first, second, _ := bytes.Cut(line.Text, []byte(","))
		for i, cell := range [][]byte{first, second} {
			var err error
			if times[i], err = exact.Parse(cell); err != nil {
				return atLine(line.Number, fmt.Errorf("%s %w", text.Quote(cell), err))
			}
		}
		if err := im.add(line.Number, times[0], times[1], nil, false); err != nil {
			return err
		}
	}
	if err := lines.Err(); err != nil {
		return err
	}
	return im.finishRows()
}
