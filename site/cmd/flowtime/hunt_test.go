package main

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// longestFirst is as bad as a policy that never idles can be.
const longestFirst = `ready = queue()
def arrive(job):
    ready.push(job, -job.size)
def decide():
    for machine in idle():
        if ready:
            start(ready.pop(), machine)
`

func scratchFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

type huntedFlows struct {
	Policy    string  `json:"policy"`
	Jobs      int     `json:"jobs"`
	TotalFlow string  `json:"total_flow"`
	BestFlow  string  `json:"best_flow"`
	Ratio     float64 `json:"ratio"`
}

func decodeLine(t *testing.T, line string) (flows huntedFlows) {
	t.Helper()
	code, stdout, stderr := runLine(t.Context(), "", line)
	if err := json.Unmarshal([]byte(stdout), &flows); code != 0 || err != nil {
		t.Fatalf("%s: exit %d, %v\n%s", line, code, err, stderr)
	}
	return flows
}

func TestAHuntsFileGivesItsFigures(t *testing.T) {
	path := filepath.Join(t.TempDir(), "worst.msgpack")
	for policy, least := range map[string]float64{"restart": 7, "rr:quantum=2": 15, scratchFile(t, "mine.star", longestFirst): 15} {
		found := decodeLine(t, "hunt "+policy+" -n 32 -m 2 --steps 1500 --json -o "+path)
		again := decodeLine(t, "run --json --policy "+found.Policy+" "+path)
		if found.Ratio < least || again.TotalFlow != found.TotalFlow || again.Jobs != 32 || found.Policy != filepath.Base(policy) {
			t.Errorf("%s: the hunt gives %+v, and its file %+v", policy, found, again)
		}
	}
}

func TestAHuntIsTheSameForAnyNumberOfWorkers(t *testing.T) {
	const line = "hunt restart-blind -n 24 --steps 9000 --seed 4 --json --workers "
	_, one, _ := runLine(t.Context(), "", line+"1")
	if _, three, _ := runLine(t.Context(), "", line+"3"); one != three || !strings.Contains(one, `"steps":9000`) {
		t.Errorf("%s%s", one, three)
	}
}

func TestHuntPrintsAndRefuses(t *testing.T) {
	stalls := scratchFile(t, "stalls.star", "def decide():\n    pass\n")
	for _, c := range []struct {
		line string
		code int
		want string
	}{
		{"nsjf --steps 100", 0, "competitive ratio is at least 32."},
		{"sjf -n 9 --budget 50ms --json", 0, `{"policy":"nsjf","machines":2,"jobs":9,"total_flow":"`},
		{"patience -n 16 --steps 200", 0, "95% interval"},
		{"fifo --versus srpt -n 16 --steps 200", 0, "Under Shortest remaining time"},
		{"priority -n 16 --steps 200", 0, "with priority 1"},
		{stalls + " --steps 100", 1, "On these jobs stalls.star fails"},
		{"nosuch", 2, `no policy "nosuch"`},
		{"best", 2, "best is no policy"},
		{"missing.star", 1, "cannot read missing.star"},
		{"threshold -m 1", 2, "at least 2 machines"},
		{"nsjf -n 1", 2, "from 2 to 100,000 jobs"},
		{"nsjf --steps 5 --budget 1s", 2, "not both"},
		{"nsjf --steps 0", 2, "--steps must be"},
		{"nsjf -o worst.png", 2, "cannot tell the format"},
	} {
		if code, stdout, stderr := runLine(t.Context(), "", "hunt "+c.line); code != c.code || !strings.Contains(stdout+stderr, c.want) {
			t.Errorf("hunt %s: exit %d\n%s%s", c.line, code, stdout, stderr)
		}
	}
}

func TestAnInterruptedHuntKeepsItsFind(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	path := filepath.Join(t.TempDir(), "worst.json")
	code, stdout, _ := runLine(ctx, "", "hunt nsjf -o "+path)
	if again := decodeLine(t, "run --json --policy nsjf "+path); code != exitInterrupted || !strings.Contains(stdout, "at least 32") || again.Jobs != 64 {
		t.Errorf("exit %d, %+v\n%s", code, again, stdout)
	}
}
