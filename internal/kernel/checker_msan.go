//go:build msan

package kernel

import (
	"runtime"
	"unsafe"
)

const hasChecker = true

// markRead does nothing. hash/crc32 takes uninitialized bytes, such as padding, with no alarm.
func markRead(unsafe.Pointer, int) {}

func markWrite(p unsafe.Pointer, size int) { runtime.MSanWrite(p, size) }
