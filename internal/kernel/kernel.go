// Package kernel holds the kernels and the choice among them.
//
// On amd64 and arm64 a kernel is generated assembly that follows the C calling
// convention (direct.go). Elsewhere, and with the purego build tag, it is Go
// (portable.go). Either way a Kernel has these methods, on finished CRCs:
//
//	Update(t, crc, p)                the CRC of t, extended by p
//	AddZeros(t, crc, n)              extended by n zero bytes
//	RemoveZeros(t, crc, n)           the inverse
//	Copy(crc, dst, src)              CRC-32C; dst is at least as long as src
//	Blocks(crc, p, blockSize, crcs)  CRC-32C; blockSize is positive and crcs has room
package kernel

//go:generate go run ./gen -root ../..

import (
	"os"

	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

var (
	// CRC32C is the tables of CRC-32C.
	CRC32C = tables.New(tables.CRC32C)

	// Usable is the kernels that this processor can run, best first.
	Usable = usable()

	// Active is the kernel in use. It is set before the first checksum.
	Active = Choose(os.Getenv(roster.Variable))
)

// Choose returns the usable kernel of that name, or else the best.
func Choose(name string) *Kernel {
	for _, k := range Usable {
		if k.Name == name {
			return k
		}
	}
	return Usable[0]
}

// Append returns the CRC of a followed by b.
func (k *Kernel) Append(t *tables.Tables, crcA uint32, sizeB uint64, crcB uint32) uint32 {
	// crcB has the initial value's share in it already.
	return k.AddZeros(t, crcA^t.Start^t.XorOut, sizeB) ^ t.XorOut ^ crcB
}

// Xor returns the CRC of the XOR of two inputs of one size.
func (k *Kernel) Xor(t *tables.Tables, size uint64, crcA, crcB uint32) uint32 {
	return crcA ^ crcB ^ k.AddZeros(t, t.Start, size)
}

// blockByBlock is Blocks in terms of Update and Append.
func (k *Kernel) blockByBlock(crc uint32, p []byte, blockSize int, crcs []uint32) uint32 {
	for i := 0; len(p) > 0; i++ {
		n := min(blockSize, len(p))
		crcs[i] = k.Update(CRC32C, 0, p[:n])
		crc, p = k.Append(CRC32C, crc, uint64(n), crcs[i]), p[n:]
	}
	return crc
}
