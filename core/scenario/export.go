package scenario

import (
	"io"

	"flowtime/core/codec"
	"flowtime/core/model"
)

// Format is a kind of file that can be written.
type Format struct {
	Name   string `json:"name"`
	Ending string `json:"ending"`
	Title  string `json:"title"`
	// Exactly one of the two writers is set.
	WriteScenario func(io.Writer, *model.Scenario) error                 `json:"-"`
	WriteResults  func(io.Writer, *model.Scenario, []codec.Result) error `json:"-"`
}

// Formats lists the data files that the page and the command line write.
func Formats() []Format {
	return []Format{
		{Name: "msgpack", Ending: ".msgpack", Title: "Scenario as msgpack", WriteScenario: codec.WriteMsgpack},
		{Name: "json", Ending: ".json", Title: "Scenario as JSON", WriteScenario: codec.WriteJSON},
		{Name: "csv", Ending: ".csv", Title: "Jobs as CSV", WriteScenario: codec.WriteCSV},
		{Name: "results", Ending: ".results.csv", Title: "Per-job results as CSV", WriteResults: codec.WriteResults},
		{Name: "trace", Ending: ".trace.json", Title: "Chrome trace, for Perfetto", WriteResults: codec.WriteChromeTrace},
	}
}

// Write writes the comparison in the format.
func (f Format) Write(w io.Writer, c *Comparison) error {
	if f.WriteScenario != nil {
		return f.WriteScenario(w, &c.Scenario)
	}
	return f.WriteResults(w, &c.Scenario, c.Schedules())
}
