package codec_test

import (
	"bytes"
	"strings"
	"testing"
	"unicode/utf8"

	"flowtime/core/codec"
)

// fuzzRead checks that any input gives a one-line message, or a valid scenario
// that survives every format that is written.
func fuzzRead(f *testing.F, examples ...string) {
	for _, pattern := range examples {
		for _, path := range exampleFiles(f, pattern) {
			for _, e := range readExamples(f, path) {
				f.Add([]byte(e.content(f)))
			}
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, report, err := codec.Read(bytes.NewReader(data), codec.Options{MaxJobs: 1000})
		if err != nil {
			if message := err.Error(); strings.ContainsAny(message, "\r\n") || !utf8.ValidString(message) || len(message) > 5000 {
				t.Fatalf("the message is not one line of text: %q", message)
			}
			return
		}
		wantEqual(t, s.Check(), nil)
		wantEqual(t, report.Jobs, len(s.Jobs))
		wantEqual(t, mustRead(t, written(t, codec.WriteMsgpack, s)), s)
		wantEqual(t, mustRead(t, written(t, codec.WriteJSON, s)), s)
		if len(s.Jobs) > 0 {
			wantEqual(t, mustRead(t, written(t, codec.WriteCSV, s)).Instance, s.Instance)
		}
	})
}

func FuzzTable(f *testing.F)  { fuzzRead(f, "table-*.txt", "encoding.txt") }
func FuzzJSON(f *testing.F)   { fuzzRead(f, "json.txt") }
func FuzzSWF(f *testing.F)    { fuzzRead(f, "swf.txt") }
func FuzzSacct(f *testing.F)  { fuzzRead(f, "sacct.txt") }
func FuzzBatsim(f *testing.F) { fuzzRead(f, "batsim.txt") }

func FuzzMsgpack(f *testing.F) {
	file := written(f, codec.WriteMsgpack, fullScenario())
	f.Add(file)
	f.Add(gzipped(file))
	fuzzRead(f)
}

// FuzzLink tries each input as a fragment, and also inside a sound one, to get past the checksum.
func FuzzLink(f *testing.F) {
	f.Add([]byte(goldenJobsLink))
	f.Add(written(f, codec.WriteMsgpack, fullScenario()))
	f.Add(written(f, codec.WriteMsgpack, jobsLink().Scenario))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, fragment := range []string{string(data), sealed(data)} {
			if link, err := codec.DecodeLink(fragment); err == nil {
				wantEqual(t, link.Scenario.Check(), nil)
				wantEqual(t, decoded(t, encoded(t, link)), link)
			}
		}
	})
}
