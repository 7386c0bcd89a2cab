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
	for i := uint(len(t)/2 + slot); i > 1; i /= 2 {
		t[i].Key, t[i].ID = key, id
		// Item.Less, spelled out so that Set is inlined.
		if rival := t[i^1]; rival.Key-oneIf(rival.ID < id) < key {
			key, id = rival.Key, rival.ID
		}
	}
	t[1].Key, t[1].ID = key, id
}
