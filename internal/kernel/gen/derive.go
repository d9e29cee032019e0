package main

import (
	"unsafe"

	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// derive is the twin of tables.Tables.Fill, for C, which cannot enter Go. It reads a
// CRC's parameters from a tables.Work, and fills tables that were all zero.
//
// Every store to the tables is of the final value, and whatever is provisional goes to
// the Work. So any number of threads and signal handlers may derive the same tables at
// once, and others use them meanwhile: that is why finding a model needs no lock.
func (r *routine) derive() {
	r.arguments(work, consts)
	r.deriveScalars()
	r.deriveBarrett()
	r.derivePeriod()
	r.derivePowers()
	r.deriveSlices()
	r.deriveFolds()
	r.derivePairs(leaps, tables.NumLeaps, tables.LeapStep, true)
	r.derivePairs(mirrored, len(layout.Mirrored), tables.MaxVector, false)
	if r.word == 4 {
		r.deriveSieve()
	}
	r.Return(state)
}

const work = output

// The fields of the Work.
var (
	workLayout tables.Work

	givenPoly   = workField(unsafe.Offsetof(workLayout.Poly))
	givenInit   = workField(unsafe.Offsetof(workLayout.Init))
	givenXorOut = workField(unsafe.Offsetof(workLayout.XorOut))
	givenRefIn  = workField(unsafe.Offsetof(workLayout.RefIn))
	givenRefOut = workField(unsafe.Offsetof(workLayout.RefOut))
	givenSpare  = workField(unsafe.Offsetof(workLayout.Spare))
	degreeSums  = workField(unsafe.Offsetof(workLayout.DegreeSums))
	sieveRows   = workField(unsafe.Offsetof(workLayout.SieveRows))
)

func workField(offset uintptr) isa.Mem { return isa.At(work, int(offset)).InNativeOrder() }

// one is the polynomial 1, reflected.
func (r *routine) one() isa.Imm { return isa.Imm(1) << (8*r.word - 1) }

// count writes: for i = 0; i < n; i += step { body }.
func (r *routine) count(i isa.Reg, n, step int, body func()) {
	r.Move(i, isa.Imm(0))
	r.repeat(func() {
		body()
		r.Do(isa.Add, i, isa.Imm(step))
	}, i, isa.Below, isa.Imm(n))
}

// ifSet writes: if flag != 0 { then } else { otherwise }. It overwrites t3.
func (r *routine) ifSet(flag isa.Mem, then, otherwise func()) {
	end := r.label("end")
	r.Load(8, t3, flag)
	r.when(t3, isa.NotEqual, isa.Imm(0), func() {
		then()
		r.Jump(end)
	})
	otherwise()
	r.place(end)
}

// times sets a to a·b. It overwrites t1-t3.
func (r *routine) times(a, b isa.Reg) {
	r.Move(t1, b)
	r.horner(a, t1)
}

// raise sets state to data^size. It overwrites both, and t1-t3.
func (r *routine) raise() {
	r.Move(state, r.one())
	r.while(size, isa.NotEqual, isa.Imm(0), func() {
		r.when(size, isa.AnyBits, isa.Imm(1), func() { r.times(state, data) })
		r.times(data, data)
		r.Do(isa.Shr, size, isa.Imm(1))
	})
}

// setX sets v to the polynomial x.
func (r *routine) setX(v isa.Reg) {
	r.Move(v, r.one())
	r.Do(isa.Shr, v, isa.Imm(1))
}

// raiseX sets state to x^size.
func (r *routine) raiseX() {
	r.setX(data)
	r.raise()
}

// lowerX sets state to x^-size.
func (r *routine) lowerX() {
	r.Load(r.word, data, polyLSB)
	r.Do(isa.Shl, data, isa.Imm(1))
	r.Do(isa.Or, data, isa.Imm(1))
	r.bySpare(isa.Shl, data)
	r.Low(r.word, data, data)
	r.raise()
}

// bySpare shifts by the bits that the CRC's width leaves unused. It overwrites t3.
func (r *routine) bySpare(op isa.Op, v isa.Reg) {
	r.Load(8, t3, givenSpare)
	r.while(t3, isa.NotEqual, isa.Imm(0), func() {
		r.Do(op, v, isa.Imm(1))
		r.Do(isa.Sub, t3, isa.Imm(1))
	})
}

// eightTimes writes a loop, with t1 for its counter.
func (r *routine) eightTimes(step func()) { r.count(t1, 8, 1, step) }

func (r *routine) deriveScalars() {
	const poly, xor, refIn, refOut = state, size, data, t0
	put := func(n int, at isa.Mem, value isa.Imm) {
		r.Move(t1, value)
		r.Store(n, at, t1)
	}
	r.count(t0, tables.MaxVector, 8, func() { put(8, keepOnes.Indexed(t0, 1), -1) })
	put(8, mirrorMatrix, tables.MirrorMatrix-1<<64)
	put(8, swapOrder, 0x08090a0b0c0d0e0f)
	put(8, swapOrder.Plus(8), 0x0001020304050607)

	const clears = ^isa.Imm(0x7f7f7f7f7f7f7f7f)
	put(8, lastTerm, clears)
	r.ifSet(givenSpare, func() { put(8, lastTerm.Plus(8), clears) }, func() { put(8, lastTerm.Plus(8), 0x0706050403020100) })

	r.Load(8, poly, givenPoly)
	r.bySpare(isa.Shl, poly)
	r.Load(8, xor, givenXorOut)
	r.Load(8, refIn, givenRefIn)
	r.Load(8, refOut, givenRefOut)
	r.Store(8, polyMSB, poly)
	r.Store(8, xorOut, xor)
	r.Move(t1, poly)
	r.ReverseBits(t1, t2, t3)
	r.Store(8, polyLSB, t1)

	r.Load(8, t1, givenInit)
	r.when(refOut, isa.NotEqual, isa.Imm(0), func() {
		r.bySpare(isa.Shl, t1)
		r.ReverseBits(t1, t2, t3)
	})
	r.Do(isa.Xor, t1, xor)
	r.Store(8, startCRC, t1)

	const spare = t2
	r.Move(t1, r.one()<<1-1)
	r.bySpare(isa.Shr, t1)
	r.Store(8, crcMask, t1)
	r.Load(8, spare, givenSpare)
	r.Move(t1, isa.Imm(8*r.word))
	r.Do(isa.Sub, t1, spare)
	r.Store(4, crcWidth, t1)
	r.when(refOut, isa.Equal, isa.Imm(0), func() {
		put(4, outMSB, 1)
		r.Store(4, crcShift, spare)
	})
	r.when(refIn, isa.NotEqual, refOut, func() {
		put(4, crossed, 1)
		put(4, awkward, 1)
	})
	r.when(refIn, isa.NotEqual, isa.Imm(0), func() { r.when(spare, isa.NotEqual, isa.Imm(0), func() { put(4, awkward, 1) }) })

	r.Move(t2, isa.Imm(tables.RouteLSB))
	is := func(a isa.Reg, value uint32, then func()) {
		r.Move(t1, isa.Imm(value))
		r.when(a, isa.Equal, t1, then)
	}
	choose := func(route tables.Route) func() { return func() { r.Move(t2, isa.Imm(route)) } }
	if r.word == 4 {
		is(poly, tables.IEEEPoly, choose(tables.RouteIEEE))
		is(poly, tables.CRC32C.Poly, func() {
			is(xor, tables.CRC32C.XorOut, func() { is(refOut, 1, choose(tables.RouteCRC32C)) })
		})
	}
	is(refIn, 0, choose(tables.RouteMSB))
	r.Store(4, route, t2)
}

// deriveBarrett is gf2.Modulus.Reciprocal, in both bit orders at once.
func (r *routine) deriveBarrett() {
	const remainder, quotient, reflected = state, size, data
	withLastTerm := func(at isa.Mem, v isa.Reg) {
		r.Do(isa.Shl, v, isa.Imm(1))
		r.Do(isa.Or, v, isa.Imm(1))
		r.Store(8, at, v)
	}
	r.Load(8, remainder, polyLSB)
	r.count(t0, 64, 1, func() {
		r.Move(t1, remainder)
		r.Do(isa.And, t1, isa.Imm(1))
		r.Do(isa.Shl, quotient, isa.Imm(1))
		r.Do(isa.Or, quotient, t1)
		r.Do(isa.Shl, t1, isa.Imm(63))
		r.Do(isa.Shr, reflected, isa.Imm(1))
		r.Do(isa.Or, reflected, t1)
		r.timesX(remainder, t1)
	})
	r.Store(8, barrettMSB, quotient)
	withLastTerm(barrettLSB, reflected)
	r.Load(8, t0, polyLSB)
	withLastTerm(barrettPoly(barrettLSB), t0)
	r.Load(8, t0, polyMSB)
	r.Do(isa.Shl, t0, isa.Imm(64-8*r.word))
	r.Store(8, barrettPoly(barrettMSB), t0)
}

func (r *routine) derivePowers() {
	const rowSize = 256
	r.Move(size, isa.Imm(r.word))
	r.lowerX()
	r.count(t0, rowSize, 1, func() {
		r.Store(r.word, r.entry(r.clmulPowers, 0, t0), state)
		r.eightTimes(func() { r.timesX(state, t2) })
	})

	const ratio, index = data, t0
	r.Move(ratio, r.one())
	r.Do(isa.Shr, ratio, isa.Imm(8))
	r.Move(index, isa.Imm(0))
	r.count(size, r.word, 1, func() {
		r.Move(state, r.one())
		r.repeat(func() {
			r.Store(r.word, r.entry(r.powers, 0, index), state)
			r.times(state, ratio)
			r.Do(isa.Add, index, isa.Imm(1))
		}, index, isa.AnyBits, isa.Imm(rowSize-1))
		r.Move(ratio, state)
	})
}

func (r *routine) deriveSlices() {
	const rowSize, rows = 256, 8
	r.count(t0, rowSize, 1, func() {
		r.Move(state, t0)
		r.ifSet(givenRefIn, func() { r.eightTimes(func() { r.timesX(state, t2) }) }, func() {
			r.SwapBytes(state)
			r.eightTimes(func() { r.timesXMSB(state, t2) })
			r.SwapBytes(state)
		})
		r.Store(r.word, r.entry(r.sliceTables, 0, t0), state)
	})
	r.count(t0, (rows-1)*rowSize, 1, func() {
		r.Load(r.word, state, r.entry(r.sliceTables, 0, t0))
		r.Low(1, t1, state)
		r.Do(isa.Shr, state, isa.Imm(8))
		r.Do(isa.Xor, state, r.entry(r.sliceTables, 0, t1))
		r.Store(r.word, r.entry(r.sliceTables, 1, t0), state)
	})
}

// storeMultiplier stores state in the bit order of the input. It overwrites size and t1-t3.
func (r *routine) storeMultiplier(at isa.Mem) {
	const multiplier = size
	r.Move(multiplier, state)
	r.ifSet(givenRefIn, func() {}, func() {
		r.ReverseBits(multiplier, t1, t2)
		r.Do(isa.Shl, multiplier, isa.Imm(64-8*r.word))
	})
	r.Store(8, at, multiplier)
}

// exponent is that of the multiplier for a distance. For reflected input it is one less.
func (r *routine) exponent(distance int) isa.Imm { return isa.Imm(8*distance - 64 + 8*r.word) }

func (r *routine) deriveFolds() {
	const nearest, place = 8 - tables.MaxVector, data
	r.Load(8, size, givenRefIn)
	r.Do(isa.Add, size, -r.exponent(nearest))
	r.lowerX()
	r.count(t0, tables.FoldRow, 1, func() {
		r.aimAt(place, t0)
		r.storeMultiplier(isa.At(place, tables.FoldOffset(nearest)))
		r.eightTimes(func() { r.timesX(state, t2) })
	})
}

// derivePairs fills an array with the multipliers of a lane's two words, for multiples of a
// distance. They are in the bit order of the input, or else reflected.
func (r *routine) derivePairs(array isa.Mem, count, distance int, asInput bool) {
	const ratio, parkedRatio = data, isa.Slot(0)
	r.Move(size, isa.Imm(8*distance))
	r.raiseX()
	r.Move(parkedRatio, state)
	for word := range 2 {
		r.Move(size, r.exponent(distance+8-8*word))
		if r.Move(t0, isa.Imm(1)); asInput {
			r.Load(8, t0, givenRefIn)
		}
		r.Do(isa.Sub, size, t0)
		r.raiseX()
		r.Move(ratio, parkedRatio)
		r.count(t0, count*pairSize, pairSize, func() {
			if at := array.Plus(8*word).Indexed(t0, 1); asInput {
				r.storeMultiplier(at)
			} else {
				r.Store(8, at, state)
			}
			r.times(state, ratio)
		})
	}
}
