package course

import (
	"encoding/csv"
	"math/big"
	"slices"
	"strings"
	"testing"

	"flowtime/core/model"
	"flowtime/core/scenario"
	"flowtime/core/sim"
)

func exercise(names ...string) *model.Scenario {
	jobs := []model.Job{{Release: 0, Size: 8}, {Release: 1, Size: 4}, {Release: 2, Size: 9}, {Release: 3, Size: 5}}
	return &model.Scenario{Instance: model.Instance{Machines: 1, TicksPerUnit: 1, Jobs: jobs[:len(names)], Names: names}}
}

func tabulate(t *testing.T, s *model.Scenario, policy string) *Table {
	t.Helper()
	result, err := scenario.Run(s, policy, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	table, err := New("Title", &s.Instance, result.Trace.Schedule)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestRoundRobinAsMarkdown(t *testing.T) {
	s := exercise("P1", "P2", "P3", "P4")
	s.Priorities = append(s.Priorities, 3, 1, 2, 1)
	const want = `**Title**

    | P1 | P2 | P3 | P1 | P4 | P2 | P3 | P1 | P4 | P3 | P1 | P4 | P3 |
    0    2    4    6    8    10   12   14   16   18   20   22   23   26

| Process | Arrival | Burst | Priority | Completion | Turnaround | Waiting | Response |
| :-- | --: | --: | --: | --: | --: | --: | --: |
| P1 | 0 | 8 | 3 | 22 | 22 | 14 | 0 |
| P2 | 1 | 4 | 1 | 12 | 11 | 7 | 1 |
| P3 | 2 | 9 | 2 | 26 | 24 | 15 | 2 |
| P4 | 3 | 5 | 1 | 23 | 20 | 15 | 5 |
| Average |  |  |  |  | 19.25 | 12.75 | 2 |

- Average turnaround time = (22 + 11 + 24 + 20) / 4 = 77 / 4 = 19.25
- Average waiting time = (14 + 7 + 15 + 15) / 4 = 51 / 4 = 12.75
- Average response time = (0 + 1 + 2 + 5) / 4 = 8 / 4 = 2
`
	table := tabulate(t, s, "rr:quantum=2")
	if got := table.Markdown(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if got := table.Rows[3].Cells[4:]; !slices.Equal(got, []Cell{{"20", "23 − 3"}, {"15", "20 − 5"}, {"5", "8 − 3"}}) {
		t.Errorf("the working of P4 is %v", got)
	}
}

func TestLaTeXKeepsNamesTextAndMarksRounding(t *testing.T) {
	const want = `\begin{tabular}{lrrrrrr}
\hline
Process & Arrival & Burst & Completion & Turnaround & Waiting & Response \\
\hline
{[}a\_b] 50\% \& \$ & 1 & 4 & 12 & 11 & 7 & 7 \\
\textbackslash{}input\{x\} & 0 & 8 & 8 & 8 & 0 & 0 \\
two lines & 2 & 9 & 21 & 19 & 10 & 10 \\
\hline
Average &  &  &  & 12.67 & 5.67 & 5.67 \\
\hline
\end{tabular}}\medskip

\noindent Average turnaround time $= (11 + 8 + 19) / 3 = 38 / 3 \approx 12.67$
`
	if got := tabulate(t, exercise(`\input{x}`, "[a_b] 50% & $", "two\nlines"), "fifo").LaTeX(); !strings.Contains(got, want) || strings.Contains(got, `\input`) {
		t.Errorf("got\n%s\nwant it to hold\n%s", got, want)
	}
}

func TestNamesStayTextInMarkdownAndCSV(t *testing.T) {
	table := tabulate(t, exercise("<b>a|b</b>", `=1+1`, `x,"y"`), "fifo")
	if got := table.Markdown(); !strings.Contains(got, `| \<b\>a\|b\</b\> | 0 |`) {
		t.Errorf("Markdown:\n%s", got)
	}
	rows, err := csv.NewReader(strings.NewReader(table.CSV())).ReadAll()
	if err != nil || rows[2][0] != "'=1+1" || rows[3][0] != `x,"y"` || rows[4][5] != "5.67" {
		t.Errorf("CSV: %q, %v", rows, err)
	}
}

func TestTheChartsShowIdleTimeAndEachProcessor(t *testing.T) {
	s := exercise("A", "B", "C")
	s.Machines, s.Jobs[2].Release = 2, 10
	table := tabulate(t, s, "fifo")
	const text = "    Processor 1\n    | A | idle | C |\n    0   8      10  19\n\n    Processor 2\n    | idle | B |\n    0      1   5\n"
	const box = `\put(2,0.5){\framebox(1,0.7){\small C}}\put(3,0.2){\makebox(0,0){\scriptsize 19}}`
	if !strings.Contains(table.Markdown(), text) || !strings.Contains(table.LaTeX(), box) {
		t.Errorf("got\n%s\n%s", table.Markdown(), table.LaTeX())
	}
}

func TestRowsGoByName(t *testing.T) {
	var names []string
	for _, row := range tabulate(t, exercise("P10", "P2", "P1", "A"), "fifo").Rows {
		names = append(names, row.Name)
	}
	if !slices.Equal(names, []string{"A", "P1", "P2", "P10"}) {
		t.Errorf("the rows are %v", names)
	}
}

func TestAveragesAreExactOrSayThatTheyAreNot(t *testing.T) {
	for fraction, want := range map[string]string{"0": "0", "51/4": "12.75", "81/8": "10.125", "17/16": "≈1.06", "2/3": "≈0.667", "1/3000": "≈0.000333", "1/2000": "0.0005"} {
		x, _ := new(big.Rat).SetString(fraction)
		got, rounded := short(x)
		if rounded {
			got = "≈" + got
		}
		if got != want {
			t.Errorf("%s is %s, not %s", fraction, got, want)
		}
	}
}

func TestAnUnfinishedScheduleIsRefused(t *testing.T) {
	if _, err := New("", &exercise("A", "B").Instance, model.Schedule{{End: 8}}); err == nil || err.Error() != "job B never completes" {
		t.Errorf("got %v", err)
	}
}
