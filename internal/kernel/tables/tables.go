// Package tables derives all that a kernel needs to know about one CRC.
//
// Kernels are handed a pointer to a Tables, which lets one kernel serve any
// polynomial and keeps its machine code free of relocations. Only the circuit
// for CRC-32, in gen/circuit.go, holds constants of its own, as immediates.
package tables

import (
	"math/bits"
	"unsafe"

	"crc32c-ffi/internal/gf2"
)

const (
	// MaxVector is the size in bytes of the widest vector.
	MaxVector = 64

	// Alignment is that of a Tables, and of each row of its Folds. So no load of multipliers
	// crosses a page, which can triple the time of a short call on Intel's processors.
	Alignment = 2048

	// Reach is the greatest distance, in bytes, that Folds covers.
	Reach = 1536

	// FoldRow is how many bytes of a row of Folds are used. A row goes one vector
	// past distance 0, for the padding behind a short input.
	FoldRow = Reach + MaxVector

	// Leaps covers NumLeaps distances, LeapStep bytes apart.
	NumLeaps = 64
	LeapStep = 1 << 10

	// MirrorMatrix takes bit i of a byte to bit 7-i.
	MirrorMatrix = 0x8040201008040201

	// Uncached is the size from which the kernels treat input as too large for
	// the cache.
	Uncached = 16 << 20
)

// Route says which of a kernel's routines can checksum with some tables.
type Route uint32

// The routes. Every CRC can take one of the first two.
const (
	RouteLSB    Route = iota // bytes are read least significant bit first
	RouteMSB                 // most significant bit first
	RouteIEEE                // RouteLSB with the polynomial of CRC-32, which has instructions on arm64, and a circuit on amd64
	RouteCRC32C              // CRC-32C, from any initial value
)

// Tables holds no pointers, so C may own one, and assembly reads it by offset.
//
// No field may move or change its meaning. A program that took in the archive of 1.3.0 can get
// its models from a later shared library, and reads them with its own kernels.
//
// Kernels keep the CRC register in wire order: its low byte is the one that
// meets the next byte of input. For a most-significant-bit-first CRC that is
// the usual register with its bytes swapped.
type Tables[W gf2.Word] struct {
	Common

	// Slices[k][b] is the register after byte b and k zero bytes.
	Slices [8][256]W

	// ClmulPowers stands in for Powers[0] where a carry-less multiplier does the
	// algebra. That takes one multiplication for each row of Powers, and on
	// reflected operands each adds a spare factor x, which these entries lack.
	ClmulPowers [256]W

	// Powers[k][i] is x^(8·i·256^k): the effect of i·256^k zero bytes. Only as
	// many rows are used as W has bytes, and C's copies end there: see Size.
	Powers [8][256]W
}

