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
		{Instance{Machines: 1, TicksPerUnit: 1}, ""},
		{Instance{Machines: MaxMachines, TicksPerUnit: 1, Jobs: []Job{{0, 0}, {1, MaxTime - 1}}}, ""},
		{Instance{Machines: 0, TicksPerUnit: 1}, "number of machines"},
		{Instance{Machines: MaxMachines + 1, TicksPerUnit: 1}, "number of machines"},
		{Instance{Machines: 1, TicksPerUnit: 0}, "ticks_per_unit"},
		{Instance{Machines: 1, TicksPerUnit: 1, Jobs: make([]Job, MaxJobs+1)}, "more than the limit"},
		{Instance{Machines: 1, TicksPerUnit: 1, Jobs: []Job{{0, 1}}, Names: []string{"a", "b"}}, "2 names for 1 jobs"},
		{Instance{Machines: 1, TicksPerUnit: 1, Jobs: []Job{{-1, 1}}}, "job 0 has a negative release time, -1"},
		{Instance{Machines: 1, TicksPerUnit: 10, Jobs: []Job{{0, -5}}, Names: []string{"P1"}}, "job P1 has a negative size, -0.5"},
		{Instance{Machines: 1, TicksPerUnit: 1, Jobs: []Job{{2, 1}, {1, 1}}}, "job 1 is released before"},
		{Instance{Machines: 1, TicksPerUnit: 1, Jobs: []Job{{0, 1}, {1, MaxTime - 1}}}, ErrTimeRange.Error()},
		{Instance{Machines: 1, TicksPerUnit: 1, Jobs: []Job{{Never, Never}}}, ErrTimeRange.Error()},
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
