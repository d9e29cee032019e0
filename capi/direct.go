//go:build !lifted && (amd64 || arm64) && !purego

package main

import (
	"crc32c-ffi/internal/kernel"
	"crc32c-ffi/internal/kernel/roster"
)

// address returns that of the assembly, so that calls do not cross cgo.
func address(r roster.Routine) uintptr {
	if r.Width() == 64 {
		return kernel.Address[uint64](kernel.Active, r)
	}
	return kernel.Address[uint32](kernel.Active, r)
}
