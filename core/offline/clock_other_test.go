//go:build !unix

package offline

import "time"

var launched = time.Now()

// timeUsed is elapsed time, for want of CPU time.
func timeUsed() time.Duration { return time.Since(launched) }
