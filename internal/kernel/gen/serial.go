package main

import "crc32c-ffi/internal/kernel/gen/isa"

// serialStep is how many bytes the loop of serial takes in a round.
const serialStep = 32

// serial uses the crc32 instruction, which does in hardware what slice8 does
// with tables, for the Castagnoli polynomial, and on arm64 for that of CRC-32 too.
func serial(r *routine, done func()) {
	r.while(size, isa.AtLeast, isa.Imm(serialStep), func() {
		r.crcRun(serialStep)
		r.Do(isa.Sub, size, isa.Imm(serialStep))
	})
	serialTail(r, done)
}

// serialTail takes the last size%serialStep bytes, a bit of the size at a time.
// It leaves early where sizes are often round.
func serialTail(r *routine, done func()) {
	for n := serialStep / 2; n > 0; n /= 2 {
		r.when(size, isa.AnyBits, isa.Imm(n), func() { r.crcRun(n) })
		if n >= 8 {
			r.when(size, isa.NoBits, isa.Imm(n-1), done)
		}
	}
	done()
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
