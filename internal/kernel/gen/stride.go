package main

import (
	"slices"

	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Long input is taken a stride at a time. Each vector of the first stride
// becomes an accumulator. Each round multiplies the accumulators one stride
// forward, all with the same multipliers, and adds the vectors found there.
//
// The multiplier is then the bottleneck, so a layout may give some vectors of
// each stride to other engines: see fuse.go and sieve.go. All of them read
// memory in one ascending run. Giving each its own region is faster from the
// cache, but a fifth slower from memory.

const cacheLine = 64

// strides consumes all but the last 1 to stride bytes, and leaves sum and
// factors ready for rest to take those.
func (p tuning) strides(r *routine, rest func()) {
	stride := p.stride()
	large, aligned, near, joined := r.label("large"), r.label("aligned"), r.label("near"), r.label("joined")
	prepare := func() {
		r.vec.Broadcast(multipliers, isa.At(consts, tables.FoldOffset(stride+8)))
		if r.msb {
			r.vec.SwapWords(multipliers, multipliers)
		}
		p.sieve(r).borrow()
	}

	r.JumpIf(size, isa.AtLeast, isa.Imm(p.AlignFrom), large)
	r.place(aligned)
	p.firstRound(r)
	r.JumpIf(size, isa.AtMost, isa.Imm(stride), joined)
	prepare()
	r.place(near)
	r.repeat(func() { p.round(r, false) }, size, isa.Above, isa.Imm(stride))
	p.sieve(r).release()

	r.place(joined)
	r.aim()
	var addend isa.Operand
	for i, offset := range p.offsets('f') {
		r.foldStraight(isa.Vec(i), offset-stride, addend)
		addend = sum
	}
	p.sieve(r).join()
	rest()

	r.place(large)
	r.align()
	r.JumpIf(size, isa.Below, isa.Imm(p.PrefetchFrom), aligned)
	p.firstRound(r)
	prepare()
	r.streaming = r.copying
	// This loop stops short, so as not to prefetch past the end.
	r.repeat(func() { p.round(r, true) }, size, isa.Above, isa.Imm(2*stride+p.PrefetchAhead))
	if r.streaming {
		r.streaming = false
		r.vec.Fence()
	}
	r.Jump(near)
}

// firstRound loads the accumulators, and mixes state into the first bytes.
func (p tuning) firstRound(r *routine) {
	mixedAt := func(offset int) isa.Reg {
		if offset == 0 {
			return state
		}
		return noCRC
	}
	p.sieve(r).load(mixedAt)
	for i, offset := range p.offsets('f') {
		r.readVector(isa.Vec(i), offset, mixedAt(offset))
		r.toMultiplyOrder(isa.Vec(i))
	}
	for _, step := range slices.Concat(p.chunkSteps(r, p.Layout[0] == 'c'), p.chunkJoins(r)) {
		step()
	}
	r.advance(p.stride())
}

// round takes one stride.
func (p tuning) round(r *routine, prefetch bool) {
	var folds, prefetches steps
	for i, offset := range p.offsets('f') {
		folds = append(folds, func() {
			var input isa.Operand = isa.At(data, offset)
			if r.copying || r.msb {
				r.readVector(incoming, offset, noCRC)
				r.toMultiplyOrder(incoming)
				input = incoming
			}
			r.vec.Fold(isa.Vec(i), isa.Vec(i), multipliers, input)
		})
	}
	for offset := 0; prefetch && offset < p.stride(); offset += cacheLine {
		prefetches = append(prefetches, func() { r.Prefetch(isa.At(data, p.PrefetchAhead+offset), p.PrefetchOnce) })
	}
	others := spread(spread(p.sieve(r).steps(), p.chunkSteps(r, false)), prefetches)
	for _, step := range slices.Concat(spread(folds, others), p.chunkJoins(r)) {
		step()
	}
	r.advance(p.stride())
}

// steps is code that is yet to be written, in pieces that stay together.
type steps []func()

// spread deals b out evenly behind the steps of a. A processor runs the engines
// at once only if their instructions come mixed.
func spread(a, b steps) steps {
	if len(a) == 0 {
		return b
	}
	var mixed steps
	for i, step := range a {
		mixed = append(append(mixed, step), b[len(b)*i/len(a):len(b)*(i+1)/len(a)]...)
	}
	return mixed
}

// align takes the bytes before the next multiple of the vector size, so that no
// later load straddles cache lines. A copy aligns its stores instead.
func (r *routine) align() {
	const parkedSize, parkedData = isa.Slot(0), isa.Slot(1)
	r.Move(t0, data)
	if r.copying {
		r.Do(isa.Add, t0, output)
	}
	r.Negate(t0)
	r.Do(isa.And, t0, isa.Imm(r.vec.Size()-1))
	r.when(t0, isa.NotEqual, isa.Imm(0), func() {
		r.Do(isa.Sub, size, t0)
		r.Move(parkedSize, size)
		r.Move(size, t0)
		r.Do(isa.Add, t0, data)
		r.Move(parkedData, t0)
		if _, masked := r.vec.(isa.Wide); masked {
			r.inline(foldMasked)
		} else if r.anyPoly {
			r.inline(slice8)
		} else {
			r.inline(serialTail)
		}
		r.Move(size, parkedSize)
		r.Move(data, parkedData)
	})
}
