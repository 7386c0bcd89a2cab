package course

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"flowtime/core/codec"
)

// grid is the headings, the rows and a last row of averages, with the names passed through escape.
func (t *Table) grid(escape func(string) string) [][]string {
	lines := [][]string{t.Headings}
	for _, row := range t.Rows {
		line := []string{escape(row.Name)}
		for _, cell := range row.Cells {
			line = append(line, cell.Value)
		}
		lines = append(lines, line)
	}
	last := append([]string{"Average"}, make([]string, len(t.Headings)-1-len(t.Averages))...)
	for _, average := range t.Averages {
		last = append(last, average.Value)
	}
	return append(lines, last)
}

// CSV writes the table for a spreadsheet.
func (t *Table) CSV() string {
	var out strings.Builder
	for _, line := range t.grid(codec.TextCell) {
		out.WriteString(strings.Join(line, ",") + "\n")
	}
	return out.String()
}

// Markdown writes the chart, the table and the sums.
func (t *Table) Markdown() string {
	var out strings.Builder
	fmt.Fprintf(&out, "**%s**\n\n", markdownText(t.Title))
	t.writeTextCharts(&out)
	rule := append([]string{":--"}, slices.Repeat([]string{"--:"}, len(t.Headings)-1)...)
	for _, line := range slices.Insert(t.grid(markdownText), 1, rule) {
		fmt.Fprintf(&out, "| %s |\n", strings.Join(line, " | "))
	}
	out.WriteString("\n")
	for _, a := range t.Averages {
		fmt.Fprintf(&out, "- Average %s time = %s %s\n", strings.ToLower(a.Name), a.Working, a.Value)
	}
	if len(t.Notes) > 0 {
		fmt.Fprintf(&out, "\n%s\n", markdownText(strings.Join(t.Notes, " ")))
	}
	return out.String()
}

// LaTeX writes the chart, the table and the sums. It needs no package.
func (t *Table) LaTeX() string {
	var out strings.Builder
	fmt.Fprintf(&out, "\\noindent\\textbf{%s}\n\n", latexText(t.Title))
	t.writeLaTeXCharts(&out)
	fmt.Fprintf(&out, "\\medskip\\noindent{\\small\\setlength{\\tabcolsep}{4pt}\\begin{tabular}{l%s}\n\\hline\n", strings.Repeat("r", len(t.Headings)-1))
	for i, line := range t.grid(latexText) {
		out.WriteString(strings.Join(line, " & ") + " \\\\\n")
		if i == 0 || i >= len(t.Rows) {
			out.WriteString("\\hline\n")
		}
	}
	out.WriteString("\\end{tabular}}\\medskip\n")
	for _, a := range t.Averages {
		fmt.Fprintf(&out, "\n\\noindent Average %s time $= %s %s$\n", strings.ToLower(a.Name), strings.ReplaceAll(a.Working, "≈", `\approx`), a.Value)
	}
	if len(t.Notes) > 0 {
		fmt.Fprintf(&out, "\n\\medskip\\noindent %s\n", latexText(strings.Join(t.Notes, " ")))
	}
	return out.String()
}

// oneLine keeps a name from ending its row.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " ")
}

func markdownText(text string) string {
	var out strings.Builder
	for _, r := range oneLine(text) {
		if strings.ContainsRune("\\`*_[]<>|~&$!#", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

// A bracket or a star that begins a row would be read as an argument of the \\ before it, hence their braces.
var latexEscapes = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`,
	"~", `\textasciitilde{}`, "^", `\textasciicircum{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
	"[", "{[}", "*", "{*}",
)

func latexText(text string) string { return latexEscapes.Replace(oneLine(text)) }
