//go:build !(amd64 || arm64) || purego

package main

/*
#include "dispatch.h"
extern const routine crc32c_ffi_through_cgo[NUM_ROUTINES];
*/
import "C"

import (
	"unsafe"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/kernel"
)

// Without assembly, each routine is an ordinary cgo export. A CRC-32C routine
// gets its tables last, and a model's algebra gets them first.

func routines() *C.routine { return &C.crc32c_ffi_through_cgo[0] }

//export go_update
func go_update(value uint32, size uintptr, data *byte, t *C.crc32_model) uint32 {
	return kernel.Active.Update(tablesOf(t), value, unsafe.Slice(data, size))
}

//export go_copy
func go_copy(value uint32, size uintptr, src, dst *byte, _ *C.crc32_model) uint32 {
	return kernel.Active.Copy(value, unsafe.Slice(dst, size), unsafe.Slice(src, size))
}

//export go_blocks
func go_blocks(value uint32, size uintptr, data *byte, blockSize uintptr, crcs *uint32, _ *C.crc32_model) uint32 {
	if size == 0 {
		return value
	}
	count := (size-1)/blockSize + 1
	return kernel.Active.Blocks(value, unsafe.Slice(data, size), int(min(blockSize, size)), unsafe.Slice(crcs, count))
}

//export go_xor
func go_xor(size uintptr, a, b uint32, t *C.crc32_model) uint32 { return go_model_xor(t, size, a, b) }

//export go_append
func go_append(a uint32, size uintptr, b uint32, t *C.crc32_model) uint32 {
	return go_model_append(t, a, size, b)
}

//export go_add_zeros
func go_add_zeros(value uint32, n uintptr, t *C.crc32_model) uint32 {
	return go_model_add_zeros(t, value, n)
}

//export go_remove_zeros
func go_remove_zeros(value uint32, n uintptr, t *C.crc32_model) uint32 {
	return go_model_remove_zeros(t, value, n)
}

//export go_remove_suffix
func go_remove_suffix(ab uint32, size uintptr, b uint32, _ *C.crc32_model) uint32 {
	return crc.RemoveSuffix(ab, uint64(size), b)
}

//export go_replace
func go_replace(value, before, after uint32, size uintptr, _ *C.crc32_model) uint32 {
	return crc.Replace(value, before, after, uint64(size))
}

//export go_append_all
func go_append_all(value uint32, count uintptr, sizes *uintptr, crcs *uint32, _ *C.crc32_model) uint32 {
	for i, size := range unsafe.Slice(sizes, count) {
		value = crc.Append(value, uint64(size), unsafe.Slice(crcs, count)[i])
	}
	return value
}

//export go_model_xor
func go_model_xor(t *C.crc32_model, size uintptr, a, b uint32) uint32 {
	return kernel.Active.Xor(tablesOf(t), uint64(size), a, b)
}

//export go_model_append
func go_model_append(t *C.crc32_model, a uint32, size uintptr, b uint32) uint32 {
	return kernel.Active.Append(tablesOf(t), a, uint64(size), b)
}

//export go_model_add_zeros
func go_model_add_zeros(t *C.crc32_model, value uint32, n uintptr) uint32 {
	return kernel.Active.AddZeros(tablesOf(t), value, uint64(n))
}

//export go_model_remove_zeros
func go_model_remove_zeros(t *C.crc32_model, value uint32, n uintptr) uint32 {
	return kernel.Active.RemoveZeros(tablesOf(t), value, uint64(n))
}
