package main

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// computed are results that the build works out so that no browser has to. A file of this package
// adds one from its init, and scripts import its JSON as "build:NAME". It must depend on Go code alone.
var computed = map[string]func() (any, error){}

// computedModules returns the source of each. One is worked out again only when this program has
// changed, and not even then for a development build.
func computedModules(how effort) (map[string]string, error) {
	path, err := os.Executable()
	if err != nil {
		return nil, err
	}
	self, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	stamp := fmt.Sprintf("// %.8x\n", sha256.Sum256(self))
	modules := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(computed)) {
		file := filepath.Join(workDir, "computed", name+".js")
		if kept, err := os.ReadFile(file); err == nil && (how != release || strings.HasPrefix(string(kept), stamp)) {
			modules[name] = string(kept)
			continue
		}
		step("Computing " + name)
		value, err := computed[name]()
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		modules[name] = stamp + jsonModule(value)
		if err := replaceFile(file, []byte(modules[name])); err != nil {
			return nil, err
		}
	}
	return modules, nil
}
