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
		end, parkedSize       = size, isa.Vec(2)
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
		r.vec.Set(8, parkedSize, size)
		if r.looking {
			r.Address(third, isa.At(data, 0).Indexed(output, 1))
			r.prefetchRange(third, second)
		}
		r.Address(end, isa.At(data, 0).Indexed(length, 1))
		if r.copying { // an address has one index, so output becomes a pointer for a while
			r.Do(isa.Add, output, data)
		}

		r.Move(second, isa.Imm(0))
		r.Move(third, isa.Imm(0))
		r.repeat(func() {
			for i, stream := range []isa.Reg{state, second, third} {
				r.crcRead(8, stream, isa.At(data, 0).Indexed(length, i), isa.At(output, 0).Indexed(length, i))
			}
			r.Do(isa.Add, data, isa.Imm(8))
			if r.copying {
				r.Do(isa.Add, output, isa.Imm(8))
			}
		}, data, isa.Below, end)
		if r.copying {
			r.Do(isa.Sub, output, data)
		}
		r.Address(data, isa.At(data, 0).Indexed(length, 2))
		r.vec.Get(size, parkedSize, 0)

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
		r.crc(8, state, t0)
		r.Do(isa.Xor, state, third)
	})
	serial(r, done)
}
