package sheet

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"flowtime/core/codec"
	"flowtime/core/model"
	"flowtime/core/report"
	"flowtime/core/scenario"
)

const hostile = `"><img src=x>`

// example has a job of an hour and one of two days, which three of a minute overtake under shortest first.
func example(t *testing.T) *report.Report {
	t.Helper()
	l := &scenario.Loaded{Scenario: model.Scenario{Title: hostile, Unit: "s", Instance: model.Instance{
		Machines: 1, TicksPerUnit: 1, Names: []string{"a", hostile, "c", "d", "e"},
		Jobs: []model.Job{{Size: 3600}, {Release: 60, Size: 172800}, {Release: 120, Size: 60}, {Release: 120, Size: 60}, {Release: 120, Size: 60}},
	}}}
	l.Report.Log = codec.Log{
		Starts: []model.Ticks{0, 60, 3600, 3660, 3720},
		Groups: []codec.Grouping{{Column: hostile, Names: []string{hostile, "ci"}, Of: []int32{1, 0, 1, 1, 1}}},
	}
	r, err := report.New(l, report.Options{Policies: []string{"fifo", "nsjf"}})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// rows is the text of every table's rows, with bars between the cells.
func rows(html string) (texts []string) {
	tags := regexp.MustCompile(`<[^>]*>`)
	for _, row := range regexp.MustCompile(`<tr class.*</tr>`).FindAllString(html, -1) {
		texts = append(texts, tags.ReplaceAllString(strings.NewReplacer("</td>", "|", "</th>", "|").Replace(row), ""))
	}
	return texts
}

func TestTheTablesShowNaturalUnits(t *testing.T) {
	got := rows(Document(example(t)))
	for _, want := range []string{
		"First come, first served|30 h|2 days|2 days|2 days|1764×|39 h|0|",
		"Shortest first|48 min|59 min|62 min|62 min|36.4×|11 h|0|",
		"As it happened from the log, not simulated|35 min|58 min|60 min|60 min|36.4×|10 h|–|",
		"ci|4|2.1%|60 s|37 h|44 min|44 min|",
		"e|2 min|60 s|60 min|ci|",
	} {
		if !slices.Contains(got, want) {
			t.Errorf("no row %q in\n%s", want, strings.Join(got, "\n"))
		}
	}
}

func TestTheChartsShowTheReportsFigures(t *testing.T) {
	html := Document(example(t))
	for _, want := range []string{
		"<title>Shortest first: 62 min at 100%</title>",
		"<title>First come, first served: 2 days at 1 min</title>",
		"<title>Shortest first: 60× at 1 min</title>",
		"<title>Shortest first: 48 min at 1</title>",
		"<title>Shortest first: 1 h at 2</title>",
		"As it happened: from 35 min at 1 to 35 min at 5.",
		">10 min</text>",
	} {
		if !strings.Contains(html, want) {
			t.Errorf("the charts lack %q", want)
		}
	}
}

func TestTheLogsTextStaysText(t *testing.T) {
	r := example(t)
	for _, html := range []string{Document(r), Fragment(r)} {
		if strings.Contains(html, "<img") || strings.Count(html, "&quot;&gt;&lt;img src=x&gt;") < 5 {
			t.Errorf("got\n%s", html)
		}
	}
}

func TestOnlyThePageHasButtonsThatNeedIt(t *testing.T) {
	r := example(t)
	if file, page := Document(r), Fragment(r); strings.Contains(file, "data-policies") || strings.Contains(file, "data-machines") || !strings.Contains(page, `data-machines="2"`) || !strings.Contains(page, `data-policies="nsjf fifo" data-job="1"`) {
		t.Errorf("the file:\n%s\nthe page:\n%s", file, page)
	}
}
