package codec

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"flowtime/core/codec/internal/text"
)

// Options holds a limit, and the user's answers where a file can be read in two
// ways. The zero value leaves every answer to the file.
type Options struct {
	MaxJobs   int      `json:"max_jobs,omitempty"`   // 0 means model.MaxJobs
	Columns   *Columns `json:"columns,omitempty"`    // for a table or a list of jobs
	Decimal   string   `json:"decimal,omitempty"`    // the decimal mark: "point" or "comma"
	DateOrder string   `json:"date_order,omitempty"` // for 01/02/2024: "dmy" or "mdy"
	Clock     string   `json:"clock,omitempty"`      // for 5:30: "h:m" or "m:s"
	Encoding  string   `json:"encoding,omitempty"`   // for text that is not Unicode: one of Encodings
}

// Columns says which columns of a table hold what, counted from 0.
type Columns struct {
	Release int `json:"release"` // -1 releases every job at time 0
	Size    int `json:"size"`
	Name    int `json:"name"` // -1 for none
}

// Encodings lists the values of Options.Encoding, the default first.
func Encodings() []string { return text.CodePageNames() }

// Choice is one answer to an AmbiguousValueError.
type Choice struct {
	Value   string `json:"value"`   // what to set the option to
	Meaning string `json:"meaning"` // in words
}

// choices lists the answers under the JSON name of their option.
var choices = map[string][]Choice{
	"decimal":    {{"point", "decimal points and thousands commas"}, {"comma", "decimal commas and thousands points"}},
	"date_order": {{"dmy", "the day first"}, {"mdy", "the month first"}},
	"clock":      {{"h:m", "hours and minutes"}, {"m:s", "minutes and seconds"}},
}

func (o Options) check() error {
	for _, answer := range [][2]string{{"decimal", o.Decimal}, {"date_order", o.DateOrder}, {"clock", o.Clock}} {
		option, value := answer[0], answer[1]
		known := choices[option]
		if value != "" && !slices.ContainsFunc(known, func(c Choice) bool { return c.Value == value }) {
			return fmt.Errorf("the %s option must be %q or %q, not %q", spoken(option), known[0].Value, known[1].Value, value)
		}
	}
	switch c := o.Columns; {
	case o.MaxJobs < 0:
		return errors.New("the limit on jobs is negative")
	case c == nil:
	case c.Size < 0 || c.Release < -1 || c.Name < -1:
		return errors.New("the chosen columns must include one for the size, and none before the first")
	case c.Release == c.Size:
		return errors.New("the release time and the size cannot be the same column")
	}
	return nil
}

func spoken(option string) string { return strings.ReplaceAll(option, "_", "-") }

// AmbiguousColumnsError means that a table does not say which columns hold the
// release time and the size. Options.Columns answers it.
type AmbiguousColumnsError struct {
	Header []string   `json:"header"` // one for each column; "" where the table has no heading
	Rows   [][]string `json:"rows"`   // the first few, each as long as Header
}

func (e *AmbiguousColumnsError) Error() string {
	const most = 12
	var columns []string
	for i, label := range e.Header[:min(len(e.Header), most)] {
		if label == "" && len(e.Rows) > 0 {
			label = e.Rows[0][i]
		}
		columns = append(columns, fmt.Sprintf("%d %s", i+1, text.Quote(label)))
	}
	if len(e.Header) > most {
		columns = append(columns, "…")
	}
	return "it is not clear which columns hold the release time and the size (" + strings.Join(columns, ", ") +
		"); head them release and size, or choose the columns"
}

// AmbiguousValueError means that a value has two readings, and that nothing
// near it in the file decides between them.
type AmbiguousValueError struct {
	Line    int      `json:"line"`
	Value   string   `json:"value"`
	Option  string   `json:"option"` // the JSON name of the field of Options that answers it
	Choices []Choice `json:"choices"`
}

func (e *AmbiguousValueError) Error() string {
	a, b := e.Choices[0], e.Choices[1]
	return fmt.Sprintf("line %d: %s is ambiguous; set the %s option to %q for %s, or to %q for %s",
		e.Line, text.Quote(e.Value), spoken(e.Option), a.Value, a.Meaning, b.Value, b.Meaning)
}

// isQuestion reports whether an option can answer err.
func isQuestion(err error) bool {
	_, columns := errors.AsType[*AmbiguousColumnsError](err)
	_, value := errors.AsType[*AmbiguousValueError](err)
	return columns || value
}
