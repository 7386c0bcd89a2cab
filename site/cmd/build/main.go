// Command build makes dist/: the site, the single file and the command line.
// build.sh runs it from the root of the project.
package main

import (
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const (
	siteDir    = "dist/site"
	cliPackage = "./site/cmd/flowtime"
)

func main() {
	if err := run(strings.Join(os.Args[1:], " ")); err != nil {
		fmt.Fprintln(os.Stderr, "build:", err)
		os.Exit(1)
	}
}

func run(task string) error {
	if err := buildSite(); err != nil {
		return err
	}
	if err := goBuild("dist/flowtime", cliPackage); err != nil {
		return err
	}
	switch task {
	case "serve":
		return serve()
	case "package":
		return packageAll()
	}
	fmt.Println("Built dist/site/, dist/flowtime.html and dist/flowtime.")
	return nil
}

// goCommand runs the go tool with more environment, and returns its output.
func goCommand(env []string, args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env, cmd.Stderr = append(os.Environ(), append(env, "CGO_ENABLED=0")...), os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w", strings.Join(args, " "), err)
	}
	return strings.TrimSpace(string(out)), nil
}

func goBuild(out, pkg string, env ...string) error {
	args := []string{"build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", out}
	if pkg == "./wasm/viewer" {
		// It does little work, and without inlining its download is a ninth smaller.
		args = append(args, "-gcflags=all=-l")
	}
	_, err := goCommand(env, append(args, pkg)...)
	return err
}

func writeFile(path string, content []byte) error {
	return errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), os.WriteFile(path, content, 0o644))
}

// serve uses $PORT, or else 8080 if it is free, so that the address and with it a saved draft stay the same.
func serve() error {
	port, chosen := os.LookupEnv("PORT")
	if !chosen {
		port = "8080"
	}
	listener, err := net.Listen("tcp", "127.0.0.1:"+port)
	if err != nil && !chosen {
		listener, err = net.Listen("tcp", "127.0.0.1:0")
	}
	if err != nil {
		return err
	}
	fmt.Printf("Flowtime is at http://%s/\n", listener.Addr())
	server := http.Server{Handler: http.FileServer(http.Dir(siteDir)), ReadHeaderTimeout: time.Minute}
	return server.Serve(listener)
}
