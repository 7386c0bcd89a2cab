package policy

import (
	"math"
	"math/big"
	"slices"

	"flowtime/core/model"
	"flowtime/core/sim"
)

// The twins are the paper's pseudocode with no regard for speed. They share no
// code with the policies or the event loop, and rescan every job at every step.

// twin is a naive machine shop.
type twin struct {
	jobs     []model.Job
	m, n     int
	now      model.Ticks
	arrived  int
	class    []sim.Class
	left     []model.Ticks // work left when the job last stopped
	done     []bool
	on       []int // by machine: an index into runs, or -1
	runs     model.Schedule
	active   []int // A
	alarms   []model.Ticks
	onArrive func(job int)
	onFill   func()
}

func newTwin(jobs []model.Job, m, n int) *twin {
	w := &twin{
		jobs: jobs, m: m, n: n, now: -1, onArrive: func(int) {},
		class: make([]sim.Class, len(jobs)), done: make([]bool, len(jobs)), on: slices.Repeat([]int{-1}, m),
	}
	for _, job := range jobs {
		w.left, w.alarms = append(w.left, job.Size), append(w.alarms, job.Release)
	}
	return w
}

func (w *twin) play() model.Schedule {
	for {
		next := model.Never
		for _, t := range w.alarms {
			if t > w.now {
				next = min(next, t)
			}
		}
		if next == model.Never {
			return w.runs
		}
		w.now = next
		w.complete()
		for w.arrived < len(w.jobs) && w.jobs[w.arrived].Release == w.now {
			w.arrived++
			w.onArrive(w.arrived - 1)
		}
		for w.onFill(); w.complete(); {
			w.onFill()
		}
	}
}

func (w *twin) complete() (some bool) {
	for i, run := range w.on {
		if run >= 0 && w.runs[run].End == w.now {
			w.done[w.jobOn(i)], w.on[i], some = true, -1, true
		}
	}
	return some
}

func (w *twin) jobOn(machine int) int {
	if w.on[machine] < 0 {
		return -1
	}
	return int(w.runs[w.on[machine]].Job)
}

func (w *twin) waiting(job int) bool {
	for i := range w.m {
		if w.jobOn(i) == job {
			return false
		}
	}
	return !w.done[job]
}

// start runs the job if there is one and the machine is idle.
func (w *twin) start(job, machine int) bool {
	if job < 0 || w.on[machine] >= 0 {
		return false
	}
	w.on[machine] = len(w.runs)
	w.runs = append(w.runs, model.Run{Start: w.now, End: w.now + w.left[job], Job: int32(job), Machine: int16(machine)})
	w.alarms = append(w.alarms, w.now+w.left[job])
	return true
}

func (w *twin) stop(machine int, outcome model.Outcome) {
	run := &w.runs[w.on[machine]]
	if outcome == model.Preempted {
		w.left[run.Job] = run.End - w.now
	}
	run.End, run.Outcome, w.on[machine] = w.now, outcome, -1
}

func (w *twin) large(job int) bool { return job >= 0 && w.class[job] == sim.Large }
func (w *twin) small(job int) bool { return !w.large(job) }
func anyJob(int) bool              { return true }

func (w *twin) waitingJobs(wanted func(int) bool) (jobs []int) {
	for j := range w.arrived {
		if w.waiting(j) && wanted(j) {
			jobs = append(jobs, j)
		}
	}
	return jobs
}

// smallest goes by size, then small before large, then by number. It returns -1 for none.
func (w *twin) smallest(wanted func(int) bool) int {
	best := -1
	for _, j := range w.waitingJobs(wanted) {
		if best < 0 || w.left[j] < w.left[best] || w.left[j] == w.left[best] && w.large(best) && w.small(j) {
			best = j
		}
	}
	return best
}

// floorRoot is ⌊√(a/b)⌋.
func floorRoot(a, b int) int { return int(new(big.Int).Sqrt(big.NewInt(int64(a / b))).Int64()) }

// versusVolume compares p·ℓ with 4P.
func (w *twin) versusVolume(job, ell int) int {
	var volume model.Ticks
	for _, j := range w.jobs[:w.arrived] {
		volume += j.Size
	}
	return model.Product(w.jobs[job].Size, int64(ell)).Cmp(model.Product(4, volume))
}

func (w *twin) weakest() int {
	weakest := w.active[0]
	for _, j := range w.active {
		if w.jobs[j].Size <= w.jobs[weakest].Size {
			weakest = j
		}
	}
	return weakest
}

// partition is Algorithm 1 or 3. It returns the new small job or proxy, or -1.
func (w *twin) partition(job int, byVolume bool, waiting func(int) bool) int {
	ell, size := floorRoot(w.n*w.m, 1), w.jobs[job].Size
	large := len(w.active) < ell || size > w.jobs[w.weakest()].Size
	if byVolume {
		large = w.versusVolume(job, ell) > 0
	}
	if !large || size == 0 {
		w.class[job] = sim.Small
		return job
	}
	proxy := -1
	if len(w.active) == ell {
		retired := w.weakest()
		w.active = slices.DeleteFunc(w.active, func(j int) bool { return j == retired })
		w.class[retired] = sim.Committed
		if waiting(retired) {
			w.class[retired], proxy = sim.Proxy, retired
		}
	}
	w.class[job], w.active = sim.Large, append(w.active, job)
	return proxy
}

