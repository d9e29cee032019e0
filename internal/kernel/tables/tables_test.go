package tables

import (
	"encoding/binary"
	"testing"
	"unsafe"
)

// The static library gets its tables from encoding/binary, and C declares one
// with this size and alignment.
func TestLayout(t *testing.T) {
	var layout Tables
	if size := unsafe.Sizeof(layout); int(size) != binary.Size(&layout) || size%MaxVector != 0 {
		t.Errorf("%d bytes in memory and %d written", size, binary.Size(&layout))
	}
	if offset := unsafe.Offsetof(layout.Folds); offset%MaxVector != 0 {
		t.Errorf("Folds is at %d", offset)
	}
}

// The CRC-32C kernels sieve without asking.
func TestCRC32CHasASieve(t *testing.T) {
	if New(CRC32C).Sieved != 1 {
		t.Error("SievePeriod and SieveGap do not suit the Castagnoli polynomial")
	}
}
