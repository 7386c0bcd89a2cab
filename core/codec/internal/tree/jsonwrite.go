package tree

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

type jsonWriter struct {
	out   *bufio.Writer
	depth int
}

// NewJSONWriter writes JSON to w, with one key on each line.
func NewJSONWriter(w io.Writer) Writer { return &jsonWriter{out: bufio.NewWriter(w)} }

func (w *jsonWriter) Whole(n uint64) {
	_, _ = w.out.Write(strconv.AppendUint(w.out.AvailableBuffer(), n, 10))
}

func (w *jsonWriter) Integer(n int64) {
	_, _ = w.out.Write(strconv.AppendInt(w.out.AvailableBuffer(), n, 10))
}

func (w *jsonWriter) Text(s string) { _, _ = w.out.Write(AppendJSONString(w.out.AvailableBuffer(), s)) }

func (w *jsonWriter) raw(s string) { _, _ = w.out.WriteString(s) }

func (w *jsonWriter) List(n int, item func(i int)) {
	w.raw("[")
	for i := range n {
		if i > 0 {
			w.raw(", ")
		}
		item(i)
	}
	w.raw("]")
}

func (w *jsonWriter) Map(fields []Field) {
	indent := "\n" + strings.Repeat("  ", w.depth)
	w.raw("{")
	w.depth++
	for i, field := range fields {
		if i > 0 {
			w.raw(",")
		}
		w.raw(indent + "  ")
		w.Text(field.Key)
		w.raw(": ")
		field.Write()
	}
	w.depth--
	w.raw(indent + "}")
}

func (w *jsonWriter) Close() error {
	w.raw("\n")
	return w.out.Flush()
}

// AppendJSONString appends s in quotes. It escapes < too, so that the result is
// safe inside a script element.
func AppendJSONString(dst []byte, s string) []byte {
	const hex = "0123456789abcdef"
	dst = append(dst, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r < ' ' || r == '<':
			dst = append(dst, '\\', 'u', '0', '0', hex[r>>4], hex[r&15])
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}
