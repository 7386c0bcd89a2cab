package assets

import (
	"fmt"
	"strconv"
	"strings"

	"flowtime/core/model"
)

// readTable reads a preset's rows of "[name,]release,size" under their heading. It stands in for
// package codec, which an embed that plays a preset would otherwise have to download.
func readTable(rows []string) (model.Instance, error) {
	in, places := model.Instance{Machines: 1, TicksPerUnit: 1}, 0
	var times []string
	for _, row := range rows[1:] {
		cells := strings.Split(row, ",")
		if len(cells) == 3 {
			in.Names, cells = append(in.Names, cells[0]), cells[1:]
		}
		if len(cells) != 2 {
			return in, fmt.Errorf("the row %q is not [name,]release,size", row)
		}
		for _, cell := range cells {
			for _, fraction, _ := strings.Cut(cell, "."); places < len(fraction); places++ {
				in.TicksPerUnit *= 10
			}
		}
		times = append(times, cells...)
	}
	ticks := make([]model.Ticks, len(times))
	for i, time := range times {
		whole, fraction, _ := strings.Cut(time, ".")
		var err error
		if ticks[i], err = strconv.ParseInt(whole+fraction+strings.Repeat("0", places-len(fraction)), 10, 64); err != nil {
			return in, err
		}
	}
	for i := 0; i < len(ticks); i += 2 {
		in.Jobs = append(in.Jobs, model.Job{Release: ticks[i], Size: ticks[i+1]})
	}
	return in, in.Check()
}
