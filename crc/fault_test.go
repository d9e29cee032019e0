//go:build linux || darwin

package crc_test

import (
	"bytes"
	"runtime/debug"
	"testing"
	"unsafe"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/reference"
)

func TestFaultOnAnotherGoroutineReachesTheCaller(t *testing.T) {
	const size, usable = 16 << 20, 12 << 20
	mapped := reference.PartlyMapped(t, size, usable)
	for name, use := range map[string]func(){
		"ChecksumParallel": func() { crc.ChecksumParallel(mapped, 2) },
		"ChecksumReaderAt": func() { must(crc.ChecksumReaderAt(bytes.NewReader(mapped), size, 2)) },
	} {
		ending := howItEnds(func() {
			debug.SetPanicOnFault(true)
			use()
		})
		fault, ok := ending.(interface{ Addr() uintptr })
		if !ok {
			t.Fatalf("%s: %v", name, ending)
		}
		offset := fault.Addr() - uintptr(unsafe.Pointer(&mapped[0]))
		if offset < usable || offset >= size {
			t.Errorf("%s: a fault at offset %d", name, offset)
		}
	}
}
