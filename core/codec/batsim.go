package codec

import (
	"fmt"

	"flowtime/core/codec/internal/exact"
	"flowtime/core/codec/internal/text"
	"flowtime/core/codec/internal/tree"
	"flowtime/core/model"
)

// batsimJobs holds jobs until their profiles, which usually come later, give their sizes.
type batsimJobs struct {
	jobs          pile[batsimJob]
	ids, profiles nameColumn
}

type batsimJob struct {
	submitted exact.Time
	line      int
}

// batsimProfile says what a job does. Only a delay has a duration that does not depend on a platform.
type batsimProfile struct {
	isDelay bool
	delay   exact.Time
}

func (l *jobList) addBatsimJob() error {
	b, subtime := l.batsim, l.field("subtime")
	submitted, err := exact.Parse(subtime)
	if err != nil {
		return cellError(l.line, "subtime", subtime, err)
	}
	if err = l.roomFor(b.jobs.len()); err == nil {
		err = b.ids.add(l.field("id"))
	}
	if err == nil {
		err = b.profiles.add(l.field("profile"))
	}
	if err != nil {
		return atLine(l.line, err)
	}
	b.jobs.add(batsimJob{submitted, l.line})
	return nil
}

func (f *jsonFile) readProfiles() error {
	if kind, _ := f.json.Peek(); kind != tree.Map {
		return f.json.Skip()
	}
	f.profiles = map[string]batsimProfile{}
	nameBytes := 0
	return f.json.Map(func(name string) error {
		if nameBytes += len(name); len(f.profiles) == f.options.MaxJobs || nameBytes > maxNameBytes {
			return fmt.Errorf("the profiles pass the limit of %s, or of 128 MB of names", counted(f.options.MaxJobs, "profile"))
		}
		profile, err := f.readProfile()
		if err != nil {
			return within("."+name, err)
		}
		f.profiles[name] = profile
		return nil
	})
}

func (f *jsonFile) readProfile() (profile batsimProfile, err error) {
	var kind, delay string
	err = f.json.Map(func(key string) error {
		switch key {
		case "type":
			return f.textInto(&kind)()
		case "delay":
			token, err := f.json.Scalar()
			delay = string(token)
			return err
		}
		return f.json.Skip()
	})
	if profile.isDelay = kind == "delay" || kind == "DelayProfile"; err != nil || !profile.isDelay {
		return profile, err
	}
	if profile.delay, err = exact.Parse([]byte(delay)); err != nil {
		return profile, fmt.Errorf("the delay %s %w", text.Quote(delay), err)
	}
	return profile, nil
}

func (f *jsonFile) finishBatsim(b *batsimJobs) error {
	f.markLog(formatBatsim)
	if f.scenario.Machines == 0 && f.resources > model.MaxMachines {
		f.note("The workload's nb_res, %d, is above the limit of %s and is not used.", f.resources, counted(model.MaxMachines, "machine"))
	} else if f.scenario.Machines == 0 && f.resources > 0 {
		f.scenario.Machines = f.resources
		f.note("It runs on %s, the workload's nb_res.", counted(f.resources, "machine"))
	}
	ids, j := b.ids.list(), 0
	for name := range b.profiles.all() {
		job := b.jobs.at(j)
		var id []byte
		if ids != nil {
			id = []byte(ids[j])
		}
		j++
		profile, defined := f.profiles[name]
		if !defined {
			return fmt.Errorf(`line %d: the profile %s is not among the "profiles"`, job.line, text.Quote(name))
		}
		if !profile.isDelay {
			f.skip(job.line, "its profile is not a delay, so it has no fixed duration")
		} else if err := f.add(job.line, job.submitted, profile.delay, id, true); err != nil {
			return err
		}
	}
	return f.finishRows()
}
