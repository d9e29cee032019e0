//go:build linux || darwin

package kernel

import (
	"os"
	"runtime"
	"runtime/debug"
	"testing"
	"unsafe"

	"crc32c-ffi/internal/reference"
)

// recoverFault returns the address at which use faults, or 0. Before it recovers, it has
// the runtime scan the stack and move it, with the frames that faulted still there.
func recoverFault(use func()) (address uintptr) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		runtime.GC()
		growStack(100)
		fault, ok := recover().(interface{ Addr() uintptr })
		if ok {
			address = fault.Addr()
		}
	}()
	use()
	return 0
}

//go:noinline
func growStack(kibibytes int) byte {
	var room [1024]byte
	if kibibytes > 0 {
		room[kibibytes] = growStack(kibibytes - 1)
	}
	return room[kibibytes/2]
}

func TestFaultsCanBeRecovered(t *testing.T) {
	size := 4 * os.Getpagesize()
	mapped := reference.PartlyMapped(t, size, size/2)
	start := uintptr(unsafe.Pointer(&mapped[0]))
	plain := make([]byte, size)
	crcs := make([]uint32, size/512)
	for _, kernelName := range Names() {
		k := Choose(kernelName)
		for name, use := range map[string]func(){
			"Update":    func() { k.CRC32C.Update(0, mapped) },
			"Copy from": func() { k.Copy(0, plain, mapped) },
			"Copy to":   func() { k.Copy(0, mapped, plain) },
			"Blocks":    func() { k.Blocks(0, mapped, 512, crcs) },
			"Many":      func() { k.Many(crcs[:2], [][]byte{plain, mapped}) },
		} {
			found := make(chan uintptr)
			go func() { found <- recoverFault(use) }() // whose stack is still small
			offset := <-found - start
			if offset < uintptr(size/2) || offset >= uintptr(size) {
				t.Errorf("%s on %s: no fault in the second half", name, kernelName)
			}
		}
	}
}
