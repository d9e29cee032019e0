package main

import (
	"fmt"
	"math/bits"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Appending n zero bytes multiplies a CRC register by x^(8n). The powers of x
// repeat, so any n can be cut down to four bytes; each of those indexes a table
// of powers, and the four entries multiply to x^(8n).

// power works out x^(8·size), or its inverse, for timesPower. It leaves it in
// sum, or without vectors in t0, and overwrites size and t0-t3.
func (r *routine) power(inverse bool) {
	r.cutToPeriod(inverse)
	lookUp := func(row int) isa.Mem {
		r.Low(1, t1, size)
		if row < len(layout.Powers)-1 {
			r.Do(isa.Shr, size, isa.Imm(8))
		}
		if row == 0 && r.vec != nil {
			return entry(clmulPowers, 0, t1)
		}
		return entry(powers, row, t1)
	}

	if r.vec == nil {
		r.Load(4, t0, lookUp(0))
		for row := 1; row < len(layout.Powers); row++ {
			r.Load(4, t1, lookUp(row))
			r.horner(t0, t1)
		}
		return
	}

	// Three entries make 96 bits, which is what reduce takes. The product with
	// the fourth stays 64 bits long.
	r.vec.Set(4, sum, lookUp(0))
	for row := 1; row < len(layout.Powers); row++ {
		if row == 3 {
			r.reduce(t0, sum, t1)
			r.vec.Set(4, sum, t0)
		}
		r.vec.Set(4, multipliers, lookUp(row))
		r.vec.Multiply(sum, multipliers)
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
	if r.vec == nil {
		r.Low(4, state, state)
		r.horner(state, t0)
		return
	}
	r.vec.Set(4, multipliers, state)
	r.vec.Multiply(sum, multipliers)
	r.reduce(state, sum, t0)
}

// horner is gf2.Modulus.Mul, for processors without a carry-less multiplier:
// a = a·b. It overwrites b, t2 and t3.
func (r *routine) horner(a, b isa.Reg) {
	const product, scratch = t2, t3
	r.Move(scratch, isa.Imm(1<<gf2.Degree)) // marks the end of b
	r.Do(isa.Or, b, scratch)
	r.Move(product, isa.Imm(0))
	r.repeat(func() {
		r.timesX(product, scratch)
		r.Move(scratch, b)
		r.Do(isa.And, scratch, isa.Imm(1))
		r.Negate(scratch)
		r.Do(isa.And, scratch, a)
		r.Do(isa.Xor, product, scratch)
		r.Do(isa.Shr, b, isa.Imm(1))
	}, b, isa.NotEqual, isa.Imm(1))
	r.Move(a, product)
}

// cutToPeriod replaces size by a number below 2^32 that is congruent to it, or
// to its negative, modulo the period of x.
func (r *routine) cutToPeriod(negate bool) {
	if r.anyPoly {
		r.Load(4, t0, period)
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
