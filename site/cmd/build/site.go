package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"flowtime/assets"
)

// download is a file that the script fetches. site/src/build.d.ts describes the manifest.
type download struct {
	File    string `json:"file"`
	Bytes   int    `json:"bytes"`
	content []byte
}

type manifest struct {
	Files  map[string]download     `json:"files"`
	Stills map[string]presetStills `json:"stills"`
}

// site is the files of dist/site, by path.
type site map[string][]byte

// addHashed adds a file under a name that changes with its content, so that no cache can hold a stale one.
func (s site) addHashed(name string, content []byte) download {
	stem, ending, _ := strings.Cut(name, ".")
	path := fmt.Sprintf("assets/%s-%.5x.%s", stem, sha256.Sum256(content), ending)
	s[path] = content
	return download{path, len(content), content}
}

func buildSite() error {
	s, m := site{}, manifest{Files: map[string]download{}}
	for _, name := range []string{"engine", "viewer"} {
		module, err := compressedWasm(name)
		if err != nil {
			return err
		}
		m.Files[name] = s.addHashed(name+".wasm.gz", module)
	}
	m.Files["regular"] = s.addHashed("inter.woff2", assets.Fonts()[0].WOFF2)
	m.Files["semibold"] = s.addHashed("inter-semibold.woff2", assets.Fonts()[1].WOFF2)
	shown, err := runPresets()
	if err != nil {
		return err
	}
	m.Stills = shown.stills(s)
	single, err := s.addPages(m, shown)
	if err != nil {
		return err
	}
	if err := s.addServiceWorker(); err != nil {
		return err
	}
	err = errors.Join(os.RemoveAll(siteDir), writeFile("dist/flowtime.html", single))
	for path, content := range s {
		err = errors.Join(err, writeFile(filepath.Join(siteDir, path), content))
	}
	return err
}

// compressedWasm builds a module and gzips it, so that it travels small from any host.
// The last result is kept, because compressing takes longer than an unchanged build.
func compressedWasm(name string) ([]byte, error) {
	path := filepath.Join("dist/.work", name+".wasm")
	if err := goBuild(path, "./wasm/"+name, "GOOS=js", "GOARCH=wasm"); err != nil {
		return nil, err
	}
	module, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	digest := fmt.Sprintf("%x", sha256.Sum256(module))
	if kept, err := os.ReadFile(path + ".gz"); err == nil {
		if old, err := gzip.NewReader(bytes.NewReader(kept)); err == nil && old.Comment == digest {
			return kept, nil
		}
	}
	var packed bytes.Buffer
	w, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	if err != nil {
		return nil, err
	}
	w.Comment = digest
	_, err = w.Write(module)
	if err = errors.Join(err, w.Close()); err != nil {
		return nil, err
	}
	return packed.Bytes(), errors.Join(writeFile(path+".new", packed.Bytes()), os.Rename(path+".new", path+".gz"))
}

// page is the data of site/index.html. With Inline set, it needs no other file.
type page struct {
	Inline                bool
	ScriptFile, StyleFile string
	Script                template.JS
	Style                 template.CSS
	Icon                  template.URL
	Downloads             []string // the roles that get an empty slot
	Notices               string
}

// addPages adds the scripts and pages to the site, and returns the single file.
func (s site) addPages(m manifest, shown presets) (single []byte, err error) {
	b, err := newBundler(m)
	if err != nil {
		return nil, err
	}
	script, style := b.bundle("page/main.ts"), b.bundle("page/page.css")
	s["flowtime.js"] = b.bundle("embed.ts")
	frameScript := s.addHashed("frame.js", b.bundle("frame.ts"))
	icon, iconErr := os.ReadFile("assets/icon.svg")
	example, exampleErr := os.ReadFile("site/example.html")
	notices, noticesErr := licenceNotices()
	pages, err := template.New("").Funcs(shown.facts()).ParseFiles("site/index.html", "site/embed.html", "assets/tour.html")
	if err := errors.Join(b.err, iconErr, exampleErr, noticesErr, err); err != nil {
		return nil, err
	}
	render := func(name string, p page) []byte {
		var out bytes.Buffer
		p.Icon = template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(icon))
		err = errors.Join(err, pages.ExecuteTemplate(&out, name, p))
		return out.Bytes()
	}
	s[noticesFile], s["example.html"] = []byte(notices), example
	s["embed.html"] = render("embed.html", page{ScriptFile: frameScript.File})
	s["index.html"] = render("index.html", page{ScriptFile: s.addHashed("page.js", script).File, StyleFile: s.addHashed("page.css", style).File})

	// The shell is the single file without its downloads, which "Save as a web page" fills in.
	inline := page{Inline: true, Script: template.JS(script), Style: template.CSS(style), Downloads: slices.Sorted(maps.Keys(m.Files)), Notices: notices}
	s["shell.html"] = render("index.html", inline)
	single = s["shell.html"]
	for role, file := range m.Files {
		slot := `id="flowtime-` + role + `">`
		single = bytes.Replace(single, []byte(slot), []byte(slot+base64.StdEncoding.EncodeToString(file.content)), 1)
	}
	return single, err
}

func (s site) addServiceWorker() error {
	paths := slices.Sorted(maps.Keys(s))
	version := sha256.New()
	for _, path := range paths {
		version.Write(s[path])
	}
	b := &bundler{modules: map[string]string{"site": jsonModule(map[string]any{"version": fmt.Sprintf("%.6x", version.Sum(nil)), "files": paths})}}
	s["service-worker.js"] = b.bundle("service-worker.ts")
	return b.err
}
