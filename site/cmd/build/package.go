package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"slices"
	"strings"
	"time"
)

// archive is files by path. Those without an ending are programs.
type archive map[string][]byte

// packageAll writes the site archive, the npm package and the command line for each platform.
func packageAll(made built) error {
	npmManifest, err := os.ReadFile("site/npm/package.json")
	if err != nil {
		return err
	}
	var npm struct{ Name, Version string }
	if err := json.Unmarshal(npmManifest, &npm); err != nil {
		return fmt.Errorf("site/npm/package.json: %w", err)
	}
	site := archive(made.site)
	element, err := npmPackageOf(made)
	err = errors.Join(err, element.addFile("flowtime.d.ts", "site/src/flowtime.d.ts"), element.addFile("embedding.md", "docs/embedding.md"),
		site.write("flowtime-site-"+npm.Version+".tar.gz", "flowtime"),
		element.write(npm.Name+"-"+npm.Version+".tgz", "package"))

	for _, platform := range []string{"linux-amd64", "linux-arm64", "darwin-amd64", "darwin-arm64", "windows-amd64"} {
		system, processor, _ := strings.Cut(platform, "-")
		step("Compiling the command line for " + platform)
		program, ending := "flowtime", ".tar.gz"
		if system == "windows" {
			program, ending = "flowtime.exe", ".zip"
		}
		built, folder := path.Join(workDir, platform), "flowtime-"+npm.Version+"-"+platform
		files := archive{noticesFile: site[noticesFile]}
		err = errors.Join(err, goBuild(built, cliPackage, []string{"GOOS=" + system, "GOARCH=" + processor}), files.addFile(program, built))
		if err != nil {
			return err
		}
		err = files.write(folder+ending, folder)
	}
	return err
}

// carriedDir holds the npm package's downloads once more, as modules.
const carriedDir = "modules"

// npmPackageOf has the element twice: flowtime.js fetches from assets/, and flowtime.mjs imports
// everything, which needs no setting in any bundler.
func npmPackageOf(made built) (archive, error) {
	files := archive{noticesFile: made.site[noticesFile]}
	for name, content := range made.site {
		ownPage := strings.HasPrefix(name, "assets/page-") || strings.HasPrefix(name, "assets/frame-")
		if strings.HasPrefix(name, "assets/") && !ownPage {
			files[name] = content
		}
	}
	made.modules["packaged"] = "export default {}"
	files["flowtime.js"] = made.bundleElement()

	var imports strings.Builder
	for _, role := range slices.Sorted(maps.Keys(made.Files)) {
		file, name := made.Files[role], path.Join(carriedDir, role+".mjs")
		part, isPart := strings.CutPrefix(role, "part-")
		switch {
		case isPart && !slices.Contains(elementParts, part):
			delete(files, file.File)
			continue
		case isPart:
			files[name] = file.content
		default:
			files[name] = []byte(jsonModule(file.content)) // which JSON writes as base64
		}
		fmt.Fprintf(&imports, "%q: () => import(%q),", file.File, "./"+name)
	}
	made.modules["packaged"], made.bundled = "export default {"+imports.String()+"}", true
	files["flowtime.mjs"] = append(made.bundleElement(), "export {};\n"...)
	return files, errors.Join(made.err, files.addDir("site/npm"))
}

// elementParts are the parts that the element loads. The others belong to the page.
var elementParts = []string{"figures", "gif", "video"}

func (a archive) addFile(name, from string) (err error) {
	a[name], err = os.ReadFile(from)
	return err
}

func (a archive) addDir(dir string) error {
	return fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		return a.addFile(name, path.Join(dir, name))
	})
}

// archiveTime is every file's date, so that the same sources give the same archive.
var archiveTime = time.Date(2026, time.January, 1, 0, 0, 0, 0, time.UTC)

// write makes dist/name, with the files inside one folder.
func (a archive) write(name, folder string) error {
	var out bytes.Buffer
	pack := a.writeTarGzip
	if path.Ext(name) == ".zip" {
		pack = a.writeZip
	}
	if err := pack(&out, folder); err != nil {
		return err
	}
	step("Writing dist/" + name)
	return writeFile("dist/"+name, out.Bytes())
}

func (a archive) writeZip(out *bytes.Buffer, folder string) error {
	w := zip.NewWriter(out)
	for _, name := range slices.Sorted(maps.Keys(a)) {
		file, err := w.CreateHeader(&zip.FileHeader{Name: path.Join(folder, name), Method: zip.Deflate, Modified: archiveTime})
		if err == nil {
			_, err = file.Write(a[name])
		}
		if err != nil {
			return err
		}
	}
	return w.Close()
}

func (a archive) writeTarGzip(out *bytes.Buffer, folder string) error {
	packed := gzip.NewWriter(out)
	w := tar.NewWriter(packed)
	for _, name := range slices.Sorted(maps.Keys(a)) {
		header := &tar.Header{Name: path.Join(folder, name), Size: int64(len(a[name])), Mode: 0o644, ModTime: archiveTime}
		if path.Ext(name) == "" {
			header.Mode = 0o755
		}
		err := w.WriteHeader(header)
		if err == nil {
			_, err = w.Write(a[name])
		}
		if err != nil {
			return err
		}
	}
	return errors.Join(w.Close(), packed.Close())
}
