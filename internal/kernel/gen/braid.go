package main

import (
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

const (
	// braidFrom is the size from which joining the streams pays.
	braidFrom = 192
	// braidStream is the longest stream: the first must move past the other two.
	braidStream = tables.Reach / 2
)

// braid runs three streams of crc32 over three adjacent ranges. The instruction
// takes three cycles but can start every cycle, so they cost no more than one.
// A stream's result is then moved past the n bytes behind it by one carry-less
// multiplication with x^(8n), and the results are added.
func braid(r *routine, done func()) {
	const (
		length, second, third = t0, t1, t2
		parkedSize, parkedEnd = isa.Slot(0), isa.Slot(1)
		thirds                = 1<<16/24 + 1 // (n·thirds)>>16 is n/24 for n up to 3·braidStream
	)
	r.while(size, isa.AtLeast, isa.Imm(braidFrom), func() {
		r.Move(length, isa.Imm(braidStream))
		r.when(size, isa.Below, isa.Imm(3*braidStream), func() {
			r.Move(length, size)
			r.Do(isa.Mul, length, isa.Imm(thirds))
			r.Do(isa.Shr, length, isa.Imm(16))
			r.Do(isa.Shl, length, isa.Imm(3))
		})
		r.Address(second, isa.At(length, 0).Indexed(length, 2))
		r.Do(isa.Sub, size, second)
		r.Move(parkedSize, size)
		r.Address(size, isa.At(data, 0).Indexed(length, 1))
		r.Move(parkedEnd, size)

		r.Move(second, isa.Imm(0))
		r.Move(third, isa.Imm(0))
		r.repeat(func() {
			r.crcRead(8, state, isa.At(data, 0))
			for i, stream := range []isa.Reg{second, third} {
				src := isa.At(data, 0).Indexed(length, i+1)
				if r.copying { // which needs the index for itself
					r.Address(size, src)
					src = isa.At(size, 0)
				}
				r.crcRead(8, stream, src)
			}
			r.Do(isa.Add, data, isa.Imm(8))
		}, data, isa.Below, parkedEnd)
		r.Address(data, isa.At(data, 0).Indexed(length, 2))
		r.Move(size, parkedSize)

		r.Negate(length)
		for i, stream := range []isa.Reg{second, state} {
			product := isa.Vec(i)
			r.vec.Set(4, product, stream)
			r.vec.Set(4, multipliers, isa.At(consts, tables.FoldOffset(0)).Indexed(length, i+1))
			r.vec.Multiply(product, multipliers)
		}
		r.vec.XorLane(0, 1)
		r.vec.Get(t0, 0, 0)
		r.Move(state, isa.Imm(0))
		r.CRC(8, state, t0)
		r.Do(isa.Xor, state, third)
	})
	serial(r, done)
}
