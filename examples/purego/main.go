//go:build linux && (amd64 || arm64)

// Checksums two slices apart and joins their CRCs, through the shared library
// and without cgo. A Go program that can import crc32c-ffi/crc should do that.
package main

import (
	"fmt"
	"log"

	"github.com/ebitengine/purego"
)

func main() {
	library, err := purego.Dlopen("libcrc32c_ffi.so.1", purego.RTLD_NOW)
	if err != nil {
		log.Fatal(err)
	}
	var crc32c func(crc uint32, size int, data []byte) uint32
	var appendCRC func(crcA uint32, sizeB int, crcB uint32) uint32
	purego.RegisterLibFunc(&crc32c, library, "crc32c")
	purego.RegisterLibFunc(&appendCRC, library, "crc32c_append")

	a, b := []byte("1234"), []byte("56789")
	fmt.Printf("%08x\n", appendCRC(crc32c(0, len(a), a), len(b), crc32c(0, len(b), b)))
}
