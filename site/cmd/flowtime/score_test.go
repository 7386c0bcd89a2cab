package main

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

func TestAScriptIsAPolicyOfEveryCommand(t *testing.T) {
	const examples = "../../../core/script/examples/"
	broken := filepath.Join(t.TempDir(), "broken.star")
	if err := os.WriteFile(broken, []byte("def decide():\n  kill(0)\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"run - --json --policy " + examples + "shortest.star":                `"total_flow":"35"`,
		"compare - --policies nsjf," + examples + "fixed-wait.star:factor=2": `fixed-wait.star:factor=2 +51 `,
		"score " + examples + "algorithm-4.star":                             `trap +256 +1 +1\.00 +204\.\d+ +\d+\.\d+† +1\.00\n`,
		"run - --policy " + broken:                                           `broken.star, line 2: .*M1 is idle`,
		"score " + broken:                                                    `swarm +256 +2 +fails +120`,
	} {
		if _, stdout, stderr := runLine(t.Context(), textbook, line); !regexp.MustCompile(want).MatchString(stdout + stderr) {
			t.Errorf("%s:\n%s%s", line, stdout, stderr)
		}
	}
}
