package policy

import (
	"regexp"
	"strconv"
	"strings"
	"testing"

	"flowtime/core/model"
	"flowtime/core/sim"
)

// numbersIn returns the numbers that a pattern's groups match in a sentence, or nil.
func numbersIn(sentence string, pattern *regexp.Regexp) (numbers []int64) {
	for i, group := range pattern.FindStringSubmatch(sentence) {
		if number, _ := strconv.ParseInt(strings.ReplaceAll(group, ",", ""), 10, 64); i > 0 {
			numbers = append(numbers, number)
		}
	}
	return numbers
}

// An arrival is judged by P and ℓ with itself counted, and a change of class by those of the latest arrival.
func TestBlindSentencesGiveThePresentPAndEll(t *testing.T) {
	pattern, checked := regexp.MustCompile(`P = ([\d,]+), ℓ = (\d+)`), map[sim.Kind]int{}
	for seed := range uint64(30) {
		in := waves(seed)
		var volume model.Ticks
		arrived, guess := 0, 1
		replay(in, Config{N: 1}, record(t, "restart-blind", in, Config{}).Events, func(at *Moment, e sim.Event) {
			if e.Kind == sim.Arrive {
				if volume, arrived = volume+in.Jobs[e.Job].Size, arrived+1; arrived > guess {
					guess *= 2
				}
			}
			sentence, _ := blindSpec.Describe(at, e)
			if said := numbersIn(sentence, pattern); said != nil {
				if checked[e.Kind]++; said[0] != volume || said[1] != int64(powLimit(guess, in.Machines)) {
					t.Fatalf("with P = %d and N = %d: %s", volume, guess, sentence)
				}
			}
		})
	}
	if checked[sim.Arrive] == 0 || checked[sim.Promote] == 0 || checked[sim.Demote] == 0 {
		t.Errorf("only %v were checked", checked)
	}
}

func TestThresholdSentencesCountTheHelpers(t *testing.T) {
	pattern, checked := regexp.MustCompile(`γ = (\d+) mixed machines? may help, and (?:M\d+ is helper number|large jobs already have) (\d+)`), map[sim.Kind]int{}
	for seed := range uint64(300) {
		in, config := tieHeavy(seed, &thresholdSpec)
		helping := map[int16]bool{}
		replay(in, config, record(t, "threshold", in, config).Events, func(at *Moment, e sim.Event) {
			if e.Kind == sim.Start && e.Class == sim.Large && e.Machine != 0 {
				helping[e.Machine] = true
			} else if e.Kind == sim.Complete {
				delete(helping, e.Machine)
			}
			sentence, _ := thresholdSpec.Describe(at, e)
			if said := numbersIn(sentence, pattern); said != nil {
				allowed, helpers := said[0], said[1]
				if checked[e.Kind]++; helpers != int64(len(helping)) || e.Kind == sim.Start && helpers > allowed || e.Kind == sim.Hold && helpers < allowed {
					t.Fatalf("with %d helpers: %s", len(helping), sentence)
				}
			}
		})
	}
	if checked[sim.Start] < 50 || checked[sim.Hold] < 50 {
		t.Errorf("only %v were checked", checked)
	}
}
