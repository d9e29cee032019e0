package main

import "crc32c-ffi/internal/kernel/gen/isa"

// derivePeriod is gf2.Modulus.Period, with no division. The gcd of P and x^(2^d) + x has
// P's distinct factors whose degree divides d. Less what the smaller degrees explain, its
// own degree shows whether there is a factor of degree d.
func (r *routine) derivePeriod() {
	const d, power, own, found = t0, state, size, isa.Slot(0)
	degree := isa.Imm(8 * r.word)
	r.Move(d, isa.Imm(1))
	r.Move(found, d)
	r.setX(power)
	r.repeat(func() {
		r.times(power, power)
		r.setX(data)
		r.Do(isa.Xor, data, power)
		r.ReverseBits(data, t1, t2)
		r.degreeOfGCD(own, data)
		r.Load(8, t1, degreeSums.Indexed(d, 8))
		r.Do(isa.Sub, own, t1)
		r.when(own, isa.NotEqual, isa.Imm(0), func() {
			r.Move(t1, found) // times 2^d - 1
			r.Move(t2, d)
			r.repeat(func() {
				r.Do(isa.Shl, t1, isa.Imm(1))
				r.Do(isa.Sub, t2, isa.Imm(1))
			}, t2, isa.NotEqual, isa.Imm(0))
			r.Do(isa.Sub, t1, found)
			r.Move(found, t1)

			const multiple = t2
			r.Move(multiple, d)
			r.repeat(func() {
				r.Load(8, t1, degreeSums.Indexed(multiple, 8))
				r.Do(isa.Add, t1, own)
				r.Store(8, degreeSums.Indexed(multiple, 8), t1)
				r.Do(isa.Add, multiple, d)
			}, multiple, isa.AtMost, degree)
		})
		r.Do(isa.Add, d, isa.Imm(1))
	}, d, isa.AtMost, degree)

	// Modulo P·x^k, the power must leave x^k as it is.
	const result, least = t0, size
	r.Move(result, found)
	r.Move(size, result)
	r.raiseX()
	r.Move(least, r.one())
	r.bySpare(isa.Shr, least)
	again, enough := r.label("again"), r.label("enough")
	r.place(again)
	r.Move(data, state)
	r.times(data, least)
	r.JumpIf(data, isa.Equal, least, enough)
	r.times(state, state)
	r.Do(isa.Shl, result, isa.Imm(1))
	r.Jump(again)
	r.place(enough)
	r.Store(8, period, result)
}

// degreeOfGCD is the binary method, for P and an unreflected a. x is no factor of P, so it
// may be cast out of either. It overwrites a and t1-t3.
func (r *routine) degreeOfGCD(degree, a isa.Reg) {
	const b = t1
	makeOdd := func(v isa.Reg) { r.while(v, isa.NoBits, isa.Imm(1), func() { r.Do(isa.Shr, v, isa.Imm(1)) }) }
	r.Load(4, degree, crcWidth)
	r.when(a, isa.NotEqual, isa.Imm(0), func() {
		makeOdd(a)
		r.Load(8, b, polyMSB) // (P + a)/x, which fits a word where P does not
		r.Do(isa.Shr, b, isa.Imm(1))
		r.Move(t2, r.one())
		r.Do(isa.Or, b, t2)
		r.bySpare(isa.Shr, b)
		r.Move(t2, a)
		r.Do(isa.Shr, t2, isa.Imm(1))
		r.Do(isa.Xor, b, t2)
		r.while(b, isa.NotEqual, isa.Imm(0), func() {
			makeOdd(b)
			r.when(b, isa.Below, a, func() {
				r.Move(t2, a)
				r.Move(a, b)
				r.Move(b, t2)
			})
			r.Do(isa.Xor, b, a)
		})
		r.Move(degree, isa.Imm(0))
		r.while(a, isa.Above, isa.Imm(1), func() {
			r.Do(isa.Shr, a, isa.Imm(1))
			r.Do(isa.Add, degree, isa.Imm(1))
		})
	})
}
