package main

import "crc32c-ffi/internal/kernel/gen/isa"

// The routines that read bytes. Each wraps a body in its C function's arguments
// and in the step from a finished CRC to the register and back.

func (r *routine) update(b body) {
	r.NotWord(state)
	b(r, func() {
		r.NotWord(state)
		r.Return(state)
	})
}

func (r *routine) copy(b body) {
	r.arguments(state, size, data, output, consts)
	r.Do(isa.Sub, output, data)
	r.copying = true
	r.update(b)
}

func (r *routine) updateModel(b body) {
	toWire := func() {
		if r.msb {
			r.SwapBytes(state)
		}
	}
	leave := func() {
		r.Do(isa.Xor, state, xorOut)
		r.Return(state)
	}
	crossing := r.label("crossing")
	r.Do(isa.Xor, state, xorOut)
	r.rarely(crossed, func() { r.ReverseBits(state, t0, t1) })
	toWire()
	b(r, func() {
		toWire()
		r.Load(4, t0, crossed)
		r.JumpIf(t0, isa.NotEqual, isa.Imm(0), crossing)
		leave()
	})
	r.place(crossing)
	r.ReverseBits(state, t0, t1)
	leave()
}
