package bitset

import (
	"slices"
	"testing"
)

func TestNextWalksTheMembersAcrossWords(t *testing.T) {
	want := []int{0, 63, 64, 200, 255}
	s := Full(256)
	for i := range 256 {
		if !slices.Contains(want, i) {
			s.Remove(i)
		}
	}
	var got []int
	for i := s.Next(0); i >= 0; i = s.Next(i + 1) {
		got = append(got, i)
	}
	if !slices.Equal(got, want) || Full(70).Next(70) != -1 || New(70).Next(0) != -1 {
		t.Errorf("got %v, want %v and nothing past the size", got, want)
	}
}
