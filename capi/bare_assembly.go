//go:build !lifted && (amd64 || arm64) && !purego

package main

// #include "bare.h"
import "C"

import (
	"slices"

	"crc32c-ffi/internal/kernel"
	"crc32c-ffi/internal/kernel/roster"
)

// choose gives C the addresses of a kernel's routines, and returns it among those that are usable.
func choose(wanted string) (names []string, chosen int) {
	k := kernel.Choose(wanted)
	for i, r := range roster.Routines {
		address := kernel.Address[uint32]
		if r.Width() == 64 {
			address = kernel.Address[uint64]
		}
		C.crc32c_ffi_addresses[i] = C.uintptr_t(address(k, r))
	}
	names = kernel.Names()
	return names, slices.Index(names, k.Name)
}
