package offline

// meter counts work in steps of a few nanoseconds, so that a computation can be
// bounded or interrupted without a clock. A nil meter never stops.
type meter struct {
	spent   int64
	pauseAt int64
	resume  func() bool // asked at each pause whether to go on; nil means no
	stopped bool
}

// stepsPerPause is a little under a millisecond of native work.
const stepsPerPause = 1 << 17

// spend counts steps and reports whether to go on. Once false, it stays false.
func (w *meter) spend(steps int) bool {
	if w == nil {
		return true
	}
	w.spent += int64(steps)
	return w.spent < w.pauseAt || w.pause()
}

func (w *meter) pause() bool {
	if w.stopped || w.resume == nil || !w.resume() {
		w.stopped = true
		return false
	}
	w.pauseAt = w.spent + stepsPerPause
	return true
}

// heapSteps is the price of passing one job through a heap.
const heapSteps = 10
