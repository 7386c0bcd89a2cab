package lab

import (
	"context"
	"runtime"
	"sync"
)

const ballastBytes = 64 << 20

// Run shares the trials of the plans among goroutines and returns each plan's
// summary. If ctx ends or a trial fails, it returns the error together with
// summaries of the trials that had finished; after ctx ends it does not wait for
// batches in progress. Progress, if set, is called on the caller's goroutine.
func Run(ctx context.Context, plans []*Plan, workers int, progress func(done, total int)) ([]*Summary, error) {
	// Trials leave much garbage and keep little, so the collector would run all the time and
	// take the cores from them. Memory that is never touched makes it wait, and costs no RAM.
	defer runtime.KeepAlive(make([]byte, ballastBytes))
	outcomes, err := gather(ctx, plans, workers, progress)
	summaries := make([]*Summary, len(plans))
	for i, plan := range plans {
		summaries[i] = plan.summarize(outcomes[i])
	}
	return summaries, err
}

type task struct {
	plan     int
	batch    Batch
	outcomes []Outcome
	err      error
}

func gather(ctx context.Context, plans []*Plan, workers int, progress func(done, total int)) ([][]Outcome, error) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var tasks []task
	total := 0
	for i, plan := range plans {
		total += plan.Trials()
		for _, batch := range plan.Batches() {
			tasks = append(tasks, task{plan: i, batch: batch})
		}
	}
	// With no buffer for results, a worker gives way to this goroutine even on a single thread.
	todo, finished := make(chan *task, len(tasks)), make(chan *task)
	for i := range tasks {
		todo <- &tasks[i]
	}
	close(todo)
	var pool sync.WaitGroup
	for range max(1, min(workers, len(tasks))) {
		pool.Go(func() {
			for t := range todo {
				if ctx.Err() != nil {
					return
				}
				t.outcomes, t.err = plans[t.plan].RunBatch(t.batch)
				select {
				case finished <- t:
				case <-ctx.Done():
				}
			}
		})
	}

	outcomes := make([][]Outcome, len(plans))
	for done := 0; done < total; {
		if ctx.Err() != nil {
			return outcomes, ctx.Err()
		}
		select {
		case <-ctx.Done():
		case t := <-finished:
			if t.err != nil {
				return outcomes, t.err
			}
			outcomes[t.plan] = append(outcomes[t.plan], t.outcomes...)
			if done += len(t.outcomes); progress != nil {
				progress(done, total)
			}
		}
	}
	pool.Wait()
	return outcomes, nil
}
