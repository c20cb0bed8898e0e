package cli

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// roomBeforeCollecting is how much may be allocated before the first collection.
	roomBeforeCollecting = 256 << 20
	// growthPercent is low because a large model holds few pointers, which makes collecting it cheap.
	growthPercent = 25
)

// paceCollector puts off the first collection. Nearly all that loading allocates stays live, and search
// allocates nothing, so for most models the collector never has to run. GOGC and GOMEMLIMIT win.
func paceCollector() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	// The first collection frees this sentinel, and so sets the pace of the later ones.
	runtime.AddCleanup(new([64]byte), func(limit int64) {
		debug.SetGCPercent(growthPercent)
		debug.SetMemoryLimit(limit)
	}, debug.SetMemoryLimit(roomBeforeCollecting))
}
