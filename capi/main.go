// Command capi is the C boundary. Built with -buildmode=c-shared, it is
// libcrc32c_ffi.so; scripts/build-shared.sh has the flags.
package main

/*
#cgo CFLAGS: -std=gnu11 -I${SRCDIR}/../include
#cgo LDFLAGS: -ldl
#include <stdlib.h>
#include "dispatch.h"
*/
import "C"

import (
	"strings"
	"unsafe"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/kernel"
	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

func init() {
	// Go sees the environment that the process began with; C sees later changes too.
	variable := C.CString(roster.Variable)
	kernel.Active = kernel.Choose(C.GoString(C.getenv(variable)))
	C.free(unsafe.Pointer(variable))

	*tablesOf(&C.crc32c_ffi_crc32c) = *kernel.CRC32C
	for i, entry := range tables.Catalogue {
		tablesOf(&C.crc32c_ffi_catalogue[i]).Fill(entry.Params)
	}
	C.crc32c_ffi_publish(routines(), C.CString(crc.Kernel()), C.CString(strings.Join(crc.Kernels(), ",")))
}

func tablesOf(model *C.crc32_model) *tables.Tables { return (*tables.Tables)(unsafe.Pointer(model)) }

//export goFillModel
func goFillModel(model *C.crc32_model, poly, initial uint32, refIn, refOut bool, xorOut uint32) {
	tablesOf(model).Fill(tables.Params{Poly: poly, Init: initial, RefIn: refIn, RefOut: refOut, XorOut: xorOut})
}

func main() {}
