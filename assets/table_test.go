package assets

import (
	"reflect"
	"strings"
	"testing"

	"flowtime/core/codec"
)

func TestAPresetsTableReadsAsAnyOtherWould(t *testing.T) {
	for _, preset := range Presets() {
		if preset.Jobs == nil {
			continue
		}
		want, _, err := codec.Read(strings.NewReader(strings.Join(preset.Jobs, "\n")), codec.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if got, err := readTable(preset.Jobs); err != nil || !reflect.DeepEqual(got, want.Instance) {
			t.Errorf("%s: got %v, %v; want %v", preset.Name, got, err, want.Instance)
		}
	}
}
