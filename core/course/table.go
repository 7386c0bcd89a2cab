// Package course makes the table that an operating systems course expects of a
// schedule, with the sums behind its averages, and writes it for pasting.
package course

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"flowtime/core/model"
)

// MaxJobs is the most jobs that a table takes.
const MaxJobs = 100

// Table is one schedule, job by job. Its times are exact decimals in the instance's units.
type Table struct {
	Title    string    `json:"title"`
	Headings []string  `json:"headings"` // of the name, then of a row's cells
	Rows     []Row     `json:"rows"`
	Averages []Average `json:"averages"` // of the last three columns
	// Notes are sentences for the written forms, such as the rule for ties.
	Notes []string `json:"-"`

	charts [][]stretch // for each machine that ran a job
}

// Row is one job.
type Row struct {
	Job   int    `json:"job"`
	Name  string `json:"name"`
	Cells []Cell `json:"cells"`
}

// Cell is a number, and the subtraction that gives it, if there is one.
type Cell struct {
	Value   string `json:"value"`
	Working string `json:"working,omitempty"`
}

// Average is the mean of a column.
type Average struct {
	Name       string   `json:"name"`
	Definition string   `json:"definition"`
	Terms      []string `json:"terms"`
	Sum        string   `json:"sum"`
	Value      string   `json:"value"`
	Rounded    bool     `json:"rounded"`
	// Working is the calculation up to the value: "(1 + 2) / 2 = 3 / 2 =".
	Working string `json:"working"`
}

// measures are the columns that have averages.
var measures = []struct{ name, definition string }{
	{"Turnaround", "completion − arrival"},
	{"Waiting", "turnaround − burst"},
	{"Response", "first start − arrival"},
}

// Waiting is the average waiting time.
func (t *Table) Waiting() Average { return t.Averages[1] }

// New tabulates a schedule that completes every job.
func New(title string, in *model.Instance, schedule model.Schedule) (*Table, error) {
	if n := len(in.Jobs); n == 0 || n > MaxJobs {
		return nil, fmt.Errorf("the table takes from 1 to %d jobs, not %d", MaxJobs, n)
	}
	starts, ends := slices.Repeat([]model.Ticks{model.Never}, len(in.Jobs)), slices.Repeat([]model.Ticks{model.Never}, len(in.Jobs))
	for _, run := range schedule {
		starts[run.Job] = min(starts[run.Job], run.Start)
		if run.Outcome == model.Completed {
			ends[run.Job] = run.End
		}
	}
	if j := slices.Index(ends, model.Never); j >= 0 {
		return nil, fmt.Errorf("%s never completes", in.JobName(j))
	}

	t := &Table{Title: title, Headings: []string{"Process", "Arrival", "Burst"}, charts: charts(in, schedule)}
	if len(in.Priorities) > 0 {
		t.Headings = append(t.Headings, "Priority")
	}
	t.Headings = append(t.Headings, "Completion")
	for _, measure := range measures {
		t.Headings = append(t.Headings, measure.name)
		t.Averages = append(t.Averages, Average{Name: measure.name, Definition: measure.definition})
	}
	sums := make([]model.Total, len(measures))
	for _, j := range byName(in) {
		job := in.Jobs[j]
		cells := []Cell{{Value: in.Format(job.Release)}, {Value: in.Format(job.Size)}}
		if len(in.Priorities) > 0 {
			cells = append(cells, Cell{Value: fmt.Sprint(in.Priorities[j])})
		}
		cells = append(cells, Cell{Value: in.Format(ends[j])})
		for i, pair := range [][2]model.Ticks{{ends[j], job.Release}, {ends[j] - job.Release, job.Size}, {starts[j], job.Release}} {
			value := in.Format(pair[0] - pair[1])
			cells = append(cells, Cell{value, in.Format(pair[0]) + " − " + in.Format(pair[1])})
			t.Averages[i].Terms = append(t.Averages[i].Terms, value)
			sums[i] = sums[i].Add(model.TotalOf(pair[0] - pair[1]))
		}
		t.Rows = append(t.Rows, Row{j, name(in, j), cells})
	}
	for i, sum := range sums {
		t.Averages[i].divide(in, sum)
	}
	return t, nil
}

func (a *Average) divide(in *model.Instance, sum model.Total) {
	n := len(a.Terms)
	a.Sum = in.FormatTotal(sum)
	a.Value, a.Rounded = short(new(big.Rat).SetFrac(sum.Big(), model.Product(int64(n), in.TicksPerUnit).Big()))
	sign := "="
	if a.Rounded {
		sign = "≈"
	}
	a.Working = fmt.Sprintf("(%s) / %d = %s / %d %s", strings.Join(a.Terms, " + "), n, a.Sum, n, sign)
}

// short writes x ≥ 0 exactly if three decimals will do. Otherwise it rounds to two, or to three significant digits if that is more.
func short(x *big.Rat) (text string, rounded bool) {
	exact, ends := x.FloatPrec()
	places := 2
	for scaled := new(big.Rat).Set(x); scaled.Sign() > 0 && scaled.Cmp(big.NewRat(1, 1)) < 0; scaled.Mul(scaled, big.NewRat(10, 1)) {
		places++
	}
	if ends && exact <= max(places, 3) {
		return x.FloatString(exact), false
	}
	return x.FloatString(places), true
}

func name(in *model.Instance, job int) string { return cmp.Or(in.Name(job), strconv.Itoa(job)) }

// byName lists the jobs as an exercise does: P2 before P10, whichever arrives first.
func byName(in *model.Instance) []int {
	order := make([]int, len(in.Jobs))
	for j := range order {
		order[j] = j
	}
	slices.SortStableFunc(order, func(a, b int) int { return CompareNames(in.Name(a), in.Name(b)) })
	return order
}

// CompareNames orders names by their text, and then by the number that they end in.
func CompareNames(a, b string) int {
	return cmp.Or(cmp.Compare(strings.TrimRightFunc(a, unicode.IsDigit), strings.TrimRightFunc(b, unicode.IsDigit)), cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}
