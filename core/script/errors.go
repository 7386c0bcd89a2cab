package script

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"go.starlark.net/resolve"
	"go.starlark.net/syntax"

	"flowtime/core/model"
	"flowtime/core/script/internal/eval"
)

// maxSentence is the most bytes of a reason, a printed line or an error that are kept.
const maxSentence = 300

// clipped makes a script's text fit to be shown as one line.
func clipped(text string) string {
	if len(text) > maxSentence {
		end := maxSentence
		for end > 0 && !utf8.RuneStart(text[end]) {
			end--
		}
		text = text[:end] + "…"
	}
	// Control characters would reach a terminal, and cannot stand in an SVG.
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text)
}

func (p *program) errorAt(line, column int, message string) error {
	return &model.ScriptError{Script: p.Name, Source: p.Source, Line: line, Column: column, Message: message}
}

// locate turns an error of the parser, the resolver or the interpreter into one that names its place.
func (p *program) locate(err error) error {
	var at syntax.Position
	message := err.Error()
	if e, ok := errors.AsType[syntax.Error](err); ok {
		at, message = e.Pos, "syntax error: "+e.Msg
		// The parser's position is just past the token that surprised it, and a newline is the end of the line before.
		if strings.HasPrefix(e.Msg, "got newline") && at.Col == 1 && at.Line > 1 {
			at.Line--
			at.Col = int32(utf8.RuneCountInString(p.line(int(at.Line)))) + 1
		}
	} else if list, ok := errors.AsType[resolve.ErrorList](err); ok {
		at, message = list[0].Pos, list[0].Msg
	} else if e, ok := errors.AsType[*eval.Error](err); ok {
		at = e.At
	}
	line := min(int(at.Line), len(p.lines))
	return p.errorAt(line, int(at.Col), clipped(message)+hint(message, p.line(line)))
}

// hints meet the habits of Python that Starlark does not share. One applies if both its patterns match.
var hints = []struct{ message, line, hint string }{
	{`^syntax`, `^\s*(global|nonlocal)\b`, "keep what changes in state, as in state.count += 1"},
	{`^local variable .* before assignment`, ``, "a function cannot change a global, so keep it in state, as in state.count += 1"},
	{`^syntax`, `^\s*(import|from)\b`, "a script has no modules, but it is given queue, random and isqrt"},
	{`^syntax`, `^\s*(class|try|raise|del|with|assert)\b`, "Starlark has no class, try, raise, del, with or assert"},
	{`^syntax`, `\bf["']`, `in place of an f-string, write "size %d" % job.size`},
	{`^syntax.*\bis\b`, `\bis\b`, "write == or != in place of is"},
	{`^syntax.*\*\*`, ``, "there is no **, so multiply, or shift with <<"},
	{`^syntax.*does not associate`, ``, "write a < b and b < c"},
	{`^syntax.*got for`, ``, "put [ ] around a comprehension"},
	{`^list has no \.sort `, ``, "use sorted(…)"},
	{`^builtin_function_or_method value is not iterable|of type builtin_function_or_method`, ``, "is a pair of brackets missing, as in idle()?"},
	{`called recursively`, ``, "use a while loop"},
	{`during iteration`, ``, "loop over a copy, as in list(jobs)"},
	{`^NoneType has no \.`, ``, "running gives None for an idle machine"},
}

func hint(message, line string) string {
	for _, h := range hints {
		if regexp.MustCompile(h.message).MatchString(message) && regexp.MustCompile(h.line).MatchString(line) {
			return fmt.Sprintf(" (%s)", h.hint)
		}
	}
	return ""
}
