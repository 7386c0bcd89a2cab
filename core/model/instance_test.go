package model

import (
	"slices"
	"testing"
)

func TestCheck(t *testing.T) {
	for _, c := range []struct {
		in   Instance
		want string
	}{
		{Instance{1, 1, nil, nil}, ""},
		{Instance{MaxMachines, 1, []Job{{0, 0}, {1, MaxTime - 1}}, nil}, ""},
		{Instance{0, 1, nil, nil}, "number of machines"},
		{Instance{MaxMachines + 1, 1, nil, nil}, "number of machines"},
		{Instance{1, 0, nil, nil}, "ticks_per_unit"},
		{Instance{1, 1, make([]Job, MaxJobs+1), nil}, "more than the limit"},
		{Instance{1, 1, []Job{{0, 1}}, []string{"a", "b"}}, "2 names for 1 jobs"},
		{Instance{1, 1, []Job{{-1, 1}}, nil}, "job 0 has a negative release time, -1"},
		{Instance{1, 10, []Job{{0, -5}}, []string{"P1"}}, "job P1 has a negative size, -0.5"},
		{Instance{1, 1, []Job{{2, 1}, {1, 1}}, nil}, "job 1 is released before"},
		{Instance{1, 1, []Job{{0, 1}, {1, MaxTime - 1}}, nil}, ErrTimeRange.Error()},
		{Instance{1, 1, []Job{{Never, Never}}, nil}, ErrTimeRange.Error()},
	} {
		wantError(t, c.in.Check(), c.want)
	}
}

func TestSortIsStableAndCarriesNames(t *testing.T) {
	in := Instance{Jobs: []Job{{5, 9}, {0, 2}, {5, 1}, {0, 1}}, Names: []string{"a", "b", "c", "d"}}
	order := in.Sort()
	if !slices.Equal(order, []int32{1, 3, 0, 2}) || !slices.Equal(in.Names, []string{"b", "d", "a", "c"}) ||
		!slices.Equal(in.Jobs, []Job{{0, 2}, {0, 1}, {5, 9}, {5, 1}}) {
		t.Errorf("got %v and %+v", order, in)
	}
	if again := in.Sort(); again != nil {
		t.Errorf("sorting again moves %v", again)
	}
}
