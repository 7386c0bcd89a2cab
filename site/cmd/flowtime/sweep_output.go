package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"flowtime/core/lab"
	"flowtime/render/plot"
)

// sweepOutput is where results go. An empty path is standard output.
type sweepOutput struct {
	path, format string
	width        int
}

func (out *sweepOutput) choose(experiments int) error {
	formats := []string{"table", "runs", "csv", "json", "svg"}
	endings := []string{".txt", ".runs.csv", ".csv", ".json", ".svg"}
	if out.path == "-" {
		out.path = ""
	}
	if out.format == "" && out.path != "" {
		i := slices.IndexFunc(endings, func(ending string) bool { return strings.HasSuffix(strings.ToLower(out.path), ending) })
		if i < 0 {
			return usagef("cannot tell the format of %q; end it in %s, or give --format", out.path, strings.Join(endings, ", "))
		}
		out.format = formats[i]
	}
	switch out.format = cmp.Or(out.format, "table"); {
	case !slices.Contains(formats, out.format):
		return usagef("a sweep has no format %q; choose from %s", out.format, strings.Join(formats, ", "))
	case out.width < plot.MinWidth || out.width > plot.MaxWidth:
		return usagef("--width must be from %d to %d", plot.MinWidth, plot.MaxWidth)
	case out.format == "svg" && experiments > 1 && (out.path == "" || filepath.Ext(out.path) == ".svg"):
		return usagef("the grid has a plot for each cell; give --format svg -o FOLDER")
	}
	return nil
}

func (out *sweepOutput) write(t *terminal, summaries []*lab.Summary) error {
	if out.format != "svg" || len(summaries) == 1 {
		return t.writeFile(cmp.Or(out.path, "-"), func(w io.Writer) error { return out.encode(w, summaries) })
	}
	if err := os.MkdirAll(out.path, 0o755); err != nil {
		return fmt.Errorf("cannot make the folder %s: %w", out.path, withoutPath(err))
	}
	for i, s := range summaries {
		path := filepath.Join(out.path, s.Experiment.Name+".svg")
		if err := t.writeFile(path, func(w io.Writer) error { return out.encode(w, summaries[i:i+1]) }); err != nil {
			return err
		}
	}
	return nil
}

func (out *sweepOutput) encode(w io.Writer, summaries []*lab.Summary) error {
	switch out.format {
	case "csv":
		return lab.WritePoints(w, summaries...)
	case "runs":
		return lab.WriteRuns(w, summaries...)
	case "json":
		return json.NewEncoder(w).Encode(summaries)
	case "svg":
		_, err := io.WriteString(w, plot.Draw(summaries[0], plot.Options{Width: out.width}))
		return err
	}
	return printSweeps(w, summaries)
}

func printSweeps(w io.Writer, summaries []*lab.Summary) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	if len(summaries) == 1 {
		printPoints(table, summaries[0])
	} else {
		printGrid(table, summaries)
	}
	fmt.Fprintln(table, lab.Caveat)
	return table.Flush()
}

func printPoints(table io.Writer, s *lab.Summary) {
	fmt.Fprintf(table, "%s: %s%s\n\n", s.Experiment.Title, s.Conditions, unfinished(s))
	fmt.Fprintf(table, "policy\t%s\truns\tflow time\tvs optimum\t95%% interval of its low end\n", s.Experiment.Vary)
	for _, series := range s.Series {
		name := series.Policy
		if series.On != "" {
			name += " on " + series.On
		}
		for _, p := range series.Points {
			value, interval := cmp.Or(p.Label, lab.Plain(p.X)), "-"
			if s.Spread != nil {
				value = "all"
			}
			if p.Runs > 1 {
				interval = lab.Short(p.AtLeast.Low) + " to " + lab.Short(p.AtLeast.High)
			}
			fmt.Fprintf(table, "%s\t%s\t%d\t%s\t%s\t%s\n", name, value, p.Runs, lab.Short(p.Flow.Mean), p.Ratio(), interval)
		}
	}
	fmt.Fprintln(table)
	for _, finding := range s.Findings {
		fmt.Fprintln(table, finding)
	}
	for _, guide := range s.Guides {
		if guide.Fit != nil {
			fmt.Fprintf(table, "%s has slope %s over this range.\n", guide.Label, lab.Exponent(guide.Fit.Exponent))
		}
	}
	if s.Verdict != nil {
		fmt.Fprintf(table, "The measurement %s with %s. %s\n", s.Verdict.Word(), s.Experiment.Claim, s.Verdict.Reason)
	}
}

func printGrid(table io.Writer, summaries []*lab.Summary) {
	fmt.Fprintln(table, "experiment\tclaim\tmeasured on\taxis\tclaim's slope\tmeasured slope\tverdict")
	for _, s := range summaries {
		e, claimed, measured := s.Experiment, "-", s.Headline
		if len(s.Guides) > 0 && s.Guides[0].Fit != nil {
			claimed = lab.Exponent(s.Guides[0].Fit.Exponent)
		}
		if fit := s.Series[0].Fit; fit != nil {
			measured = fit.String()
		}
		claim, verdict := "-", "-"
		if s.Verdict != nil {
			verdict = s.Verdict.Word()
		}
		if e.Claim != nil {
			claim = e.Claim.String()
		}
		fmt.Fprintf(table, "%s\t%s\t%s on %s\t%s\t%s\t%s%s\t%s\n", e.Name, claim, e.Policies[0], e.Recipe.Family, e.Vary, claimed, measured, unfinished(s), verdict)
	}
	fmt.Fprintln(table)
}

func unfinished(s *lab.Summary) string {
	if s.Done == s.Total {
		return ""
	}
	return fmt.Sprintf(" (only %d of %d trials)", s.Done, s.Total)
}
