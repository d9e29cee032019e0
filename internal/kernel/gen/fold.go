package main

import (
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Folding replaces input by shorter input that has the same CRC. An 8-byte word
// times x^(8n), reduced to 32 bits beforehand, is a product of 96 bits that may
// be XORed in n bytes further on. One instruction does this for a word of every
// lane, so the same template serves 128, 256 and 512 bits.
//
// This file multiplies every vector straight to the end of the input, with
// multipliers for its own distance, so that no product waits for another. That
// works as far as tables.Reach; stride.go brings longer input within it.

// Registers of the straight part.
const (
	sum      = isa.Vec(0) // the products so far
	lastVec  = size       // the address of the vector that ends the input
	toFactor = t0         // from the address of a vector to that of its multipliers
)

// fold is the body of the folding kernels.
func (p tuning) fold(r *routine, done func()) {
	width := isa.Imm(r.vec.Size())
	vectors, long, rest := r.label("vectors"), r.label("long"), r.label("rest")

	// The shortest inputs come first: a taken jump is a large part of their cost.
	_, masked := r.vec.(isa.Masked)
	switch {
	case masked && r.anyPoly:
		r.JumpIf(size, isa.Above, width, vectors)
		foldMasked(r, done)
	case masked:
		r.when(size, isa.Below, isa.Imm(serialStep), func() { serialTail(r, done) })
		r.JumpIf(size, isa.Above, width, vectors)
		foldMasked(r, done)
	case r.anyPoly:
		r.JumpIf(size, isa.Above, width, vectors)
		slice8(r, done)
	default:
		r.when(size, isa.Below, isa.Imm(serialStep), func() { serialTail(r, done) })
		r.JumpIf(size, isa.AtLeast, isa.Imm(p.VectorsFrom), vectors)
		serial(r, done)
	}

	r.place(vectors)
	r.loadSwap()
	r.JumpIf(size, isa.AtLeast, isa.Imm(p.StridesFrom), long)
	r.aim()
	r.readVector(incoming, 0, state)
	r.foldStraight(incoming, 0, nil)
	r.Do(isa.Add, data, width)

	r.place(rest)
	r.while(data, isa.Below, lastVec, func() {
		r.readVector(incoming, 0, noCRC)
		r.foldStraight(incoming, 0, sum)
		r.Do(isa.Add, data, width)
	})
	r.foldLast()
	r.finish(done)

	r.place(long)
	p.strides(r)
	r.Jump(rest)
}

// foldMasked takes at most one vector of input, without a branch. The zeros
// that pad it add nothing, whatever their multipliers.
func foldMasked(r *routine, done func()) {
	vec := r.vec.(isa.Masked)
	if r.anyPoly { // CRC-32C has dealt with an empty input, which has no address to load from
		r.when(size, isa.Equal, isa.Imm(0), done)
	}
	vec.SetMask(size, t1)
	vec.LoadMasked(incoming, isa.At(data, 0))
	if r.copying {
		vec.StoreMasked(isa.At(data, 0).Indexed(output, 1), incoming)
	}
	vec.Set(4, sum, state)
	vec.Xor(incoming, sum)
	r.loadSwap()
	r.toMultiplyOrder(incoming)
	r.foldRow()
	r.Do(isa.Sub, toFactor, size)
	r.multiply(incoming, isa.At(toFactor, tables.FoldOffset(0)), nil)
	r.finish(done)
}

// foldRow sets toFactor so that the multipliers for distance size, or any
// multiple of 8 more or less, are at toFactor - distance + FoldOffset(0).
func (r *routine) foldRow() {
	r.Move(toFactor, size)
	r.Do(isa.And, toFactor, isa.Imm(7))
	r.Do(isa.Mul, toFactor, isa.Imm(tables.FoldOffset(1)-tables.FoldOffset(0)+1))
	r.Do(isa.Add, toFactor, consts)
}

// aim sets toFactor and lastVec for the size bytes at data.
func (r *routine) aim() {
	r.foldRow()
	r.Address(lastVec, isa.At(data, -r.vec.Size()).Indexed(size, 1))
	r.Do(isa.Sub, toFactor, lastVec)
}

// foldStraight sets sum to addend plus v, moved from data+offset to the end.
func (r *routine) foldStraight(v isa.Vec, offset int, addend isa.Operand) {
	r.multiply(v, isa.At(data, tables.FoldOffset(0)-r.vec.Size()+offset).Indexed(toFactor, 1), addend)
}

// foldLast adds the vector that ends the input, less its bytes before data,
// which are in sum already.
func (r *routine) foldLast() {
	r.vec.Load(incoming, isa.At(lastVec, 0))
	if r.copying {
		r.vec.Store(isa.At(lastVec, 0).Indexed(output, 1), incoming)
	}
	r.Do(isa.Sub, lastVec, data)
	r.vec.And(incoming, keepOnes.Indexed(lastVec, 1))
	r.toMultiplyOrder(incoming)
	r.multiply(incoming, isa.At(consts, tables.FoldOffset(r.vec.Size())), sum)
}

func (r *routine) multiply(v isa.Vec, by isa.Mem, addend isa.Operand) {
	r.vec.Load(multipliers, by)
	if r.msb {
		r.vec.SwapWords(multipliers, multipliers)
	}
	r.vec.Fold(sum, v, multipliers, addend)
}

func (r *routine) finish(done func()) {
	r.vec.Narrow(sum)
	r.reduce(state, sum, t0)
	done()
}

// noCRC tells readVector that there is no register to mix in.
const noCRC = isa.Reg(-1)

// readVector loads input into v. The CRC register of all that went before, if
// one is given, continues by being XORed into the first four bytes.
func (r *routine) readVector(v isa.Vec, offset int, crc isa.Reg) {
	src := isa.At(data, offset)
	if crc != noCRC && !r.copying {
		r.vec.Set(4, v, crc)
		r.vec.Xor(v, src)
	} else {
		r.vec.Load(v, src)
		r.passOn(v, offset)
		if crc != noCRC {
			r.mixIn(v, crc)
		}
	}
	r.toMultiplyOrder(v)
}

// mixIn XORs a CRC-32C register into the first four bytes of v.
func (r *routine) mixIn(v isa.Vec, crc isa.Reg) {
	r.vec.Set(4, extra, crc)
	r.vec.Xor(v, extra)
}

// passOn stores the vector read at data+offset, if the routine copies.
func (r *routine) passOn(v isa.Vec, offset int) {
	switch dst := isa.At(data, offset).Indexed(output, 1); {
	case r.streaming:
		r.vec.Stream(dst, v)
	case r.copying:
		r.vec.Store(dst, v)
	}
}

// toMultiplyOrder puts the bits of each lane in order of degree. Input that is
// least significant bit first is so already; the other kind needs its bytes
// reversed.
func (r *routine) toMultiplyOrder(v isa.Vec) {
	if r.msb {
		r.vec.Shuffle(v, extra)
	}
}

func (r *routine) loadSwap() {
	if r.msb {
		r.vec.Broadcast(extra, swapOrder)
	}
}
