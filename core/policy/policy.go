// Package policy holds the online schedulers, one to a file, and their registry.
package policy

import (
	"fmt"
	"math"
	"strings"

	"flowtime/core/model"
	"flowtime/core/sim"
)

// Online lists the online policies in the order in which menus show them.
func Online() []*Spec {
	return []*Spec{
		&fifoSpec,
		&nsjfSpec,
		&patienceSpec,
		&thresholdSpec,
		&restartSpec,
		&blindSpec,
		&srptSpec,
	}
}

// Find returns the policy of that name among specs.
func Find(specs []*Spec, name string) (*Spec, error) {
	names := make([]string, len(specs))
	for i, spec := range specs {
		if spec.Name == name {
			return spec, nil
		}
		names[i] = spec.Name
	}
	return nil, fmt.Errorf("there is no policy %q; choose from %s", name, strings.Join(names, ", "))
}

// Config is what a policy knows before the first job.
type Config struct {
	N        int           // the number of jobs, or a prediction of it
	Seed     uint64        // a job's draws depend only on the seed and the job's number
	Blocking []model.Ticks // for nsjf: when each machine first becomes available
	// Draws, if set, replace the random source.
	Draws []sim.PatienceDraw
}

// Spec describes a policy to the event loop, the menus and the reader.
type Spec struct {
	Name       string // as the command line and files spell it
	Title      string // in plain words
	Textbook   string // its name in an operating systems course, if it has one
	Source     string // where the paper defines it
	Summary    string // one sentence
	Guarantee  string // its competitive ratio
	Discipline model.Discipline
	Randomized bool
	// GuaranteeFrom is the fewest machines on which Guarantee holds.
	GuaranteeFrom int

	// Refuse, if set, says why the policy cannot run on m machines.
	Refuse func(m int) error
	// New makes an online policy. Exactly one of New and Plan is set.
	New func(*sim.Shop, Config) sim.Policy
	// Plan makes an offline policy's schedule from the whole instance.
	Plan func(*model.Instance, Config) (model.Schedule, error)

	// Role, if set, names what one of m machines is reserved for, in a word or two.
	Role func(machine, m int) string
	// Rules is the policy as short lines of pseudocode.
	Rules []string
	// Explain gives the reason for an event, and the index of the rule that fired or
	// sim.None. It returns "" to leave the event its plain description.
	Explain func(at *Moment, e sim.Event) (sentence string, rule int)
	// Gauges, if set, appends the policy's live state to dst without allocating.
	Gauges func(dst []Gauge, at *Moment) []Gauge
}

// Run simulates the policy on an instance. A Config.N of 0 means the true number of jobs.
func (s *Spec) Run(in *model.Instance, config Config, options sim.Options) (*sim.Trace, error) {
	options.Machines = in.Machines
	if config.N == 0 {
		config.N = len(in.Jobs)
	}
	if s.Plan == nil {
		return s.Play(sim.Fixed(in.Jobs), config, options)
	}
	schedule, err := s.Plan(in, config)
	if err != nil {
		return nil, err
	}
	return Follow(in, schedule, options)
}

// Play simulates an online policy against any source of jobs.
func (s *Spec) Play(source sim.Source, config Config, options sim.Options) (*sim.Trace, error) {
	if s.New == nil {
		return nil, fmt.Errorf("%s sees all jobs in advance, so an adversary cannot be aimed at it", s.Name)
	}
	if s.Refuse != nil {
		if err := s.Refuse(options.Machines); err != nil {
			return nil, err
		}
	}
	if config.N < 0 || config.N > math.MaxInt32 {
		return nil, fmt.Errorf("the predicted number of jobs must be from 1 to %d, not %d", math.MaxInt32, config.N)
	}
	config.N = max(config.N, 1)
	return sim.Run(source, func(shop *sim.Shop) sim.Policy { return s.New(shop, config) }, options)
}
