package main

import (
	"errors"
	"math/bits"
	"slices"
	"strings"

	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Zen 3 and Intel's server cores fetch one ascending run from memory no faster, however far
// ahead they are asked to. Several runs come faster. So long input is cut into equal shares,
// which are read side by side as streams, a cache line of each in a round:
//
//	| share | share | share | share | what is left |
//	    c       c       f       f
//
// A stream is either folded, or goes to a chain of crc32. Each ends as its share's last line,
// with all the rest added in, and these then leap over the shares behind them. tables.Leaps
// has the multipliers for shares of whole KiB, up to a limit.

// streaming says how input From a size up is read; it is never so if that is 0.
type streaming struct {
	From    int
	Engines string // a letter for each stream: f to fold it, c for crc32, which other CRCs go without
	Ahead   int    // how far each is prefetched, if at all
	Head    int    // how much of each is asked for at once

	// From this size up, crc32c_blocks reads blocks side by side; never if that is 0.
	BlocksFrom int
}

// stream is where a share is read, and what is kept of it.
type stream struct {
	at    isa.Mem
	chain isa.Reg   // the CRC register, or noCRC if it is folded
	line  []isa.Vec // the accumulators of a folded stream, and of the first
}

// streamSet is the streams, and the other registers of their loop.
type streamSet struct {
	all        []stream
	share, end isa.Reg
	multiples  map[int]isa.Reg // of share, by their odd factors: an address can double them
	general    []isa.Reg       // all that it has taken, but for state
	vectors    int             // how many it has taken, from the first
}

// streamRegisters is what a streamSet can take, in this order.
var streamRegisters = []isa.Reg{t0, t1, t2, t3, size, output}

// newStreams gives each stream its registers.
func (p tuning) newStreams() *streamSet {
	s := &streamSet{}
	s.share, s.end = s.takeRegister(), s.takeRegister()
	s.multiples = map[int]isa.Reg{1: s.share}
	for i, engine := range p.Streams.Engines {
		isFirst, isFolded := i == 0, engine == 'f'
		one := stream{at: s.takeAddress(i)}
		switch {
		case isFolded:
			one.chain = noCRC
		case isFirst:
			one.chain = state
		default:
			one.chain = s.takeRegister()
		}
		if isFolded || isFirst { // in whose line all are joined
			one.line = s.takeVectors(cacheLine / p.Width)
		}
		s.all = append(s.all, one)
	}
	return s
}

// takeRegister gives the last one again if none is left. checkStreams then refuses the tuning.
func (s *streamSet) takeRegister() isa.Reg {
	next := min(len(s.general), len(streamRegisters)-1)
	s.general = append(s.general, streamRegisters[next])
	return streamRegisters[next]
}

// takeAddress returns data plus so many shares. An odd number of them takes a register.
func (s *streamSet) takeAddress(shares int) isa.Mem {
	if shares == 0 {
		return isa.At(data, 0)
	}
	scale := 1 << bits.TrailingZeros(uint(shares))
	odd := shares / scale
	if _, taken := s.multiples[odd]; !taken {
		s.multiples[odd] = s.takeRegister()
	}
	return isa.At(data, 0).Indexed(s.multiples[odd], scale)
}

func (s *streamSet) takeVectors(count int) (taken []isa.Vec) {
	for range count {
		taken = append(taken, isa.Vec(s.vectors))
		s.vectors++
	}
	return taken
}

func (p tuning) checkStreams() error {
	engines, s := p.Streams.Engines, p.newStreams()
	switch {
	case strings.Trim(engines, "cf") != "" || strings.Count(engines, "f") < 2 || !strings.HasSuffix(engines, "f"):
		return errors.New("streams are c and f, have two f or more, and end in f")
	case len(s.general) > len(streamRegisters) || s.vectors+len(s.borrowed()) > numAccumulators:
		return errors.New("the streams do not fit the registers")
	case (p.Streams.From-p.Width)/len(engines)/tables.LeapStep*tables.LeapStep <= p.Streams.Ahead+cacheLine:
		return errors.New("Streams.From leaves a share too short for its loop")
	case p.Streams.Head > p.Streams.Ahead:
		return errors.New("Streams.Head must not exceed Streams.Ahead")
	case p.Streams.BlocksFrom > 0 && (len(engines) < 4 || p.Streams.Ahead == 0 || p.Streams.BlocksFrom <= p.Streams.Ahead):
		return errors.New("blocks need four streams or more, prefetching, and more input than is prefetched")
	case p.Streams.From < p.Prefetch.LargeFrom:
		return errors.New("Streams.From must not be under Prefetch.LargeFrom")
	}
	return nil
}

// borrowed returns the registers that it has taken from the body's own.
func (s *streamSet) borrowed() []isa.Reg {
	return slices.DeleteFunc(slices.Clone(s.general), func(reg isa.Reg) bool { return reg != size && reg != output })
}

// streams takes input while enough is left. It keeps output.
func (p tuning) streams(r *routine) {
	if r.anyPoly {
		p.Streams.Engines = strings.ReplaceAll(p.Streams.Engines, "c", "")
	}
	s, ahead := p.newStreams(), p.Streams.Ahead
	first, last := s.all[0], s.all[len(s.all)-1]
	r.align()
	r.repeat(func() {
		s.takeShares(r)
		for i, reg := range s.borrowed() {
			r.vec.Set(8, isa.Vec(s.vectors+i), reg)
		}
		s.multiplyShare(r)
		for offset := cacheLine; offset < p.Streams.Head; offset += cacheLine {
			s.prefetch(r, offset)
		}

		r.loadSwap()
		loop := p.mirrored(r)
		s.begin(loop, noCRC)
		r.Address(s.end, s.all[1].at.Plus(-ahead))
		r.Do(isa.Add, data, isa.Imm(cacheLine))
		if ahead > 0 {
			s.rounds(loop, ahead)
			r.Do(isa.Add, s.end, isa.Imm(ahead))
		}
		s.rounds(loop, 0)
		r.unmirror(loop, s.vectors)
		s.join(r)
		r.Address(data, last.at)

		for i, reg := range s.borrowed() {
			r.vec.Get(reg, isa.Vec(s.vectors+i), 0)
		}
		r.foldLine(first.line)
		r.finish(func() {})
	}, size, isa.AtLeast, isa.Imm(p.Streams.From))
}

// takeShares sets share to as much as fits, and takes all the shares off size.
func (s *streamSet) takeShares(r *routine) {
	const fraction = 16 // bits, which make a division of so small a number exact
	count := len(s.all)
	most := isa.Imm(count * tables.NumLeaps)
	r.Move(s.share, size)
	r.Do(isa.Shr, s.share, isa.Imm(bits.TrailingZeros(tables.LeapStep)))
	r.when(s.share, isa.Above, most, func() { r.Move(s.share, most) })
	r.Do(isa.Mul, s.share, isa.Imm(1<<fraction/count+1))
	r.Do(isa.Shr, s.share, isa.Imm(fraction))
	r.Do(isa.Shl, s.share, isa.Imm(bits.TrailingZeros(tables.LeapStep)))
	r.Move(s.end, s.share)
	r.Do(isa.Mul, s.end, isa.Imm(count))
	r.Do(isa.Sub, size, s.end)
}

func (s *streamSet) multiplyShare(r *routine) {
	for factor := 3; factor < len(s.all); factor += 2 {
		r.Address(s.multiples[factor], isa.At(s.multiples[factor-2], 0).Indexed(s.share, 2))
	}
}

func (s *streamSet) prefetch(r *routine, offset int) {
	for _, one := range s.all {
		r.prefetch(one.at.Plus(offset))
	}
}

// begin loads the first line of each folded stream. state carries on into the first stream.
// The others start from a register too, or from zero if that is noCRC.
func (s *streamSet) begin(r *routine, others isa.Reg) {
	for i, one := range s.all {
		crc := others
		if i == 0 {
			crc = state
		}
		switch {
		case one.chain == noCRC:
			for n, v := range one.line {
				if at := one.at.Plus(n * r.vec.Size()); n == 0 && crc != noCRC {
					r.vec.Set(r.word, v, crc)
					r.vec.Xor(v, at)
				} else {
					r.vec.Load(v, at)
				}
				r.toMultiplyOrder(v)
			}
		case crc == noCRC:
			r.Move(one.chain, isa.Imm(0))
		default:
			r.Move(one.chain, crc)
		}
	}
	r.loadStep(cacheLine)
}

// rounds is a loop, until data reaches end. The chains are a line behind the folded streams,
// so they stop short of their last.
func (s *streamSet) rounds(r *routine, ahead int) {
	var folds steps
	for _, one := range s.all {
		if ahead > 0 {
			folds = append(folds, func() { r.prefetch(one.at.Plus(ahead)) })
		}
		for n, v := range one.line {
			if one.chain == noCRC {
				folds = append(folds, func() { r.foldIn(v, one.at.Plus(n*r.vec.Size())) })
			}
		}
	}
	r.repeat(func() {
		spread(folds, s.chainSteps(r)).write()
		r.Do(isa.Add, data, isa.Imm(cacheLine))
	}, data, isa.Below, s.end)
}

// chainSteps gives each chain the line before its address, taking turns.
func (s *streamSet) chainSteps(r *routine) (all steps) {
	for offset := -cacheLine; offset < 0; offset += r.WidestCRC() {
		for _, one := range s.all {
			if one.chain != noCRC {
				all = append(all, func() { r.crc(r.WidestCRC(), one.chain, one.at.Plus(offset)) })
			}
		}
	}
	return all
}

// join makes the first stream's line that of all the shares.
func (s *streamSet) join(r *routine) {
	leap, total := s.end, s.all[0].line
	r.Move(leap, s.share)
	r.Do(isa.Shr, leap, isa.Imm(bits.TrailingZeros(tables.LeapStep/pairSize)))
	r.loadPair(leaps.Plus(-pairSize).Indexed(leap, 1))
	for i, one := range s.all {
		for n, v := range total {
			unread := one.at.Plus(n*r.vec.Size() - cacheLine)
			switch {
			case one.chain != noCRC && i == 0:
				r.vec.Load(v, unread)
			case one.chain != noCRC:
				r.foldIn(v, unread)
			case i > 0:
				r.vec.Fold(v, v, multipliers, one.line[n])
			}
		}
		if one.chain != noCRC {
			r.mixIn(total[0], one.chain)
		}
	}
}

// foldLine multiplies a line that ends the input straight to that end, into its first vector.
func (r *routine) foldLine(line []isa.Vec) {
	var addend isa.Operand
	for n, v := range line {
		r.multiplyInto(line[0], v, isa.At(consts, tables.FoldOffset(cacheLine-n*r.vec.Size())), addend)
		addend = line[0]
	}
}
