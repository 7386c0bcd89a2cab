package codec_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"flowtime/core/codec"
	"flowtime/core/model"
)

func TestGzip(t *testing.T) {
	table := []byte("release,size\n0,8\n1,4\n")
	once := gzipped(table)
	wantEqual(t, mustRead(t, once), mustRead(t, table))
	wantEqual(t, mustRead(t, gzipped(once)), mustRead(t, table))
	wantError(t, readError(gzipped(gzipped(once))), "gzip inside gzip")
	wantError(t, readError(append(bytes.Clone(once), "and some more text"...)), "trailing bytes")
	once[len(once)-6] ^= 1
	wantError(t, readError(once), "damaged")
}

func TestEveryCutIsRefused(t *testing.T) {
	s := fullScenario()
	twin := bytes.TrimSpace(written(t, codec.WriteJSON, s))
	for _, file := range [][]byte{written(t, codec.WriteMsgpack, s), twin, gzipped(written(t, codec.WriteCSV, s))} {
		for n := 2; n < len(file); n++ {
			wantError(t, readError(file[:n]), "cut off")
		}
	}
}

// endless repeats its text for ever, and counts what is taken.
type endless struct {
	text  string
	taken int
}

func (e *endless) Read(p []byte) (int, error) {
	n := copy(p, e.text[e.taken%len(e.text):])
	e.taken += n
	return n, nil
}

func TestEndlessInputIsRefusedEarly(t *testing.T) {
	for _, c := range []struct{ opening, repeated, cause string }{
		{"release,size\n", "0,1\n", "line 2002: there are more than the limit of 2,000 jobs"},
		{"", "1 0 -1 5 1 1 1 1 1 1 1 1 1 1 1 1 1 1\n", "limit of 2,000 jobs"},
		{"JobID|Submit|Elapsed\n", "1|2024-01-01T00:00:00|00:00:05\n", "limit of 2,000 jobs"},
		{"[", "[0,1],", "limit of 2,000 jobs"},
		{`{"jobs":[`, `{"subtime":0,"profile":"a"},`, "limit of 2,000 jobs"},
		{"\x81\xa4size\xdd\xff\xff\xff\xff", "\x01", "limit of 2,000 jobs"},
		{"release,size\n0,", "1", "line 2 is longer than the limit"},
		{"", "\x00", "binary data"},
		{"name,release,size\n\"", "a name that goes on and on\n", "line 2 opens a quote"},
		{`{"title":"`, "a", "longer than the limit"},
		{`{"seed":`, "1", "longer than the limit"},
		{"[[", "0,", "limit of 1,024 fields"},
		{"release,size\n0,1\n", "not a job\n", "line 3: the release time"},
		{"", "[", "nested deeper"},
	} {
		rest := &endless{text: strings.Repeat(c.repeated, 1000)}
		_, _, err := codec.Read(io.MultiReader(strings.NewReader(c.opening), rest), codec.Options{MaxJobs: 2000})
		wantError(t, err, c.cause)
		if rest.taken > 4<<20 {
			t.Errorf("%q: read %d bytes before refusing", c.cause, rest.taken)
		}
	}
}

func TestGzipBomb(t *testing.T) {
	// Gzip members join end to end, so one megabyte of zeros serves for all of them.
	opening := gzipped([]byte("\x81\xa1x\xc6\xff\xff\xff\xff"))
	bomb := io.MultiReader(bytes.NewReader(opening), &endless{text: string(gzipped(make([]byte, 1<<20)))})
	_, _, err := codec.Read(bomb, codec.Options{})
	wantError(t, err, "limit of 512 MB")
}

func TestReadFailureIsNotTakenForTheEnd(t *testing.T) {
	broken := errors.New("disk unplugged")
	_, _, err := codec.Read(io.MultiReader(strings.NewReader("release,size\n0,8\n1,4"), iotest.ErrReader(broken)), codec.Options{})
	if !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
}

func TestLongTable(t *testing.T) {
	const n = 40_000 // several blocks of every column
	var file bytes.Buffer
	file.WriteString(strings.Repeat(strings.Repeat("#", 400_000)+"\n", 3) + strings.Repeat("# a long preamble\n", 3000) + "name,release,size\n")
	for j := range n {
		fmt.Fprintf(&file, "job number %d,%d,3\n", j, j)
	}
	file.WriteString("last,40000,0.25\n")
	s, report, err := codec.Read(&file, codec.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for j := range n {
		if s.Jobs[j] != (model.Job{Release: 100 * int64(j), Size: 300}) || s.Names[j] != fmt.Sprint("job number ", j) {
			t.Fatalf("job %d is %s %v", j, s.Names[j], s.Jobs[j])
		}
	}
	wantEqual(t, []any{s.Jobs[n].Size, s.Machines, report.MachinesGuessed}, []any{int64(25), 4, true})
}

func TestQuestionsCarryWhatAPickerNeeds(t *testing.T) {
	columns, _ := errors.AsType[*codec.AmbiguousColumnsError](readError([]byte("a,b,c\n1,2,3\n4,5\n")))
	wantEqual(t, columns, &codec.AmbiguousColumnsError{Header: []string{"a", "b", "c"}, Rows: [][]string{{"1", "2", "3"}, {"4", "5", ""}},
		Guesses: []string{"release=a,size=b"}})
	value, _ := errors.AsType[*codec.AmbiguousValueError](readError([]byte(`[{"submit": "01/02/2024", "size": 1}]`)))
	wantEqual(t, []any{value.Line, value.Value, value.Option, value.Choices[0].Value}, []any{1, "01/02/2024", "date_order", "dmy"})
}

func TestParseTime(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0 0", "12.50": "125 1", "1e3": "1000 0", ".000000001": "1 9", "4611686018427387903": "4611686018427387903 0",
		"": "not a number", "-1": "negative", "NaN": "not a number", "1,5": "with a point",
		"1e-10": "nine decimal places", "4611686018427387904": "too large", "5000000000.000000001": "too many digits",
	} {
		value, places, err := codec.ParseTime(" " + text)
		if err != nil {
			wantError(t, err, want)
		} else {
			wantEqual(t, fmt.Sprint(value, places), want)
		}
	}
}
