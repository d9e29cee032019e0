//go:build !lifted

package main

/*
#include <stdlib.h>
#include "filled.h"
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
	// Go does not see the environment as the host has it now.
	variable := C.CString(roster.Variable)
	kernel.Active = kernel.Choose(C.GoString(C.getenv(variable)))
	C.free(unsafe.Pointer(variable))

	fill(unsafe.Pointer(&C.crc32c_ffi_tables), tables.CRC32C)
	for i, entry := range tables.Catalogue32 {
		fill(unsafe.Pointer(&C.crc32c_ffi_catalogue32[i]), entry.Params)
	}
	for i, entry := range tables.Catalogue64 {
		fill(unsafe.Pointer(&C.crc32c_ffi_catalogue64[i]), entry.Params)
	}
	for i, r := range roster.Routines {
		C.crc32c_ffi_addresses[i] = C.uintptr_t(address(r))
	}
	C.crc32c_ffi_publish(C.CString(crc.Kernel()), C.CString(strings.Join(crc.Kernels(), ",")))
}
