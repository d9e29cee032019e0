package main

import (
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/roster"
)

// algebra writes a routine that works on CRCs alone. Each is one shift between
// two XORs; docs/mathematics.md derives them.
func (r *routine) algebra(which roster.Routine) {
	const addend = data
	r.anyPoly = which >= roster.ModelXor
	arguments := func(into ...isa.Reg) {
		if r.anyPoly {
			r.arguments(append([]isa.Reg{consts}, into...)...)
		} else {
			r.arguments(append(into, consts)...)
		}
	}

	switch which {
	case roster.Xor, roster.ModelXor:
		arguments(size, output, addend)
		r.Load(4, state, startCRC)
		r.shiftFinished(false)
		r.Do(isa.Xor, addend, output)
		r.Do(isa.Xor, state, addend)
	case roster.Append, roster.ModelAppend:
		arguments(state, size, addend)
		if r.anyPoly {
			r.Do(isa.Xor, state, startCRC)
		}
		r.shift(false)
		r.Do(isa.Xor, state, addend)
	case roster.AddZeros, roster.ModelAddZeros:
		arguments(state, size)
		r.shiftFinished(false)
	case roster.RemoveZeros, roster.ModelRemoveZeros:
		arguments(state, size)
		r.shiftFinished(true)
	case roster.RemoveSuffix:
		arguments(state, size, addend)
		r.Do(isa.Xor, state, addend)
		r.shift(true)
	case roster.Replace:
		arguments(addend, state, output, size)
		r.Do(isa.Xor, state, output)
		r.shift(false)
		r.Do(isa.Xor, state, addend)
	case roster.AppendAll:
		const sizes, crcs, end = data, output, isa.Slot(0)
		arguments(state, size, sizes, crcs)
		r.Address(size, isa.At(sizes, 0).Indexed(size, 8))
		r.Move(end, size)
		r.while(sizes, isa.NotEqual, end, func() {
			r.Load(8, size, isa.At(sizes, 0))
			r.shift(false)
			r.Do(isa.Xor, state, isa.At(crcs, 0))
			r.Do(isa.Add, sizes, isa.Imm(8))
			r.Do(isa.Add, crcs, isa.Imm(4))
		})
	}
	r.Return32(state)
}

// shift multiplies state, in the bit order of the output, by x^(8·size) or by
// its inverse.
func (r *routine) shift(inverse bool) {
	reflect := func() {
		if r.anyPoly {
			r.Load(4, t1, outMSB)
			r.when(t1, isa.NotEqual, isa.Imm(0), func() { r.ReverseBits32(state, t1) })
		}
	}
	r.power(inverse)
	reflect()
	r.timesPower()
	reflect()
}

// shiftFinished shifts the register behind a finished CRC.
func (r *routine) shiftFinished(inverse bool) {
	r.Do(isa.Xor, state, xorOut)
	r.shift(inverse)
	r.Do(isa.Xor, state, xorOut)
}
