package svg

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"flowtime/render/display"
)

func TestUsersTextStaysText(t *testing.T) {
	const name = `</text><script>alert("&")</script>`
	list := &display.List{Width: 100, Height: 50, Text: []byte(name + "\x00\xff")}
	for kind := display.Box; kind < display.Text; kind++ {
		list.Shapes = append(list.Shapes, display.Shape{W: 10, H: 10, R: 2, Color: 0x10203080, Kind: kind})
	}
	list.Shapes = append(list.Shapes, display.Shape{R: 11, Kind: display.Text, Letters: uint16(len(list.Text))})

	var elements, texts []string
	decoder := xml.NewDecoder(bytes.NewReader(Append(nil, list, Options{Title: name})))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			elements = append(elements, token.Name.Local)
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" {
				texts = append(texts, text)
			}
		}
	}
	if got := strings.Join(elements, " "); got != "svg title rect rect rect defs pattern rect rect path path text" {
		t.Errorf("the elements are %s", got)
	}
	if !slices.Equal(texts, []string{name, name + "\ufffd\ufffd"}) {
		t.Errorf("the texts are %q", texts)
	}
}

func TestOnlyAStandalonePictureCarriesItsFonts(t *testing.T) {
	for _, embed := range []bool{false, true} {
		if has := bytes.Contains(Append(nil, &display.List{}, Options{EmbedFonts: embed}), []byte("data:font/woff2")); has != embed {
			t.Errorf("EmbedFonts is %v, and fonts are there: %v", embed, has)
		}
	}
}
