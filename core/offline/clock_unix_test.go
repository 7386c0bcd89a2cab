//go:build unix

package offline

import (
	"syscall"
	"time"
)

// timeUsed is the process's CPU time, which other work on the machine disturbs less than the clock.
func timeUsed() time.Duration {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		panic(err)
	}
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}