// Common is the part of a Tables that lies alike for every width.
type Common struct {
	// Keep is zeros, then ones. A vector loaded across the middle is a mask
	// that keeps the last bytes of another.
	Keep [2][MaxVector]byte
	// Swap is the shuffle that reverses 16 bytes.
	Swap [16]byte

	// LastTerm is a shuffle. For a reflected Barrett reduction of 64 bits, it gives the quotient's
	// product with the polynomial's x^0 term, which only a CRC of the full width has.
	LastTerm [16]byte

	// Barrett and BarrettMSB serve reflected and unreflected values.
	Barrett, BarrettMSB Barrett

	Poly          uint64 // without its highest term, reflected
	PolyMSB       uint64 // the same, unreflected, and so in the highest bits
	Start         uint64 // the CRC of no bytes
	XorOut        uint64
	Mask          uint64 // the bits of a CRC
	Period        uint64 // x^Period is 1
	Route         Route
	Width         uint32
	Shift         uint32 // from a CRC to the register: the spare bits if the output is unreflected, or 0
	Crossed       uint32 // 1 if input and output differ in bit order
	MaskOrReverse uint32 // 1 if a CRC argument needs that: it is crossed, or narrow and reflected
	OutMSB        uint32 // 1 if the output is unreflected
	Sieved        uint32 // 1 if Sieve exists for this polynomial
	Padding       uint32 // in C, the bytes that were allocated before the tables; 0 if they were not allocated
	_             [24]byte

	// Lags is all zero unless the polynomial is a catalogued one.
	Lags Lags

	// MirrorMatrix reverses the bits of a byte, for GFNI. Mirrored[i] then moves a lane's two
	// words by i+1 of the widest vectors: it is for reflected input, whatever the CRC has.
	MirrorMatrix uint64
	Mirrored     [4][2]uint64

	// Sieve[k][i] is the 8×8 bit matrix that takes a byte of the ith dropped
	// vector to its share in the kth target.
	Sieve [SieveTaps][2]uint64

	// Leaps[i] is the multipliers that move a lane's two words by i+1 times LeapStep.
	Leaps [NumLeaps][2]uint64
	_     [512]byte // aligns Folds

	// Folds holds, for each distance d, the multiplier of an 8-byte word that
	// starts d bytes before the end of the input. The product is 64 bits longer
	// than the CRC, and leaves the word's share of it as its remainder. Distances
	// fall by 8 along a row, so one vector load gets the multipliers of a whole vector.
	Folds [8][Alignment / 8]uint64
}

// Barrett is the two multipliers of a Barrett reduction.
type Barrett struct{ Reciprocal, Poly uint64 }

// FoldOffset is the offset in a Tables of the multiplier for distance d.
func FoldOffset(d int) int {
	return int(unsafe.Offsetof(Common{}.Folds)) + d&7*Alignment + Reach - d&^7
}

// Rows counts the rows of Powers that are used.
func Rows[W gf2.Word]() int { return gf2.Degree[W]() / 8 }

// Size counts the bytes of a Tables that are used.
func Size[W gf2.Word]() int {
	var t *Tables[W]
	return int(unsafe.Offsetof(t.Powers)) + Rows[W]()*int(unsafe.Sizeof(t.Powers[0]))
}

// New returns the tables of a CRC. The polynomial must be odd.
//
//go:noinline
func New[W gf2.Word](params Params[W]) *Tables[W] {
	t := new(Tables[W]) // On the heap, an object of this size starts on a page.
	t.Fill(params)
	return t
}

// Fill takes tables that are all zero. It is the definition that gen/derive.go follows.
func (t *Tables[W]) Fill(params Params[W]) {
	t.Lags = LagsOf(gf2.Degree[W]()-params.Spare, uint64(params.Poly))
	t.fillScalars(params)
	t.fillPowers()
	t.fillSlices()
	t.fillFolds(params.RefIn)
	if gf2.Degree[W]() == 32 {
		t.fillSieve()
	}
	for i := range MaxVector {
		t.Keep[1][i] = 0xff
	}
	for i := range t.Swap {
		t.Swap[i] = byte(len(t.Swap) - 1 - i)
	}
}

// Modulus is the CRC's polynomial.
func (t *Tables[W]) Modulus() gf2.Modulus[W] { return gf2.Modulus[W]{Lower: W(t.Poly)} }

