package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"flowtime/core/model"
)

// Finding is a question and its answer in plain sentences.
type Finding struct {
	Question string `json:"question"`
	Answer   string `json:"answer"`
}

// Say writes a time in its natural unit, if the unit is known.
func (r *Report) Say(t Time) string {
	x := t.Float()
	if x < 100 && model.UnitSeconds(r.Unit) > 0 {
		x = Time(strconv.FormatFloat(x, 'g', 3, 64)).Float() // or a time that stays in its unit would show more digits than the others
	}
	return model.Natural(x, r.Unit)
}

// Percent writes a share so that only none and all read as 0% and 100%.
func Percent(share float64) string {
	switch percent := 100 * share; {
	case percent > 0 && percent < 0.1:
		return "under 0.1%"
	case percent < 100 && percent >= 99.5:
		return "over 99%"
	case percent < 9.95:
		return strconv.FormatFloat(math.Round(10*percent)/10, 'f', -1, 64) + "%"
	default:
		return string(model.AppendBrief(nil, math.Round(percent))) + "%"
	}
}

func whole(n int) string { return strings.Fields(model.Count(n, "job"))[0] }

// prose gathers sentences.
type prose []string

func (p *prose) add(format string, args ...any) { *p = append(*p, fmt.Sprintf(format, args...)) }

// name is a policy's title as it stands inside a sentence.
func (o *Outcome) name() string { return "“" + o.Title + "”" }

// change says how a time moves: "falls from 2 h to 10 min".
func (r *Report) change(from, to Time) string {
	switch before, after := r.Say(from), r.Say(to); {
	case before == after:
		return "stays at " + before
	case to.Float() < from.Float():
		return "falls from " + before + " to " + after
	default:
		return "rises from " + before + " to " + after
	}
}

// worthwhile is the share of a mean wait below which another is worth a sentence.
const worthwhile = 0.95

func clearlyBetter(a, b *Outcome) bool {
	return a != nil && a.MeanWait.Float() < worthwhile*b.MeanWait.Float()
}

func (r *Report) verdict() []Finding {
	var findings []Finding
	baseline, pick := r.Outcome(r.Baseline), r.Outcome(r.Pick)
	for _, part := range []struct {
		question string
		answer   prose
	}{
		{"Which policy?", r.whichPolicy(baseline, pick)},
		{"Who would suffer?", r.whoSuffers(baseline, pick)},
		{"What would one more machine buy?", r.oneMore(baseline, pick)},
		{"What really happened?", r.whatHappened()},
	} {
		if len(part.answer) > 0 {
			findings = append(findings, Finding{part.question, strings.Join(part.answer, " ")})
		}
	}
	return findings
}

func (r *Report) whichPolicy(baseline, pick *Outcome) (p prose) {
	on, among := model.Count(r.Machines, "machine"), "in this report"
	switch {
	case pick.Kind == Runs && r.chosen:
		among += " that never interrupts a job"
	case pick.Kind == Runs:
		among = "that never interrupts a job"
	}
	switch {
	case baseline.MaxWait.Float() == 0:
		p.add("On %s no job waits under %s, so no policy can do better.", on, baseline.name())
		return p
	case pick == baseline:
		p.add("On %s, %s gives a mean wait of %s, and no policy %s does better.", on, pick.name(), r.Say(pick.MeanWait), among)
	case baseline.MeanWait.Float() > pick.MeanWait.Float() && !clearlyBetter(pick, baseline):
		p.add("On %s, %s is nearly as good as any policy %s: its mean wait is %s, and %s saves only %s of that.",
			on, baseline.name(), among, r.Say(baseline.MeanWait), pick.name(), Percent(1-pick.MeanWait.Float()/baseline.MeanWait.Float()))
	default:
		p.add("On %s, %s is the best policy %s: the mean wait is %s, against %s under %s.",
			on, pick.name(), among, r.Say(pick.MeanWait), r.Say(baseline.MeanWait), baseline.name())
	}
	if best := r.bestOnline(); clearlyBetter(best, pick) {
		how := map[Kind]string{Pauses: "paused at no cost", Restarts: "killed and restarted"}[best.Kind]
		p.add("If jobs can be %s, %s brings it down to %s.", how, best.name(), r.Say(best.MeanWait))
	}
	if blind := r.bestBlind(); pick.needsSizes && clearlyBetter(blind, baseline) && blind != r.bestOnline() {
		p.add("If sizes are not known in advance, the best is %s,%s at %s.", blind.name(), map[Kind]string{Pauses: " which pauses jobs,"}[blind.Kind], r.Say(blind.MeanWait))
	}
	return p
}

