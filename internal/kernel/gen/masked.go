package main

import (
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// With byte masks, at most one vector of input needs no loop: the zeros that pad
// it add nothing, whatever their multipliers.

const page = 4096

// foldWithinPage is foldMasked, but for input whose vector would reach into
// another page. The masked bytes cannot fault there, but if the page is not
// mapped, the processor takes a hundred times as long to find that out. The input
// is not empty, which would have no address to load from.
func foldWithinPage(r *routine, done func()) {
	straddles := r.label("straddles")
	check := func(start isa.Reg) {
		r.Address(t1, isa.At(start, r.vec.Size()-1))
		r.Do(isa.Xor, t1, start)
		r.JumpIf(t1, isa.AnyBits, isa.Imm(page), straddles)
	}
	check(data)
	if r.copying {
		r.Address(t0, isa.At(data, 0).Indexed(output, 1))
		check(t0)
	}
	foldMasked(r, done)

	r.place(straddles)
	if r.anyPoly {
		foldMaskedToEnd(r, done)
	} else {
		serial(r, done)
	}
}

// foldMasked loads the vector that begins with the input. It keeps data and size.
func foldMasked(r *routine, done func()) {
	vec := r.vec.(isa.Wide)
	vec.SetMask(size, t1)
	vec.LoadMasked(incoming, isa.At(data, 0))
	if r.copying {
		vec.StoreMasked(isa.At(data, 0).Indexed(output, 1), incoming)
	}
	vec.Set(r.word, sum, state)
	vec.Xor(incoming, sum)
	r.loadSwap()
	r.toMultiplyOrder(incoming)
	r.aim()
	r.foldStraight(incoming, 0, nil)
	r.finish(done)
}

// foldMaskedToEnd loads the vector that ends with the input. The CRC register does
// not line up with that, and is multiplied by itself.
func foldMaskedToEnd(r *routine, done func()) {
	vec := r.vec.(isa.Wide)
	r.loadSwap()
	vec.Set(r.word, incoming, state)
	r.toMultiplyOrder(incoming)
	r.aim()
	r.foldStraight(incoming, 0, nil)

	r.Move(t0, isa.Imm(r.vec.Size()))
	r.Do(isa.Sub, t0, size)
	vec.SetEndMask(t0, t1)
	vec.LoadMasked(incoming, isa.At(data, -r.vec.Size()).Indexed(size, 1))
	r.toMultiplyOrder(incoming)
	r.multiply(incoming, isa.At(consts, tables.FoldOffset(r.vec.Size())), sum)
	r.finish(done)
}
