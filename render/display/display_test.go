package display

import (
	"reflect"
	"testing"
)

func TestAListSurvivesEncoding(t *testing.T) {
	list := List{Width: 640, Height: 200.5, Scale: 2, Background: 0x11223344, Text: []byte("φ 3job"), Shapes: []Shape{
		{X: 1, Y: 2, W: 3, H: 4, R: 5, Color: 0xff0000ff, Job: 1_999_999, Kind: Box, Handle: true},
		{X: -1.5, R: 11, Job: NoJob, Kind: BoldText, Letters: 4},
		{R: 11, Job: NoJob, Kind: Text, Letters: 3},
	}}
	encoded := list.Append(nil)
	var decoded List
	if err := decoded.Decode(encoded); err != nil || !reflect.DeepEqual(decoded, list) {
		t.Fatalf("%v: %+v", err, decoded)
	}
	var texts []string
	for _, text := range decoded.All {
		texts = append(texts, string(text))
	}
	if !reflect.DeepEqual(texts, []string{"", "φ 3", "job"}) {
		t.Errorf("the texts are %q", texts)
	}
	if decoded.Decode(encoded[:headerBytes+shapeBytes]) == nil {
		t.Error("a list that was cut off was accepted")
	}
}

func TestOnlyScriptsThatJoinOrTurnAreDrawnInOnePiece(t *testing.T) {
	for text, want := range map[string]bool{"blocked φ 3/9": false, "ℓ × 2 – Ёж…": false, "שלום": true, "job سلام": true, "क्षि": true, "e\u0301": true} {
		if Joined([]byte(text)) != want {
			t.Errorf("%q is joined: %v", text, !want)
		}
	}
}
