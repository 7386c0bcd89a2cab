package heap

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"
)

func byKeyThenID(a, b Item) int { return cmp.Or(cmp.Compare(a.Key, b.Key), cmp.Compare(a.ID, b.ID)) }

func TestLessAtTheExtremes(t *testing.T) {
	var items []Item
	for _, key := range []int64{-Absent, -1, 0, 1, Absent} {
		items = append(items, Item{Key: key, ID: -1}, Item{Key: key, ID: 1})
	}
	for i, a := range items {
		for j, b := range items {
			if a.Less(b) != (i < j) {
				t.Errorf("%v < %v is %t", a, b, a.Less(b))
			}
		}
	}
}

// The queue swells past several runs and drains, twice.
func TestMinAndQueuePopInOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var h Min
	var q Queue
	var sorted []Item
	for _, pushPercent := range []int{80, 0, 100, 45, 0, 0} {
		for range 6 * runLength {
			if r.IntN(100) < pushPercent {
				item := Item{Key: r.Int64N(2000) - 1000, ID: r.Int32()}
				h.Push(item.Key, item.ID)
				q.Push(item.Key, item.ID)
				place, _ := slices.BinarySearchFunc(sorted, item, byKeyThenID)
				sorted = slices.Insert(sorted, place, item)
			} else if len(sorted) > 0 {
				for _, got := range []Item{h.Pop(), q.Least(), q.Pop()} {
					if byKeyThenID(got, sorted[0]) != 0 {
						t.Fatalf("got %v, want %v", got, sorted[0])
					}
				}
				sorted = sorted[1:]
			}
			if q.Len() != len(sorted) || q.Empty() != (len(sorted) == 0) {
				t.Fatalf("the queue holds %d items, want %d", q.Len(), len(sorted))
			}
		}
		if slices.CompareFunc(slices.SortedFunc(q.All(), byKeyThenID), sorted, byKeyThenID) != 0 {
			t.Fatal("All does not yield the items")
		}
	}
	if len(q.runs) < 4 {
		t.Errorf("only %d runs were made", len(q.runs))
	}
}

func TestAFloodComesOutInOrder(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for name, key := range map[string]func(id int64) int64{
		"equal":   func(int64) int64 { return 7 },
		"rising":  func(id int64) int64 { return id / 3 },
		"falling": func(id int64) int64 { return -id / 3 },
		"any":     func(int64) int64 { return int64(r.Uint64()) | 1 },
	} {
		var q Queue
		var want []Item
		for id := range int32(5*runLength + 1) {
			want = append(want, Item{Key: key(int64(id)), ID: id})
			q.Push(want[id].Key, id)
		}
		slices.SortFunc(want, byKeyThenID)
		for i, item := range want {
			if least, got := q.Least(), q.Pop(); byKeyThenID(least, item) != 0 || byKeyThenID(got, item) != 0 || q.Len() != len(want)-i-1 {
				t.Fatalf("%s: item %d is %v and then %v, not %v", name, i, least, got, item)
			}
		}
	}
}

func TestTournamentKnowsTheLeast(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for slots := 1; slots < 20; slots++ {
		tournament, items := NewTournament(slots), slices.Repeat([]Item{{Key: Absent}}, slots)
		for range 200 {
			slot := r.IntN(slots)
			items[slot] = Item{Key: []int64{-1, 0, 1, 2, Absent}[r.IntN(5)], ID: r.Int32N(5)}
			tournament.Set(slot, items[slot].Key, items[slot].ID)
			if got, want := tournament.Least(), slices.MinFunc(items, byKeyThenID); got != want {
				t.Fatalf("the least of %v is not %v", items, got)
			}
		}
	}
}
