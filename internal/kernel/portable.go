//go:build !(amd64 || arm64) || purego

package kernel

import (
	"encoding/binary"
	"math/bits"

	"crc32c-ffi/internal/kernel/roster"
	"crc32c-ffi/internal/kernel/tables"
)

// Kernel names one of the functions below. Each advances a CRC register, in
// wire order, as its namesake in gen explains.
type Kernel struct{ Name string }

func usable() []*Kernel { return []*Kernel{{"slice8"}, {"table"}, {"bitwise"}} }

// advance calls by name: a function value would make p escape to the heap.
func (k *Kernel) advance(t *tables.Tables, register uint32, p []byte) uint32 {
	switch k.Name {
	case "slice8":
		return slice8(t, register, p)
	case "table":
		return byteTable(t, register, p)
	default:
		return bitwise(t, register, p)
	}
}

func bitwise(t *tables.Tables, register uint32, p []byte) uint32 {
	for _, b := range p {
		register = t.AfterZeroByte(register ^ uint32(b))
	}
	return register
}

func byteTable(t *tables.Tables, register uint32, p []byte) uint32 {
	for _, b := range p {
		register = t.Slices[0][byte(register)^b] ^ register>>8
	}
	return register
}

func slice8(t *tables.Tables, register uint32, p []byte) uint32 {
	s := &t.Slices
	for ; len(p) >= 8; p = p[8:] {
		head := register ^ binary.LittleEndian.Uint32(p)
		register = s[0][p[7]] ^ s[1][p[6]] ^ s[2][p[5]] ^ s[3][p[4]] ^
			s[4][head>>24] ^ s[5][byte(head>>16)] ^ s[6][byte(head>>8)] ^ s[7][byte(head)]
	}
	return byteTable(t, register, p)
}

// Update extends crc by p.
func (k *Kernel) Update(t *tables.Tables, crc uint32, p []byte) uint32 {
	mirror := func(v uint32) uint32 {
		if t.Route == roster.UpdateMSB {
			v = bits.ReverseBytes32(v)
		}
		return reverseIf(t.Crossed, v)
	}
	return mirror(k.advance(t, mirror(crc^t.XorOut), p)) ^ t.XorOut
}

// Copy copies src to dst and extends crc by it.
func (k *Kernel) Copy(crc uint32, dst, src []byte) uint32 {
	const cached = 8 << 10
	for len(src) > 0 {
		n := copy(dst, src[:min(len(src), cached)])
		crc, dst, src = k.Update(CRC32C, crc, dst[:n]), dst[n:], src[n:]
	}
	return crc
}

// Blocks stores the CRC of each block of p, and extends crc by p.
func (k *Kernel) Blocks(crc uint32, p []byte, blockSize int, crcs []uint32) uint32 {
	return k.blockByBlock(crc, p, blockSize, crcs)
}

// AddZeros extends crc by n zero bytes.
func (k *Kernel) AddZeros(t *tables.Tables, crc uint32, n uint64) uint32 {
	n %= uint64(t.Period)
	register := reverseIf(t.OutMSB, crc^t.XorOut)
	for row := range t.Powers {
		register = t.Poly.Mul(register, t.Powers[row][byte(n>>(8*row))])
	}
	return reverseIf(t.OutMSB, register) ^ t.XorOut
}

// RemoveZeros undoes AddZeros.
func (k *Kernel) RemoveZeros(t *tables.Tables, crc uint32, n uint64) uint32 {
	return k.AddZeros(t, crc, uint64(t.Period)-n%uint64(t.Period))
}

func reverseIf(flag, v uint32) uint32 {
	if flag != 0 {
		return bits.Reverse32(v)
	}
	return v
}
