package main

import (
	"slices"
	"strings"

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
	large, rounds, joined := r.label("large"), r.label("rounds"), r.label("joined")

	r.JumpIf(size, isa.AtLeast, isa.Imm(p.AlignFrom), large)
	p.firstRound(r)
	r.JumpIf(size, isa.AtMost, isa.Imm(p.stride()), joined)
	p.prepareRounds(r)
	r.place(rounds)
	p.rounds(r, "", 0)
	p.sieve(r).release()
	r.place(joined)
	p.join(r)
	rest()

	r.place(large)
	r.align()
	if p.CachedLayout != "" {
		r.when(size, isa.Below, isa.Imm(p.UncachedFrom/2), func() {
			cached := p.cached()
			cached.firstRound(r)
			cached.prepareRounds(r)
			cached.rounds(r, "c", p.ChunksAhead) // a chunk that is late stalls a whole chain
			cached.rounds(r, "", 0)
			cached.sieve(r).release()
			cached.join(r)
			rest()
		})
	}
	p.firstRound(r)
	p.prepareRounds(r)
	r.JumpIf(size, isa.Below, isa.Imm(p.UncachedFrom), rounds)
	r.streaming = r.copying
	p.rounds(r, "cfs", p.UncachedAhead)
	if r.streaming {
		r.streaming = false
		r.vec.Fence()
	}
	r.Jump(rounds)
}

func (p tuning) prepareRounds(r *routine) {
	r.vec.Broadcast(multipliers, isa.At(consts, tables.FoldOffset(p.stride()+8)))
	if r.msb {
		r.vec.SwapWords(multipliers, multipliers)
	}
	p.sieve(r).borrow()
}

// rounds is a loop of at least one round. If it prefetches, it stops short of
// the end, and leaves more than a stride for a loop that does not.
func (p tuning) rounds(r *routine, prefetched string, ahead int) {
	leave := p.stride()
	if prefetched != "" {
		leave += p.stride() + ahead
	}
	r.repeat(func() { p.round(r, prefetched, ahead) }, size, isa.Above, isa.Imm(leave))
}

// join multiplies the accumulators, which lie one stride before data, to the end.
func (p tuning) join(r *routine) {
	r.aim()
	var addend isa.Operand
	for i, offset := range p.offsets('f') {
		r.foldStraight(isa.Vec(i), offset-p.stride(), addend)
		addend = sum
	}
	p.sieve(r).join()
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
		r.readToMultiply(isa.Vec(i), offset, mixedAt(offset))
	}
	for _, step := range slices.Concat(p.chunkSteps(r, p.Layout[0] == 'c'), p.chunkJoins(r)) {
		step()
	}
	r.advance(p.stride())
}

// round takes one stride. It prefetches, some bytes ahead, the input of the
// engines whose letters are given.
func (p tuning) round(r *routine, prefetched string, ahead int) {
	var folds, prefetches steps
	for i, offset := range p.offsets('f') {
		folds = append(folds, func() {
			var input isa.Operand = isa.At(data, offset)
			if r.copying || r.msb {
				r.readToMultiply(incoming, offset, noCRC)
				input = incoming
			}
			r.vec.Fold(isa.Vec(i), isa.Vec(i), multipliers, input)
		})
	}
	for offset := 0; offset < p.stride(); offset += cacheLine {
		if line := p.Layout[offset/p.Width : min(offset+cacheLine, p.stride())/p.Width]; strings.ContainsAny(line, prefetched) {
			prefetches = append(prefetches, func() { r.Prefetch(isa.At(data, ahead+offset)) })
		}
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