func (w *twin) fifo() model.Schedule {
	w.onFill = func() {
		for i := range w.m {
			if waiting := w.waitingJobs(anyJob); len(waiting) > 0 {
				w.start(waiting[0], i)
			}
		}
	}
	return w.play()
}

func (w *twin) nsjf(blocking []model.Ticks) model.Schedule {
	w.alarms = append(w.alarms, blocking...)
	w.onFill = func() {
		for i := range w.m {
			if w.on[i] < 0 && (i >= len(blocking) || blocking[i] <= w.now) {
				w.start(w.smallest(anyJob), i)
			}
		}
	}
	return w.play()
}

func (w *twin) threshold() model.Schedule {
	w.onArrive = func(job int) { w.partition(job, false, w.waiting) }
	w.onFill = func() {
		w.start(w.smallest(w.large), 0)
		for i := 1; i < w.m; i++ {
			k, onLarge := len(w.waitingJobs(w.large)), 0
			for other := 1; other < w.m; other++ {
				if j := w.jobOn(other); w.large(j) || j >= 0 && w.class[j] == sim.Committed {
					onLarge++
				}
			}
			if onLarge < min(floorRoot(k*k*w.m, w.n), w.m-w.m/2) {
				w.start(w.smallest(anyJob), i)
			} else {
				w.start(w.smallest(w.small), i)
			}
		}
	}
	return w.play()
}

func (w *twin) killLarge(machines int) {
	for i := range machines {
		if w.large(w.jobOn(i)) {
			w.stop(i, model.Killed)
		}
	}
}

// fillSplit fills Small-Only and Mixed machines and reports whether a large job started.
func (w *twin) fillSplit() (startedLarge bool) {
	for i := range w.m {
		job := w.smallest(anyJob)
		if i < w.m/2 {
			job = w.smallest(w.small)
		}
		if w.start(job, i) && w.large(job) {
			startedLarge = true
		}
	}
	return startedLarge
}

func (w *twin) restart() model.Schedule {
	phi := 0
	w.onArrive = func(job int) {
		if w.partition(job, true, w.waiting) < 0 {
			return
		}
		if slices.ContainsFunc(w.on, func(run int) bool { return run >= 0 && w.large(int(w.runs[run].Job)) }) {
			phi++
		}
		if phi == floorRoot(w.n*w.m, 1) {
			w.killLarge(w.m)
			phi = 0
		}
	}
	w.onFill = func() {
		if w.fillSplit() {
			phi = 0
		}
	}
	return w.play()
}

func powLimit(guess, m int) float64 {
	return math.Pow(float64(guess), (math.Sqrt(5)-1)/2) * math.Sqrt(float64(m))
}

func (w *twin) blind() model.Schedule {
	guess := 1
	w.onArrive = func(int) {
		doubled := w.arrived > guess
		if doubled {
			guess *= 2
		}
		ell := int(powLimit(guess, w.m))
		for j, job := range w.jobs[:w.arrived] {
			w.class[j] = sim.Small
			if job.Size == 0 || w.versusVolume(j, ell) < 0 {
				continue
			}
			rank := 0
			for _, other := range w.jobs[:w.arrived] {
				if other.Size >= job.Size {
					rank++
				}
			}
			if rank <= ell {
				w.class[j] = sim.Large
			}
		}
		if doubled {
			w.killLarge(w.m / 2)
		}
		if len(w.waitingJobs(w.small)) > ell {
			w.killLarge(w.m)
		}
	}
	w.onFill = func() { w.fillSplit() }
	return w.play()
}

// srpt picks the m unfinished jobs with least left. Those not running take the idle
// machines, and then the machines of the jobs not picked, longest first.
func (w *twin) srpt() model.Schedule {
	w.onFill = func() {
		left, order := slices.Clone(w.left), w.waitingJobs(anyJob)
		machineOf := map[int]int{}
		var free []int
		for i := range w.m {
			if j := w.jobOn(i); j >= 0 {
				left[j], machineOf[j], order = w.runs[w.on[i]].End-w.now, i, append(order, j)
			} else {
				free = append(free, i)
			}
		}
		slices.Sort(order)
		slices.SortStableFunc(order, func(a, b int) int { return int(left[a] - left[b]) })
		picked := min(w.m, len(order))
		for _, j := range slices.Backward(order[picked:]) {
			if i, running := machineOf[j]; running {
				w.stop(i, model.Preempted)
				free = append(free, i)
			}
		}
		for _, j := range order[:picked] {
			if _, running := machineOf[j]; !running {
				w.start(j, free[0])
				free = free[1:]
			}
		}
	}
	return w.play()
}

func oneIf(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}
