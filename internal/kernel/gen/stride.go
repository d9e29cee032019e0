package main

import (
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Long input is taken a stride at a time. Each vector of the first stride
// becomes an accumulator. Each round multiplies the accumulators one stride
// forward, all with the same multipliers, and adds the vectors found there.

const cacheLine = 64

// strides consumes all but the last 1 to stride bytes, and leaves sum, lastVec
// and toFactor ready for those.
func (p tuning) strides(r *routine) {
	stride := p.stride()
	large, aligned, near, joined := r.label("large"), r.label("aligned"), r.label("near"), r.label("joined")
	begin := func() {
		r.vec.Broadcast(multipliers, isa.At(consts, tables.FoldOffset(stride+8)))
		if r.msb {
			r.vec.SwapWords(multipliers, multipliers)
		}
		p.round(r, true, 0)
	}
	rounds := func(leave, prefetch int) {
		r.while(size, isa.Above, isa.Imm(stride+leave), func() { p.round(r, false, prefetch) })
	}

	r.JumpIf(size, isa.AtLeast, isa.Imm(p.AlignFrom), large)
	r.place(aligned)
	begin()
	r.place(near)
	rounds(0, 0)
	r.Jump(joined)

	r.place(large)
	r.align()
	r.JumpIf(size, isa.Below, isa.Imm(p.PrefetchFrom), aligned)
	begin()
	if r.copying {
		r.when(size, isa.AtLeast, isa.Imm(p.StreamFrom), func() {
			r.streaming = true
			rounds(p.PrefetchAhead, p.PrefetchAhead)
			r.streaming = false
			r.vec.Fence()
		})
	}
	rounds(p.PrefetchAhead, p.PrefetchAhead) // stops short, so as not to prefetch past the end
	r.Jump(near)

	r.place(joined)
	r.aim()
	var addend isa.Operand
	for i, offset := range p.vectorOffsets() {
		r.foldStraight(isa.Vec(i), offset-stride, addend)
		addend = sum
	}
}

// round takes one stride. The first round only loads the accumulators.
func (p tuning) round(r *routine, first bool, prefetch int) {
	streams := p.newStreams(r, first)
	offsets := p.vectorOffsets()
	lines, fetched := (p.stride()+cacheLine-1)/cacheLine, 0
	for i, offset := range offsets {
		for ; prefetch > 0 && fetched < lines*(i+1)/len(offsets); fetched++ {
			r.Prefetch(isa.At(data, prefetch+fetched*cacheLine))
		}
		streams.run(i+1, len(offsets))
		switch accumulator := isa.Vec(i); {
		case first && offset == 0:
			r.readVector(accumulator, offset, state)
		case first:
			r.readVector(accumulator, offset, noCRC)
		case r.copying || r.msb:
			r.readVector(incoming, offset, noCRC)
			r.vec.Fold(accumulator, accumulator, multipliers, incoming)
		default:
			r.vec.Fold(accumulator, accumulator, multipliers, isa.At(data, offset))
		}
	}
	streams.join()
	r.advance(p.stride())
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
		if _, masked := r.vec.(isa.Masked); masked {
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
