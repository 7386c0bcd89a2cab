// Package bitset is a set of machine numbers that is read in increasing order.
package bitset

import "math/bits"

// Set holds numbers below the size that it was made with.
type Set []uint64

// New returns an empty set for the numbers below size.
func New(size int) Set { return make(Set, (size+63)/64) }

// Full returns the set of all numbers below size.
func Full(size int) Set {
	s := New(size)
	for i := range size {
		s.Add(i)
	}
	return s
}

// Add puts i into the set.
func (s Set) Add(i int) { s[uint(i)/64] |= 1 << (uint(i) % 64) }

// Remove takes i out of the set.
func (s Set) Remove(i int) { s[uint(i)/64] &^= 1 << (uint(i) % 64) }

// Next returns the least member that is from or higher, or -1.
func (s Set) Next(from int) int {
	mask := ^uint64(0) << (uint(from) % 64)
	for word := uint(from) / 64; word < uint(len(s)); word++ {
		if members := s[word] & mask; members != 0 {
			return int(word*64) + bits.TrailingZeros64(members)
		}
		mask = ^uint64(0)
	}
	return -1
}
