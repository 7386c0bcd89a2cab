package heap

import "math"

// Absent is the key of an empty slot. It loses to every other key.
const Absent = math.MaxInt64

// Tournament keeps one item in each of a fixed number of slots and knows the
// least. Unlike a heap's, its items can be replaced.
type Tournament []Item

// NewTournament returns a tournament of empty slots.
func NewTournament(slots int) Tournament {
	t := make(Tournament, 2*slots)
	for i := range t {
		t[i].Key = Absent
	}
	return t
}

// Least returns the least item. Its key is Absent if every slot is empty.
func (t Tournament) Least() Item { return t[1] }

// Set replaces the item in a slot.
func (t Tournament) Set(slot int, key int64, id int32) {
	i, winner := len(t)/2+slot, Item{key, id}
	for ; i > 1; i /= 2 {
		t[i] = winner
		if rival := t[i^1]; rival.Less(winner) {
			winner = rival
		}
	}
	t[1] = winner
}
