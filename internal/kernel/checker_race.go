//go:build race

package kernel

import (
	"runtime"
	"unsafe"
)

const hasChecker = true

func markRead(p unsafe.Pointer, size int)  { runtime.RaceReadRange(p, size) }
func markWrite(p unsafe.Pointer, size int) { runtime.RaceWriteRange(p, size) }
