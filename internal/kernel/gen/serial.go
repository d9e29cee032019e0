package main

import "crc32c-ffi/internal/kernel/gen/isa"

// serialStep is how many bytes the loop of serial takes in a round.
const serialStep = 32

// serial uses the crc32 instruction, which does in hardware what slice8 does
// with tables, for the Castagnoli polynomial, and on arm64 for that of CRC-32 too.
func serial(r *routine, done func()) {
	r.while(size, isa.AtLeast, isa.Imm(serialStep+8), func() {
		r.crcRun(serialStep)
		r.Do(isa.Sub, size, isa.Imm(serialStep))
	})
	serialUpTo(serialStep+7)(r, done)
}

// serialUpTo has no loop. Input of any length meets one jump that is hard to predict, where
// taking each bit of its size would meet five. It overwrites t0, t1 and r.scratch().
func serialUpTo(most int) body {
	return func(r *routine, done func()) {
		single := r.label("single")
		word := func(offset int) { r.crcRead(8, state, isa.At(data, offset), isa.At(data, offset).Indexed(output, 1)) }
		if most >= 16 {
			ragged, words, last := r.label("ragged"), r.label("words"), r.label("last")
			r.JumpIf(size, isa.Below, isa.Imm(16), single)
			r.JumpIf(size, isa.AnyBits, isa.Imm(7), ragged)
			r.place(words)
			word(0)
			word(8)
			r.when(size, isa.Below, isa.Imm(24), done)
			for offset := 16; offset+8 <= most; offset += 8 {
				if word(offset); offset+16 <= most {
					r.JumpIf(size, isa.Below, isa.Imm(offset+16), last)
				}
			}
			r.place(last)
			done()

			r.place(ragged)
			r.crcHead()
			r.Jump(words)
		}

		r.place(single)
		r.when(size, isa.Below, isa.Imm(8), func() {
			for n := 4; n > 0; n /= 2 {
				r.when(size, isa.AnyBits, isa.Imm(n), func() { r.crcRun(n) })
			}
			done()
		})
		r.when(size, isa.AnyBits, isa.Imm(7), r.crcHead)
		word(0)
		done()
	}
}

// crcHead feeds size%8 bytes at once, as the end of a word that begins with zeros. Those
// leave a register of zero alone, so state goes in with the bytes, as far as they reach.
func (r *routine) crcHead() {
	const word, count = t0, t1
	r.read(8, word, isa.At(data, 0))
	r.Move(count, size)
	r.Do(isa.And, count, isa.Imm(7))
	r.Do(isa.Add, data, count)
	r.Do(isa.Shl, count, isa.Imm(3))
	r.Do(isa.Xor, word, state)
	r.ShiftBy(isa.Shr, state, count, r.scratch())
	r.Negate(count)
	r.ShiftBy(isa.Shl, word, count, r.scratch())
	r.Move(count, isa.Imm(0))
	r.crc(8, count, word)
	r.Do(isa.Xor, state, count)
}

// scratch is the one of t2 and t3 that align leaves free.
func (r *routine) scratch() isa.Reg {
	if r.copying {
		return t3
	}
	return t2
}

// crcRun feeds the next n bytes to state and moves data past them.
func (r *routine) crcRun(n int) {
	for offset := 0; offset < n; offset += 8 {
		r.crcRead(min(n, 8), state, isa.At(data, offset), isa.At(data, offset).Indexed(output, 1))
	}
	r.Do(isa.Add, data, isa.Imm(n))
}

// crcRead feeds n bytes of input to a register. When copying, it stores them at dst,
// and overwrites t3.
func (r *routine) crcRead(n int, register isa.Reg, src, dst isa.Mem) {
	if r.copying {
		r.Load(n, t3, src)
		r.Store(n, dst, t3)
		r.crc(n, register, t3)
	} else {
		r.crc(n, register, src)
	}
}
