//go:build !race && !asan && !msan

package kernel

import "unsafe"

const hasChecker = false

func markRead(unsafe.Pointer, int)  {}
func markWrite(unsafe.Pointer, int) {} //nolint:unused // in a build without assembly
