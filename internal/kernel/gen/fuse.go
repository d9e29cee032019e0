package main

import (
	"regexp"
	"slices"

	"crc32c-ffi/internal/kernel/gen/isa"
)

// The crc32 unit is idle while the multiplier folds, so the fused kernels give it
// chunks of each stride:
//
//	| chunk | vector vector | chunk | vector vector |
//
// A chunk is checksummed from zero, and its CRC is XORed into the vector behind
// it, just as a running CRC would be. So joining costs no multiplication.

var (
	chunkPattern   = regexp.MustCompile("c+")
	chunkRegisters = []isa.Reg{state, t0, t1, t2, t3}
)

// chunks returns where each chunk begins and ends, in vectors.
func (p tuning) chunks() [][]int { return chunkPattern.FindAllStringIndex(p.Layout, -1) }

// chunkSteps checksums the chunks of a stride, taking turns. If resume is set,
// the first carries on from state.
func (p tuning) chunkSteps(r *routine, resume bool) (all steps) {
	for i := range p.chunks() {
		if i > 0 || !resume {
			all = append(all, func() { r.Move(chunkRegisters[i], isa.Imm(0)) })
		}
	}
	for word := 0; word < p.stride(); word += r.WidestCRC() {
		for i, chunk := range p.chunks() {
			offset := chunk[0]*p.Width + word
			if offset >= chunk[1]*p.Width {
				continue
			}
			all = append(all, func() {
				r.crc(r.WidestCRC(), chunkRegisters[i], isa.At(data, offset))
				// A load waits for an earlier store to the same place in another page, so the copy comes last.
				if end := offset + r.WidestCRC(); r.copying && end%p.Width == 0 {
					r.readVector(incoming, end-p.Width, noCRC)
				}
			})
		}
	}
	return all
}

// chunkJoins hands each chunk's CRC to the register that holds the vector behind it.
func (p tuning) chunkJoins(r *routine) (all steps) {
	for i, chunk := range p.chunks() {
		behind := isa.Vec(slices.Index(p.offsets('f'), chunk[1]*p.Width))
		if p.Layout[chunk[1]] == 's' {
			behind = p.sieve(r).holding(chunk[1] * p.Width)
		}
		all = append(all, func() { r.mixIn(behind, chunkRegisters[i]) })
	}
	return all
}