func (t *Tables[W]) fillScalars(params Params[W]) {
	params.Poly <<= params.Spare
	p := gf2.FromNormal(params.Poly)
	t.Poly, t.PolyMSB, t.XorOut = uint64(p.Lower), uint64(params.Poly), uint64(params.XorOut)
	t.Width, t.Mask = uint32(gf2.Degree[W]()-params.Spare), uint64(^W(0)>>params.Spare)
	t.Period = uint64(p.Period())

	reciprocal := p.Reciprocal()
	t.Barrett = Barrett{bits.Reverse64(reciprocal)<<1 | 1, t.Poly<<1 | 1}
	t.BarrettMSB = Barrett{reciprocal, t.PolyMSB << (64 - gf2.Degree[W]())}

	for i := range t.LastTerm {
		t.LastTerm[i] = 0x80 // which clears a byte
		if i >= 8 && params.Spare == 0 {
			t.LastTerm[i] = byte(i - 8)
		}
	}

	if params.RefOut {
		t.Start = uint64(gf2.Reflect(params.Init<<params.Spare) ^ params.XorOut)
	} else {
		t.Start, t.OutMSB, t.Shift = uint64(params.Init^params.XorOut), 1, uint32(params.Spare)
	}
	if params.RefIn != params.RefOut {
		t.Crossed = 1
	}
	if t.Crossed == 1 || params.RefIn && params.Spare > 0 {
		t.MaskOrReverse = 1
	}

	word32 := gf2.Degree[W]() == 32
	switch {
	case !params.RefIn:
		t.Route = RouteMSB
	case word32 && params.Poly == W(CRC32C.Poly) && params.RefOut && params.XorOut == W(CRC32C.XorOut):
		t.Route = RouteCRC32C
	case word32 && params.Poly == IEEEPoly:
		t.Route = RouteIEEE
	}
}

func (t *Tables[W]) fillPowers() {
	p := t.Modulus()
	ratio := p.XPow(8)
	p.Progression(t.ClmulPowers[:], p.XPow(-int64(Rows[W]())), ratio)
	for k := range Rows[W]() {
		row := t.Powers[k][:]
		p.Progression(row, gf2.One[W](), ratio)
		ratio = p.Mul(row[len(row)-1], ratio)
	}
}

// Wire turns a register from the bit order of the input to wire order, or back.
func (t *Tables[W]) Wire(register W) W {
	if t.Route == RouteMSB {
		return W(bits.ReverseBytes64(uint64(register)) >> (64 - gf2.Degree[W]()))
	}
	return register
}

// AfterZeroByte takes a register, in wire order, through eight steps of the
// long division that defines a CRC.
func (t *Tables[W]) AfterZeroByte(register W) W {
	reflect := func(v W) W {
		if t.Route == RouteMSB {
			return gf2.Reflect(t.Wire(v))
		}
		return v
	}
	register = reflect(register)
	for range 8 {
		register = t.Modulus().TimesX(register)
	}
	return reflect(register)
}

func (t *Tables[W]) fillSlices() {
	first := &t.Slices[0]
	for b := range first {
		first[b] = t.AfterZeroByte(W(b))
	}
	for k := 1; k < len(t.Slices); k++ {
		for b, register := range &t.Slices[k-1] {
			t.Slices[k][b] = first[byte(register)] ^ register>>8
		}
	}
}

// multipliers fills out with those for some distances, a step apart.
func (t *Tables[W]) multipliers(out []uint64, distance, step int, refIn bool) {
	// 8·d-64 bits follow the word, and a CRC appends its own width. A reflected
	// product gains one x by itself.
	exponent := int64(8*distance - 64 + gf2.Degree[W]())
	if refIn {
		exponent--
	}
	var room [FoldRow]W
	p, powers := t.Modulus(), room[:len(out)]
	p.Progression(powers, p.XPow(exponent), p.XPow(int64(8*step)))
	for i, power := range powers {
		out[i] = uint64(power)
		if !refIn {
			out[i] = bits.Reverse64(out[i])
		}
	}
}

func (t *Tables[W]) fillFolds(refIn bool) {
	const nearest = 8 - MaxVector
	var row [FoldRow]uint64
	t.multipliers(row[:], nearest, 1, refIn)
	for i, multiplier := range &row {
		d := nearest + i
		t.Folds[d&7][(Reach-d&^7)/8] = multiplier
	}
	for word := range 2 {
		t.multipliers(row[:NumLeaps], LeapStep+8-8*word, LeapStep, refIn)
		for i := range t.Leaps {
			t.Leaps[i][word] = row[i]
		}
		t.multipliers(row[:len(t.Mirrored)], MaxVector+8-8*word, MaxVector, true)
		for i := range t.Mirrored {
			t.Mirrored[i][word] = row[i]
		}
	}
	t.MirrorMatrix = MirrorMatrix
}
