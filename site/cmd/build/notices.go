package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

const noticesFile = "THIRD-PARTY-NOTICES.txt"

// licenceNotices gathers the licence of everything that the shipped programs link or embed.
func licenceNotices(npmPackages map[string]bool) (string, error) {
	root, err := goCommand(nil, "env", "GOROOT")
	if err != nil {
		return "", err
	}
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}"
	modules, err := goCommand(wasmTarget, "list", "-deps", "-f", format, "./wasm/engine", "./wasm/viewer", cliPackage)
	if err != nil {
		return "", err
	}
	sources := strings.FieldsFunc(modules, func(r rune) bool { return r == '\n' })
	for dir := range npmPackages {
		text, err := os.ReadFile(filepath.Join(dir, "package.json"))
		var npm struct{ Name, Version string }
		if err := errors.Join(err, json.Unmarshal(text, &npm)); err != nil {
			return "", fmt.Errorf("%s: %w", dir, err)
		}
		// Some licences ask that a reader be told where the source is.
		sources = append(sources, fmt.Sprintf("%s %s (unmodified; its source is the npm package of that name)\t%s", npm.Name, npm.Version, dir))
	}
	slices.Sort(sources)
	sources = append(slices.Compact(sources), "The Go runtime and standard library\t"+root, "The Inter typeface\tassets/fonts")

	var notices strings.Builder
	notices.WriteString("Flowtime includes the following work of others.\n")
	for _, source := range sources {
		name, dir, _ := strings.Cut(source, "\t")
		licences, _ := filepath.Glob(filepath.Join(dir, "LICENSE*")) // the pattern is well formed
		if len(licences) == 0 && dir == root {
			// Some distributions move Go's licence; its own modules carry the same text.
			licences = []string{filepath.Join(root, "src/vendor/golang.org/x/text/LICENSE")}
		}
		if len(licences) == 0 {
			return "", fmt.Errorf("%s has no licence file", name)
		}
		text, err := os.ReadFile(licences[0])
		if err != nil {
			return "", err
		}
		fmt.Fprintf(&notices, "\n\n== %s ==\n\n%s", name, text)
	}
	return notices.String(), nil
}
