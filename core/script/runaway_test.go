package script

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

// inDecide makes a script whose decide has these lines, the first of them on line 2.
func inDecide(lines string) string {
	return "def decide():\n  " + strings.ReplaceAll(lines, "\n", "\n  ")
}

func forever(setup, line string) string { return inDecide(setup + "\nwhile True:\n  " + line) }

type badScript struct {
	source string
	line   int // 0 for none, or -1 if the steps may run out on any
	says   string
}

// doubled makes a value that is small in memory, and has 2⁶⁰ leaves for whatever goes through it.
const doubled = "t = (1,); u = (1,)\nfor i in range(60): t = (t, t); u = (u, u)\n"

var runaways = map[string]badScript{
	"empty loop":      {forever("pass", "pass"), 3, "endless"},
	"loop at top":     {"while True: pass\ndef decide(): pass", 1, "endless"},
	"loop in helper":  {"def f(): return 1\n" + forever("pass", "f()"), 4, "endless"},
	"long for":        {inDecide("for i in range(1 << 60): pass"), 2, "millions of steps"},
	"waking":          {inDecide("pass\nwake(now() + 1)"), 3, "keeps waking"},
	"many alarms":     {forever("t = 1", "t += 1; wake(t)"), -1, "endless"},
	"killing":         {inDecide("if running(0): kill(0)\nstart(waiting()[0], 0)\nwake(now() + 1)"), 2, "keeps killing"},
	"killing at once": {forever("job = waiting()[0]", "start(job, 0); kill(0)"), 4, "keeps killing"},
	"pausing at once": {forever("job = waiting()[0]", `start(job, 0, why = "x" * 200); pause(0)`), 4, "keeps killing or pausing"},
	"marking":         {forever("job = waiting()[0]", `mark(job, "small"); mark(job, "large")`), 3, "endless"},
	"printing":        {forever("s = 'x' * 9000", "print(s, s, s)"), 3, "endless"},
	"showing":         {forever("i = 0", "i += 1; show('a', i)"), 3, "endless"},
	"gauges":          {forever("i = 0", "i += 1; show(str(i), i)"), 4, "at most"},
	"slow but ending": {"def arrive(job):\n  for i in range(200000): pass\ndef decide(): pass", 2, "too slow"},

	"string doubled":  {forever("s = 'x'", "s += s"), 4, "string has grown"},
	"string repeated": {inDecide(`"x" * 900000000`), 2, "string has grown"},
	"count first":     {inDecide(`900000000 * b"x"`), 2, "string has grown"},
	"string in state": {"state.s = 'x'\n" + forever("pass", "state.s *= 2"), 5, "string has grown"},
	"string in dict":  {forever("d = {0: 'x'}", "d[0] += d[0]"), 4, "string has grown"},
	"percent":         {forever("s = 'x'", "s = '%s%s' % (s, s)"), 4, "string has grown"},
	"percent by name": {inDecide("('%(a)s' * 2000) % {'a': list(range(100000))}"), 2, "string has grown"},
	"format":          {inDecide("('{0}' * 3000).format('x' * 10000)"), 2, "string has grown"},
	"replace":         {inDecide("s = 'x' * 10000\ns.replace('x', s)"), 3, "string has grown"},
	"join":            {inDecide("s = 'x' * 10000\ns.join([s] * 90000)"), 3, "millions of steps"},
	"by getattr":      {forever("s = 'xx'", "s = getattr(s, 'replace')('x', s)"), 4, "string has grown"},
	"method as key":   {inDecide("s = 'x' * 10000\nsorted([[s] * 9000] * 99, key = s.join)"), 3, "millions of steps"},
	"repr":            {forever("s = '\"'", "s = repr(s)"), 4, "string has grown"},
	"strip":           {forever("s = 'é' * 4000; cut = 'è' * 3000 + 'é'", "s.strip(cut)"), -1, "string|endless"},
	"many strings":    {forever("s = 'x' * 9000; all = []", "all.append(s + 'y')"), 3, "endless"},
	"split":           {forever("s = 'x ' * 4000; all = []", "all.append(s.split())"), 3, "endless"},

	"list doubled":      {forever("a = [1]", "a += a"), 4, "list of"},
	"list added":        {forever("a = [1]", "a = a + a"), 4, "list of"},
	"list extended":     {forever("a = [1]", "a.extend(a)"), 4, "list of"},
	"list repeated":     {inDecide("[0] * 900000000"), 2, "list of 900000000"},
	"tuple repeated":    {inDecide("(0,) * (1 << 200)"), 2, "tuple has grown"},
	"list of range":     {inDecide("list(range(1 << 40))"), 2, "range of"},
	"range added":       {inDecide("a = []\na += range(1 << 40)"), 3, "range of"},
	"range spread":      {inDecide("max(*range(1 << 40))"), 2, "range of"},
	"range sorted":      {inDecide("sorted(iterable = range(1 << 40))"), 2, "range of"},
	"range searched":    {inDecide("min(range(1 << 40))"), 2, "range of"},
	"range zipped":      {inDecide("zip(range(1 << 40), range(1 << 40))"), 2, "list of"},
	"range in a set":    {inDecide("set().union(range(1 << 40))"), 2, "range of"},
	"range summed":      {inDecide("sum(range(1 << 40))"), 2, "millions of steps"},
	"range as bytes":    {inDecide("bytes(range(1 << 40))"), 2, "range of"},
	"comprehension":     {inDecide("[i for i in range(1 << 40)]"), 2, "millions of steps"},
	"appending":         {forever("a = []", "a.append(a)"), 3, "endless"},
	"empty dicts":       {forever("a = []", "a = [a"+strings.Repeat(", {}", 300)+"]"), 3, "endless"},
	"empty queues":      {forever("a = []", "a = [a"+strings.Repeat(", queue()", 300)+"]"), 3, "endless"},
	"slices":            {forever("a = [0] * 50000; all = []", "all.append(a[:])"), 3, "endless"},
	"inserting":         {forever("a = [0] * 500000", "a.insert(0, 0)"), 3, "endless"},
	"searching":         {forever("a = [0] * 50000", "1 in a"), 3, "endless"},
	"comparing":         {forever("a = [0] * 50000; b = list(a)", "a == b"), 3, "endless"},
	"sorting":           {forever("a = [i * 7919 % 10007 for i in range(10000)]", "sorted(a)"), 3, "endless"},
	"clearing":          {forever("d = {i: 0 for i in range(30000)}", "d.clear()"), 3, "endless"},
	"keys that clash":   {forever("d = {}; i = 0", "i += 1 << 32; d[i] = 0"), 3, "endless"},
	"chains that clash": {forever("d = {}; i = 0", "i += 1 << 16; d[i] = 0"), 3, "endless"},
	"tuples that clash": {forever("d = set(); i = 0", "i += 1 << 32; d.add((0.5, 'long enough to be seeded', i))"), 3, "endless"},
	"set that clashes":  {inDecide("set(range(0, 200000 << 32, 1 << 32))"), 2, "millions of steps"},
	"queue":             {forever("q = queue(); job = waiting()[0]; x = 1e-300", "x *= 1.0001; q.push(job, x); q.push(job, 1 << 200)"), 3, "endless"},
	"queue listed":      {forever("q = queue(); job = waiting()[0]; [q.push(job, -i) for i in range(20000)]", "for job in q: break"), 3, "endless"},
	"large frame":       {"def f(): return 0 and [" + strings.Repeat("0,", 20000) + "]\n" + forever("pass", "f()"), 4, "endless"},

	"tree printed":  {inDecide(doubled + "print(t)"), 4, "millions of steps"},
	"tree as text":  {inDecide(doubled + "str(t)"), 4, "millions of steps"},
	"tree failed":   {inDecide(doubled + "fail(t)"), 4, "millions of steps"},
	"tree shown":    {inDecide(doubled + "show('t', t)"), 4, "millions of steps"},
	"tree as why":   {inDecide(doubled + "start(waiting()[0], 0, why = t)"), 4, "must be a string"},
	"tree hashed":   {inDecide(doubled + "{t: 1}"), 4, "millions of steps"},
	"tree sought":   {inDecide(doubled + "t in {}"), 4, "millions of steps"},
	"tree fetched":  {inDecide(doubled + "{}.get(t)"), 4, "millions of steps"},
	"tree in pairs": {inDecide(doubled + "dict([set([1, 2]), [t, 1]])"), 4, "millions of steps"},
	"tree compared": {inDecide(doubled + "t == u"), 4, "millions of steps"},
	"tree as key":   {inDecide(doubled + "max([0, 1], key = lambda i: t)"), 4, "millions of steps"},
	"deep chain":    {inDecide("t = ()\nfor i in range(200000): t = (t,)\n{t: 1}"), 4, "nested"},
	"cycle":         {inDecide("a = []\na.append(a)\nstr(a)"), 4, "contains itself"},

	"integer squared": {forever("x = 3", "x *= x"), 4, "integer has grown"},
	"integer shifted": {forever("x = 3", "x = x << 500"), 4, "integer has grown"},
	"integer tripled": {forever("x = 3", "x += x + x"), 4, "integer has grown"},
	"integer parsed":  {inDecide("int('9' * 9000)"), 2, "integer has grown"},
	"integer written": {inDecide("x = " + strings.Repeat("9", 9000)), 2, "at most 256 bits"},
	"long division":   {forever("x = 1 << 250; y = (1 << 120) + 1", "x // y"), 3, "endless"},
	"remainders":      {forever("pass", "1e308 % 3e-308"), 3, "endless"},
	"mixed compare":   {forever("pass", "1.1 < 12345678901"), 3, "endless"},

	"deep brackets":   {"x = " + strings.Repeat("(", 30000), 1, "nest"},
	"long sum":        {"x = " + strings.Repeat("1+", 30000) + "1", 1, "nest"},
	"long call":       {"f" + strings.Repeat("()", 30000), 1, "nest"},
	"long target":     {"x" + strings.Repeat("+1", 30000) + " = 1", 1, "nest|assign"},
	"deep calls":      {"def decide():\n  f = len\n" + strings.Repeat("  f = lambda g = f: g()\n", 2000) + "  f()", -1, "nested too deeply"},
	"many clauses":    {"x = [1 " + strings.Repeat("for i in [1] ", 4000) + "]", 1, "nest"},
	"many elifs":      {"if 1: pass\n" + strings.Repeat("elif n: pass\n", 4000), -1, "nest"},
	"long name":       {"state." + strings.Repeat("a", 30000) + " = 1\n" + forever("pass", "state."+strings.Repeat("a", 30000)), 4, "endless"},
	"named arguments": {"def f(**k): pass\n" + forever("d = {str(i): 0 for i in range(2000)}", "f(**d)"), 4, "endless"},
	"closures":        {forever("a = []", "a.append(lambda: a)"), 3, "endless"},
	"too long":        {strings.Repeat("# x\n", 20000), 0, "bytes|KiB"},
}

