package main

import (
	"bytes"
	"encoding/json"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
)

// source is a package that has been checked from its files, so that what it does not export can be seen.
type source struct {
	*types.Package
	files []*ast.File
	info  types.Info
}

// listed is what go list says of a package.
type listed struct {
	ImportPath, Dir, Export string
	GoFiles                 []string
}

// load checks some packages as the full engine is built.
func load(paths ...string) (map[string]*source, error) {
	list := exec.Command("go", append([]string{"list", "-trimpath", "-export", "-deps", "-json=ImportPath,Dir,Export,GoFiles"}, paths...)...)
	list.Env, list.Stderr = append(os.Environ(), "GOOS=js", "GOARCH=wasm"), os.Stderr
	out, err := list.Output()
	if err != nil {
		return nil, err
	}
	known := map[string]listed{}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		var pkg listed
		if err := decoder.Decode(&pkg); err != nil {
			return nil, err
		}
		known[pkg.ImportPath] = pkg
	}

	positions := token.NewFileSet()
	config := types.Config{Importer: importer.ForCompiler(positions, "gc", func(path string) (io.ReadCloser, error) { return os.Open(known[path].Export) })}
	sources := map[string]*source{}
	for _, path := range paths {
		s := &source{info: types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}}
		for _, name := range known[path].GoFiles {
			file, err := parser.ParseFile(positions, filepath.Join(known[path].Dir, name), nil, 0)
			if err != nil {
				return nil, err
			}
			s.files = append(s.files, file)
		}
		if s.Package, err = config.Check(path, positions, s.files, &s.info); err != nil {
			return nil, err
		}
		sources[path] = s
	}
	return sources, nil
}
