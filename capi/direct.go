//go:build (amd64 || arm64) && !purego

package main

// #include "dispatch.h"
import "C"

import (
	"unsafe"

	"crc32c-ffi/internal/kernel"
)

// routines returns the addresses of the assembly, so that calls do not cross cgo.
func routines() *C.routine { return (*C.routine)(unsafe.Pointer(&kernel.Active.Entries)) }
