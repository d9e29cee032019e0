//go:build asan

package kernel

import (
	"runtime"
	"unsafe"
)

const hasChecker = true

func markRead(p unsafe.Pointer, size int)  { runtime.ASanRead(p, size) }
func markWrite(p unsafe.Pointer, size int) { runtime.ASanWrite(p, size) }
