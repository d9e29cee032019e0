package main

import (
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Input that comes most significant bit first needs a shuffle for each vector, and Intel's
// shuffles share a port with the multiplier. GFNI can instead reverse the bits of each byte, on
// the other port. The input then folds as the reflected kind does, a third faster. The
// accumulators are turned back when the loop is done.

// mirror holds the bit matrix.
const mirror = isa.Vec(numAccumulators - 2)

// beginMirroring makes toMultiplyOrder reverse bits, if the kernel does that.
func (p tuning) beginMirroring(r *routine) {
	if r.mirroring = p.Mirrors && r.msb; r.mirroring {
		r.vec.(isa.Wide).BroadcastWord(mirror, mirrorMatrix)
	}
}

// endMirroring puts the first accumulators in the usual order.
func (r *routine) endMirroring(count int) {
	if !r.mirroring {
		return
	}
	for v := range isa.Vec(count) {
		r.toMultiplyOrder(v)
	}
	r.mirroring = false
	for v := range isa.Vec(count) {
		r.toMultiplyOrder(v)
	}
}

// loadStep sets multipliers to move every lane by some whole vectors.
func (r *routine) loadStep(distance int) {
	if r.mirroring {
		r.vec.Broadcast(multipliers, mirrored.Plus((distance/tables.MaxVector-1)*pairSize))
	} else {
		r.loadPair(isa.At(consts, tables.FoldOffset(distance+8)))
	}
}
