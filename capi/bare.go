//go:build !lifted

package main

/*
#cgo CFLAGS: -std=gnu11 -Wsign-compare -I${SRCDIR}/../include
#cgo linux LDFLAGS: -ldl
#include <stdlib.h>
#include "bare.h"
*/
import "C"

import (
	"strings"
	"unsafe"

	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

func init() {
	// Go does not see the environment as the host has it now.
	variable := C.CString(roster.Variable)
	names, chosen := choose(C.GoString(C.getenv(variable)))
	C.free(unsafe.Pointer(variable))

	copy(unsafe.Slice((*byte)(unsafe.Pointer(&C.crc32c_ffi_tables)), tables.Size[uint32]()), tables.Bytes(tables.CRC32C))
	C.crc32c_ffi_publish(C.int(chosen), C.CString(names[chosen]), C.CString(strings.Join(names, ",")))
}
