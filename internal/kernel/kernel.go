// Package kernel holds the kernels and the choice among them.
//
// On amd64 and arm64 a kernel is generated assembly that follows the C calling
// convention (direct.go). Elsewhere, and with the purego build tag, it is Go
// (portable.go). Either way, Bind joins a kernel to the tables of a CRC, and the
// result has these methods, on finished CRCs:
//
//	Update(crc, p)                   crc, extended by p
//	AddZeros(crc, n)                 extended by n zero bytes
//	RemoveZeros(crc, n)              the inverse
//
// For CRC-32C, a Kernel has these:
//
//	Copy(crc, dst, src)              dst is at least as long as src
//	Blocks(crc, p, blockSize, crcs)  blockSize is positive and crcs has room
//	Many(crcs, buffers)              they are equally many
package kernel

//go:generate go run ./gen -root ../..

import (
	"os"
	"slices"

	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

var (
	castagnoli = tables.New(tables.CRC32C)

	// Active is the kernel in use. It is set before the first checksum.
	Active = Choose(os.Getenv(roster.Variable))
)

// Names returns those of the kernels that this processor can run, best first.
func Names() (names []string) {
	for _, listed := range usable() {
		names = append(names, listed.Name)
	}
	return names
}

// Choose returns the usable kernel of that name, or else the best.
func Choose(name string) *Kernel {
	all := usable()
	return load(all[max(0, slices.IndexFunc(all, func(k roster.Kernel) bool { return k.Name == name }))])
}

// Width returns the number of bits in a CRC.
func (c *CRC[W]) Width() int { return int(c.Tables.Width) }

// Start returns the CRC of no bytes.
func (c *CRC[W]) Start() W { return W(c.Tables.Start) }

// Append returns the CRC of a followed by b.
func (c *CRC[W]) Append(crcA W, sizeB uint64, crcB W) W {
	// crcB has the initial value's share in it already.
	xorOut := W(c.Tables.XorOut)
	return c.AddZeros(crcA^c.Start()^xorOut, sizeB) ^ xorOut ^ crcB&W(c.Tables.Mask)
}

// RemoveSuffix returns the CRC of a, given those of a followed by b and of b.
func (c *CRC[W]) RemoveSuffix(crcAB W, sizeB uint64, crcB W) W {
	xorOut := W(c.Tables.XorOut)
	return c.RemoveZeros(crcAB^crcB^xorOut, sizeB) ^ xorOut ^ c.Start()
}

// Xor returns the CRC of the XOR of two inputs of one size.
func (c *CRC[W]) Xor(size uint64, crcA, crcB W) W {
	return (crcA^crcB)&W(c.Tables.Mask) ^ c.AddZeros(c.Start(), size)
}

// blockByBlock is Blocks in terms of Update and Append.
func (k *Kernel) blockByBlock(crc uint32, p []byte, blockSize int, crcs []uint32) uint32 {
	for i := 0; len(p) > 0; i++ {
		n := min(blockSize, len(p))
		crcs[i] = k.CRC32C.Update(0, p[:n])
		crc, p = k.CRC32C.Append(crc, uint64(n), crcs[i]), p[n:]
	}
	return crc
}
