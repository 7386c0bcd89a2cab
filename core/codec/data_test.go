package codec_test

import (
	"bytes"
	"testing"

	"flowtime/core/codec"
	"flowtime/core/model"
	"flowtime/core/policy"
	"flowtime/core/sim"
)

func schedule(t *testing.T, s *model.Scenario, name string) model.Schedule {
	t.Helper()
	spec, err := policy.Find(policy.Online(), name)
	if err != nil {
		t.Fatal(err)
	}
	trace, err := spec.Run(&s.Instance, policy.Config{}, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return trace.Schedule
}

func totalFlow(t *testing.T, s *model.Scenario, name string) string {
	t.Helper()
	return s.FormatTotal(schedule(t, s, name).TotalFlow(&s.Instance))
}

func TestPublicFiles(t *testing.T) {
	for _, file := range []struct {
		name, format string
		jobs, empty  int
		skipped      []int
		volume       string
		machines     int
		flows        [4]string // fifo, nsjf, threshold and restart
	}{
		{name: "swf/NASA-iPSC-1993-3.1-cln.swf.gz", format: "SWF", jobs: 18239, empty: 173,
			machines: 4, flows: [4]string{"41319115", "21128433", "152128177", "21132155"}},
		{name: "swf/hpc2n.swf", format: "SWF", jobs: 3145, skipped: []int{25},
			machines: 32, flows: [4]string{"32308568", "32283949", "244432936", "32283949"}},
		{name: "swf/easy_mediumWL_smallPF.swf", format: "SWF", jobs: 800,
			machines: 8, flows: [4]string{"1733183.245355", "574472.546978", "1057148.043137", "588175.089435"}},
		{name: "sacct/slurm2sql_test-data1.csv", format: "sacct", jobs: 1, skipped: []int{3, 1}, volume: "12805"},
		{name: "sacct/ubccr_sacct_simple.log", format: "sacct", jobs: 4, volume: "101505"},
		{name: "batsim/v4_test_delays.json", format: "Batsim", jobs: 10, volume: "100"},
		{name: "batsim/example_workload_hpc_seed1_jobs250.json", format: "Batsim", jobs: 250},
		{name: "batsim/test_long_workload.json", format: "Batsim", jobs: 13, skipped: []int{5}, volume: "262.6"},
	} {
		t.Run(file.name, func(t *testing.T) {
			s, report, err := codec.Read(bytes.NewReader(sharedFile(t, file.name)), codec.Options{})
			if err != nil {
				t.Fatal(err)
			}
			var skipped []int
			for _, skip := range report.Skipped {
				skipped = append(skipped, skip.Count)
			}
			wantEqual(t, []any{report.Format, len(s.Jobs), skipped, s.Unit}, []any{file.format, file.jobs, file.skipped, "s"})
			if file.volume != "" {
				wantEqual(t, s.Format(s.Volume()), file.volume)
			}
			if file.empty > 0 {
				empty := 0
				for _, job := range s.Jobs {
					empty += int(1 - min(job.Size, 1))
				}
				wantEqual(t, empty, file.empty)
			}
			wantEqual(t, mustRead(t, written(t, codec.WriteCSV, s)), s)
			if s.Machines = file.machines; s.Machines > 0 {
				for i, name := range []string{"fifo", "nsjf", "threshold", "restart"} {
					wantEqual(t, name+" "+totalFlow(t, s, name), name+" "+file.flows[i])
				}
			}
		})
	}
}

// Other schedulers get these wrong.
func TestTypedExercises(t *testing.T) {
	for _, c := range []struct{ table, policy, flow string }{
		{"0 8\n4 5\n3 2\n2 1", "nsjf", "35"},
		{"0 8\n4 5\n3 2\n2 1", "srpt", "25"},
		{"machines: 2\n7 8\n14 6", "nsjf", "14"},
		{"0.1 0.2\n0.3 0.1", "fifo", "0.3"}, // the second job does not wait
	} {
		wantEqual(t, totalFlow(t, mustRead(t, []byte(c.table)), c.policy), c.flow)
	}
}
