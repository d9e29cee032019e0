package main

import "crc32c-ffi/internal/kernel/gen/isa"

// slice8 takes eight bytes at once. A CRC is linear, so each byte's effect can
// be looked up alone, in a table that allows for the bytes behind it, and the
// eight look-ups overlap.
func slice8(r *routine, done func()) {
	lookUp := func(word isa.Reg, bytesBehind int) {
		for i := range 4 {
			r.Low(1, t2, word)
			r.Do(isa.Xor, state, r.entry(r.sliceTables, bytesBehind-i, t2))
			if i < 3 {
				r.Do(isa.Shr, word, isa.Imm(8))
			}
		}
	}
	r.while(size, isa.AtLeast, isa.Imm(8), func() {
		r.read(4, t0, isa.At(data, 0))
		r.read(4, t1, isa.At(data, 4))
		r.Do(isa.Xor, t0, state)
		if r.word == 8 {
			r.Do(isa.Shr, state, isa.Imm(32))
			r.Do(isa.Xor, t1, state)
		}
		r.Move(state, isa.Imm(0))
		lookUp(t1, 3) // first, since in a 32-bit CRC it does not wait for the last round
		lookUp(t0, 7)
		r.advance(8)
	})
	byteTable(r, done)
}
