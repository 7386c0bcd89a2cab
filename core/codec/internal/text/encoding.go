// Package text turns bytes in the encodings that people save into lines of UTF-8.
package text

import (
	"bufio"
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// bom is the byte-order mark in UTF-8.
const bom = "\uFEFF"

// Narrow returns r without its byte-order mark, and as UTF-8 if it is UTF-16 or UTF-32.
func Narrow(r *bufio.Reader) *bufio.Reader {
	head, _ := r.Peek(4)
	if wide := wideEncoding(head); wide != nil {
		r = bufio.NewReaderSize(wide.NewDecoder().Reader(r), r.Size())
	}
	for {
		if head, _ = r.Peek(len(bom)); string(head) != bom {
			return r
		}
		_, _ = r.Discard(len(bom))
	}
}

// wideEncoding goes by the byte-order mark or, without one, by the zero bytes
// of the first characters.
func wideEncoding(head []byte) encoding.Encoding {
	zeros := make([]byte, len(head))
	for i, c := range head {
		zeros[i] = '0' + min(c, 1)
	}
	switch pattern := string(zeros); {
	case string(head) == "\xff\xfe\x00\x00", pattern == "1000":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case string(head) == "\x00\x00\xfe\xff", pattern == "0001":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")), pattern == "1010":
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")), pattern == "0101":
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// CodePage decodes text that turns out not to be UTF-8.
type CodePage struct {
	Name  string
	Used  bool // some text needed it
	table *charmap.Charmap
}

var codePages = []CodePage{
	{Name: "windows-1252", table: charmap.Windows1252},
	{Name: "windows-1250", table: charmap.Windows1250},
	{Name: "windows-1251", table: charmap.Windows1251},
	{Name: "windows-1253", table: charmap.Windows1253},
	{Name: "windows-1254", table: charmap.Windows1254},
	{Name: "windows-1255", table: charmap.Windows1255},
	{Name: "windows-1256", table: charmap.Windows1256},
	{Name: "windows-1257", table: charmap.Windows1257},
	{Name: "windows-1258", table: charmap.Windows1258},
	{Name: "cp850", table: charmap.CodePage850},
	{Name: "macintosh", table: charmap.Macintosh},
}

// CodePageNames lists the code pages, the default first.
func CodePageNames() []string {
	names := make([]string, len(codePages))
	for i, page := range codePages {
		names[i] = page.Name
	}
	return names
}

// DefaultCodePage returns the code page of Windows in the Americas and western Europe.
func DefaultCodePage() *CodePage {
	page := codePages[0]
	return &page
}

// FindCodePage returns the code page of that name, or the default for "".
func FindCodePage(name string) (*CodePage, error) {
	for _, page := range codePages {
		if name == "" || strings.EqualFold(name, page.Name) {
			return &page, nil
		}
	}
	return nil, fmt.Errorf("there is no encoding %q; choose from %s", name, strings.Join(CodePageNames(), ", "))
}

// UTF8 returns b itself if it is valid UTF-8, and otherwise decodes it.
func (p *CodePage) UTF8(b []byte) []byte {
	if utf8.Valid(b) {
		return b
	}
	p.Used = true
	decoded := make([]byte, 0, len(b)+len(b)/4)
	for strays := mostlyUTF8(b); len(b) > 0; {
		r, size := utf8.DecodeRune(b)
		if size == 1 || !strays {
			r, size = p.table.DecodeByte(b[0]), 1
		}
		decoded, b = utf8.AppendRune(decoded, r), b[size:]
	}
	return decoded
}

// mostlyUTF8 tells UTF-8 with a few stray bytes from text that is all in a code page.
func mostlyUTF8(b []byte) bool {
	balance := 0
	for _, r := range string(b) {
		if r == utf8.RuneError {
			balance--
		} else if r >= utf8.RuneSelf {
			balance++
		}
	}
	return balance > 0
}

// Quote shows a piece of the input in a message, shortened if it is long.
func Quote[T string | []byte](value T) string {
	const most = 40
	if runes := []rune(string(value[:min(len(value), 5*most)])); len(runes) > most {
		return strconv.Quote(string(runes[:most]) + "…")
	}
	return strconv.Quote(string(value))
}
