// Package crc computes CRC-32C (Castagnoli) checksums, and the CRC of joined,
// XORed, padded and unpadded data from CRCs alone. A [Model] does the same for
// any other CRC of up to 32 bits, and a [Model64] for any of up to 64.
//
// Every CRC passed or returned is a finished one, as hash/crc32 gives it; the
// CRC-32C of no bytes is 0. The functions that take no bytes cost the same few
// nanoseconds for every size. Checksums and the algebra do not allocate, and all
// functions are safe for concurrent use.
//
// In the methods of the models, W is the type of a CRC: uint32 for a [Model], and uint64
// for a [Model64].
package crc

import (
	"errors"
	"unsafe"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel"
)

// The errors of [Copy], [Blocks], [Many] and [AppendAll], which then change nothing.
var (
	ErrShortOutput = errors.New("crc: the output is too short")
	ErrOverlap     = errors.New("crc: dst and src overlap")
	ErrBlockSize   = errors.New("crc: the block size must be positive")
	ErrCounts      = errors.New("crc: there must be one CRC for each size or buffer")
)

// Checksum returns the CRC-32C of p.
func Checksum(p []byte) uint32 { return Update(0, p) }

// Update returns the CRC of a followed by p, given the CRC of a.
func Update(crc uint32, p []byte) uint32 { return kernel.Active.CRC32C.Update(crc, p) }

// Xor returns the CRC of the bytewise XOR of a and b, both size bytes long.
func Xor(size uint64, crcA, crcB uint32) uint32 {
	return kernel.Active.CRC32C.Xor(size, crcA, crcB)
}

// Append returns the CRC of a followed by b.
func Append(crcA uint32, sizeB uint64, crcB uint32) uint32 {
	return kernel.Active.CRC32C.Append(crcA, sizeB, crcB)
}

// AddZeros returns the CRC of a followed by n zero bytes, given the CRC of a.
func AddZeros(crc uint32, n uint64) uint32 { return kernel.Active.CRC32C.AddZeros(crc, n) }

// RemoveZeros returns the CRC of a, given that of a followed by n zero bytes.
func RemoveZeros(crc uint32, n uint64) uint32 {
	return kernel.Active.CRC32C.RemoveZeros(crc, n)
}

// RemovePrefix returns the CRC of b, given those of a and of a followed by b.
func RemovePrefix(crcA uint32, sizeB uint64, crcAB uint32) uint32 {
	return Append(crcA, sizeB, crcAB) // adding a's share again cancels it
}

// RemoveSuffix returns the CRC of a, given those of a followed by b and of b.
func RemoveSuffix(crcAB uint32, sizeB uint64, crcB uint32) uint32 {
	return kernel.Active.CRC32C.RemoveSuffix(crcAB, sizeB, crcB)
}

// Replace returns the CRC of a whole after a range with the CRC crcOld is
// overwritten by equally many bytes with the CRC crcNew. sizeAfter bytes of the
// whole follow the range.
func Replace(crc, crcOld, crcNew uint32, sizeAfter uint64) uint32 {
	return Append(crcOld^crcNew, sizeAfter, crc)
}

// AppendAll returns crc with parts of the given sizes and CRCs appended in order.
func AppendAll(crc uint32, sizes []uint64, crcs []uint32) (uint32, error) {
	return appendAll(&kernel.Active.CRC32C, crc, sizes, crcs)
}

func appendAll[W gf2.Word](c *kernel.CRC[W], crc W, sizes []uint64, crcs []W) (W, error) {
	if len(sizes) != len(crcs) {
		return crc, ErrCounts
	}
	for i, size := range sizes {
		crc = c.Append(crc, size, crcs[i])
	}
	return crc & W(c.Tables.Mask), nil
}

// Copy copies src to the start of dst and returns Update(crc, src), in one pass.
func Copy(crc uint32, dst, src []byte) (uint32, error) {
	if len(dst) < len(src) {
		return crc, ErrShortOutput
	}
	to, from := uintptr(unsafe.Pointer(unsafe.SliceData(dst))), uintptr(unsafe.Pointer(unsafe.SliceData(src)))
	if min(to-from, from-to) < uintptr(len(src)) {
		return crc, ErrOverlap
	}
	return kernel.Active.Copy(crc, dst, src), nil
}

// Blocks stores the CRC of each blockSize bytes of p at the start of crcs, and
// returns Update(crc, p), in one pass. The last block may be short.
func Blocks(crc uint32, p []byte, blockSize int, crcs []uint32) (uint32, error) {
	if blockSize <= 0 {
		return crc, ErrBlockSize
	}
	if len(p) > 0 && len(crcs) <= (len(p)-1)/blockSize {
		return crc, ErrShortOutput
	}
	return kernel.Active.Blocks(crc, p, blockSize, crcs), nil
}

// Many sets each crcs[i] to Update(crcs[i], buffers[i]). It fetches the next
// buffers from memory while it reads one, which a loop of calls cannot.
func Many(crcs []uint32, buffers [][]byte) error {
	if len(crcs) != len(buffers) {
		return ErrCounts
	}
	kernel.Active.Many(crcs, buffers)
	return nil
}

// Kernel returns the name of the kernel in use: the first of [Kernels], unless
// the environment variable CRC32C_FFI_KERNEL named another of them at start-up.
func Kernel() string { return kernel.Active.Name }

// Kernels returns the names of the kernels that this processor can run, best first.
func Kernels() []string { return kernel.Names() }
