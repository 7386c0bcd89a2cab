//go:build lean

package codec

import (
	"io"

	"flowtime/core/codec/internal/text"
)

// The lean engine reads no files. These stand in for archive.go, since importing archive/zip links a compressor.

func unbzip(io.Reader) io.Reader { panic("the lean engine has no bzip2") }

func (*importer) readArchive(*input, *text.CodePage) error { panic("the lean engine has no zip") }
