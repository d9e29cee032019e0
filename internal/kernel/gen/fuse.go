package main

import "crc32c-ffi/internal/kernel/gen/isa"

// The multiplier and the crc32 unit are separate, so the fused kernels use both.
// A stride is a few groups, and a group is a chunk for crc32, then some vectors:
//
//	| chunk | vector vector | chunk | vector vector | chunk | vector vector |
//
// Each chunk is checksummed from zero, and its CRC is XORed into the vector
// behind it, just as a running CRC would be. So joining costs no multiplication,
// and memory is read in one ascending run.

// streams writes the crc32 instructions of one round, a share at a time, so
// that they can be spread among the vector instructions.
type streams struct {
	tuning
	r         *routine
	registers []isa.Reg // one for each group; none if the kernel is not fused
	written   int
}

// newStreams starts a round. In the first, state carries on into the first chunk.
func (p tuning) newStreams(r *routine, first bool) *streams {
	s := &streams{tuning: p, r: r}
	if p.Chunk > 0 {
		s.registers = []isa.Reg{state, t0, t1, t2, t3}[:p.Groups]
	}
	for _, register := range s.registers {
		if !first || register != state {
			r.Move(register, isa.Imm(0))
		}
	}
	return s
}

// run writes instructions until share/of of them are out.
func (s *streams) run(share, of int) {
	for ; s.written < s.Groups*s.Chunk/8*share/of; s.written++ {
		group, inChunk := s.written%s.Groups, s.written/s.Groups*8
		offset := group*s.group() + inChunk
		if s.r.copying && inChunk%s.Width == 0 {
			s.r.vec.Load(incoming, isa.At(data, offset))
			s.r.passOn(incoming, offset)
		}
		s.r.CRC(8, s.registers[group], isa.At(data, offset))
	}
}

// join hands each chunk's CRC to the first accumulator of its group.
func (s *streams) join() {
	for group, register := range s.registers {
		s.r.mixIn(isa.Vec(group*s.Vectors), register)
	}
}
