package main

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"flowtime/core/lab"
)

func runSweep(ctx context.Context, line string, more ...string) (code int, stdout, stderr string) {
	var out, errs strings.Builder
	code = execute(newTerminal(ctx, strings.NewReader(""), &out, &errs), append(strings.Fields("sweep "+line), more...))
	return code, out.String(), errs.String()
}

func TestSweepPrintsAndRefuses(t *testing.T) {
	for _, c := range []struct {
		line string
		code int
		want string
	}{
		{"", 0, "many-det-lower"},
		{"trap --policies nsjf --values 100,200,400", 0, "nsjf has slope 1.0"},
		{"one-kill-det-lower --range 64:256:3", 0, "Lemma 26"},
		{"poisson --vary load -n 50 --seeds 2 --set sizes=bimodal --format csv", 0, "load=0.3 sizes=bimodal"},
		{"gadgets --vary seed -n 50", 0, "The mean flow time is"},
		{"swarm --vary m -n 100 --format svg", 0, "machines, m</text>"},
		{"trap --policies sjf,rr:quantum=0.1 --values 10,20,40", 0, "rr:quantum=0.1 has slope"},
		{"hunted --policies nsjf", 0, "nsjf has slope 1.00"},
		{"one-det-upper", 0, "The measurement agrees with O(n)."},
		{"swarm --decimal comma", 2, "for a sweep of a file"},
		{"missing.csv --vary m", 1, "cannot read missing.csv"},
		{"swam", 2, `no family or experiment "swam"`},
		{"--seeds 3", 2, "sweep needs a family"},
		{"swarm --range 1:2", 2, "from:to:points"},
		{"swarm -m 0", 2, "number of machines"},
		{"swarm -m 1 --policies threshold", 2, "threshold"},
		{"swarm --workers 0", 2, "--workers"},
		{"swarm -o plot.png", 2, "cannot tell the format"},
		{"price --vary m", 2, "its own axis"},
		{"grid --format svg", 2, "-o FOLDER"},
	} {
		code, stdout, stderr := runSweep(t.Context(), c.line)
		if code != c.code || !strings.Contains(stdout+stderr, c.want) || (code == 0) == (stdout == "") {
			t.Errorf("sweep %s: exit %d\n%s%s", c.line, code, stdout, stderr)
		}
	}
}

func TestSweepJSONIsTheSameForAnyNumberOfWorkers(t *testing.T) {
	const line = "gadgets --values 100,1000,10000 --seeds 4 --json --workers"
	_, one, _ := runSweep(t.Context(), line, "1")
	_, three, _ := runSweep(t.Context(), line, "3")
	var summaries []lab.Summary
	if err := json.Unmarshal([]byte(one), &summaries); err != nil || summaries[0].Done != 12 || one != three {
		t.Errorf("%v\n%s\n%s", err, one, three)
	}
}

func TestSweepWritesAPlotForEachCell(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "plots")
	if code, _, stderr := runSweep(t.Context(), "grid --values 16 --seeds 1 --format svg -o", folder); code != 0 {
		t.Fatal(stderr)
	}
	if files, _ := os.ReadDir(folder); len(files) != len(lab.GridExperiments()) {
		t.Errorf("%d plots", len(files))
	}
}

func TestInterruptedSweepWritesNoFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if code, stdout, _ := runSweep(ctx, "grid"); code != exitInterrupted || !strings.Contains(stdout, "only 0 of") {
		t.Errorf("exit %d\n%s", code, stdout)
	}
	path := filepath.Join(t.TempDir(), "out.csv")
	code, _, _ := runSweep(ctx, "grid -o", path)
	if _, err := os.Stat(path); code != exitInterrupted || err == nil {
		t.Errorf("exit %d, and the file exists: %v", code, err == nil)
	}
}

func TestSweepTakesAScript(t *testing.T) {
	mine := scratchFile(t, "=mine.star", longestFirst)
	code, stdout, stderr := runSweep(t.Context(), "trap --values 10,20,40 --format csv --policies", mine)
	if code != 0 || !strings.Contains(stdout, `,"'=mine.star",n,40,1,`) {
		t.Errorf("exit %d\n%s%s", code, stdout, stderr)
	}
}

// Four jobs of size 6 come at once, so on m machines they wait 6·⌊j/m⌋.
func TestSweepOfAFileOverMachines(t *testing.T) {
	jobs := scratchFile(t, "jobs.csv", "release,size\n0,6\n0,6\n0,6\n0,6\n")
	const want = "policy,machines,mean_wait,p95_wait\nfifo,1,9,18\nfifo,2,3,6\nfifo,4,0,0\n"
	if code, stdout, stderr := runSweep(t.Context(), "--vary m --range 1:4:3 --policies fcfs --format csv", jobs); code != 0 || stdout != want {
		t.Errorf("exit %d\n%s%s", code, stdout, stderr)
	}
	for line, want := range map[string]string{
		"--vary m": "mean wait", "--vary m --format svg": "<svg", "--vary m --json": `"mean_wait"`,
		"--values 1,2 --policies threshold,nsjf": "threshold  2", "--vary load": "only be --vary m", "--seeds 3": "for a family", "--values 0.5": "whole number",
	} {
		if _, stdout, stderr := runSweep(t.Context(), line, jobs); !strings.Contains(stdout+stderr, want) {
			t.Errorf("%s:\n%s%s", line, stdout, stderr)
		}
	}
}
