package main

import (
	"fmt"
	"math/bits"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Appending n zero bytes multiplies a CRC register by x^(8n). The powers of x
// repeat, so any n can be cut down to as many bytes as the CRC has; each of those
// indexes a table of powers, and the entries multiply to x^(8n).

// power works out x^(8·size), or its inverse, for timesPower. It leaves it in
// sum, or without vectors in t0, and overwrites size and t0-t3.
func (r *routine) power(inverse bool) {
	r.cutToPeriod(inverse)
	if r.vec != nil {
		r.product(sum, 0, r.word)
		return
	}
	if r.callsPowers {
		r.call(t0, fmt.Sprint("power", 8*r.word), size, consts)
		return
	}
	r.Load(r.word, t0, r.lookUp(0))
	for row := 1; row < r.word; row++ {
		r.Load(r.word, t1, r.lookUp(row))
		r.horner(t0, t1)
	}
}

// lookUp takes the next byte off size, and returns its entry in a row of powers.
func (r *routine) lookUp(row int) isa.Mem {
	r.Low(1, t1, size)
	if row < r.word-1 {
		r.Do(isa.Shr, size, isa.Imm(8))
	}
	if row == 0 && r.vec != nil {
		return r.entry(r.clmulPowers, 0, t1)
	}
	return r.entry(r.powers, row, t1)
}

// product sets the first 64 bits of v to the product of the entries of some rows.
// It uses the registers after v. Each multiplication takes 64 bits, so one with
// more is reduced first: a product of three 32-bit entries, or of two 64-bit ones.
func (r *routine) product(v isa.Vec, from, to int) {
	count := to - from
	if count == 1 {
		r.vec.Set(r.word, v, r.lookUp(from))
		return
	}
	split := to - 1
	if r.word == 8 { // a tree, whose branches overlap in time
		split = from + count/2
	}
	r.product(v, from, split)
	r.product(v+1, split, to)
	r.vec.Multiply(v, v+1)
	if r.word == 8 || count == 3 {
		r.reduce(t0, v, t1)
		r.vec.Set(r.word, v, t0)
	}
}

// parkPower and fetchPower keep a power while other code runs.
func (r *routine) parkPower(slot isa.Slot) {
	if r.vec != nil {
		r.vec.Get(t0, sum, 0)
	}
	r.Move(slot, t0)
}

func (r *routine) fetchPower(slot isa.Slot) {
	r.Move(t0, slot)
	if r.vec != nil {
		r.vec.Set(8, sum, t0)
	}
}

// timesPower multiplies state by that power. It overwrites t0-t3.
func (r *routine) timesPower() {
	if r.callsPowers {
		r.Low(r.word, state, state)
		r.call(state, fmt.Sprint("times_power", 8*r.word), state, t0, consts)
		return
	}
	if r.vec == nil {
		r.Low(r.word, state, state)
		r.horner(state, t0)
		return
	}
	r.vec.Set(r.word, multipliers, state)
	r.vec.Multiply(sum, multipliers)
	r.reduce(state, sum, t0)
}

// horner is gf2.Modulus.Mul, for processors without a carry-less multiplier:
// a = a·b. It overwrites b, t2 and t3.
func (r *routine) horner(a, b isa.Reg) {
	const product, scratch = t2, t3
	addNext := func() {
		r.Move(scratch, b)
		r.Do(isa.And, scratch, isa.Imm(1))
		r.Negate(scratch)
		r.Do(isa.And, scratch, a)
		r.Do(isa.Xor, product, scratch)
		r.Do(isa.Shr, b, isa.Imm(1))
	}
	r.Move(product, isa.Imm(0))
	addNext()
	r.Move(scratch, isa.Imm(1)<<(8*r.word-1)) // marks the end of b, in the bit that came free
	r.Do(isa.Or, b, scratch)
	r.repeat(func() {
		r.timesX(product, scratch)
		addNext()
	}, b, isa.NotEqual, isa.Imm(1))
	r.Move(a, product)
}

// cutToPeriod replaces size by a number that fits a word and is congruent to it,
// or to its negative, modulo the period of x.
func (r *routine) cutToPeriod(negate bool) {
	if r.word == 8 && !negate {
		return
	}
	if r.anyPoly {
		r.Load(r.word, t0, period)
		r.Remainder(size, t0)
	} else {
		// The period is 2^31-1, so high bits can be added to the low ones. Two
		// rounds leave at most a little over one period.
		mersenne := gf2.FromNormal(tables.CRC32C.Poly).Period()
		if mersenne&(mersenne+1) != 0 {
			panic(fmt.Sprintf("the period of x is %d, not one less than a power of two", mersenne))
		}
		for range 2 {
			r.Move(t0, size)
			r.Do(isa.Shr, t0, isa.Imm(bits.Len32(mersenne)))
			r.Do(isa.And, size, isa.Imm(mersenne))
			r.Do(isa.Add, size, t0)
		}
		if negate {
			r.Move(t0, 2*isa.Imm(mersenne))
		}
	}
	if negate {
		r.Negate(size)
		r.Do(isa.Add, size, t0)
	}
}
