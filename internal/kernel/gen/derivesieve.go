package main

import (
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// The sieve's matrices, as tables/sieve.go defines them. A row of the Work stands for one
// bit of a byte in one vector. It has that bit's weight, and says which of the taps' bits
// have been added to it. The taps' rows come first, then those of the two dropped vectors.

const (
	rowBytes    = 16
	vectorBytes = 8 * rowBytes

	tapsEnd = isa.Slot(0) // in bytes, from the first row
)

var rowWeight, rowChosen = sieveRows, sieveRows.Plus(8)

func (r *routine) deriveSieve() {
	none := r.label("none")
	r.Move(t0, isa.Imm(tables.SieveTaps*vectorBytes))
	r.Load(4, t1, route)
	r.when(t1, isa.Equal, isa.Imm(tables.RouteCRC32C), func() { r.Move(t0, isa.Imm(tables.SieveTapsCRC32C*vectorBytes)) })
	r.Move(tapsEnd, t0)
	r.weighRows()
	r.eliminate(none)
	r.transpose()
	r.Move(t0, isa.Imm(1))
	r.Store(4, sieved, t0)
	r.place(none)
}

// weighRows goes back from the last vector that the sieve holds.
func (r *routine) weighRows() {
	const back, vector, row = isa.Slot(1), t0, size
	r.Move(vector, tapsEnd)
	r.Move(t1, isa.Imm(0))
	r.repeat(func() {
		r.Move(back, t1)
		r.when(vector, isa.Equal, isa.Imm(0), func() {
			r.Move(vector, tapsEnd)
			r.Do(isa.Add, vector, isa.Imm(2*vectorBytes))
		})
		r.Do(isa.Sub, vector, isa.Imm(vectorBytes))

		r.Move(size, t1) // the bits in SieveOffset(back)
		r.Do(isa.Shr, size, isa.Imm(1))
		r.Do(isa.Mul, size, isa.Imm(8*tables.SieveOffset(2)))
		r.when(t1, isa.AnyBits, isa.Imm(1), func() { r.Do(isa.Add, size, isa.Imm(8*tables.SieveOffset(1))) })
		r.Load(8, t1, givenSpare)
		r.Do(isa.Add, size, t1)
		r.raiseX()
		r.count(data, vectorBytes, rowBytes, func() {
			r.Move(row, data)
			r.ifSet(givenRefIn, func() { r.Do(isa.Xor, row, isa.Imm(vectorBytes-rowBytes)) }, func() {})
			r.Do(isa.Add, row, vector)
			r.Store(8, rowWeight.Indexed(row, 1), state)
			r.timesX(state, t1)
		})
		r.Move(t1, back)
		r.Do(isa.Add, t1, isa.Imm(1))
	}, vector, isa.NotEqual, tapsEnd)
}

// eliminate clears from each row the lowest bit of every earlier row of the taps. It jumps
// unless that leaves nothing of the dropped bits' weights.
func (r *routine) eliminate(fails isa.Label) {
	const weight, chosen, ownBit, row, earlier = state, size, data, t0, t1
	r.Move(row, isa.Imm(0))
	r.Move(ownBit, isa.Imm(1))
	r.repeat(func() {
		r.Load(8, weight, rowWeight.Indexed(row, 1))
		r.Move(chosen, ownBit)
		r.Do(isa.Shl, ownBit, isa.Imm(1))
		r.Move(earlier, isa.Imm(0))
		r.while(earlier, isa.Below, row, func() {
			r.Load(8, t2, rowWeight.Indexed(earlier, 1))
			r.Move(t3, t2)
			r.Negate(t3)
			r.Do(isa.And, t3, t2)
			r.when(t3, isa.AnyBits, weight, func() {
				r.Do(isa.Xor, weight, t2)
				r.Load(8, t2, rowChosen.Indexed(earlier, 1))
				r.Do(isa.Xor, chosen, t2)
			})
			r.Do(isa.Add, earlier, isa.Imm(rowBytes))
		})
		r.when(row, isa.AtLeast, tapsEnd, func() { r.JumpIf(weight, isa.NotEqual, isa.Imm(0), fails) })
		r.Store(8, rowWeight.Indexed(row, 1), weight)
		r.Store(8, rowChosen.Indexed(row, 1), chosen)
		r.Do(isa.Add, row, isa.Imm(rowBytes))
		r.Move(t1, tapsEnd)
		r.Do(isa.Add, t1, isa.Imm(2*vectorBytes))
	}, row, isa.Below, t1)
}

// transpose takes a matrix's bits off the dropped rows, its highest first.
func (r *routine) transpose() {
	const matrix, place, row, bit, end = state, size, data, t0, t1
	r.Move(place, isa.Imm(0))
	r.Move(end, tapsEnd)
	r.Do(isa.Shr, end, isa.Imm(3)) // two matrices of 8 bytes for each vector's rows
	r.repeat(func() {
		r.count(bit, 64, 1, func() {
			r.Move(row, bit) // 8 times the dropped vector, plus 7 less the column
			r.Do(isa.And, row, isa.Imm(7))
			r.Do(isa.Xor, row, isa.Imm(7))
			r.when(place, isa.AnyBits, isa.Imm(8), func() { r.Do(isa.Add, row, isa.Imm(8)) })
			r.Do(isa.Mul, row, isa.Imm(rowBytes))
			r.Do(isa.Add, row, tapsEnd)
			r.Load(8, t2, rowChosen.Indexed(row, 1))
			r.Do(isa.Shl, matrix, isa.Imm(1))
			r.when(t2, isa.AnyBits, isa.Imm(1), func() { r.Do(isa.Or, matrix, isa.Imm(1)) })
			r.Do(isa.Shr, t2, isa.Imm(1))
			r.Store(8, rowChosen.Indexed(row, 1), t2)
		})
		r.Store(8, matrices.Indexed(place, 1), matrix)
		r.Do(isa.Add, place, isa.Imm(8))
	}, place, isa.Below, end)
}
