// Command capi is the C boundary. Built with -buildmode=c-shared, it is the shared
// library; scripts/build-shared.sh has the flags.
package main

/*
#cgo CFLAGS: -std=gnu11 -Wsign-compare -I${SRCDIR}/../include
#cgo linux LDFLAGS: -ldl
int crc32c_ffi_restore_limits(void);
*/
import "C"

import (
	"unsafe"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/tables"
)

// A variable is set before any init function runs.
var _ = C.crc32c_ffi_restore_limits()

// fill derives tables into C's memory, which has room for only the part that is used.
func fill[W gf2.Word](model unsafe.Pointer, params tables.Params[W]) {
	(*tables.Tables[W])(model).Fill(params)
}

//export goFillModel
func goFillModel(model unsafe.Pointer, width C.int, poly, initial uint64, refIn, refOut bool, xorOut uint64) {
	if width == 32 {
		fill(model, tables.Params[uint32]{Poly: uint32(poly), Init: uint32(initial), RefIn: refIn, RefOut: refOut, XorOut: uint32(xorOut)})
	} else {
		fill(model, tables.Params[uint64]{Poly: poly, Init: initial, RefIn: refIn, RefOut: refOut, XorOut: xorOut})
	}
}

func main() {}
