//go:build lean

package tree

import (
	"bufio"
	"io"
)

// The lean engine reads and writes no files. These stand in for msgpack.go, since importing the library links much of it.

// IsMsgpackMap is never true here.
func IsMsgpackMap(byte) bool { return false }

// NewMsgpackReader is not available here.
func NewMsgpackReader(*bufio.Reader) Reader { panic("the lean engine has no msgpack") }

// NewMsgpackWriter is not available here.
func NewMsgpackWriter(io.Writer) Writer { panic("the lean engine has no msgpack") }
