package codec_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"flowtime/core/codec"
	"flowtime/core/model"
)

// fullScenario sets every field. It is what testdata/v1.msgpack holds, so it must not change.
func fullScenario() *model.Scenario {
	return &model.Scenario{
		Instance: model.Instance{
			Machines:     2,
			TicksPerUnit: 18,
			Jobs:         []model.Job{{Release: 0, Size: 300}, {Release: 0, Size: 70_000}, {Release: 7, Size: 0}, {Release: 5_000_000_000, Size: 1}},
			Names:        []string{"Zoë", "=1+1", "", `a,"b"`},
		},
		Title:    "Every <key>",
		Unit:     "ms",
		Policies: []string{"nsjf", "restart"},
		Seed:     1<<64 - 1,
		NHint:    40,
		Blocking: []model.Ticks{0, 9},
		Recipe:   &model.Recipe{Family: "swarm", N: 4, Machines: 2, Seed: 3, Against: "fifo", Params: map[string]string{"load": "0.9", "b": "2", "sizes": "pareto"}},
		Witness: model.Schedule{
			{Start: 0, End: 300, Job: 0},
			{Start: 0, End: 70_000, Job: 1, Machine: 1},
			{Start: 300, End: 300, Job: 2},
			{Start: 5_000_000_000, End: 5_000_000_001, Job: 3},
		},
	}
}

type writer func(io.Writer, *model.Scenario) error

func written(t testing.TB, write writer, s *model.Scenario) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, s); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func mustRead(t testing.TB, data []byte) *model.Scenario {
	t.Helper()
	s, _, err := codec.Read(bytes.NewReader(data), codec.Options{})
	if err != nil {
		t.Fatalf("%v, reading %.200q", err, data)
	}
	return s
}

func readError(data []byte) error {
	_, _, err := codec.Read(bytes.NewReader(data), codec.Options{})
	return err
}

func wantError(t *testing.T, err error, cause string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("got error %v, want one with %q", err, cause)
	}
}

func wantEqual(t testing.TB, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got  %+v\nwant %+v", got, want)
	}
}

func gzipped(data []byte) []byte {
	var out bytes.Buffer
	w, _ := gzip.NewWriterLevel(&out, gzip.BestSpeed)
	_, _ = w.Write(data)
	_ = w.Close()
	return out.Bytes()
}

// sharedFile reads one of other people's files, which lie beside the repository.
func sharedFile(t *testing.T, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("..", "..", "..", "shared", "data", name))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skipf("../shared/data/%s is not beside the repository", name)
	}
	if err != nil {
		t.Fatal(err)
	}
	return data
}
