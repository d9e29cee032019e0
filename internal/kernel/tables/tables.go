// Package tables derives all that a kernel needs to know about one CRC.
//
// Kernels hold no constants of their own. They are handed a pointer to a
// Tables, which lets one kernel serve any polynomial and keeps its machine code
// free of relocations.
package tables

import (
	"math/bits"
	"unsafe"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/roster"
)

const (
	// MaxVector is the size in bytes of the widest vector, and the alignment
	// that a Tables should have.
	MaxVector = 64

	// Reach is the greatest distance, in bytes, that Folds covers.
	Reach = 1536

	// FoldRow is the size in bytes of a row of Folds. A row goes one vector
	// past distance 0, for the padding behind a short input.
	FoldRow = Reach + MaxVector

	// Uncached is the size from which the kernels treat input as too large for
	// the cache.
	Uncached = 16 << 20

	// clmulsPerShift counts the carry-less multiplications in one step of the
	// algebra. On reflected operands each multiplies by a spare x.
	clmulsPerShift = 4
)

// Tables holds no pointers, so C may own one, and assembly reads it by offset.
//
// Kernels keep the CRC register in wire order: its low byte is the one that
// meets the next byte of input. For a most-significant-bit-first CRC that is
// the usual register with its bytes swapped.
type Tables struct {
	// Keep is zeros, then ones. A vector loaded across the middle is a mask
	// that keeps the last bytes of another.
	Keep [2][MaxVector]byte
	// Swap is the shuffle that reverses 16 bytes.
	Swap [16]byte

	// Barrett and BarrettMSB serve reflected and unreflected values.
	Barrett, BarrettMSB Barrett

	Poly    gf2.Modulus
	PolyMSB uint32 // Poly, unreflected
	Start   uint32 // the CRC of no bytes
	XorOut  uint32
	Period  uint32         // x^Period is 1
	Route   roster.Routine // the routine that checksums with these tables
	Crossed uint32         // 1 if input and output differ in bit order
	OutMSB  uint32         // 1 if the output is unreflected
	Sieved  uint32         // 1 if Sieve exists for this polynomial
	_       [28]byte       // aligns the arrays below

	// Sieve[k][i] is the 8×8 bit matrix that takes a byte of the ith dropped
	// vector to its share in the kth target.
	Sieve [SieveTaps][2]uint64

	// Powers[k][i] is x^(8·i·256^k): the effect of i·256^k zero bytes.
	Powers [4][256]uint32
	// ClmulPowers stands in for Powers[0], less the spare factors of x.
	ClmulPowers [256]uint32

	// Slices[k][b] is the register after byte b and k zero bytes.
	Slices [8][256]uint32

	// Folds holds, for each distance d, the multiplier of an 8-byte word that
	// starts d bytes before the end of the input. The product is 96 bits that
	// leave the word's share of the CRC as their remainder. Distances fall by 8
	// along a row, so one vector load gets the multipliers of a whole vector.
	Folds [8][FoldRow / 8]uint64
}

// Barrett is the two multipliers of a Barrett reduction.
type Barrett struct{ Reciprocal, Poly uint64 }

// FoldOffset is the offset in a Tables of the multiplier for distance d.
func FoldOffset(d int) int {
	return int(unsafe.Offsetof(Tables{}.Folds)) + d&7*FoldRow + Reach - d&^7
}

// New returns the tables of a CRC. The polynomial must be odd.
func New(params Params) *Tables {
	t := new(Tables) // Go starts an object of this size class on a multiple of MaxVector.
	t.Fill(params)
	return t
}

// Fill is New in place. It does not allocate.
func (t *Tables) Fill(params Params) {
	t.fillScalars(params)
	t.fillPowers()
	t.fillSlices()
	t.fillFolds(params.RefIn)
	t.fillSieve()
	for i := range MaxVector {
		t.Keep[0][i], t.Keep[1][i] = 0, 0xff
	}
	for i := range t.Swap {
		t.Swap[i] = byte(len(t.Swap) - 1 - i)
	}
}

func (t *Tables) fillScalars(params Params) {
	p := gf2.FromNormal(params.Poly)
	t.Poly, t.PolyMSB, t.Period, t.XorOut = p, params.Poly, p.Period(), params.XorOut

	reciprocal := p.Reciprocal()
	t.Barrett = Barrett{bits.Reverse64(reciprocal)<<1 | 1, uint64(p)<<1 | 1}
	t.BarrettMSB = Barrett{reciprocal, uint64(params.Poly) << gf2.Degree}

	t.Start, t.OutMSB, t.Crossed = params.Init^params.XorOut, 1, 0
	if params.RefOut {
		t.Start, t.OutMSB = bits.Reverse32(params.Init)^params.XorOut, 0
	}
	if params.RefIn != params.RefOut {
		t.Crossed = 1
	}

	params.Init = CRC32C.Init // which no kernel reads
	switch {
	case params == CRC32C:
		t.Route = roster.Update
	case params.RefIn:
		t.Route = roster.UpdateLSB
	default:
		t.Route = roster.UpdateMSB
	}
}

func (t *Tables) fillPowers() {
	p := t.Poly
	ratio := p.XPow(8)
	p.Progression(t.ClmulPowers[:], p.XPow(-clmulsPerShift), ratio)
	for k := range t.Powers {
		row := t.Powers[k][:]
		p.Progression(row, gf2.One, ratio)
		ratio = p.Mul(row[len(row)-1], ratio)
	}
}

// AfterZeroByte takes a register, in wire order, through eight steps of the
// long division that defines a CRC.
func (t *Tables) AfterZeroByte(register uint32) uint32 {
	reflect := func(v uint32) uint32 {
		if t.Route == roster.UpdateMSB {
			return bits.Reverse32(bits.ReverseBytes32(v))
		}
		return v
	}
	register = reflect(register)
	for range 8 {
		register = t.Poly.TimesX(register)
	}
	return reflect(register)
}

func (t *Tables) fillSlices() {
	first := &t.Slices[0]
	for b := range first {
		first[b] = t.AfterZeroByte(uint32(b))
	}
	for k := 1; k < len(t.Slices); k++ {
		for b, register := range &t.Slices[k-1] {
			t.Slices[k][b] = first[byte(register)] ^ register>>8
		}
	}
}

func (t *Tables) fillFolds(refIn bool) {
	// 8·d-64 bits follow the word, and a CRC appends 32 more. A reflected
	// product gains one x by itself.
	const nearest = 8 - MaxVector
	exponent := int64(8*nearest - 64 + gf2.Degree)
	if refIn {
		exponent--
	}
	var powers [FoldRow]uint32
	t.Poly.Progression(powers[:], t.Poly.XPow(exponent), t.Poly.XPow(8))
	for i, power := range &powers {
		multiplier := uint64(power)
		if !refIn {
			multiplier = bits.Reverse64(multiplier)
		}
		d := nearest + i
		t.Folds[d&7][(Reach-d&^7)/8] = multiplier
	}
}
