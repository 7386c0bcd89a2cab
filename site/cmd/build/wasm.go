package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// program is one wasm module of the site.
type program struct {
	role, about, pkg string
	flags            []string
}

// withoutInlining makes a download a ninth smaller. It suits the programs that do little work.
const withoutInlining = "-gcflags=all=-l"

var (
	fullEngine = program{"engine", "the engine", "./wasm/engine", nil}
	leanEngine = program{"lean", "the lean engine", "./wasm/engine", []string{"-tags=lean", withoutInlining}}
	viewer     = program{"viewer", "the viewer", "./wasm/viewer", []string{withoutInlining}}
)

// compressed builds the module and gzips it, so that it travels small from any host.
// The last result is kept, because compressing takes longer than an unchanged build.
func (p program) compressed(how effort) ([]byte, error) {
	path := filepath.Join(workDir, p.role+".wasm")
	kept, keptErr := os.ReadFile(path + ".gz")
	if how == scriptsOnly && keptErr == nil {
		return kept, nil
	}
	step("Compiling " + p.about)
	if err := goBuild(path, p.pkg, wasmTarget, p.flags...); err != nil {
		return nil, err
	}
	module, err := os.ReadFile(path)
	if err == nil {
		module, err = joinSegments(module)
	}
	if err != nil {
		return nil, err
	}
	level := gzip.BestCompression
	if how != release {
		level = gzip.BestSpeed
	}
	digest := fmt.Sprintf("%.8x %d", sha256.Sum256(module), level)
	if old, err := gzip.NewReader(bytes.NewReader(kept)); err == nil && old.Comment == digest {
		return kept, nil
	}
	packed, err := gzipped(module, level, digest)
	if err != nil {
		return nil, err
	}
	return packed, replaceFile(path+".gz", packed)
}

func gzipped(content []byte, level int, comment string) ([]byte, error) {
	var packed bytes.Buffer
	w, err := gzip.NewWriterLevel(&packed, level)
	if err != nil {
		return nil, err
	}
	w.Comment = comment
	_, err = w.Write(content)
	err = errors.Join(err, w.Close())
	return packed.Bytes(), err
}
