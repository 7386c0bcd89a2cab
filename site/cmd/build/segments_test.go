package main

import (
	"bytes"
	"testing"
)

func TestJoinSegmentsFillsShortGapsAndKeepsTheRest(t *testing.T) {
	module := func(data ...byte) []byte {
		return append(appendSized([]byte("\x00asm\x01\x00\x00\x00\x01\x01\x00\x0b"), data), 0, 2, 1, 'x')
	}
	// 8,192 is an address whose last byte would read as negative without the 0 after it.
	far := []byte{0, 0x41, 0x80, 0xc0, 0, 0x0b, 1, 9}
	apart := module(append([]byte{3, 0, 0x41, 20, 0x0b, 1, 3, 0, 0x41, 16, 0x0b, 2, 1, 2}, far...)...)
	want := module(append([]byte{2, 0, 0x41, 16, 0x0b, 5, 1, 2, 0, 0, 3}, far...)...)
	if got, err := joinSegments(apart); err != nil || !bytes.Equal(got, want) {
		t.Errorf("got % x, %v\nwant % x", got, err, want)
	}
	for name, bad := range map[string][]byte{
		"cut off":     apart[:20],
		"passive":     module(1, 1, 1, 7),
		"overlapping": module(2, 0, 0x41, 16, 0x0b, 2, 1, 2, 0, 0x41, 17, 0x0b, 1, 3),
	} {
		if _, err := joinSegments(bad); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
