package main

import (
	"strings"

	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Folding replaces input by shorter input that has the same CRC. An 8-byte word
// times x^(8n), reduced beforehand, is a product of at most 128 bits that may
// be XORed in n bytes further on. One instruction does this for a word of every
// lane, so the same template serves 128, 256 and 512 bits.
//
// This file multiplies every vector straight to the end of the input, with
// multipliers for its own distance, so that no product waits for another. That
// works as far as tables.Reach; stride.go brings longer input within it.

// Registers of the straight part.
const (
	sum     = isa.Vec(0) // the products so far
	factors = t0         // plus FoldOffset(0), the multipliers of the vector at data
)

// fold is the body of the folding kernels.
func (p tuning) fold(r *routine, done func()) {
	width := isa.Imm(p.Width)
	vectors, long := r.label("vectors"), r.label("long")
	middle, first, summed := r.label("middle"), r.label("first"), r.label("summed")

	again := r.label("again")
	r.place(again)
	p.foldShort(r, vectors, done)

	r.place(vectors)
	r.loadSwap()
	r.JumpIf(size, isa.AtLeast, isa.Imm(p.StridesFrom), long)
	r.aim()
	r.foldLast(nil)
	r.place(middle)
	for offset := p.Width; offset+p.Width < p.StridesFrom-1; offset += p.Width {
		r.JumpIf(size, isa.AtMost, isa.Imm(offset+p.Width), first)
		r.lookAhead(offset)
		r.readToMultiply(incoming, offset, noCRC)
		r.foldStraight(incoming, offset, sum)
	}
	r.place(first) // last, because state may be the result of a call that is still running
	r.lookAhead(0)
	r.readToMultiply(incoming, 0, state)
	r.foldStraight(incoming, 0, sum)
	r.place(summed)
	r.finish(done)

	rest := func() {
		r.foldLast(sum)
		r.JumpIf(size, isa.AtMost, width, summed)
		r.Move(state, isa.Imm(0))
		r.Jump(middle)
	}
	r.place(long)
	circuit := p.branchToCircuit(r, again)
	longer := func() { p.long().stridesFor(r.asking(p.Long.Prefetch), rest, again) }
	switch {
	case p.Long.From == 0 || r.copying:
		p.stridesFor(r, rest, again)
	case r.looking: // which makes its buffers one long input
		longer()
	default:
		r.when(size, isa.Below, isa.Imm(p.Long.From), func() { p.stridesFor(r, rest, again) })
		longer()
	}
	circuit.write()
}

// stridesFor is strides, less the engines that do not serve the routine's CRC.
func (p tuning) stridesFor(r *routine, rest func(), again isa.Label) {
	folding := p
	folding.Layout = "ffff"
	switch {
	case !r.anyPoly || !p.sieves():
	case r.word == 8:
		p = folding
	default:
		p.Layout = strings.ReplaceAll(p.Layout, "c", "f") // the sieve's vectors must stay in their places
		r.Load(4, t0, sieved)
		r.when(t0, isa.Equal, isa.Imm(0), func() { folding.strides(r, rest, again) })
	}
	p.strides(r, rest, again)
}

// aim sets factors for the size bytes at data.
func (r *routine) aim() { r.aimAt(factors, size) }

// aimAt sets dst, plus FoldOffset(0), to the multiplier for a distance: distance%8 picks
// the row of tables.Folds, and the rest counts back along it.
func (r *routine) aimAt(dst, distance isa.Reg) {
	r.Move(dst, distance)
	r.Do(isa.And, dst, isa.Imm(7))
	r.Do(isa.Mul, dst, isa.Imm(tables.FoldOffset(1)-tables.FoldOffset(0)+1))
	r.Do(isa.Add, dst, consts)
	r.Do(isa.Sub, dst, distance)
}

// foldStraight sets sum to addend plus v, moved from data+offset to the end.
func (r *routine) foldStraight(v isa.Vec, offset int, addend isa.Operand) {
	r.multiply(v, isa.At(factors, tables.FoldOffset(0)+offset), addend)
}

// foldLast takes the 1 to width bytes behind the last whole vector. It loads the
// vector that ends the input, and masks what overlaps.
func (r *routine) foldLast(addend isa.Operand) {
	width := r.vec.Size()
	last := isa.At(data, -width).Indexed(size, 1)
	r.vec.Load(incoming, last)
	if r.copying {
		r.Address(t1, last)
		r.vec.Store(isa.At(t1, 0).Indexed(output, 1), incoming)
	}
	if r.looking {
		r.Address(t1, isa.At(data, -1).Indexed(size, 1))
		r.prefetch(isa.At(t1, 0).Indexed(output, 1))
	}
	r.Address(t1, isa.At(size, -1))
	r.Do(isa.And, t1, isa.Imm(width-1))
	r.vec.And(incoming, isa.At(consts, keepOnes.Offset-width+1).Indexed(t1, 1))
	r.foldEnd(addend)
}

// foldEnd sets sum to addend, which is sum or nil, plus incoming, which ends the input. The
// input's last word already lies where its product would, so a single lane saves a multiplication.
func (r *routine) foldEnd(addend isa.Operand) {
	by := isa.At(consts, tables.FoldOffset(r.vec.Size()))
	x86, onX86 := r.vec.(isa.X86Lane)
	if !onX86 || r.vec.Size() > lane || r.msb {
		r.toMultiplyOrder(incoming)
		r.multiply(incoming, by, addend)
		return
	}
	if addend == nil {
		x86.SecondWord(sum, incoming)
	} else {
		x86.SecondWord(multipliers, incoming)
		r.vec.XorLane(sum, multipliers)
	}
	x86.MultiplyBy(incoming, incoming, by)
	r.vec.XorLane(sum, incoming)
}

func (r *routine) multiply(v isa.Vec, by isa.Mem, addend isa.Operand) {
	r.multiplyInto(sum, v, by, addend)
}

func (r *routine) multiplyInto(dst, v isa.Vec, by isa.Mem, addend isa.Operand) {
	r.vec.Load(multipliers, by)
	if r.msb {
		r.vec.FoldAcross(dst, v, multipliers, addend)
	} else {
		r.vec.Fold(dst, v, multipliers, addend)
	}
}

func (r *routine) finish(done func()) {
	r.vec.Narrow(sum)
	r.reduce(state, sum, t0)
	done()
}

// noCRC tells readVector that there is no register to mix in.
const noCRC = isa.Reg(-1)

// readVector loads input into v. The CRC register of all that went before, if
// one is given, continues by being XORed into the first bytes.
func (r *routine) readVector(v isa.Vec, offset int, crc isa.Reg) {
	src := isa.At(data, offset)
	if crc != noCRC && !r.copying {
		r.vec.Set(r.word, v, crc)
		r.vec.Xor(v, src)
	} else {
		r.vec.Load(v, src)
		r.passOn(v, offset)
		if crc != noCRC {
			r.mixIn(v, crc)
		}
	}
}

// readToMultiply is readVector for the multiplier; the other engines take bytes
// as they lie.
func (r *routine) readToMultiply(v isa.Vec, offset int, crc isa.Reg) {
	r.readVector(v, offset, crc)
	r.toMultiplyOrder(v)
}

// mixIn XORs a CRC register into the first bytes of v.
func (r *routine) mixIn(v isa.Vec, crc isa.Reg) {
	r.vec.Set(r.word, extra, crc)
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
	if r.mirroring {
		r.vec.(isa.Wide).Affine(v, v, mirror)
	} else if r.msb {
		r.vec.Shuffle(v, extra)
	}
}

func (r *routine) loadSwap() {
	if r.msb {
		r.vec.Broadcast(extra, swapOrder)
	}
}
