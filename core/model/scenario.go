package model

// Scenario is everything that a file or a link carries: an instance and how to run it.
type Scenario struct {
	Instance
	Title    string
	Unit     string   // the name of one unit of time, such as "s"; may be empty
	Policies []string // the policies to compare; empty leaves the choice to the reader
	Seed     uint64   // for the policies' random draws
	NHint    int      // the predicted number of jobs; 0 means the true number
	Blocking []Ticks  // for nsjf, when each machine first becomes available; may be empty
	Recipe   *Recipe  // how the jobs were made; nil for jobs from a file or an edit
	Witness  Schedule // a good non-preemptive schedule; may be empty
}

// Recipe names a generated instance. The same recipe gives the same jobs on
// every platform and in every release.
type Recipe struct {
	Family   string            `json:"family"`
	N        int               `json:"n"`
	Machines int               `json:"machines"`
	Seed     uint64            `json:"seed"`
	Against  string            `json:"against,omitempty"` // the policy that an adversary is aimed at
	Params   map[string]string `json:"params,omitempty"`  // the family's own settings
}
