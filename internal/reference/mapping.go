//go:build linux || darwin

package reference

import (
	"syscall"
	"testing"
)

// PartlyMapped returns size zeros, of which those after the usable ones fault, as they do
// in a mapped file that was truncated. For a real one, qemu gives Go no address.
func PartlyMapped(t *testing.T, size, usable int) []byte {
	mapped, err := syscall.Mmap(-1, 0, size, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = syscall.Munmap(mapped) })
	err = syscall.Mprotect(mapped[usable:], syscall.PROT_NONE)
	if err != nil {
		t.Fatal(err)
	}
	return mapped
}
