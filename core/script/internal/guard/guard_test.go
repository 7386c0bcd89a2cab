package guard

import (
	"fmt"
	"strings"
	"testing"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

var options = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true}

func guarded(source string) (starlark.StringDict, error) {
	file, err := options.Parse("test", source, 0)
	if err != nil {
		return nil, err
	}
	if _, err := Rewrite(file); err != nil {
		return nil, err
	}
	meter := &Meter{Allowance: func() uint64 { return 1e6 }}
	meter.Start()
	predeclared := starlark.StringDict{}
	program, err := starlark.FileProgram(file, func(name string) bool {
		if Has(name) {
			predeclared[name] = meter.Predeclared(name)
		}
		return Has(name)
	})
	if err != nil {
		return nil, err
	}
	return program.Init(&meter.Thread, predeclared)
}

// The plain interpreter is the twin: the checks must change no result and no error.
func TestChecksKeepTheMeaning(t *testing.T) {
	for _, source := range []string{
		`x = [1 + 2, 7 - 9, 3 * 4, 7 / 2, -7 // 2, -7 % 3, 6 & 3, 6 | 3, 6 ^ 3, 1 << 70, 256 >> 2, ~5, 2.5 * 2, 1e300 % 7]`,
		`x = ["a" + "b", "ab" * 2, 2 * "ab", [1] + [2], (1,) * 3, 0 * [1], [1] * -1, "%d %s" % (1, [2]), "%(a)s" % {"a": 1}, b"a" + b"b"]`,
		`x = [1 < 2.5, (1, 2) < (1, 3), [] == [], [1] != [], {1: 2} == {1: 2}, "a" in "cat", 2 not in [1], 1 in {1: 0}, [] in {}, 3 in range(5)]`,
		`x = [set([1, 2]) | set([3]), set([1, 2]) - set([1]), set([1]) & set([1]), set([1]) ^ set([2]), {1: 2} | {3: 4}, 1 in set([1])]`,
		"a = [1]\nb = a\na += (2, 3)\nc = (1,)\nd = c\nc += (2,)\ne = {}\nf = e\ne |= {1: 2}\nx = [a, b, c, d, e, f]",
		"a = [1]\nb = a\na *= 2\nk = 5\nk -= 1\nk //= 3\nk <<= 4\n(k) %= 7\nx = [a, b, k]",
		"x = []\ndef f(v):\n  x.append(v)\n  return v\nd = {1: [0]}\nf(d)[f(1)][f(0)] += f(5)",
		"d = {}\nd[1], (d[2], y) = 3, (4, 5)\nfor d[3] in [7, 8]: pass\nx = [d, y]",
		`x = [{k: k * k for k in range(4) if k}, {k % 2: k for k in range(4)}, [a + b for a, b in [(1, 2)]], "abcd"[1:3], [1, 2, 3][::-1], range(9)[2:]]`,
		"def f(a, b = 1 + 1, *c, d = [0] * 2, **e): return a, b, c, d, e\nx = [f(1), f(*[1, 2, 3], **{'z': 1}), (lambda *, k = 2: k)()]",
		`x = [sorted([3, 1, 2], reverse = True), sorted(["bb", "a"], key = len), sorted(["bb", "a"], len), min(3, 1), max([(1, 2), (1, 3)]), min([1, 2], key = lambda v: -v)]`,
		`x = [dict([(1, 2)], a = 3), list("ab".elems()), zip([1, 2], range(1 << 40)), enumerate("ab".codepoints()), int("12"), str(1.5), any([0]), getattr([1], "pop")(), getattr(1, "a", 2)]`,
		`x = [", ".join(["a", "b"]), "a b".split(), " a ".strip(), "aa".replace("a", "bc"), "{} {k}".format(1, k = 2), {1: 2}.get(3, 4), {1: 2}.items(), [1, 2].index(2)]`,
		"x = {" + repeated("%[1]d: %[1]d, ", 40) + "}",
		"f = lambda: [" + repeated("%d, ", 500) + "]\ndef g():\n  return [" + repeated("%d, ", 500) + "]\nx = f() + g()",
		`x = 1 + "a"`, `x = "a" - 1`, `x = [] * []`, `x = {}[1]`, `x = {[]: 1}`, `x = {1: 1, 1: 2}`, `x = 1 in 2`, `x = [].nothing`, `x = (1).pop()`,
		`x = None < 1`, `x = min([])`, `x = list(1)`, "x = []\nx += 1", `x = 1 // 0`, `x = [1][5]`, `x = len(*1)`,
	} {
		want, wantErr := starlark.ExecFileOptions(options, new(starlark.Thread), "test", source, nil)
		got, err := guarded(source)
		if fmt.Sprint(err) != fmt.Sprint(wantErr) || (err == nil && got["x"].String() != want["x"].String()) {
			t.Errorf("%.200s\n got %v, %v\nwant %v, %v", source, got["x"], err, want["x"], wantErr)
		}
	}
}

func repeated(format string, count int) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i)
	}
	return text.String()
}

// A new release of the interpreter may bring functions whose cost nobody has thought about.
func TestEveryFunctionIsPricedOrKnownToBeQuick(t *testing.T) {
	quick := " None True False bool len type print list.append list.clear dict.popitem set.pop "
	var names []string
	for name := range starlark.Universe {
		names = append(names, name)
	}
	for _, owner := range []starlark.HasAttrs{new(starlark.List), new(starlark.Dict), new(starlark.Set)} {
		for _, method := range owner.AttrNames() {
			names = append(names, owner.Type()+"."+method)
		}
	}
	for _, name := range names {
		if prices[name] == nil && methodPrices[name] == nil && !strings.Contains(quick, " "+name+" ") {
			t.Errorf("%s has no price", name)
		}
	}
}