func (r *Report) whoSuffers(baseline, pick *Outcome) (p prose) {
	if baseline.MaxWait.Float() == 0 {
		return nil
	}
	if pick == baseline {
		p.add("Under %s, 95%% of the jobs wait %s or less, and the longest wait is %s.", pick.name(), r.Say(pick.P95Wait), r.Say(pick.MaxWait))
		return p
	}
	if losers := pick.Losers; losers.Jobs == 0 {
		p.add("No job waits longer under %s than under %s.", pick.name(), baseline.name())
	} else if losers.Jobs == 1 {
		p.add("Under %s, one job would wait longer. Its size is %s, against a median of %s.", pick.name(), r.Say(losers.MedianSize), r.Say(r.MedianSize))
	} else {
		p.add("Under %s, %s (%s) would wait longer. Their median size is %s, against %s for all jobs.",
			pick.name(), model.Count(losers.Jobs, "job"), Percent(float64(losers.Jobs)/float64(r.Jobs)), r.Say(losers.MedianSize), r.Say(r.MedianSize))
	}
	p.add("The longest wait %s.", r.change(baseline.MaxWait, pick.MaxWait))
	p = append(p, r.hardestHit(baseline, pick)...)
	gentler := r.best(func(o *Outcome) bool {
		return o.Kind == pick.Kind && clearlyBetter(o, baseline) && o.MaxWait.Float() < gentle*pick.MaxWait.Float()
	})
	if gentler != nil && pick.MaxWait.Float() > baseline.MaxWait.Float() {
		p.add("%s is a middle way, with a mean wait of %s and a longest of %s.", gentler.name(), r.Say(gentler.MeanWait), r.Say(gentler.MaxWait))
	}
	return p
}

// gentle is the share of the pick's longest wait below which another policy is a middle way.
const gentle = 0.75

func (r *Report) hardestHit(baseline, pick *Outcome) (p prose) {
	if len(r.Groupings) == 0 {
		return nil
	}
	grouping, before, after := r.Groupings[0], baseline.ByGroup[0], pick.ByGroup[0]
	hardest, most := -1, 0.0
	for i, group := range grouping.Groups {
		if loss := after[i].MeanWait.Float() - before[i].MeanWait.Float(); loss > most && group.Merged == 0 {
			hardest, most = i, loss
		}
	}
	if hardest >= 0 {
		group := grouping.Groups[hardest]
		p.add("Hardest hit is %s, with %s, whose mean wait %s.", grouping.Label(group), model.Count(group.Jobs, "job"), r.change(before[hardest].MeanWait, after[hardest].MeanWait))
	}
	return p
}

func (r *Report) oneMore(baseline, pick *Outcome) (p prose) {
	if baseline.MaxWait.Float() == 0 && r.Enough <= r.Machines {
		p.add("Nothing. With %s, every job can start on its release.", model.Count(r.Enough, "machine"))
		return p
	}
	var changes []string
	for _, o := range slices.Compact([]*Outcome{baseline, pick}) {
		if more, ok := r.at(o.Policy, r.Machines+1); ok {
			changes = append(changes, r.change(o.MeanWait, more.MeanWait)+" under "+o.name())
		}
	}
	if len(changes) > 0 {
		p.add("With %s, the mean wait %s.", model.Count(r.Machines+1, "machine"), strings.Join(changes, ", and "))
	}
	if r.Enough > r.Machines {
		p.add("With %s, no job need wait at all.", model.Count(r.Enough, "machine"))
	}
	return p
}

func (r *Report) whatHappened() (p prose) {
	if o := r.Outcome(Happened); o != nil {
		waits := "no job waited"
		if o.MaxWait.Float() > 0 {
			waits = fmt.Sprintf("the mean wait was %s and the longest %s", r.Say(o.MeanWait), r.Say(o.MaxWait))
		}
		p.add("In the log %s, with up to %s running at once.", waits, model.Count(r.PeakRunning, "job"))
		if r.PeakRunning != r.Machines {
			p.add("The simulations run %s at a time, so the two are not like for like.", whole(r.Machines))
		}
	}
	return p
}

// caveats say how the model differs from the system that wrote the log.
func (b *builder) caveats() (p prose) {
	r, log := b.out, b.Report.Log
	if r.MultiprocessorJobs > 0 {
		cluster := "that cluster"
		if log.HeaderProcessors > 0 {
			cluster += " of " + model.Count(log.HeaderProcessors, "processor")
		}
		p.add("%s of the log's %s (%s) used several processors. Here every job takes one machine, so the figures compare policies and do not predict %s.",
			whole(r.MultiprocessorJobs), model.Count(r.Jobs, "job"), Percent(float64(r.MultiprocessorJobs)/float64(r.Jobs)), cluster)
	}
	if b.Report.MachinesGuessed {
		p.add("The number of machines, %s, is Flowtime's choice and not the log's.", whole(r.Machines))
	}
	if r.Load >= 1 && r.Enough > r.Machines {
		p.add("The jobs bring more work than %s can do while they arrive, so the waits grow with the length of the log.", model.Count(r.Machines, "machine"))
	}
	if o := r.Outcome(Happened); o != nil && o.Jobs < r.Jobs {
		p.add("%s leaves out %s with no start time.", o.name(), model.Count(r.Jobs-o.Jobs, "job"))
	}
	p.add("The machines are alike, and each runs one job at a time. Jobs do not depend on each other, and arrive at the same times whatever the policy.")
	p.add("A policy that goes by size is told each job's true size on arrival. Pausing a job costs nothing, and a killed job starts again from the beginning.")
	return p
}

// Facts is the log in one line.
func (r *Report) Facts() string {
	if r.Load == 0 {
		return fmt.Sprintf("%s on %s.", model.Count(r.Jobs, "job"), model.Count(r.Machines, "machine"))
	}
	return fmt.Sprintf("%s over %s, on %s, at a load of %s.", model.Count(r.Jobs, "job"), r.Say(r.Span), model.Count(r.Machines, "machine"), Percent(r.Load))
}

// OffersPeak reports whether the log's peak is another possible number of machines.
func (r *Report) OffersPeak() bool {
	return r.PeakRunning != r.Machines && model.CheckMachines(r.PeakRunning) == nil
}
