//go:build js && !lean

package main

import "flowtime/core/codec"

// The call behind the review of an import. site/src/import/protocol.ts gives its types.
func init() {
	calls["review"] = handle(func(x *exchange, reading codec.Options) (codec.Review, error) {
		return codec.Preview(x.file(), reading), nil
	})
}
