package lab

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtime/core/model"
	"flowtime/core/workload"
)

// Caveat goes with every presentation of the lab's results.
const Caveat = "An experiment illustrates a bound and does not prove it: it tries a few policies on one family of finite instances."

// tell puts a summary's numbers into words.
func (p *Plan) tell(s *Summary) {
	s.Findings = []string{}
	switch p.Vary {
	case Jobs, Machines:
		p.tellGrowth(s)
	case Load:
		tellEnds(s)
	case HintError:
		tellError(s)
	case Workloads:
		p.tellPrice(s)
	case Coins:
		tellSpread(s)
	}
	for _, spec := range p.policies {
		if p.seesCoins(spec) {
			s.say("This adversary sees the coin flips of %s, which its guarantee does not allow for.", spec.Name)
		}
		if p.Claim == nil && p.points[0].recipe.Machines < spec.GuaranteeFrom {
			s.say("%s has no guarantee on fewer than %d machines.", spec.Name, spec.GuaranteeFrom)
		}
	}
}

func (s *Summary) say(format string, args ...any) {
	s.Findings = append(s.Findings, fmt.Sprintf(format, args...))
}

func (p *Plan) tellGrowth(s *Summary) {
	for i, series := range s.Series {
		if series.Fit == nil {
			continue
		}
		if i == 0 {
			s.Headline = fmt.Sprintf("%s^%s", p.Vary, Exponent(series.Fit.Exponent))
		}
		var others []string
		differs := func(fit *Fit) bool { return fit != nil && math.Abs(fit.Exponent-series.Fit.Exponent) >= 0.01 }
		if differs(series.FitLate) {
			others = append(others, Exponent(series.FitLate.Exponent)+" over the upper half of the range")
		}
		if differs(series.FitAtMost) {
			others = append(others, Exponent(series.FitAtMost.Exponent)+" against the lower bound on the optimum")
		}
		aside := ""
		if len(others) > 0 {
			aside = " (" + strings.Join(others, "; ") + ")"
		}
		last := series.Points[len(series.Points)-1]
		s.say("%s has slope %s%s. At %s = %s its flow time is %s times the optimum.",
			series.Policy, series.Fit, aside, p.Vary, Plain(last.X), last.Ratio())
	}
	if p.Recipe.Family == "harmonic" {
		p.tellHarmonicFloor(s)
	}
}

// tellHarmonicFloor compares flow times with Lemma 26, which unlike the theorems has a constant.
func (p *Plan) tellHarmonicFloor(s *Summary) {
	for i, series := range s.Series {
		spec := p.policies[i]
		if len(series.Points) == 0 || spec.Discipline == model.Preemptive || series.Points[0].Typical.Recipe.Against != spec.Name {
			continue
		}
		least := math.Inf(1)
		for _, point := range series.Points {
			least = min(least, slices.Min(measure(point.runs, run.flow))/workload.HarmonicFloor(point.Typical.Recipe.N))
		}
		s.say("Lemma 26 promises a flow time of N/Hₙ. Every run of %s cost at least %s times that.", spec.Name, Short(least))
	}
}

func tellEnds(s *Summary) {
	for _, series := range s.Series {
		if len(series.Points) > 1 {
			first, last := series.Points[0], series.Points[len(series.Points)-1]
			s.say("%s costs %s times the optimum at load %s, and %s at load %s.",
				series.Policy, first.Ratio(), Plain(first.X), last.Ratio(), Plain(last.X))
		}
	}
}

// tellError compares each policy's worst point with the one whose prediction is best.
func tellError(s *Summary) {
	for i, series := range s.Series {
		if len(series.Points) < 2 {
			continue
		}
		right := slices.MinFunc(series.Points, func(a, b Point) int { return cmp.Compare(max(a.X, 1/a.X), max(b.X, 1/b.X)) })
		worst := slices.MaxFunc(series.Points, func(a, b Point) int { return cmp.Compare(a.Flow.Mean, b.Flow.Mean) })
		factor := Short(worst.Flow.Mean / right.Flow.Mean)
		if i == 0 {
			s.Headline = fmt.Sprintf("×%s at c = %s", factor, Plain(max(worst.X, 1/worst.X)))
		}
		if worst.Flow.Mean == right.Flow.Mean {
			s.say("%s loses nothing by a wrong prediction here.", series.Policy)
			continue
		}
		s.say("%s does worst at n̂/n = %s, where its flow time is %s times that at n̂/n = %s.", series.Policy, Plain(worst.X), factor, Plain(right.X))
	}
}

// tellPrice compares the online policies that cannot preempt with nsjf.
func (p *Plan) tellPrice(s *Summary) {
	plain := slices.Index(p.Policies, "nsjf")
	if plain < 0 || slices.ContainsFunc(s.Series, func(series Series) bool { return len(series.Points) < len(p.points) }) {
		return
	}
	cheapest := slices.Repeat([]float64{1}, len(p.points))
	var prices []string
	for i, series := range s.Series {
		if spec := p.policies[i]; i == plain || spec.New == nil || spec.Discipline == model.Preemptive {
			continue
		}
		price := make([]float64, len(p.points))
		for j, point := range series.Points {
			price[j] = point.AtLeast.Mean / s.Series[plain].Points[j].AtLeast.Mean
			cheapest[j] = min(cheapest[j], price[j])
		}
		prices = append(prices, fmt.Sprintf("%s %s to %s", series.Policy, Short(slices.Min(price)), Short(slices.Max(price))))
	}
	if len(prices) == 0 {
		return
	}
	wins := len(slices.DeleteFunc(cheapest, func(price float64) bool { return price < 0.99 }))
	s.Headline = fmt.Sprintf("nsjf best on %d of %d", wins, len(p.points))
	s.say("Among the online policies that cannot preempt, plain nsjf is best, or within 1%% of the best, on %d of %d workloads.", wins, len(p.points))
	s.say("As a multiple of nsjf's ratio, the others cost: %s.", listed(prices))
}

func tellSpread(s *Summary) {
	if s.Spread == nil {
		return
	}
	d, point := s.Spread, s.Series[0].Points[0]
	s.Headline = "mean " + Short(d.Mean.Mean)
	s.say("The mean flow time is %s (95%% interval %s to %s), which is %s times the optimum.",
		Short(d.Mean.Mean), Short(d.Mean.Low), Short(d.Mean.High), point.Ratio())
	s.say("Single runs range from %s to %s, with a median of %s. The guarantee covers only the mean.",
		Short(d.Least), Short(d.Greatest), Short(d.Median))
}
