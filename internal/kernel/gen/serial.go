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
