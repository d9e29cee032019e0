package main

import "crc32c-ffi/internal/kernel/gen/isa"

// algebra writes a routine that works on CRCs alone. Each is one shift between
// two XORs; docs/mathematics.md derives them.
func (r *routine) algebra(name string) {
	const addend = data
	switch name {
	case "xor":
		r.arguments(size, output, addend, consts)
		r.Load(r.word, state, startCRC)
		r.shiftFinished(false)
		r.Do(isa.Xor, addend, output)
		r.Do(isa.Xor, state, addend)
	case "append":
		r.arguments(state, size, addend, consts)
		if r.anyPoly {
			r.Do(isa.Xor, state, startCRC)
		}
		r.shift(false)
		r.Do(isa.Xor, state, addend)
	case "add_zeros", "remove_zeros":
		r.arguments(state, size, consts)
		r.shiftFinished(name == "remove_zeros")
	case "remove_suffix":
		r.arguments(state, size, addend, consts)
		r.Do(isa.Xor, state, addend)
		r.shift(true)
	case "replace":
		r.arguments(addend, state, output, size, consts)
		r.Do(isa.Xor, state, output)
		r.shift(false)
		r.Do(isa.Xor, state, addend)
	case "append_all":
		const sizes, crcs, end = data, output, isa.Slot(0)
		r.arguments(state, size, sizes, crcs, consts)
		r.Address(size, isa.At(sizes, 0).Indexed(size, r.PointerSize()))
		r.Move(end, size)
		r.while(sizes, isa.NotEqual, end, func() {
			r.Load(r.PointerSize(), size, element(sizes, 0))
			r.shift(false)
			r.Do(isa.Xor, state, element(crcs, 0))
			r.Do(isa.Add, sizes, isa.Imm(r.PointerSize()))
			r.Do(isa.Add, crcs, isa.Imm(4))
		})
	default:
		panic("gen: nothing writes the routine " + name)
	}
	if r.anyPoly && (name == "xor" || name == "append") {
		r.Do(isa.And, state, crcMask)
	}
	r.Return(state)
}

// shift multiplies state, in the bit order of the output, by x^(8·size) or by
// its inverse.
func (r *routine) shift(inverse bool) {
	reflect := func() {
		if r.anyPoly {
			r.Load(4, t1, outMSB)
			r.when(t1, isa.NotEqual, isa.Imm(0), func() {
				r.shiftState(isa.Shl, t1, t2)
				r.ReverseBits(state, t1, t2)
			})
		}
	}
	r.power(inverse)
	if r.anyPoly {
		r.Do(isa.And, state, crcMask)
	}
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