func TestRunawaysEndWithTheirCause(t *testing.T) {
	for name, bad := range runaways {
		t.Run(name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			bad.check(t)
			runtime.ReadMemStats(&after)
			// All that was ever allocated bounds what was held at once.
			if made := after.TotalAlloc - before.TotalAlloc; made > 512<<20 {
				t.Errorf("it allocated %d MiB", made>>20)
			}
		})
	}
}

// BenchmarkRunaways times each to its message.
func BenchmarkRunaways(b *testing.B) {
	for name, bad := range runaways {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				bad.check(b)
			}
		})
	}
}

func TestMistakesNameTheirLine(t *testing.T) {
	const first = "job = waiting()[0]\n"
	for _, bad := range []badScript{
		{"def decide()\n  pass", 1, "syntax error: got newline, want ':'"},
		{"x = 1\ndef decide():\npass", 3, "want indent"},
		{inDecide("begin(1)"), 2, `undefined: begin`},
		{"def arrive(job): pass", 0, "must define decide"},
		{"decide = 3", 0, "decide must be a function"},
		{"\ndef arrive(): pass\ndef decide(): pass", 2, `arrive\(job\)`},
		{inDecide("pass"), 1, "10 jobs are never started, the first being job 0"},
		{inDecide(first + "start(job, 0)\nstart(job, 1)"), 4, "job 0 is already running"},
		{inDecide("if len(waiting()) > 1:\n  start(waiting()[0], 0)\n  start(waiting()[0], 0)"), 4, "M1 is busy with job 0"},
		{"def complete(job, machine): state.job = job\nstate.job = None\n" + inDecide("if not running(0): start(state.job or waiting()[0], 0)"), 4, "job 0 has already completed"},
		{inDecide(first + "start(job, 2)"), 3, "no machine 2.*0 to 1"},
		{inDecide(first + "start(0, job)"), 3, "needs a job, not an int"},
		{inDecide("start(None, 0)"), 2, "needs a job, not None"},
		{inDecide(first + "start(job)"), 3, "machine is missing"},
		{inDecide(first + "start(job, 0, because = 1)"), 3, "nothing called because"},
		{"def arrive(job): start(job, 0)\ndef decide(): pass", 1, "only in decide"},
		{"def complete(job, machine): kill(0)\n" + inDecide("if not running(0): start(waiting()[0], 0)"), 1, "only in arrive or decide"},
		{inDecide("kill(0)"), 2, "M1 is idle"},
		{inDecide("wake(now())"), 2, "later than now"},
		{inDecide("wake(3 / 2)"), 2, "write unit // 2 for 0.5"},
		{inDecide("random(3 / 2)"), 2, "divide with //"},
		{inDecide("wake(1 << 62)"), 2, "limit"},
		{inDecide("queue().pop()"), 2, "queue is empty"},
		{inDecide(first + "queue().push(job, 'a')"), 3, "not a string"},
		{inDecide(first + "job.burst"), 3, `no \.burst; it has`},
		{inDecide(first + "job.seen = 1"), 3, "in a dict"},
		{inDecide(first + "mark(job, 'huge')"), 3, `"small" or "large"`},
		{inDecide("random(0)"), 2, "at least 1"},
		{inDecide("isqrt(-1)"), 2, "negative"},
		{inDecide("state.count += 1"), 2, "state.count has no value yet"},
		{"count = 0\n" + inDecide("count += 1"), 3, "keep it in state"},
		{inDecide("global count"), 2, "in state"},
		{"import math", 1, "no modules"},
		{`load("other.star", "x")`, 1, "cannot load"},
		{inDecide(`print(f"{n}")`), 2, "f-string"},
		{inDecide("running(0) is None"), 2, "in place of is"},
		{inDecide("n ** 2"), 2, `no \*\*`},
		{inDecide("0 < n < 9"), 2, "a < b and b < c"},
		{inDecide("min(j.size for j in waiting())"), 2, `put \[ \]`},
		{inDecide("for i in idle: pass"), 2, "brackets missing"},
		{inDecide("running(0).size"), 2, "idle machine"},
		{inDecide("decide()"), -1, "while loop"},
		{inDecide(`fail("a\x1b[2Jb")`), 2, `^fail: a \[2Jb$`},
		{inDecide("k = 'a'\nparam(k, 1)"), 3, "in quotes"},
	} {
		t.Run(fmt.Sprintf("%.40s", bad.says), func(t *testing.T) { bad.check(t) })
	}
}
