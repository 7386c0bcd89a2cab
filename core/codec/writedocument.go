package codec

import (
	"cmp"
	"errors"
	"io"
	"maps"
	"slices"
	"strings"

	"flowtime/core/codec/internal/tree"
	"flowtime/core/model"
)

// WriteMsgpack writes the whole scenario as a file of version 1, or of version 2 if it has
// scripts, settings or priorities. The same scenario always gives the same bytes.
func WriteMsgpack(w io.Writer, s *model.Scenario) error {
	return writeDocument(tree.NewMsgpackWriter(w), s)
}

// WriteJSON writes the keys and values of WriteMsgpack as JSON.
func WriteJSON(w io.Writer, s *model.Scenario) error {
	return writeDocument(tree.NewJSONWriter(w), s)
}

func writeDocument(out tree.Writer, s *model.Scenario) error {
	if err := checkWritable(s); err != nil {
		return err
	}
	f := fields{out: out}
	f.settings(s)
	f.jobs(s)
	out.Map(f.list)
	return out.Close()
}

// newestVersion adds scripts, settings and priorities to version 1.
const newestVersion = 2

// versionOf is the oldest version that holds a scenario. A reader of version 1
// skips keys that it does not know, so it must be made to refuse the rest.
func versionOf(s *model.Scenario) uint64 {
	hasSettings := func(reference string) bool { return strings.Contains(reference, ":") }
	if len(s.Scripts) > 0 || len(s.Priorities) > 0 || slices.ContainsFunc(s.Policies, hasSettings) || s.Recipe != nil && hasSettings(s.Recipe.Against) {
		return 2
	}
	return 1
}

// checkWritable refuses a scenario that would not read back.
func checkWritable(s *model.Scenario) error {
	switch {
	case s.NHint < 0:
		return errors.New("the predicted number of jobs is negative")
	case slices.ContainsFunc(s.Blocking, func(t model.Ticks) bool { return t < 0 || t > model.MaxTime }):
		return errors.New("a blocking time is negative or past the limit of 2^62 ticks")
	case s.Recipe != nil && (s.Recipe.N < 0 || s.Recipe.Machines < 0):
		return errors.New("the recipe has a negative number of jobs or machines")
	}
	return cmp.Or(model.CheckScripts(s.Scripts), checkScenario(s))
}

// fields lists the keys of one map in a fixed order.
type fields struct {
	out  tree.Writer
	list []tree.Field
}

func (f *fields) add(key string, write func()) {
	f.list = append(f.list, tree.Field{Key: key, Write: write})
}

func (f *fields) whole(key string, n uint64) { f.add(key, func() { f.out.Whole(n) }) }

func (f *fields) text(key, s string) { f.add(key, func() { f.out.Text(s) }) }

func (f *fields) wholes(key string, n int, at func(i int) int64) {
	f.add(key, func() { f.out.List(n, func(i int) { f.out.Whole(uint64(at(i))) }) })
}

func (f *fields) texts(key string, list []string) {
	f.add(key, func() { f.out.List(len(list), func(i int) { f.out.Text(list[i]) }) })
}

// nest adds a map, and returns it to be filled.
func (f *fields) nest(key string) *fields {
	inner := &fields{out: f.out}
	f.add(key, func() { f.out.Map(inner.list) })
	return inner
}

// settings adds everything that does not grow with the number of jobs.
func (f *fields) settings(s *model.Scenario) {
	f.text("format", formatName)
	f.whole("version", versionOf(s))
	f.whole("machines", uint64(s.Machines))
	f.whole("ticks_per_unit", uint64(max(s.TicksPerUnit, 1)))
	if s.Title != "" {
		f.text("title", s.Title)
	}
	if s.Unit != "" {
		f.text("unit", s.Unit)
	}
	if len(s.Policies) > 0 {
		f.texts("policies", s.Policies)
	}
	if len(s.Scripts) > 0 {
		f.scripts(s.Scripts)
	}
	if s.Seed != 0 {
		f.whole("seed", s.Seed)
	}
	if s.NHint != 0 {
		f.whole("n_hint", uint64(s.NHint))
	}
	if len(s.Blocking) > 0 {
		f.wholes("blocking", len(s.Blocking), func(i int) int64 { return s.Blocking[i] })
	}
	if s.Recipe != nil {
		f.nest("recipe").recipe(s.Recipe)
	}
}

func (f *fields) recipe(r *model.Recipe) {
	f.text("family", r.Family)
	f.whole("n", uint64(r.N))
	f.whole("machines", uint64(r.Machines))
	f.whole("seed", r.Seed)
	if r.Against != "" {
		f.text("against", r.Against)
	}
	if len(r.Params) > 0 {
		params := f.nest("params")
		for _, key := range slices.Sorted(maps.Keys(r.Params)) {
			params.text(key, r.Params[key])
		}
	}
}

func (f *fields) jobs(s *model.Scenario) {
	f.wholes("release", len(s.Jobs), func(j int) int64 { return s.Jobs[j].Release })
	f.wholes("size", len(s.Jobs), func(j int) int64 { return s.Jobs[j].Size })
	if len(s.Names) > 0 {
		f.texts("names", s.Names)
	}
	if len(s.Priorities) > 0 {
		f.add("priorities", func() { f.out.List(len(s.Priorities), func(j int) { f.out.Integer(s.Priorities[j]) }) })
	}
	if runs := s.Witness; len(runs) > 0 {
		witness := f.nest("witness")
		witness.wholes("job", len(runs), func(i int) int64 { return int64(runs[i].Job) })
		witness.wholes("machine", len(runs), func(i int) int64 { return int64(runs[i].Machine) })
		witness.wholes("start", len(runs), func(i int) int64 { return runs[i].Start })
	}
}

func (f *fields) scripts(scripts []model.Script) {
	f.add("scripts", func() {
		f.out.List(len(scripts), func(i int) {
			script := fields{out: f.out}
			script.text("name", scripts[i].Name)
			script.text("source", scripts[i].Source)
			f.out.Map(script.list)
		})
	})
}
