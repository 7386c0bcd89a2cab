// Package script runs schedulers that are written in Starlark. Importing it lets
// the registry resolve a scenario's scripts. docs/scripts.md has the interface.
package script

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/registry"
	"flowtime/core/script/internal/eval"
	"flowtime/core/sim"
)

func init() { registry.Compile = Compile }

// program is a compiled script, which any number of runs can share.
type program struct {
	model.Script
	lines []string
	code  *eval.Program
}

// Compile makes a policy of a script, without running any of it. An error is a
// *model.ScriptError, as is any that the script causes when the policy runs.
func Compile(script model.Script) (*policy.Spec, error) {
	// The parser takes all three endings for one line break.
	source := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimPrefix(script.Source, "\uFEFF"))
	p := &program{Script: script, lines: strings.Split(strings.TrimRight(source, "\n"), "\n")}
	if len(script.Source) > model.MaxScriptBytes {
		return nil, p.errorAt(0, 0, fmt.Sprintf("a script can have at most %d KiB", model.MaxScriptBytes>>10))
	}
	var err error
	if p.code, err = eval.Compile(source, isGiven); err != nil {
		return nil, p.locate(err)
	}
	settings, err := p.settings()
	if err != nil {
		return nil, p.locate(err)
	}
	return &policy.Spec{
		Name:       script.Name,
		Script:     script.Name,
		Title:      clipped(script.Name),
		Group:      policy.Yours,
		Summary:    p.summary(),
		Discipline: p.discipline(),
		Randomized: slices.Contains(p.code.Uses, "random"),
		Settings:   settings,
		Rules:      p.lines,
		Gauges:     policy.ShownGauges,
		New:        func(shop *sim.Shop, config policy.Config) sim.Policy { return p.begin(shop, config) },
	}, nil
}

// line returns the text of a line, counted from 1, or "".
func (p *program) line(number int) string {
	if number < 1 || number > len(p.lines) {
		return ""
	}
	return p.lines[number-1]
}

// summary is the last line of the comment that the script begins with.
func (p *program) summary() string {
	summary := ""
	for _, line := range p.lines {
		comment, ok := strings.CutPrefix(line, "#")
		if !ok {
			break
		}
		summary = cmp.Or(strings.TrimSpace(comment), summary)
	}
	return clipped(cmp.Or(summary, "A scheduler that is written as a script."))
}

func (p *program) discipline() model.Discipline {
	switch kills, pauses := slices.Contains(p.code.Uses, "kill"), slices.Contains(p.code.Uses, "pause"); {
	case kills && pauses:
		return model.Unrestricted
	case kills:
		return model.KillAndRestart
	case pauses:
		return model.Preemptive
	}
	return model.NonPreemptive
}
