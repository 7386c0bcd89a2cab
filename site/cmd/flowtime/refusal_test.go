package main

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

// Each command that a refusal prints is split by a real shell, and run.
func TestRefusalsPrintCommandsThatWork(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no shell to split the commands")
	}
	for table, want := range map[string][]string{
		"1 0 8\n2 1 4\n":                                             {"0,8,1\n1,4,2\n"},
		"l'entrée X,combien $ (ms)\n0,8\n1,4\n":                      {"0,8\n1,4\n"},
		"arrival,size,duration\n0,1024,8\n":                          {"0,1024\n", "0,8\n"},
		"submit,end,duration\n0,65,65\n10,95,85\n":                   {"0,65\n10,85\n"},
		"release\tsize\n0\t1,234\n":                                  {"0,1234\n", "0,1.234\n"},
		"2024-03-04 10:00,2024-03-04 10:10\n":                        {"0,600\n"},
		"<table><tr><td>0<td>8</table><table><tr><td>1<td>4</table>": {"0,8\n", "1,4\n"},
	} {
		code, _, refusal := runLine(t.Context(), table, "convert - - --format csv")
		commands := regexp.MustCompile(`(?m)(?:run: |^  )flowtime (.*)$`).FindAllStringSubmatch(refusal, -1)
		if code != exitBadInput || len(commands) != len(want) {
			t.Fatalf("%q: exit %d\n%s", table, code, refusal)
		}
		for i, command := range commands {
			words, err := exec.Command("sh", "-c", `printf '%s\n' `+command[1]).Output()
			var out, errs strings.Builder
			code := execute(newTerminal(t.Context(), strings.NewReader(table), &out, &errs), strings.Split(strings.TrimSpace(string(words)), "\n"))
			if err != nil || code != 0 || !strings.HasSuffix(out.String(), "\n"+want[i]) {
				t.Errorf("flowtime %s: exit %d (%v)\n%s%s", command[1], code, err, &out, &errs)
			}
		}
	}
}

func TestColumnsByRole(t *testing.T) {
	const table = "who,submit,from,to\nann,0,5,65\n"
	for flags, want := range map[string]string{
		"--columns release=submit,start=3,end=4":                "release,size\n0,60\n",
		"--columns 2,4,1":                                       "0,65,ann\n",
		"--columns size=to,name=WHO --units size=min,release=s": "0,3900,ann\n",
		"--columns size=3,size=4":                               `"size" is given twice`,
		"--columns weight=3":                                    `there is no role "weight"`,
		"--columns size=9":                                      "only 4 columns",
	} {
		if _, stdout, stderr := runLine(t.Context(), table, "convert - - --format csv "+flags); !strings.Contains(stdout+stderr, want) {
			t.Errorf("%s:\n%s%s", flags, stdout, stderr)
		}
	}
}
