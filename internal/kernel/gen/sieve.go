package main

import (
	"slices"

	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// A third engine, for any polynomial. Folding drops a word by adding its product
// further on; the same can be done with a single byte. Its effect on the CRC
// equals that of some bytes in the same place of the next four or five vectors,
// and each of those is a linear function of it: an 8×8 bit matrix, which GFNI
// applies to all 64 bytes of a vector at once, without the multiplier.
//
// So the sieve holds that many vectors of input. A step drops the oldest two into
// the others and into two new ones. What is left at the end is ordinary input.

// The borrowed registers.
const (
	dropped     = isa.FirstBorrowed // and the one after it
	sieveShare  = dropped + 2
	firstMatrix = dropped + 3
)

// sieve is the sieve's part in a stride. Its methods write nothing if it has none.
type sieve struct {
	r       *routine
	vec     isa.Wide
	offsets []int   // of its vectors in a stride
	taps    int     // how many vectors it holds
	oldest  isa.Vec // the first of them
}

func (p tuning) sieves() bool { return len(p.offsets('s')) > 0 }

func (p tuning) sieve(r *routine) sieve {
	if !p.sieves() {
		return sieve{}
	}
	s := sieve{r, r.vec.(isa.Wide), p.offsets('s'), tables.SieveTapsCRC32C, isa.Vec(len(p.offsets('f')))}
	if r.anyPoly {
		s.taps = tables.SieveTaps
	}
	return s
}

func (s sieve) held(k int) isa.Vec { return s.oldest + isa.Vec(k) }
func matrix(tap, i int) isa.Vec    { return firstMatrix + isa.Vec(2*tap+i) }

// holding is the register that has a vector of the stride just taken.
func (s sieve) holding(offset int) isa.Vec {
	return s.held(s.taps - len(s.offsets) + slices.Index(s.offsets, offset))
}

// load fills the sieve from the first stride, and with zeros before it.
func (s sieve) load(mixedAt func(offset int) isa.Reg) {
	for k := range s.taps {
		if n := k + len(s.offsets) - s.taps; n >= 0 {
			s.r.readVector(s.held(k), s.offsets[n], mixedAt(s.offsets[n]))
		} else {
			s.vec.XorLane(s.held(k), s.held(k)) // which clears the other lanes too
		}
	}
}

func (s sieve) borrow() {
	for i := range 2 * s.taps {
		s.vec.BroadcastWord(matrix(0, i), isa.At(consts, matrices.Offset+8*i))
	}
}

func (s sieve) release() {
	if s.taps > 0 {
		s.vec.ReleaseBorrowed()
	}
}

func (s sieve) steps() (all steps) {
	for pair := 0; pair < len(s.offsets); pair += 2 {
		all = append(all,
			func() { s.vec.Copy(dropped, s.held(0)) },
			func() { s.vec.Copy(dropped+1, s.held(1)) })
		for k := range s.taps {
			var target isa.Operand = s.held(k + 2)
			if fresh := k + 2 - s.taps; fresh >= 0 {
				target = isa.At(data, s.offsets[pair+fresh])
			}
			all = append(all,
				func() { s.vec.Affine(s.held(k), dropped, matrix(k, 0)) },
				func() { s.vec.Affine(sieveShare, dropped+1, matrix(k, 1)) },
				func() { s.vec.Xor3(s.held(k), sieveShare, target) })
		}
	}
	return all
}

// join multiplies what the sieve holds, which lies just before data, to the end.
func (s sieve) join() {
	for k := range s.taps {
		s.r.toMultiplyOrder(s.held(k))
		s.r.foldStraight(s.held(k), s.offsets[0]+tables.SieveOffset(k-s.taps), sum)
	}
}
