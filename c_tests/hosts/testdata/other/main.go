// Another Go c-shared library, for ours to be loaded beside.
package main

import "C"

import (
	"hash/crc32"
	"runtime"
	"unsafe"
)

//export other_crc32c
func other_crc32c(data *byte, size uintptr) uint32 {
	runtime.GC()
	return crc32.Checksum(unsafe.Slice(data, size), crc32.MakeTable(crc32.Castagnoli))
}

func main() {}
