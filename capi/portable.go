//go:build !lifted && (!(amd64 || arm64) || purego)

package main

// #cgo CFLAGS: -DCRC32C_FFI_PORTABLE
import "C"

import (
	"unsafe"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel"
	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

// Without assembly, each routine is an ordinary cgo export, which C knows by name.
// Those in portable_exports.go call the methods of kernel.CRC, or the ones here,
// which turn pointers into slices.

func address(roster.Routine) uintptr { return 0 }

type portable[W gf2.Word] struct{ kernel.CRC[W] }

func bound[W gf2.Word](t unsafe.Pointer) *portable[W] {
	return &portable[W]{kernel.Bind(kernel.Active, (*tables.Tables[W])(t))}
}

func (p *portable[W]) update(crc W, size uintptr, data *byte) W {
	return p.Update(crc, unsafe.Slice(data, size))
}

func (*portable[W]) copy(crc uint32, size uintptr, src, dst *byte) uint32 {
	return kernel.Active.Copy(crc, unsafe.Slice(dst, size), unsafe.Slice(src, size))
}

func (*portable[W]) blocks(crc uint32, size uintptr, data *byte, blockSize uintptr, crcs *uint32) uint32 {
	if size == 0 || blockSize == 0 {
		return kernel.Active.CRC32C.Update(crc, unsafe.Slice(data, size))
	}
	count := (size-1)/blockSize + 1
	return kernel.Active.Blocks(crc, unsafe.Slice(data, size), int(min(blockSize, size)), unsafe.Slice(crcs, count))
}

func (p *portable[W]) many(count uintptr, sizes *uintptr, data **byte, crcs *W) {
	for i, size := range unsafe.Slice(sizes, count) {
		crc := &unsafe.Slice(crcs, count)[i]
		*crc = p.update(*crc, size, unsafe.Slice(data, count)[i])
	}
}

func (p *portable[W]) appendAll(crc W, count uintptr, sizes *uintptr, crcs *W) W {
	for i, size := range unsafe.Slice(sizes, count) {
		crc = p.Append(crc, uint64(size), unsafe.Slice(crcs, count)[i])
	}
	return crc
}
