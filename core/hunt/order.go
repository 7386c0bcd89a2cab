package hunt

import (
	"flowtime/core/model"
	"flowtime/core/registry"
)

// Order is a quarry as JSON, with references for its policies.
type Order struct {
	Policy   string         `json:"policy"`
	Versus   string         `json:"versus"` // empty for the best schedule
	Scripts  []model.Script `json:"scripts"`
	Jobs     int            `json:"jobs"`
	Machines int            `json:"machines"`
	Seed     model.Seed     `json:"seed"`
}

// Hunt resolves the policies and checks the quarry.
func (o Order) Hunt() (*Hunt, error) {
	q := Quarry{Jobs: o.Jobs, Machines: o.Machines, Seed: uint64(o.Seed)}
	var err error
	if q.Policy, err = registry.Resolve(o.Policy, o.Scripts...); err == nil && o.Versus != "" {
		q.Versus, err = registry.Resolve(o.Versus, o.Scripts...)
	}
	if err != nil {
		return nil, err
	}
	return New(q)
}

// Round is a state and the legs that lead on from it.
type Round struct {
	State State `json:"state"`
	Legs  []Leg `json:"legs"`
}
