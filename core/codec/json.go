package codec

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/table"
	"flowtime/core/codec/internal/text"
	"flowtime/core/codec/internal/tree"
)

// jobListKeys are the keys under which a map may hold a list of jobs.
var jobListKeys = []string{"jobs", "processes", "tasks"}

// probeJSON reads the first bytes of a file on their own.
func probeJSON(head []byte) *tree.JSONReader {
	return tree.NewJSONReader(bufio.NewReader(bytes.NewReader(head)), text.DefaultCodePage())
}

// looksLikeJSON wants a map, or a list that is not a title in brackets.
func looksLikeJSON(head []byte) bool {
	probe := probeJSON(head)
	kind, _ := probe.Peek()
	if kind != tree.List {
		return kind == tree.Map
	}
	title := false
	_ = probe.List(func() error {
		if kind, _ := probe.Peek(); kind != tree.List && kind != tree.Map && probe.More() {
			title = probe.Skip() != nil
		}
		return errors.ErrUnsupported // the first item is enough
	})
	return !title
}

// isJSONLines reports whether the first value is itself a job, so that more may follow it.
func isJSONLines(head []byte) bool {
	probe := probeJSON(head)
	if kind, _ := probe.Peek(); kind == tree.List {
		flat := true
		err := probe.List(func() error {
			kind, _ := probe.Peek()
			flat = flat && kind != tree.List && kind != tree.Map
			return probe.Skip()
		})
		return err == nil && flat && probe.More()
	}
	job, container := false, false
	err := probe.Map(func(key string) error {
		kind, _ := probe.Peek()
		role := table.ReadHeading(key).Role
		timed := role == table.Size || role == table.Release
		job = job || timed && kind != tree.List
		container = container || key == "format" || kind == tree.List && (timed || slices.Contains(jobListKeys, strings.ToLower(key)))
		return probe.Skip()
	})
	return err == nil && job && !container
}

// jsonFile reads the scenario file's twin, a list of jobs or a Batsim workload.
type jsonFile struct {
	*document
	json *tree.JSONReader
	list jobList

	resources int // Batsim's nb_res
	profiles  map[string]batsimProfile
}

func (im *importer) readJSON(r *bufio.Reader, page *text.CodePage) error {
	im.report.Format = formatJSON
	head, _ := r.Peek(bufferSize)
	f := &jsonFile{json: tree.NewJSONReader(r, page)}
	f.document, f.list = im.newDocument(f.json), jobList{importer: im, json: f.json}
	err := f.readTop(isJSONLines(head))
	if err == nil {
		err = f.json.End()
	}
	if located, ok := errors.AsType[locatedError](err); ok {
		return located.error
	}
	if err != nil {
		return atLine(f.json.Line(), err)
	}
	return f.finishJSON()
}

// locatedError wraps an error that needs no line or key put in front of it.
type locatedError struct{ error }

func (f *jsonFile) readTop(lines bool) error {
	switch kind, _ := f.json.Peek(); {
	case lines:
		for f.seen["jobs"] = true; f.json.More(); {
			if err := f.list.readJob(); err != nil {
				return err
			}
		}
		return nil
	case kind == tree.List:
		f.seen["jobs"] = true
		return f.readJobs()
	}
	own := f.scenarioKeys()
	own["release"] = func() error { return f.readDecimals(&f.releases) }
	own["size"] = func() error { return f.readDecimals(&f.sizes) }
	foreign := keys{"jobs": f.readJobs, "profiles": f.readProfiles, "nb_res": wholeInto(f.document, &f.resources, 0, math.MaxInt)}
	return f.json.Map(func(key string) error {
		kind, _ := f.json.Peek()
		if own[key] != nil || f.seen["format"] {
			return f.readKey("", key, own[key])
		}
		if slices.Contains(jobListKeys, strings.ToLower(key)) {
			if kind != tree.List {
				return f.json.Skip()
			}
			key = "jobs"
		}
		return f.readKey("", key, foreign[key])
	})
}

func (f *jsonFile) readJobs() error { return f.readList(math.MaxInt, "job", f.list.readJob) }

// readDecimals reads release or size. Whether they are ticks or units depends on keys that may come later.
func (f *jsonFile) readDecimals(into *timeColumn) error {
	return f.readList(f.options.MaxJobs, "job", func() error {
		token, err := f.json.Scalar()
		if err != nil {
			return err
		}
		t, err := exact.Parse(token)
		if err != nil {
			return fmt.Errorf("%s %w", text.Quote(token), err)
		}
		f.addTime(into, f.json.Line(), t)
		return nil
	})
}

func (f *jsonFile) finishJSON() error {
	inTicks := f.seen["format"] || f.seen["ticks_per_unit"] || f.seen["blocking"] || f.seen["witness"]
	switch columns := f.seen["release"] || f.seen["size"] || f.seen["names"]; {
	case f.seen["jobs"] && (columns || inTicks):
		return errors.New(`a list of jobs cannot go with "format", "ticks_per_unit", "release", "size", "names", "blocking" or "witness"`)
	case f.list.batsim != nil:
		return f.finishBatsim(f.list.batsim)
	case f.seen["jobs"]:
		return f.finish()
	case !columns && !f.seen["format"]:
		return errors.New(`the JSON holds no jobs: it needs the lists "release" and "size", or a list under "jobs"`)
	}
	required := []string{"release", "size"}
	if f.seen["format"] {
		required = append(required, "version", "machines")
	}
	if err := f.require(required...); err != nil {
		return err
	}
	if inTicks {
		if err := f.checkWholeTicks(); err != nil {
			return err
		}
		return f.finishTicks()
	}
	if err := f.checkLengths(); err != nil {
		return err
	}
	return f.finish()
}

func (f *jsonFile) checkWholeTicks() error {
	notWhole := errors.New("times in this file are ticks, and must be whole numbers; use ticks_per_unit for fractions")
	for i, column := range []*timeColumn{&f.releases, &f.sizes} {
		for j := range column.nanos.len() {
			if column.nanos.at(j) != 0 {
				return within(fmt.Sprintf("%s[%d]", []string{"release", "size"}[i], j), notWhole)
			}
		}
	}
	if f.rounded > 0 {
		return atLine(f.firstRounded, notWhole)
	}
	return nil
}
