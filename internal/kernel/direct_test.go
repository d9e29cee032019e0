//go:build (amd64 || arm64) && !purego

package kernel

import (
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"testing"
)

// With one processor, this goroutine runs during the other's checksum only if
// the runtime can stop that one, as the garbage collector must.
func TestLongInputCanBePreempted(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	data := make([]byte, 32*piece)
	var started, finished atomic.Bool
	go func() {
		started.Store(true)
		Choose("bitwise").CRC32C.Update(0, data)
		finished.Store(true)
	}()
	for !started.Load() {
		runtime.Gosched()
	}
	if finished.Load() {
		t.Error("nothing else ran until the checksum was done")
	}
}
