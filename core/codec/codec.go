// Package codec reads jobs from the files that people have, and writes
// scenarios, results and links. docs/formats.md describes every format.
package codec

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/text"
	"flowtime/core/codec/internal/tree"
	"flowtime/core/model"
)

// Read reads a scenario in any format, which it recognises from the content.
// The jobs come back in arrival order, and pass Check.
//
// A file that can be read in two ways gives an *AmbiguousColumnsError or an
// *AmbiguousValueError; read it again with the answer in the options.
func Read(r io.Reader, o Options) (*model.Scenario, Report, error) {
	if err := o.check(); err != nil {
		return nil, Report{}, err
	}
	page, err := text.FindCodePage(o.Encoding)
	if err != nil {
		return nil, Report{}, err
	}
	in := openInput(r)
	im := newImport(o)
	err = im.readAny(in.Reader, page)
	// A broken stream is the cause of whatever a reader made of its last bytes.
	if err = cmp.Or(in.failure, err); err != nil {
		return nil, Report{}, err
	}
	if page.Used && o.Encoding == "" && len(im.scenario.Names) > 0 {
		im.note("The text is not UTF-8, so it was read as %s; if names look wrong, choose another encoding.", page.Name)
	}
	im.report.Jobs = len(im.scenario.Jobs)
	return &im.scenario, im.report, nil
}

func (im *importer) readAny(r *bufio.Reader, page *text.CodePage) error {
	head, _ := r.Peek(sniffBytes)
	if err := refuseForeign(head); err != nil {
		return err
	}
	if looksLikeMsgpack(head) {
		return im.readMsgpack(tree.NewMsgpackReader(r))
	}
	r = text.Narrow(r)
	head, _ = r.Peek(sniffBytes)
	binary := looksBinary(head)
	err := im.readLines(text.NewLines(r, page))
	if err != nil && binary {
		return errors.New("the file is binary data, and not a Flowtime msgpack file; " + formatsRead)
	}
	return err
}

// ParseTime reads one non-negative decimal as value·10^−places, with the fewest
// places that keep it exact. It refuses more than nine.
func ParseTime(s string) (value int64, places int, err error) {
	t, err := exact.Parse(bytes.TrimSpace([]byte(s)))
	places = t.Places()
	perUnit := exact.Pow10(places)
	fraction := int64(t.Nano) / exact.Pow10(exact.Places-places)
	switch {
	case errors.Is(err, exact.ErrSyntax) && strings.Contains(s, ","):
		err = fmt.Errorf("%w; write decimals with a point, and no commas", err)
	case t.Rounded:
		err = errors.New("has more than nine decimal places")
	case t.Whole > (model.MaxTime-fraction)/perUnit:
		err = errors.New("has too many digits: the limit is 2^62 ticks")
	}
	if err != nil {
		return 0, 0, fmt.Errorf("%s %w", text.Quote(s), err)
	}
	return t.Whole*perUnit + fraction, places, nil
}
