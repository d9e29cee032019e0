package main

import "crc32c-ffi/internal/kernel/gen/isa"

// bitwise is the definition of a CRC: long division, one bit at a time.
func bitwise(r *routine, done func()) {
	r.while(size, isa.NotEqual, isa.Imm(0), func() {
		r.read(1, t0, isa.At(data, 0))
		r.Do(isa.Xor, state, t0)
		if r.msb {
			r.SwapBytes(state)
		}
		r.Move(t1, isa.Imm(8))
		r.repeat(func() {
			if r.msb {
				r.timesXMSB(state, t0)
			} else {
				r.timesX(state, t0)
			}
			r.Do(isa.Sub, t1, isa.Imm(1))
		}, t1, isa.NotEqual, isa.Imm(0))
		if r.msb {
			r.SwapBytes(state)
		}
		r.advance(1)
	})
	done()
}

// timesX shifts a reflected register by one bit, and subtracts the polynomial
// if a set bit falls out.
func (r *routine) timesX(register, scratch isa.Reg) {
	r.Move(scratch, register)
	r.Do(isa.And, scratch, isa.Imm(1))
	r.Negate(scratch)
	r.Do(isa.And, scratch, polyLSB)
	r.Do(isa.Shr, register, isa.Imm(1))
	r.Do(isa.Xor, register, scratch)
}

// timesXMSB is timesX for an unreflected register.
func (r *routine) timesXMSB(register, scratch isa.Reg) {
	r.Move(scratch, register)
	r.Do(isa.Shr, scratch, isa.Imm(8*r.word-1))
	r.Negate(scratch)
	r.Do(isa.And, scratch, polyMSB)
	r.Do(isa.Shl, register, isa.Imm(1))
	r.Do(isa.Xor, register, scratch)
	r.Low(r.word, register, register)
}
