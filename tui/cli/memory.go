package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

// roomBeforeCollecting is how much may be allocated before the first collection.
const roomBeforeCollecting = 256 << 20

// collectLessWhileLoading puts off the first collection. Nearly all that loading allocates stays live, and
// search allocates nothing, so for most models the collector never has to run. GOGC and GOMEMLIMIT win.
func collectLessWhileLoading() (restore func()) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return func() {}
	}
	percent, limit := debug.SetGCPercent(-1), debug.SetMemoryLimit(roomBeforeCollecting)
	restore = func() {
		debug.SetGCPercent(percent)
		debug.SetMemoryLimit(limit)
	}
	// The first collection frees this sentinel, and from then on the usual pace applies.
	runtime.AddCleanup(new([64]byte), func(restore func()) { restore() }, restore)
	return restore
}
