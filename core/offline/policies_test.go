package offline

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"testing"

	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/sim"
)

func byJob(schedule model.Schedule) model.Schedule {
	return slices.SortedFunc(slices.Values(schedule), func(a, b model.Run) int { return cmp.Compare(a.Job, b.Job) })
}

func naiveSqrt(x int) int {
	root := 0
	for (root+1)*(root+1) <= x {
		root++
	}
	return root
}

// naiveInsert counts idle ticks one at a time. line is one machine's runs, in order.
func naiveInsert(in *model.Instance, line model.Schedule, j, machine, w int) model.Schedule {
	job := in.Jobs[j]
	now := job.Release
	for idle := int64(0); idle < int64(w)*job.Size; now++ {
		if !slices.ContainsFunc(line, func(run model.Run) bool { return run.Start <= now && now < run.End }) {
			idle++
		}
	}
	at := 0
	for at < len(line) && line[at].Start < now {
		at++
	}
	line = slices.Insert(slices.Clone(line), at, model.Run{Start: now, End: now + job.Size, Job: int32(j), Machine: int16(machine)})
	for i := at + 1; i < len(line); i++ {
		shift := max(0, line[i-1].End-line[i].Start)
		line[i].Start += shift
		line[i].End += shift
	}
	return line
}

// naivePatience builds the schedule for every place of every large job.
func naivePatience(t *testing.T, in *model.Instance, n int) model.Schedule {
	isLarge := make([]bool, len(in.Jobs))
	for j, job := range in.Jobs {
		stronger := 0
		for i, other := range in.Jobs {
			if other.Size > job.Size || other.Size == job.Size && i < j {
				stronger++
			}
		}
		isLarge[j] = job.Size > 0 && stronger < naiveSqrt(n*in.Machines)
	}
	small, err := planSmall(in, isLarge)
	if err != nil {
		t.Fatal(err)
	}
	lines := make([]model.Schedule, in.Machines)
	for _, run := range small {
		lines[run.Machine] = append(lines[run.Machine], run)
	}
	for j := range in.Jobs {
		if !isLarge[j] {
			continue
		}
		var best model.Schedule
		var least model.Total
		for machine, line := range lines {
			for w := 1; w <= max(1, naiveSqrt(n/in.Machines)); w++ {
				trial := naiveInsert(in, line, j, machine, w)
				if added := trial.TotalFlow(in).Sub(line.TotalFlow(in)); best == nil || less(added, least) {
					best, least = trial, added
				}
			}
		}
		lines[best[0].Machine] = best
	}
	return slices.Concat(lines...)
}

func TestOfflinePatienceEqualsItsNaiveTwin(t *testing.T) {
	for seed := range 1500 {
		in := tieHeavy(seed, 50)
		n := max(1, len(in.Jobs))
		if seed%4 == 0 {
			n = 1 + seed%150
		}
		got, err := planPatience(in, policy.Config{N: n})
		if err != nil {
			t.Fatal(err)
		}
		checkSchedule(t, in, got)
		if want := naivePatience(t, in, n); !slices.Equal(byJob(got), byJob(want)) {
			t.Fatalf("seed %d:\n got %v\nwant %v", seed, byJob(got), byJob(want))
		}
	}
}

func TestOfflinePatienceRefusesToPassTheTimeLimit(t *testing.T) {
	refused := 0
	for seed := range 300 {
		in, _ := stretched(tieHeavy(seed, 12))
		schedule, err := planPatience(in, policy.Config{})
		if errors.Is(err, model.ErrTimeRange) {
			refused++
			continue
		}
		checkSchedule(t, in, schedule)
	}
	if refused == 0 || refused == 300 {
		t.Errorf("%d of 300 instances were refused, so only one case was tested", refused)
	}
}

func TestOfflineRestartShiftsTheSurvivingRunsLeft(t *testing.T) {
	instances := []*model.Instance{swarm(64, 2), swarm(200, 4)}
	for seed := range 300 {
		instances = append(instances, tieHeavy(seed, 60))
	}
	kills := 0
	for _, in := range instances {
		online, err := rehearse("restart", in, policy.Config{})
		if err != nil {
			t.Fatal(err)
		}
		kills += online.Kills()
		planned, err := planRestart(in, policy.Config{})
		if err != nil {
			t.Fatal(err)
		}
		checkSchedule(t, in, planned)
		planned = byJob(planned)
		free := make([]model.Ticks, in.Machines)
		for _, run := range online {
			if run.Outcome == model.Killed {
				continue
			}
			got := planned[run.Job]
			if got.Machine != run.Machine || got.End > run.End || got.Start != max(free[run.Machine], in.Jobs[run.Job].Release) {
				t.Fatalf("%v: restart's run %v became %v", *in, run, got)
			}
			free[run.Machine] = got.End
		}
	}
	if kills == 0 {
		t.Error("no run was killed, so none was dropped")
	}
}

func TestOfflinePoliciesExplainStartsAndHolds(t *testing.T) {
	in := swarm(64, 2)
	for _, name := range []string{"offline-restart", "offline-patience"} {
		spec, err := policy.Find(Policies(), name)
		if err != nil {
			t.Fatal(err)
		}
		trace, err := spec.Run(in, policy.Config{}, sim.Options{Record: true})
		if err != nil {
			t.Fatal(err)
		}
		checkSchedule(t, in, trace.Schedule)
		at := policy.Moment{In: in}
		ruleWords := map[sim.Kind]string{sim.Start: "start", sim.Hold: "stay idle"}
		seen := map[sim.Kind]bool{}
		for _, e := range trace.Events {
			if words, explained := ruleWords[e.Kind]; explained {
				seen[e.Kind] = true
				if sentence, rule := spec.Describe(&at, e); rule == sim.None || !strings.Contains(spec.Rules[rule], words) {
					t.Fatalf("%s: %q cites rule %d", name, sentence, rule)
				}
			}
			at.Apply(e)
		}
		if len(seen) != len(ruleWords) {
			t.Errorf("%s: the trace has only %v", name, seen)
		}
	}
}
