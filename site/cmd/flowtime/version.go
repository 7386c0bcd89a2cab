package main

import (
	"fmt"
	"io"
	"runtime"
)

// version is the release. A test keeps it equal to that of the npm package.
const version = "1.0.0"

func printVersion(w io.Writer) error {
	_, err := fmt.Fprintf(w, "flowtime %s (%s, %s/%s)\n", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
	return err
}
