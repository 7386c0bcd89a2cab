package table

import "slices"

// Columns says where the release, the size and the name are; -1 means nowhere.
type Columns struct {
	Release, Size, Name int
}

// Choose finds the columns from the header, if there is one, and the first
// rows. It reports false rather than guess.
func Choose(header []string, rows [][]string) (Columns, bool) {
	times, texts := classify(rows)
	if header == nil {
		if len(times) != 2 || len(texts) > 1 {
			return Columns{}, false
		}
		return Columns{times[0], times[1], append(texts, -1)[0]}, true
	}
	release, sureOfRelease := findTimes(header, Release, texts)
	size, sureOfSize := findTimes(header, Size, texts)
	name, _ := Find(header, Name)
	if name < 0 && slices.Contains(texts, 0) && release != 0 && size != 0 && (header[0] == "" || header[0] == "#") {
		name = 0
	}
	// With no release column, any column of times that is not accounted for may be it.
	unexplained := release < 0 && slices.ContainsFunc(times, func(column int) bool {
		return column >= len(header) || ReadHeading(header[column]).Role == Unknown
	})
	return Columns{release, size, name}, size >= 0 && sureOfRelease && sureOfSize && !unexplained
}

// findTimes is Find, except that a column of text loses a tie.
func findTimes(header []string, role Role, texts []int) (column int, sure bool) {
	if column, sure = Find(header, role); sure {
		return column, true
	}
	header = slices.Clone(header)
	for _, i := range texts {
		if i < len(header) {
			header[i] = ""
		}
	}
	column, sure = Find(header, role)
	return column, sure && column >= 0
}

// classify lists the columns that hold mostly times, and the other filled ones.
func classify(rows [][]string) (times, texts []int) {
	var filled, timed []int
	for _, row := range rows {
		for column, cell := range row {
			if column == len(filled) {
				filled, timed = append(filled, 0), append(timed, 0)
			}
			if cell != "" {
				filled[column]++
			}
			if IsTime([]byte(cell)) {
				timed[column]++
			}
		}
	}
	for column, n := range filled {
		if n > 0 && 2*timed[column] >= n {
			times = append(times, column)
		} else if n > 0 {
			texts = append(texts, column)
		}
	}
	return times, texts
}
