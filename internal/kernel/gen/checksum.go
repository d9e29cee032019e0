package main

import "crc32c-ffi/internal/kernel/gen/isa"

// The routines that read bytes. Each wraps a body in its C function's arguments
// and in the step from a finished CRC to the register and back.

func (r *routine) update(b body) {
	r.Not32(state)
	b(r, func() {
		r.Not32(state)
		r.Return32(state)
	})
}

func (r *routine) copy(b body) {
	r.arguments(state, size, data, output, consts)
	r.Do(isa.Sub, output, data)
	r.copying = true
	r.update(b)
}

func (r *routine) updateModel(b body) {
	mirror := func() {
		r.Load(4, t0, crossed)
		r.when(t0, isa.NotEqual, isa.Imm(0), func() { r.ReverseBits32(state, t0) })
		if r.msb {
			r.SwapBytes32(state)
		}
	}
	r.Do(isa.Xor, state, xorOut)
	mirror()
	b(r, func() {
		mirror()
		r.Do(isa.Xor, state, xorOut)
		r.Return32(state)
	})
}

// blocks reads each byte once: it appends each block's CRC to the total, with a
// power of x that it works out anew only for a short last block.
// The block size must not be 0.
func (r *routine) blocks(b body) {
	const (
		total     = isa.Slot(iota + 2) // slots 0 and 1 are the body's
		blockSize                      // at most what is left
		factor
		left
		next
	)
	resize, block := r.label("resize"), r.label("block")
	r.arguments(state, size, data, t3, output, consts)
	r.Low(4, state, state)
	r.when(size, isa.Equal, isa.Imm(0), func() { r.Return32(state) })
	r.Move(total, state)
	r.Move(left, size)
	r.when(t3, isa.Below, size, func() { r.Move(size, t3) })

	r.place(resize)
	r.Move(blockSize, size)
	r.power(false)
	r.parkPower(factor)
	r.Move(size, left)

	r.place(block)
	r.Do(isa.Sub, size, blockSize)
	r.Move(left, size)
	r.Move(size, blockSize)
	r.Address(t0, isa.At(data, 0).Indexed(size, 1))
	r.Move(next, t0)
	r.Move(state, isa.Imm(1<<32-1))
	r.inline(b)
	r.Not32(state)
	r.Store(4, isa.At(output, 0), state)
	r.Do(isa.Add, output, isa.Imm(4))

	r.Move(data, state)
	r.Move(state, total)
	r.fetchPower(factor)
	r.timesPower()
	r.Do(isa.Xor, state, data)
	r.Move(total, state)
	r.Move(data, next)
	r.Move(size, left)
	r.JumpIf(size, isa.AtLeast, blockSize, block)
	r.JumpIf(size, isa.NotEqual, isa.Imm(0), resize)
	r.Return32(state)
}
